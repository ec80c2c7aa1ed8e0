//! A sequent for a slide or a page, on which side formulas give way when room is short.

use super::Glyph;
use crate::calculus::{Piece, Span};
use crate::export::Look;
use crate::layout::Folding;
use crate::layout::shorten::{self, Left, Run, Runs, Weight};
use crate::proof::Node;

/// How a part of a sequent stands out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::export) enum Tone {
    Plain,
    Principal,
    /// The conclusion below has it too.
    Shared,
}

/// A sequent that can be had at any length.
pub(in crate::export) struct Abridged {
    runs: Vec<Run>,
    glyphs: Vec<(Vec<Glyph>, Tone)>,
}

impl Abridged {
    pub(in crate::export) fn new(node: Node<'_>, look: &Look, folding: &Folding) -> Self {
        let shown = look.show(node);
        let has_context = shorten::has_context(&shown);
        let parent = folding.parent(node).filter(|_| has_context);
        let below = parent.map(|parent| look.show(parent));
        let rule = node.derivation().filter(|_| has_context && folding.tactic(node).is_none());
        let principal = rule.map_or(&[][..], |rule| &rule.principal);
        let mut weights = shorten::weigh(&shown, below.as_ref(), principal);
        // A bud is there to be compared with its companion, and no sequent is to be only dots.
        let stays = |&(weight, _): &(Weight, bool)| matches!(weight, Weight::New | Weight::Kept);
        if node.companion().is_some() || !weights.iter().any(stays) {
            weights = shorten::weigh(&shown, None, principal);
        }
        let run = |(spans, (weight, is_shared)): (&[Span], (Weight, bool))| {
            let pieces: Vec<Piece> = spans.iter().map(|span| span.piece.clone()).collect();
            let glyphs: Vec<Glyph> = Glyph::all(&pieces).collect();
            let tone = match spans[0].item {
                Some(item) if principal.contains(&item) => Tone::Principal,
                _ if is_shared => Tone::Shared,
                _ => Tone::Plain,
            };
            (Run { weight, width: glyphs.len() }, (glyphs, tone))
        };
        let (runs, glyphs) = shorten::runs(&shown).zip(weights).map(run).unzip();
        Self { runs, glyphs }
    }

    /// Its letters without the formulas that the conclusion below has too.
    pub(in crate::export) fn least_length(&self) -> usize {
        Runs { runs: &self.runs, dots: 1 }.least_width()
    }

    /// About so many letters of it.
    pub(in crate::export) fn shortened(&self, letters: usize) -> Vec<(Glyph, Tone)> {
        let dots = (Glyph::plain('…'), Tone::Shared);
        let mut written = Vec::new();
        for left in (Runs { runs: &self.runs, dots: 1 }).shortened(letters) {
            let Left::Run { place, width } = left else {
                written.push(dots);
                continue;
            };
            let (glyphs, tone) = &self.glyphs[place];
            let is_cut = width < glyphs.len();
            written
                .extend(glyphs[..width - usize::from(is_cut)].iter().map(|&glyph| (glyph, *tone)));
            written.extend(is_cut.then_some(dots));
        }
        written
    }
}
