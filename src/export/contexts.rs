//! Γ and Δ in place of side formulas: those that a sequent takes over from the one below it, and
//! that its inference leaves alone. Each letter stands for the same formulas throughout a tree.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Look;
use super::traces::plain_item;
use super::underline::Underlines;
use crate::calculus::{Piece, Shown};
use crate::layout::Folding;
use crate::proof::Node;

/// Formulas with no more characters than this, in all, are not worth a letter.
const SHORT: usize = 12;

/// The letters, from the last on, that a new one may be built on.
const RECENT: usize = 200;

/// An item of a sequent as it is shown.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Formula {
    is_left: bool,
    text: String,
}

#[derive(Clone, Debug)]
struct Letter {
    is_left: bool,
    formulas: Vec<String>,
    /// An earlier letter that has the first so many of those.
    base: Option<usize>,
    name: String,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Contexts {
    letters: Vec<Letter>,
    /// For some nodes, by number, each letter with the items that it replaces.
    uses: FxHashMap<usize, Vec<(usize, Vec<usize>)>>,
}

/// The formulas of `node`. Without a turnstile, all count as left.
fn formulas(node: Node<'_>, look: &Look) -> Vec<Formula> {
    let shown = look.abbreviate(node.show());
    let is_turnstile = |piece: &Piece| matches!(piece, Piece::Text(it) if it.contains(['⇒', '⊢']));
    let right = shown.spans.iter().skip_while(|it| it.item.is_some() || !is_turnstile(&it.piece));
    let right: FxHashSet<usize> = right.filter_map(|span| span.item).collect();
    let items = shown.items().into_iter().enumerate();
    items.map(|(item, text)| Formula { is_left: !right.contains(&item), text }).collect()
}

/// The formulas that the rules from `node` to its premises act on or change, other than by dropping them.
fn active(node: Node<'_>, look: &Look, folding: &Folding) -> FxHashSet<Formula> {
    let mut active = FxHashSet::default();
    for step in [node].into_iter().chain(folding.inside(node)).filter(|it| !it.is_structural()) {
        let Some(derivation) = step.derivation() else { continue };
        let own = formulas(step, look);
        let premises = Vec::from_iter(step.children().map(|premise| formulas(premise, look)));
        if matches!(&premises[..], [premise] if premise.iter().all(|it| own.contains(it))) {
            continue;
        }
        let is_active = |(item, formula): &(usize, Formula)| {
            derivation.principal.contains(item)
                || step.lemma().is_some()
                || premises.iter().any(|premise| !premise.contains(formula))
        };
        active.extend(own.into_iter().enumerate().filter(is_active).map(|(_, formula)| formula));
    }
    active
}

/// The items of `node` that a letter may replace. Each traced value stays in sight.
fn side_items(node: Node<'_>, look: &Look, folding: &Folding, traced: &Underlines) -> Vec<usize> {
    let Some(parent) = folding.parent(node) else { return Vec::new() };
    let (own, below) = (formulas(node, look), formulas(parent, look));
    let (active, shown) = (active(node, look, folding), node.show());
    let annotated = shown.spans.iter().filter(|span| !matches!(span.piece, Piece::Text(_)));
    let annotated: Vec<usize> = annotated.filter_map(|span| span.item).collect();
    let mut side = Vec::from_iter((0..own.len()).filter(|item| {
        below.contains(&own[*item]) && !active.contains(&own[*item]) && !annotated.contains(item)
    }));
    let values = node.proof().system().logic().values(node.sequent());
    for (value, _) in traced.get(&node.number()).into_iter().flatten() {
        let homes =
            (0..own.len()).filter(|&it| values[*value].items.contains(&plain_item(node, it)));
        if homes.clone().all(|item| side.contains(&item)) {
            let shortest = homes.min_by_key(|&item| own[item].text.len());
            side.retain(|&item| Some(item) != shortest);
        }
    }
    side
}

impl Contexts {
    /// Roots, buds, companions and open goals stay whole, since a reader compares them.
    pub(super) fn new(root: Node<'_>, look: &Look, folding: &Folding, traced: &Underlines) -> Self {
        let mut contexts = Self::default();
        let companions = root.subtree().filter_map(Node::companion).map(Node::number);
        let companions: FxHashSet<usize> = companions.collect();
        let is_ordered = root.proof().system().logic().order_matters();
        for node in folding.lines(root).skip(1) {
            if node.derivation().is_none() || companions.contains(&node.number()) {
                continue;
            }
            let (own, side) = (formulas(node, look), side_items(node, look, folding, traced));
            let together = |a: &usize, b: &usize| {
                own[*a].is_left == own[*b].is_left && (!is_ordered || a + 1 == *b)
            };
            let uses =
                side.chunk_by(together).filter_map(|run| contexts.name(run, &own, is_ordered));
            let uses: Vec<(usize, Vec<usize>)> = uses.collect();
            contexts.uses.insert(node.number(), uses);
        }
        contexts.christen();
        contexts
    }

    /// A letter for the items `run`, or for most of them, and which it stands for.
    fn name(
        &mut self,
        run: &[usize],
        own: &[Formula],
        is_ordered: bool,
    ) -> Option<(usize, Vec<usize>)> {
        let is_left = own[run[0]].is_left;
        let texts = |items: &[usize]| Vec::from_iter(items.iter().map(|&it| own[it].text.clone()));
        let all = texts(run);
        let fits = |letter: &Letter| match is_ordered {
            true => all.starts_with(&letter.formulas),
            false => letter.formulas.iter().all(|formula| all.contains(formula)),
        };
        let recent = self.letters.iter().enumerate().rev().take(RECENT);
        let known = recent.filter(|(_, letter)| letter.is_left == is_left && fits(letter));
        let base = known.max_by_key(|(_, letter)| length(&letter.formulas)).map(|(base, _)| base);
        let mut formulas = base.map_or(Vec::new(), |base| self.letters[base].formulas.clone());
        let (covered, rest): (Vec<usize>, Vec<usize>) = match is_ordered {
            true => (run[..formulas.len()].to_vec(), run[formulas.len()..].to_vec()),
            false => run.iter().partition(|&&item| formulas.contains(&own[item].text)),
        };
        if length(&texts(&rest)) <= SHORT {
            return Some((base?, covered));
        }
        formulas.extend(texts(&rest));
        self.letters.push(Letter { is_left, formulas, base, name: String::new() });
        Some((self.letters.len() - 1, run.to_vec()))
    }

    /// A letter has an index if its side has several.
    fn christen(&mut self) {
        for (is_left, stem) in [(true, "Γ"), (false, "Δ")] {
            let mut side =
                Vec::from_iter(self.letters.iter_mut().filter(|it| it.is_left == is_left));
            let is_alone = side.len() == 1;
            for (index, letter) in side.iter_mut().enumerate() {
                letter.name = if is_alone { stem.to_owned() } else { indexed(stem, index + 1) };
            }
        }
    }

    /// What each letter stands for.
    pub(super) fn legend(&self) -> impl Iterator<Item = String> {
        let on = |is_left: bool| self.letters.iter().filter(move |it| it.is_left == is_left);
        on(true).chain(on(false)).map(|letter| {
            let base = letter.base.map(|base| &self.letters[base]);
            let rest = &letter.formulas[base.map_or(0, |base| base.formulas.len())..];
            let parts = base.map(|base| &base.name).into_iter().chain(rest);
            format!("{} := {}", letter.name, Vec::from_iter(parts.cloned()).join(", "))
        })
    }

    /// Puts each letter in place of the first of its items, and drops the others with their commas.
    pub(super) fn shorten(&self, number: usize, shown: &mut Shown) {
        for (letter, items) in self.uses.get(&number).into_iter().flatten() {
            let (spans, mut is_written) = (std::mem::take(&mut shown.spans), false);
            for span in spans {
                if !span.item.is_some_and(|item| items.contains(&item)) {
                    shown.spans.push(span);
                } else if std::mem::replace(&mut is_written, true) {
                    shown
                        .spans
                        .pop_if(|it| it.item.is_none() && it.piece.to_string().trim() == ",");
                } else {
                    shown.between(self.letters[*letter].name.clone());
                }
            }
        }
    }
}

fn length(formulas: &[String]) -> usize {
    formulas.iter().map(|formula| formula.chars().count() + 2).sum()
}

/// Γ₁₂.
fn indexed(stem: &str, index: usize) -> String {
    let lower = |digit: u8| char::from_u32(u32::from('₀') + u32::from(digit - b'0'));
    stem.chars().chain(index.to_string().bytes().filter_map(lower)).collect()
}
