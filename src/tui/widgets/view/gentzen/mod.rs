//! The Gentzen tree: inference bars growing upwards, with an arc from each bud to its companion.
//!
//! [`crate::layout`] chooses and places what `cells` has measured. This file draws the result.

mod cells;

use ratatui::layout::Rect;
use ratatui::text::Line;
use rustc_hash::FxHashMap;

use super::proof_view::ProofView;
use super::strokes::{DOWN, LEFT, RIGHT, UP, role_of, stroke};
use crate::explain::CycleState;
use crate::layout::{self, Focus, Placed, Route, Side, Size};
use crate::proof::Node;
use crate::session::Session;
use crate::tui::widgets::canvas::{self, Canvas};
use crate::tui::widgets::theme::{Role, Theme};
use cells::Cells;

/// A column and a row of the tree.
type Point = (isize, isize);

fn cell((x, y): (f64, f64)) -> Point {
    (x.floor() as isize, y.floor() as isize)
}

/// Where the tree lies in its pane.
struct Window {
    area: Rect,
    /// The tree's cell in the pane's top left corner. It is negative where there is a margin.
    corner: Point,
}

impl Window {
    /// Centres a tree of this size. If it does not fit, its `selected` text stays in sight.
    fn new(area: Rect, size: Size, selected: Point) -> Self {
        let (width, height) = cell((size.width, size.height));
        let spare = (area.width as isize - width, area.height as isize - height);
        let left = if spare.0 >= 0 { -spare.0 / 2 } else { (selected.0 - 1).clamp(0, -spare.0) };
        let top = if spare.1 >= 0 { spare.1 / 2 - spare.1 } else { selected.1.min(-spare.1) };
        Self { area, corner: (left, top) }
    }

    /// Writes what is in sight of `line`, and gives the cells that this takes.
    fn write(&self, canvas: &mut Canvas<'_>, (x, y): Point, line: &Line<'static>) -> Rect {
        let Ok(y) = usize::try_from(y - self.corner.1) else { return Rect::ZERO };
        let x = x - self.corner.0;
        let clipped = (x < 0).then(|| canvas::without_first(line, x.unsigned_abs()));
        let line = clipped.as_ref().unwrap_or(line);
        let place = canvas::indent(canvas::row(self.area, y), x.max(0).unsigned_abs());
        let place = canvas::split_columns(place, line.width()).0;
        canvas.line(place, 0, line);
        place
    }

    /// Draws arcs. A cell that several pass through has the worst of their states.
    fn arcs(&self, canvas: &mut Canvas<'_>, routes: &[Route]) {
        let mut lines: FxHashMap<Point, (u8, CycleState)> = FxHashMap::default();
        for route in routes {
            for (at, side) in sides(route) {
                let (sides, worst) = lines.entry(at).or_insert((0, route.state));
                (*sides, *worst) = (*sides | side, route.state.max(*worst));
            }
        }
        let theme = canvas.theme;
        for (&at, &(sides, state)) in &lines {
            self.write(canvas, at, &stroke(theme, sides, state).into());
        }
        for route in routes {
            let Some(end) = route.points.last().copied().map(cell) else { continue };
            let state = lines.get(&end).map_or(route.state, |&(_, worst)| worst);
            let arrow = if route.side == Side::Left { "▶" } else { "◀" };
            self.write(canvas, end, &theme.line(arrow, role_of(state)));
        }
    }
}

/// Each cell that an arc passes through, with a side by which it leaves that cell.
fn sides(route: &Route) -> Vec<(Point, u8)> {
    let mut corners: Vec<Point> = route.points.iter().copied().map(cell).collect();
    let mut sides = Vec::new();
    if let Some(start) = corners.first_mut().filter(|_| route.goes_over) {
        // It begins on the upper edge of a cell, and so is drawn from the cell above that.
        start.1 -= 1;
        sides.push((*start, DOWN));
    }
    for pair in corners.windows(2) {
        let (low, high) = (pair[0].min(pair[1]), pair[0].max(pair[1]));
        sides.extend((low.0..high.0).flat_map(|x| [((x, low.1), RIGHT), ((x + 1, low.1), LEFT)]));
        sides.extend((low.1..high.1).flat_map(|y| [((low.0, y), DOWN), ((low.0, y + 1), UP)]));
    }
    sides
}

impl ProofView {
    pub(super) fn draw_gentzen(&mut self, session: &Session, canvas: &mut Canvas<'_>, area: Rect) {
        let (theme, proof) = (canvas.theme, session.proof());
        let cells = Cells::new(self, session, theme);
        let focus = Focus { node: self.node(proof), bud: self.bud(proof), root: proof.root() };
        let room = Size { width: area.width.saturating_sub(2).into(), height: area.height.into() };
        let drawing = layout::around(focus, room, &cells);
        let corner = |placed: &Placed<'_>| cell((placed.text.left, placed.text.top));
        let selected = drawing.items.iter().find(|placed| placed.item.node() == Some(focus.node));
        let selected = selected.map(corner).unwrap_or_default();
        let window = Window::new(area, drawing.size, selected);
        window.arcs(canvas, &drawing.arcs);
        let mut drawn = Vec::new();
        for placed in &drawing.items {
            let node = placed.item.node();
            if let Some((node, bar)) = node.zip(placed.bar) {
                let line = self.bar(theme, node, focus.bud, bar.width as usize);
                window.write(canvas, cell((bar.left, bar.top)), &line);
            }
            let label = cells.label(placed.item).unwrap_or_default();
            window.write(canvas, cell((placed.label.left, placed.label.top)), &label);
            let (left, top) = corner(placed);
            for (row, line) in (top..).zip(cells.text(placed.item)) {
                let area = window.write(canvas, (left, row), &line);
                let number = node.filter(|_| !area.is_empty()).map(Node::number);
                drawn.extend(number.map(|number| (area, number, None)));
                if number == Some(self.selected()) {
                    canvas.select(area);
                }
            }
        }
        window.write(canvas, (selected.0 - 1, selected.1), &theme.line("›", Role::Key));
        self.drawn = drawn;
    }

    /// The bar of the inference at `node`. `bud` is that of the selected cycle.
    fn bar(
        &self,
        theme: &Theme,
        node: Node<'_>,
        bud: Option<Node<'_>>,
        width: usize,
    ) -> Line<'static> {
        let state = self.emphasis(node, bud);
        let bar = match self.folding.tactic(node) {
            Some(_) => "═",
            None if state == Some(CycleState::Bad) => "━",
            None => "─",
        };
        theme.line(bar.repeat(width) + " ", state.map_or(Role::Dim, role_of))
    }
}
