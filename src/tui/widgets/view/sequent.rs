//! A sequent as the views draw it: what changed stands out, and what did not gives way when room is short.

use ratatui::style::{Modifier, Style};
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthChar;

use super::proof_view::ProofView;
use crate::calculus::{Piece, Shown};
use crate::layout::shorten::{self, Left, Run, Runs, Weight};
use crate::proof::Node;
use crate::session::Session;
use crate::tui::widgets::canvas;
use crate::tui::widgets::theme::{Role, Theme};

/// Characters of a sequent that are drawn: more than any screen holds.
const DRAWN: usize = 20_000;

/// A node's sequent with the session's names, cut off after about `most` characters.
pub(crate) fn sequent(session: &Session, node: Node<'_>, most: usize) -> Shown {
    let mut shown = session.names().abbreviate(node.show());
    let mut left = most.min(DRAWN);
    shown.spans.retain_mut(|span| {
        let is_kept = left > 0;
        let length = match &mut span.piece {
            Piece::Text(text) | Piece::Traced { text, .. } => {
                if let Some((end, _)) = text.char_indices().nth(left) {
                    text.replace_range(end.., "…");
                }
                text.chars().count()
            }
            Piece::Chips(chips) | Piece::Raised(chips) => chips.len(),
        };
        left = left.saturating_sub(length);
        is_kept
    });
    shown
}

/// A formula, or what stands between two.
#[derive(Clone)]
struct Part {
    item: Option<usize>,
    weight: Weight,
    spans: Vec<Span<'static>>,
    width: usize,
}

/// A sequent in its styles.
#[derive(Clone)]
pub(super) struct Styled {
    parts: Vec<Part>,
    dots: Span<'static>,
}

impl ProofView {
    /// The sequent of `node`, with the context that it shares with the line before it dimmed.
    pub(super) fn styled(&self, session: &Session, theme: &Theme, node: Node<'_>) -> Styled {
        let shown = sequent(session, node, DRAWN);
        let has_context = shorten::has_context(&shown);
        let parent = self.folding.parent(node).filter(|_| has_context);
        let below = parent.map(|parent| sequent(session, parent, DRAWN));
        let rule = node.derivation().filter(|_| has_context && self.folding.tactic(node).is_none());
        let principal = rule.map_or(&[][..], |rule| &rule.principal);
        let lit = self.trail.0.get(&node.key()).map_or(&[][..], |lit| &lit.items);
        let plain =
            if self.judgement().bad_path(node).is_some() { Role::Cycle } else { Role::Text };
        let weights = shorten::weigh(&shown, below.as_ref(), &[principal, lit].concat());
        let part = |(run, (weight, is_shared)): (&[crate::calculus::Span], (Weight, bool))| {
            let item = run[0].item;
            let (role, style) = match item {
                Some(item) if lit.contains(&item) => (Role::Trace, Style::new()),
                Some(item) if principal.contains(&item) => (
                    if plain == Role::Text { Role::Key } else { plain },
                    Style::new().add_modifier(Modifier::BOLD),
                ),
                _ if is_shared || weight == Weight::Comma => (Role::Dim, Style::new()),
                _ => (plain, Style::new()),
            };
            let draw = |span: &crate::calculus::Span| match &span.piece {
                Piece::Text(text) => vec![theme.span(text, role).patch_style(style)],
                chips => theme.piece(chips, role),
            };
            Part::new(item, weight, run.iter().flat_map(draw).collect())
        };
        let parts = shorten::runs(&shown).zip(weights).map(part).collect();
        Styled { parts, dots: theme.span("…", Role::Dim) }
    }
}

impl Part {
    fn new(item: Option<usize>, weight: Weight, spans: Vec<Span<'static>>) -> Self {
        Self { item, weight, width: spans.iter().map(Span::width).sum(), spans }
    }
}

impl Styled {
    pub(super) fn width(&self) -> usize {
        self.parts.iter().map(|part| part.width).sum()
    }

    /// Its width without the shared formulas.
    pub(super) fn least_width(&self) -> usize {
        Runs { runs: &self.runs(), dots: self.dots.width() }.least_width()
    }

    pub(super) fn line(&self) -> Line<'static> {
        self.parts.iter().flat_map(|part| part.spans.clone()).collect()
    }

    /// All of it after `start`, in lines that break between formulas where they can.
    pub(super) fn wrapped(&self, mut start: Line<'static>, width: usize) -> Vec<Line<'static>> {
        for part in &self.parts {
            let is_unbroken = part.item.is_some() && part.width < width;
            start.extend(part.spans.iter().map(|span| match is_unbroken {
                true => Span::styled(span.content.replace(' ', "\u{a0}"), span.style),
                false => span.clone(),
            }));
        }
        canvas::wrap(&start, canvas::cells(width))
    }

    /// The width of each part from left to right, with the formula that it is.
    pub(super) fn extents(&self) -> impl Iterator<Item = (usize, Option<usize>)> {
        self.parts.iter().map(|part| (part.width, part.item))
    }

    /// At most `width` cells of it, if that can be.
    pub(super) fn shortened(&self, width: usize) -> Self {
        let part = |left: Left| match left {
            Left::Run { place, width } if width < self.parts[place].width => {
                let Part { item, weight, ref spans, .. } = self.parts[place];
                Part::new(item, weight, cut(spans, width, &self.dots))
            }
            Left::Run { place, .. } => self.parts[place].clone(),
            Left::Dots => Part::new(None, Weight::Shared, vec![self.dots.clone()]),
        };
        let left = Runs { runs: &self.runs(), dots: self.dots.width() }.shortened(width);
        Self { parts: left.into_iter().map(part).collect(), dots: self.dots.clone() }
    }

    fn runs(&self) -> Vec<Run> {
        self.parts.iter().map(|part| Run { weight: part.weight, width: part.width }).collect()
    }
}

/// The first cells of `spans` and then `dots`, in `width` cells in all.
pub(super) fn cut(
    spans: &[Span<'static>],
    width: usize,
    dots: &Span<'static>,
) -> Vec<Span<'static>> {
    let (mut left, mut kept) = (width.saturating_sub(dots.width()), Vec::new());
    for span in spans {
        let fits =
            |c: &char| left.checked_sub(c.width().unwrap_or(0)).map(|rest| left = rest).is_some();
        let text: String = span.content.chars().take_while(fits).collect();
        let is_cut = text.len() < span.content.len();
        kept.push(Span::styled(text, span.style));
        if is_cut {
            break;
        }
    }
    kept.push(dots.clone());
    kept
}
