//! A sequent as the views draw it: what changed stands out, and what did not gives way when room is short.

use ratatui::style::{Modifier, Style};
use ratatui::text::{Line, Span};
use rustc_hash::FxHashMap;
use unicode_width::UnicodeWidthChar;

use super::proof_view::ProofView;
use crate::calculus::{Piece, Shown};
use crate::proof::Node;
use crate::session::Session;
use crate::tui::widgets::canvas;
use crate::tui::widgets::theme::{Role, Theme};

/// Characters of a sequent that are drawn: more than any screen holds.
const DRAWN: usize = 20_000;
/// A formula is left out rather than cut to fewer cells than this.
const LEGIBLE: usize = 12;

/// A node's sequent with the session's names, cut off after about `most` characters.
pub(crate) fn sequent(session: &Session, node: Node<'_>, most: usize) -> Shown {
    let mut shown = session.names().abbreviate(node.show());
    let mut left = most.min(DRAWN);
    shown.spans.retain_mut(|span| {
        let is_kept = left > 0;
        let length = match &mut span.piece {
            Piece::Text(text) => {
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

/// How much a part of a sequent matters. The first are the first to be left out.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Weight {
    /// A formula that the conclusion below has too.
    Shared,
    New,
    /// The principal formula, one on the selected trace, or the only one after the turnstile.
    Kept,
    Comma,
    /// A turnstile, or a control.
    Frame,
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
        let runs: Vec<_> = shown.spans.chunk_by(|a, b| a.item == b.item).collect();
        let has_context = runs.iter().filter(|run| run[0].item.is_some()).nth(1).is_some();
        let parent = self.folding.parent(node).filter(|_| has_context);
        let mut before =
            parent.map(|parent| formulas(&sequent(session, parent, DRAWN))).unwrap_or_default();
        let rule = node.derivation().filter(|_| has_context && self.folding.tactic(node).is_none());
        let principal = rule.map_or(&[][..], |rule| &rule.principal);
        let lit = self.trail.0.get(&node.key()).map_or(&[][..], |lit| &lit.items);
        let plain =
            if self.judgement().bad_path(node).is_some() { Role::Cycle } else { Role::Text };
        let goal = match runs.as_slice() {
            [.., turnstile, last] if text_of(turnstile).trim() != "," => last[0].item,
            _ => None,
        };
        let part = |run: &[crate::calculus::Span]| {
            let (item, text) = (run[0].item, text_of(run));
            let copies = before.get_mut(&text).filter(|copies| item.is_some() && **copies > 0);
            let is_shared = copies.map(|copies| *copies -= 1).is_some();
            let (weight, role, style) = match item {
                None if text.trim() == "," => (Weight::Comma, Role::Dim, Style::new()),
                None => (Weight::Frame, plain, Style::new()),
                Some(item) if lit.contains(&item) => (Weight::Kept, Role::Trace, Style::new()),
                Some(item) if principal.contains(&item) => (
                    Weight::Kept,
                    if plain == Role::Text { Role::Key } else { plain },
                    Style::new().add_modifier(Modifier::BOLD),
                ),
                Some(_) if is_shared => (Weight::Shared, Role::Dim, Style::new()),
                Some(_) => (Weight::New, plain, Style::new()),
            };
            let weight = if item.is_some() && item == goal { Weight::Kept } else { weight };
            let draw = |span: &crate::calculus::Span| match &span.piece {
                Piece::Text(text) => vec![theme.span(text, role).patch_style(style)],
                chips => theme.piece(chips, role),
            };
            Part::new(item, weight, run.iter().flat_map(draw).collect())
        };
        Styled { parts: runs.into_iter().map(part).collect(), dots: theme.span("…", Role::Dim) }
    }
}

fn text_of(run: &[crate::calculus::Span]) -> String {
    run.iter().map(|span| span.piece.to_string()).collect()
}

/// How often each formula, with its annotations, stands in a sequent.
fn formulas(shown: &Shown) -> FxHashMap<String, usize> {
    let mut counts = FxHashMap::default();
    for run in shown.spans.chunk_by(|a, b| a.item == b.item).filter(|run| run[0].item.is_some()) {
        *counts.entry(text_of(run)).or_default() += 1;
    }
    counts
}

impl Part {
    fn new(item: Option<usize>, weight: Weight, spans: Vec<Span<'static>>) -> Self {
        Self { item, weight, width: spans.iter().map(Span::width).sum(), spans }
    }

    /// Its width if formulas are cut to `most` cells.
    fn width_within(&self, most: usize) -> usize {
        if self.item.is_some() { self.width.min(most) } else { self.width }
    }
}

impl Styled {
    pub(super) fn width(&self) -> usize {
        self.parts.iter().map(|part| part.width).sum()
    }

    /// Its width without the shared formulas.
    pub(super) fn least_width(&self) -> usize {
        self.without(Weight::Shared, usize::MAX, 0).width()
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

    /// At most `width` cells of it, if that can be. Shared formulas go first, from the left. Then
    /// the longest are cut, so that both sides of the turnstile stay in sight.
    pub(super) fn shortened(&self, width: usize) -> Self {
        if self.width() <= width {
            return self.clone();
        }
        let mut own =
            self.without(Weight::Shared, usize::MAX, width).without(Weight::New, LEGIBLE, width);
        let fits = |most: &usize| {
            own.parts.iter().map(|part| part.width_within(*most)).sum::<usize>() <= width
        };
        let Some(most) = (own.width() > width).then(|| (2..width).rev().find(fits).unwrap_or(2))
        else {
            return own;
        };
        for part in own.parts.iter_mut().filter(|part| part.width_within(most) < part.width) {
            *part = Part::new(part.item, part.weight, cut(&part.spans, most, &self.dots));
        }
        own
    }

    /// Leaves out formulas of this weight until the others, cut to `most` cells each, fit.
    fn without(&self, weight: Weight, most: usize, width: usize) -> Self {
        let mut total: usize = self.parts.iter().map(|part| part.width_within(most)).sum();
        let mut parts: Vec<Part> = Vec::new();
        let is_dots = |part: &Part| part.item.is_none() && part.weight == Weight::Shared;
        for part in &self.parts {
            let next = if part.weight == weight && total > width {
                total = total + self.dots.width() - part.width_within(most);
                Part::new(None, Weight::Shared, vec![self.dots.clone()])
            } else {
                part.clone()
            };
            match parts.as_slice() {
                [.., dots, comma]
                    if is_dots(&next) && is_dots(dots) && comma.weight == Weight::Comma =>
                {
                    total -= next.width + comma.width;
                    parts.pop();
                }
                _ => parts.push(next),
            }
        }
        Self { parts, dots: self.dots.clone() }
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
