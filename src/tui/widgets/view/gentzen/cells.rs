//! What the terminal writes for each item of a tree, and how many cells that takes.

use std::cell::RefCell;
use std::rc::Rc;

use ratatui::text::{Line, Span};
use rustc_hash::FxHashMap;

use crate::explain::Judgement;
use crate::layout::{Extent, Folding, Item, Length, Medium, Side, Size, Spacing, Top};
use crate::proof::{Node, NodeKey};
use crate::session::Session;
use crate::tui::widgets::theme::{Role, Theme};
use crate::tui::widgets::view::proof_view::ProofView;
use crate::tui::widgets::view::sequent::Styled;
use crate::tui::widgets::view::strokes::role_of;

/// The width of a sequent that is not worth shortening, and about that of its number and control.
const SHORT: usize = 20;
const PREFIX: usize = 8;
/// The widths to which the name of a tactic is cut, at first and if there is room.
const BRIEF_LABEL: usize = 10;
const FULL_LABEL: usize = 40;

const SPACING: Spacing = Spacing {
    letter: Size { width: 1.0, height: 1.0 },
    bar: 1.0,
    gap: 3.0,
    beside: 1.0,
    lane: Size { width: 3.0, height: 1.0 },
    clearance: 1.5,
    apart: 0.0,
    is_grid: true,
};

pub(super) struct Cells<'a> {
    view: &'a ProofView,
    session: &'a Session,
    theme: &'a Theme,
    /// A sequent is measured at several widths.
    styled: RefCell<FxHashMap<NodeKey, Rc<Styled>>>,
}

impl<'a> Cells<'a> {
    pub(super) fn new(view: &'a ProofView, session: &'a Session, theme: &'a Theme) -> Self {
        Self { view, session, theme, styled: RefCell::default() }
    }

    /// The lines of an item's text.
    pub(super) fn text(&self, item: Item<'_>) -> Vec<Line<'static>> {
        let theme = self.theme;
        let line = match item {
            Item::Sequent { node, width, .. } => return self.sequent(node, width as usize),
            Item::Named(node) | Item::Part(node, _) => {
                vec![self.number(node), theme.span("…", Role::Dim)].into()
            }
            Item::More(Side::Left) => theme.line("◀ more", Role::Key),
            Item::More(Side::Right) => theme.line("more ▶", Role::Key),
            Item::Below(Some(node)) => {
                let below = theme.span(format!("{} below", node.depth()), Role::Dim);
                vec![theme.span("▼ ", Role::Key), below].into()
            }
            Item::Below(None) => return Vec::new(),
        };
        vec![line]
    }

    /// The label of its bar, or the words on top of it.
    pub(super) fn label(&self, item: Item<'_>) -> Option<Line<'static>> {
        let (view, theme, node) = (self.view, self.theme, item.node()?);
        let label = |width: usize| {
            let label = view.label(theme, node).within(theme, width);
            label.into_iter().chain(view.blame(theme, node).unwrap_or_default()).collect()
        };
        let Item::Sequent { top, .. } = item else {
            let size = Some(node.numbers().len()).filter(|&size| size > 1);
            let size = size.map(|size| {
                [theme.span("▲", Role::Key), theme.span(format!("{size} "), Role::Dim)]
            });
            return Some(size.into_iter().flatten().chain([view.sign(theme, node)]).collect());
        };
        Some(match top {
            Top::Bar(Length::Brief) => label(BRIEF_LABEL),
            Top::Bar(Length::Full) | Top::Leaf(Length::Full) => label(FULL_LABEL),
            Top::Leaf(Length::Brief) => view.sign(theme, node).into(),
            Top::Subtree => {
                [theme.span("▲ ", Role::Key)].into_iter().chain(view.subtree(theme, node)).collect()
            }
        })
    }

    fn styled(&self, node: Node<'_>) -> Rc<Styled> {
        let style = || self.view.styled(self.session, self.theme, node).into();
        self.styled.borrow_mut().entry(node.key()).or_insert_with(style).clone()
    }

    /// The node's number, in the colour of the cycles through it.
    fn number(&self, node: Node<'_>) -> Span<'static> {
        let role = self.view.judgement().through(node).map_or(Role::Dim, role_of);
        self.theme.span(format!("{} ", node.number()), role)
    }

    /// The number and the control before a sequent of about `width` cells.
    fn prefix(&self, node: Node<'_>, width: usize) -> Line<'static> {
        let (mut line, control) = (Line::from(self.number(node)), node.board().control());
        if !control.is_empty() && !node.proof().system().shows_annotations() {
            let shown = control.len().min(1 + width / 3);
            line.extend(self.theme.run(&control[..shown]));
            line.push_span(
                self.theme.span(if shown < control.len() { "… ⊢ " } else { " ⊢ " }, Role::Dim),
            );
        }
        line
    }

    /// A sequent in `width` cells. The selected one is broken into lines, and any other is shortened.
    fn sequent(&self, node: Node<'_>, width: usize) -> Vec<Line<'static>> {
        let (mut line, styled) = (self.prefix(node, width), self.styled(node));
        if node.number() == self.view.selected() {
            return styled.wrapped(line, width);
        }
        line.extend(styled.shortened(width.saturating_sub(line.width())).line());
        vec![line]
    }
}

impl<'a> Medium<'a> for Cells<'a> {
    fn spacing(&self) -> Spacing {
        SPACING
    }

    fn folding(&self) -> &Folding {
        &self.view.folding
    }

    fn judgement(&self) -> &Judgement {
        self.view.judgement()
    }

    fn measure(&self, item: Item<'a>) -> Extent {
        let size = |lines: &[Line<'_>]| Size {
            width: lines.iter().map(Line::width).max().unwrap_or(0) as f64,
            height: lines.len() as f64,
        };
        Extent { text: size(&self.text(item)), tag: 0.0, label: size(self.label(item).as_slice()) }
    }

    fn short_width(&self, node: Node<'a>, room: f64) -> f64 {
        (self.styled(node).least_width() + PREFIX).clamp(SHORT, SHORT.max(room as usize / 3)) as f64
    }
}
