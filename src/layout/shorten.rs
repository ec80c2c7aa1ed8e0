//! Shortening a sequent: what changed stays, and what did not gives way when room is short.
//!
//! A sequent comes as runs, each a formula or what stands between two. Widths are in letters.

use rustc_hash::FxHashMap;

use crate::calculus::{Shown, Span};

/// A formula is left out rather than cut to fewer letters than this.
const LEGIBLE: usize = 12;

/// How much a run matters. The first are the first to be left out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Weight {
    /// A formula that the conclusion below has too.
    Shared,
    New,
    /// The principal formula, one on the selected trace, or the only one after the turnstile.
    Kept,
    Comma,
    /// A turnstile, or a control.
    Frame,
}

#[derive(Clone, Copy)]
pub(crate) struct Run {
    pub(crate) weight: Weight,
    pub(crate) width: usize,
}

/// What is left of some runs.
#[derive(Clone, Copy)]
pub(crate) enum Left {
    /// The run at this place, in so many letters. If it is longer, it ends in dots.
    Run { place: usize, width: usize },
    /// Dots, for one or more formulas.
    Dots,
}

pub(crate) fn runs(shown: &Shown) -> impl Iterator<Item = &[Span]> {
    shown.spans.chunk_by(|a, b| a.item == b.item)
}

/// Whether it has several formulas, so that one of them can stand out.
pub(crate) fn has_context(shown: &Shown) -> bool {
    runs(shown).filter(|run| run[0].item.is_some()).nth(1).is_some()
}

fn text_of(run: &[Span]) -> String {
    run.iter().map(|span| span.piece.to_string()).collect()
}

/// The weight of each run of `shown`, and whether the conclusion `below` has it too. The items in
/// `kept` stay to the last.
pub(crate) fn weigh(shown: &Shown, below: Option<&Shown>, kept: &[usize]) -> Vec<(Weight, bool)> {
    let mut before: FxHashMap<String, usize> = FxHashMap::default();
    for run in below.into_iter().flat_map(runs).filter(|run| run[0].item.is_some()) {
        *before.entry(text_of(run)).or_default() += 1;
    }
    let runs: Vec<&[Span]> = runs(shown).collect();
    let goal = match runs.as_slice() {
        [.., turnstile, last] if text_of(turnstile).trim() != "," => last[0].item,
        _ => None,
    };
    let weigh = |run: &[Span]| {
        let (item, text) = (run[0].item, text_of(run));
        let copies = before.get_mut(&text).filter(|copies| item.is_some() && **copies > 0);
        let is_shared = copies.map(|copies| *copies -= 1).is_some();
        let weight = match item {
            None if text.trim() == "," => Weight::Comma,
            None => Weight::Frame,
            Some(item) if kept.contains(&item) || Some(item) == goal => Weight::Kept,
            Some(_) if is_shared => Weight::Shared,
            Some(_) => Weight::New,
        };
        (weight, is_shared)
    };
    runs.into_iter().map(weigh).collect()
}

/// Runs, and the width of the dots that can take their place.
pub(crate) struct Runs<'a> {
    pub(crate) runs: &'a [Run],
    pub(crate) dots: usize,
}

impl Runs<'_> {
    /// Their width without the shared formulas.
    pub(crate) fn least_width(&self) -> usize {
        self.width(&self.without(&self.all(), Weight::Shared, usize::MAX, 0), usize::MAX)
    }

    /// At most `width` letters of them, if that can be. Shared formulas go first, from the left.
    /// Then the longest are cut, so that both sides of the turnstile stay in sight.
    pub(crate) fn shortened(&self, width: usize) -> Vec<Left> {
        let left = self.without(&self.all(), Weight::Shared, usize::MAX, width);
        let left = self.without(&left, Weight::New, LEGIBLE, width);
        if self.width(&left, usize::MAX) <= width {
            return left;
        }
        let most = (2..width).rev().find(|&most| self.width(&left, most) <= width).unwrap_or(2);
        let cut = |left: Left| match left {
            Left::Run { place, .. } => Left::Run { place, width: self.width(&[left], most) },
            Left::Dots => left,
        };
        left.into_iter().map(cut).collect()
    }

    fn all(&self) -> Vec<Left> {
        let whole = |(place, run): (usize, &Run)| Left::Run { place, width: run.width };
        self.runs.iter().enumerate().map(whole).collect()
    }

    fn weight(&self, left: Left) -> Option<Weight> {
        if let Left::Run { place, .. } = left { Some(self.runs[place].weight) } else { None }
    }

    /// The width of `left` if its formulas are cut to `most` letters each.
    fn width(&self, left: &[Left], most: usize) -> usize {
        let width = |&left: &Left| match (left, self.weight(left)) {
            (Left::Run { width, .. }, Some(Weight::Comma | Weight::Frame)) => width,
            (Left::Run { width, .. }, _) => width.min(most),
            (Left::Dots, _) => self.dots,
        };
        left.iter().map(width).sum()
    }

    /// Leaves out formulas of this weight until the others, cut to `most` letters each, fit.
    fn without(&self, all: &[Left], weight: Weight, most: usize, width: usize) -> Vec<Left> {
        let (mut total, mut left) = (self.width(all, most), Vec::new());
        for &run in all {
            let is_dropped = self.weight(run) == Some(weight) && total > width;
            if is_dropped {
                total = total + self.dots - self.width(&[run], most);
            }
            match (left.as_slice(), if is_dropped { Left::Dots } else { run }) {
                (&[.., Left::Dots, comma], Left::Dots)
                    if self.weight(comma) == Some(Weight::Comma) =>
                {
                    total -= self.dots + self.width(&[comma], most);
                    left.pop();
                }
                (_, next) => left.push(next),
            }
        }
        left
    }
}
