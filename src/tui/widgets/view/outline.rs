//! The outline: a line for each node, from the goal downwards.

use ratatui::layout::Rect;
use ratatui::text::Line;

use super::arcs::Arcs;

use super::guides::guides;
use super::label::Label;
use super::proof_view::ProofView;
use super::sequent::Styled;
use super::strokes::{DOWN, UP, role_of, stroke};

use crate::proof::{Node, Proof};
use crate::session::Session;
use crate::tui::widgets::canvas::{self, Canvas};
use crate::tui::widgets::theme::{Role, Theme};

/// Lines that stay in sight on each side of the selected one.
const CONTEXT: usize = 2;
/// Room that is kept for a bud's state, so that linking moves no column.
const STATE: usize = 20;
/// What a line takes beside its guides and its sequent: arcs, a number, a short control and a state.
const MARGINS: usize = STATE + 14;

/// The columns of one line.
struct Row<'a> {
    node: Node<'a>,
    number: usize,
    guides: String,
    sequent: Styled,
    control: Line<'static>,
    label: Label,
}

impl Row<'_> {
    fn indent(&self) -> usize {
        self.guides.chars().count()
    }
}

/// The widths of the columns, with the gaps after them.
struct Widths {
    digits: usize,
    sequent: usize,
    control: usize,
    /// All that is right of the number.
    room: usize,
}

impl Widths {
    fn of(rows: &[Row<'_>], room: usize) -> Self {
        let widest = |width: fn(&Row<'_>) -> usize| rows.iter().map(width).max().unwrap_or(0);
        let digits = rows.last().map_or(0, |row| row.number.to_string().len()).max(2);
        let room = room.saturating_sub(digits + 3);
        let control = widest(|row| row.control.width()).min(room / 5);
        let control = control + usize::from(control > 0);
        let wanted = widest(|row| row.indent() + row.sequent.width()) + 2;
        let state = widest(|row| row.label.width()).min(room / 3).max(STATE).min(room * 3 / 5);
        Self {
            digits,
            control,
            room,
            sequent: wanted.max(6).min(room.saturating_sub(control + state)),
        }
    }

    /// The lines of the selected sequent, which is never shortened. One that would fill the pane
    /// goes on under the other columns.
    fn wrapped(&self, row: &Row<'_>, height: usize) -> Vec<Line<'static>> {
        let narrow =
            row.sequent.wrapped(Line::default(), self.sequent.saturating_sub(row.indent() + 1));
        if narrow.len() <= (height / 3).max(2) {
            return narrow;
        }
        let wide = row.sequent.wrapped(Line::default(), self.room.saturating_sub(row.indent()));
        [Line::default()].into_iter().chain(wide).collect()
    }
}

impl ProofView {
    /// The lines in sight, scrolled no further than the selection needs.
    fn window<'a>(&mut self, proof: &'a Proof, height: usize) -> Vec<(Node<'a>, usize)> {
        let (selected, context) = (self.node(proof), CONTEXT.min(height.saturating_sub(1) / 2));
        let numbered = |node: Node<'a>| (node, node.number());
        let earlier = std::iter::successors(Some(selected), |node| self.folding.before(*node));
        let mut earlier = earlier.skip(1).map(numbered).peekable();
        let mut lines = Vec::with_capacity(height);
        while lines.len() + 1 + context < height {
            let is_due = lines.len() < context;
            let Some(line) = earlier.next_if(|line| is_due || line.1 >= self.top) else { break };
            lines.push(line);
        }
        let later = std::iter::successors(Some(selected), |node| self.folding.after(*node));
        let later: Vec<_> = later.take(height - lines.len()).map(numbered).collect();
        lines.extend(earlier.take(height - lines.len() - later.len()));
        lines.reverse();
        lines.extend(later);
        self.top = lines.first().map_or(0, |line| line.1);
        lines
    }

    pub(super) fn draw_outline(&mut self, session: &Session, canvas: &mut Canvas<'_>, area: Rect) {
        let (theme, width, height) = (canvas.theme, usize::from(area.width), area.height.into());
        let lines = self.window(session.proof(), height);
        let place = lines.partition_point(|line| line.1 < self.selected());
        let bud = self.bud(session.proof());
        let arcs = Arcs::new(self, &lines, bud, (width / 12).min(8));
        let mut rows: Vec<Row<'_>> =
            lines.iter().map(|&line| self.row(session, theme, line, width)).collect();
        self.widest = rows.iter().map(|row| row.sequent.width()).fold(self.widest, usize::max);
        // The guides get what the sequents can spare. That must not depend on the selection.
        let spare = width.saturating_sub(MARGINS + self.widest);
        let guides = guides(&self.folding, &lines, spare.max(width / 8).clamp(2, 32));
        rows.iter_mut().zip(guides).for_each(|(row, guides)| row.guides = guides);
        let widths = Widths::of(&rows, width.saturating_sub(arcs.width()));
        let mut wrapped = rows.get(place).map_or_else(Vec::new, |row| widths.wrapped(row, height));
        if wrapped.len() > height {
            wrapped.truncate(height);
            wrapped.last_mut().into_iter().for_each(|line| line.push_span(" …"));
        }
        let skipped = (place + wrapped.len()).saturating_sub(height).min(place);
        let mut rest = area;
        for (index, row) in rows.iter().enumerate().skip(skipped) {
            let room = widths.sequent.saturating_sub(row.indent() + 1);
            let texts =
                if index == place { &wrapped } else { &vec![row.sequent.shortened(room).line()] };
            let (strip, below) = canvas::split_rows(rest, texts.len());
            for part in 0..texts.len() {
                canvas.line(strip, part, &arcs.margin(theme, index, part > 0));
            }
            self.draw_row(canvas, canvas::indent(strip, arcs.width()), row, texts, &widths, bud);
            rest = below;
        }
    }

    fn row<'a>(
        &self,
        session: &Session,
        theme: &Theme,
        (node, number): (Node<'a>, usize),
        width: usize,
    ) -> Row<'a> {
        let chips = match session.proof().system().shows_annotations() {
            true => &[],
            false => node.board().control(),
        };
        let control = chips.iter().take(width).map(|&chip| theme.chip(chip)).collect();
        let (sequent, label) = (self.styled(session, theme, node), self.label(theme, node));
        Row { node, number, guides: String::new(), sequent, control, label }
    }

    /// `bud` is that of the selected cycle.
    fn draw_row(
        &mut self,
        canvas: &mut Canvas<'_>,
        strip: Rect,
        row: &Row<'_>,
        texts: &[Line<'static>],
        widths: &Widths,
        bud: Option<Node<'_>>,
    ) {
        if strip.is_empty() {
            return;
        }
        let theme = canvas.theme;
        let (gutter, body) = canvas::split_columns(strip, widths.digits + 3);
        let (text, rest) = canvas::split_columns(body, widths.sequent);
        let (control, state) = canvas::split_columns(rest, widths.control);
        let first = canvas::indent(
            canvas::split_columns(text, widths.sequent.saturating_sub(1)).0,
            row.indent(),
        );
        canvas.line(gutter, 0, &self.gutter(theme, row, widths.digits, bud));
        for (part, line) in texts.iter().enumerate() {
            let guides = if part == 0 {
                &row.guides
            } else {
                &row.guides.replace('├', "│").replace(|c: char| c == '└' || c.is_ascii_digit(), " ")
            };
            canvas.line(text, part, &theme.line(guides, Role::Border));
            canvas.line(
                if part == 0 { first } else { canvas::indent(body, row.indent()) },
                part,
                line,
            );
        }
        canvas.line(
            canvas::split_columns(control, widths.control.saturating_sub(1)).0,
            0,
            &row.control,
        );
        canvas.line(state, 0, &self.state(theme, row, state.width.into()));
        self.drawn.push((strip, row.number, None));
        if row.number == self.selected() {
            canvas.select(strip);
            self.record_items(canvas::row(first, 0), row);
        }
    }

    /// The node's number, and a line beside those of the selected cycle and of bad paths.
    fn gutter(
        &self,
        theme: &Theme,
        row: &Row<'_>,
        digits: usize,
        bud: Option<Node<'_>>,
    ) -> Line<'static> {
        let state = self.emphasis(row.node, bud);
        let pointer = if row.number == self.selected() { '›' } else { ' ' };
        let number = theme
            .span(format!("{pointer}{:>digits$}", row.number), state.map_or(Role::Dim, role_of));
        [number].into_iter().chain(state.map(|state| stroke(theme, UP | DOWN, state))).collect()
    }

    /// The label, and what goes wrong here. If both do not fit, a bud keeps only its mark, and a
    /// rule only the arrow.
    fn state(&self, theme: &Theme, row: &Row<'_>, width: usize) -> Line<'static> {
        let mut blame = self.blame(theme, row.node).unwrap_or_default();
        if blame.width() > 0 && row.label.width() + blame.width() > width {
            if row.node.companion().is_some() {
                return [self.sign(theme, row.node)].into_iter().chain(blame).collect();
            }
            blame.spans.truncate(1);
        }
        row.label
            .within(theme, width.saturating_sub(blame.width()))
            .into_iter()
            .chain(blame)
            .collect()
    }

    /// Notes where the formulas of the selected sequent are, for the mouse.
    fn record_items(&mut self, mut area: Rect, row: &Row<'_>) {
        for (width, item) in row.sequent.extents() {
            let (own, rest) = canvas::split_columns(area, width);
            self.drawn.extend(item.map(|item| (own, row.number, Some(item))));
            area = rest;
        }
    }
}
