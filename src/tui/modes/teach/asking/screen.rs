//! What a question draws: the board or the proof without its marks, and the answer so far.

use ratatui::layout::{self, Rect};
use ratatui::text::Line;

use super::draft::{self, Draft};
use crate::base::Refusal;
use crate::board::Board;
use crate::explain::{Question, Sandbox};
use crate::lesson::Position;
use crate::tui::state::action::Reply;
use crate::tui::widgets::board_pane::BoardPane;
use crate::tui::widgets::canvas::{self, Canvas};
use crate::tui::widgets::chessboard::{Chessboard, Marks, Scroll, Squares};
use crate::tui::widgets::theme::{Role, Theme};
use crate::tui::widgets::transition::{Between, Pair};
use crate::tui::widgets::view::ProofView;

/// The lines that the board or the proof keeps, however many answers there are.
const PICTURE: usize = 8;

pub(super) struct Screen {
    pub(super) question: Question,
    pub(super) position: Position,
    pub(super) draft: Draft,
    pub(super) view: ProofView,
    pub(super) scroll: Scroll,
    /// Why the last answer was wrong. It stays in sight during the next try.
    reason: Option<String>,
    /// Whether the typed answer has been judged, so that the next letter begins another.
    is_judged: bool,
    squares: Squares,
    /// Where each answer to choose from was drawn.
    choices: Vec<Rect>,
    /// The first of them that is in sight.
    first: usize,
}

impl Screen {
    pub(super) fn new(question: Question, position: Position, shows_chips: bool) -> Self {
        let mut view = ProofView::default();
        view.hides_verdicts = true;
        view.hides_chips = !shows_chips;
        if let Position::Proof(session, selected) = &position {
            // No key unfolds here, and every node of a graph has traces that the answer may need.
            for node in session.proof().nodes().filter(|_| session.setup().goal.graph().is_some()) {
                if view.folding.tactic(node).is_some() {
                    view.folding.toggle(node);
                }
            }
            view.select(session.proof(), *selected);
        }
        let draft = Draft::new(&question, &position.diagram().board);
        let (scroll, reason, is_judged, squares, choices) = Default::default();
        Self {
            question,
            position,
            draft,
            view,
            scroll,
            reason,
            is_judged,
            squares,
            choices,
            first: 0,
        }
    }

    pub(super) fn refuse(&mut self, why: &Refusal) {
        (self.reason, self.is_judged) =
            (Some(format!("✗ No: {}. Try again.", why.message().trim_end_matches('.'))), true);
    }

    pub(super) fn type_in(&mut self, character: char) -> Reply {
        if let (true, Draft::Chips(text) | Draft::Path(text)) =
            (std::mem::take(&mut self.is_judged), &mut self.draft)
        {
            text.clear();
        }
        self.draft.write(character)
    }

    pub(super) fn click(&mut self, at: layout::Position) {
        let node = self.view.node_at(at);
        if let (Some(node), Position::Proof(session, _)) = (node, &self.position) {
            self.view.select(session.proof(), node);
        }
        match &mut self.draft {
            Draft::Choice(choice) => {
                *choice = self.choices.iter().position(|area| area.contains(at)).or(*choice)
            }
            Draft::Square(square) => *square = self.squares.at(at).or(*square),
            Draft::Board(building) => {
                building.cursor = self.squares.at(at).unwrap_or(building.cursor)
            }
            Draft::Node(is_picked) => *is_picked |= node.is_some(),
            Draft::Chips(_) | Draft::Path(_) => {}
        }
    }

    pub(super) fn draw(&mut self, canvas: &mut Canvas<'_>, area: Rect) {
        let (theme, width) = (canvas.theme, canvas::padded(area).width);
        let answers: Vec<Vec<Line<'_>>> =
            self.answers(theme).iter().map(|line| canvas::wrap(line, width)).collect();
        let words = match &self.reason {
            Some(reason) => theme.prose(reason, Role::Bad),
            None => theme.prose(self.draft.help(), Role::Dim),
        };
        let words = canvas::wrap(&words, width);
        let wanted = answers.iter().map(Vec::len).sum::<usize>() + words.len();
        let height = usize::from(area.height);
        let kept = PICTURE.min(height * 3 / 5);
        let (picture, rest) = canvas::split_rows(area, height.saturating_sub(wanted).max(kept));
        self.draw_picture(canvas, picture);
        let rest = canvas::padded(rest);
        // The answers keep two lines, however long a reason is.
        let room = usize::from(rest.height).saturating_sub(words.len());
        let (list, under) = canvas::split_rows(rest, room.max(2).min(wanted - words.len()));
        self.draw_answers(canvas, list, &answers);
        canvas.lines_cut(under, &words);
    }

    /// Draws as many answers as fit, with the one that is picked among them.
    fn draw_answers(&mut self, canvas: &mut Canvas<'_>, area: Rect, answers: &[Vec<Line<'_>>]) {
        let picked = if let Draft::Choice(picked) = self.draft { picked } else { None };
        let lines = |range: &[Vec<Line<'_>>]| range.iter().map(Vec::len).sum::<usize>();
        if let Some(picked) = picked {
            self.first = self.first.min(picked);
            while self.first < picked && lines(&answers[self.first..=picked]) > area.height.into() {
                self.first += 1;
            }
        }
        let mut rest = area;
        self.choices = vec![Rect::ZERO; self.first];
        for (place, lines) in answers.iter().enumerate().skip(self.first) {
            let row;
            (row, rest) = canvas::split_rows(rest, lines.len());
            canvas.lines_cut(row, lines);
            match self.draft {
                _ if picked == Some(place) => canvas.select(row),
                Draft::Chips(_) | Draft::Path(_) if !row.is_empty() => {
                    canvas.cursor = Some(canvas::indent(row, lines[0].width()).as_position());
                }
                _ => {}
            }
            self.choices.push(row);
        }
        let shown = self.choices.iter().filter(|row| !row.is_empty()).count();
        if shown < answers.len() && area.y > 0 {
            let place =
                format!("{}–{} of {} ↑↓", self.first + 1, self.first + shown, answers.len());
            canvas.footer(Rect { y: area.y.saturating_sub(2), height: 2, ..area }, &place);
        }
    }

    /// The answers to choose from, or the one that is being typed.
    fn answers(&self, theme: &Theme) -> Vec<Line<'static>> {
        match &self.draft {
            Draft::Choice(picked) => {
                let line = |(place, text): (usize, &str)| {
                    let pointer = if *picked == Some(place) { '›' } else { ' ' };
                    let number = theme.span(format!("{pointer}{}  ", place + 1), Role::Key);
                    [number].into_iter().chain(theme.prose(text, Role::Text).spans).collect()
                };
                self.question.choices().into_iter().enumerate().map(line).collect()
            }
            Draft::Chips(text) | Draft::Path(text) => {
                vec![
                    vec![theme.span("Your answer: ", Role::Key), theme.span(text, Role::Title)]
                        .into(),
                ]
            }
            _ => Vec::new(),
        }
    }

    fn draw_picture(&mut self, canvas: &mut Canvas<'_>, area: Rect) {
        let unmarked = Marks { hides_covered: true, ..Marks::default() };
        match &self.position {
            Position::Proof(session, _) => {
                let pane = BoardPane::new(session, self.view.node(session.proof()), unmarked);
                let pane = pane.beside(&self.view);
                let (tree, board) = pane.share(canvas.theme, area, self.view.wanted(area.width));
                self.view.draw(session, canvas, tree);
                pane.draw(canvas, board, &mut self.scroll);
            }
            Position::Board(sandbox)
                if sandbox.map().traces().is_empty()
                    && !matches!(self.draft, Draft::Board(_) | Draft::Square(_)) =>
            {
                let inside = canvas.pane(area, "Board");
                Chessboard::new(sandbox.diagram().clone(), unmarked).draw(
                    canvas,
                    inside,
                    &mut self.scroll,
                );
            }
            Position::Board(sandbox) => {
                let [_, right] = pair(&self.question, &self.draft, sandbox, unmarked).draw(
                    canvas,
                    area,
                    &mut self.scroll,
                );
                self.squares = right;
            }
        }
    }
}

/// The board, and beside it the one on which the answer is given.
fn pair<'a>(question: &Question, draft: &Draft, sandbox: &'a Sandbox, marks: Marks) -> Pair<'a> {
    let (built, cursor, title) = match draft {
        Draft::Board(building) => (building.board(), Some(building.cursor), "Your board"),
        Draft::Square(square) => (Board::default(), *square, "Your square"),
        _ => (Board::default(), None, "Where Move leads"),
    };
    let between = match question {
        Question::Next(transitions) if !draft::moves(transitions) => {
            Between::Sign("▶", Role::Structural)
        }
        _ => Between::Map(sandbox.map()),
    };
    let right = Chessboard::new(
        sandbox.diagram().with(built),
        Marks { cursor, is_blank: !matches!(draft, Draft::Board(_)), ..marks.clone() },
    );
    let boards = [Chessboard::new(sandbox.diagram().clone(), marks), right];
    Pair {
        boards,
        titles: ["Board", title].map(str::to_owned),
        between,
        changed: "changed",
        playing: None,
    }
}
