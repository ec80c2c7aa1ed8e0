//! Reaching a sequent of which a goal contains an instance: a companion, or a lemma.

use std::cmp::Reverse;

use super::symmetry::{add_turned, both_ways};
use super::{Draft, close, cut, weakening};
use crate::base::{Refusal, text};
use crate::calculus::Move;
use crate::syntax::Reader;
use crate::systems::arithmetic::library::Law;
use crate::systems::arithmetic::matching::{Embeddings, first_instance};
use crate::systems::arithmetic::syntax::{
    Formula, Sequent, Side, Substitution, Term, read_substitution,
};
use crate::systems::arithmetic::{Arithmetic, equality};
use crate::systems::kit::Goal;

/// How many instances a link compares.
const CANDIDATES: usize = 32;

/// The ways by a Wk and a Sub from `from` to `to`, the likeliest first. Those that turn equations
/// round come last.
pub(crate) fn bridges<'a>(
    from: &'a Sequent,
    to: &'a Sequent,
) -> impl Iterator<Item = Vec<String>> + 'a {
    let is_new = |terms: &Substitution| to.substitute(terms).is_ok_and(|it| !contains(from, &it));
    let turning = std::iter::once_with(|| both_ways(from))
        .flatten()
        .flat_map(|both| instances(&both, to))
        .filter(is_new);
    instances(from, to).into_iter().chain(turning).filter_map(|terms| reach(from, to, terms).ok())
}

fn contains(whole: &Sequent, part: &Sequent) -> bool {
    part.sided().all(|(side, formula)| whole.has(side, formula))
}

/// The instances of `to` that `from` contains, the likeliest first.
fn instances(from: &Sequent, to: &Sequent) -> Vec<Substitution> {
    // A cycle needs progress, so the best instance puts for variables what is known to be smaller.
    let is_smaller = |term: &Term| {
        from.on(Side::Left).iter().filter_map(Formula::inequality).any(|(s, _)| s == term)
    };
    let merit = |terms: &Substitution| {
        let changed = || terms.iter().filter(|(name, term)| term.name() != Some(name));
        (Reverse(changed().filter(|(_, term)| is_smaller(term)).count()), changed().count())
    };
    let mut instances: Vec<Substitution> =
        Embeddings::of(to, from, Substitution::new()).take(CANDIDATES).collect();
    // The search may give up before it meets the instance that changes nothing.
    if contains(from, to) && instances.iter().all(|terms| merit(terms).1 > 0) {
        instances.push(Substitution::new());
    }
    instances.sort_by_cached_key(merit);
    instances
}

/// `from` must contain the instance of `to` by `terms`, with its equations either way round.
fn reach(from: &Sequent, to: &Sequent, mut terms: Substitution) -> Result<Vec<String>, Refusal> {
    terms.retain(|name, term| term.name() != Some(name));
    terms.sort_keys();
    let instance = to.substitute(&terms)?;
    let sub = (!terms.is_empty()).then(|| format!("sub{} in {to}", equality::spell(&terms)));
    let (mut rules, mut goal) = (Vec::new(), from.clone());
    for (side, formula) in instance.sided().filter(|(side, formula)| !from.has(*side, formula)) {
        let (turn, next) = add_turned(&goal, side, formula)?;
        rules.extend(turn);
        goal = next;
    }
    rules.extend(weakening(&goal, |side, formula| instance.has(side, formula)));
    Ok(rules.into_iter().chain(sub).collect())
}

/// Closes a goal that contains an instance of `lemma`. Otherwise the instance's antecedent is left
/// to be proved, and its succedent becomes a hypothesis.
pub(crate) fn use_lemma(
    calculus: &Arithmetic,
    sequent: &Sequent,
    lemma: &Sequent,
    arguments: &str,
) -> Result<Vec<Move>, Refusal> {
    let (given, both) = (read_terms(calculus, lemma, arguments)?, both_ways(sequent));
    let terms = Embeddings::of(lemma, sequent, given.clone())
        .next()
        .or_else(|| Embeddings::of(lemma, both.as_ref()?, given.clone()).next())
        .or_else(|| guess(sequent, lemma, &given))
        .or_else(|| guess(both.as_ref()?, lemma, &given))
        .unwrap_or(given);
    let (mut draft, mut goal) = (super::draft(calculus, sequent), Goal::ROOT);
    for (side, formula) in
        lemma.substitute(&terms)?.sided().filter(|(side, formula)| !sequent.has(*side, formula))
    {
        let [assumed, proved] = cut(&mut draft, goal, formula)?;
        let (next, left_over) =
            if side == Side::Left { (assumed, proved) } else { (proved, assumed) };
        close::attempt(&mut draft, left_over)?;
        goal = next;
    }
    finish(draft, goal, lemma, terms)
}

fn finish(
    mut draft: Draft<'_>,
    goal: Goal,
    lemma: &Sequent,
    terms: Substitution,
) -> Result<Vec<Move>, Refusal> {
    let leaf = draft.chain(goal, reach(&draft.sequent(goal), lemma, terms)?)?;
    draft.lemma(leaf);
    Ok(draft.finish())
}

/// Closes `goal`, which contains an instance of `law`, by citing it from the library.
pub(super) fn cite(draft: &mut Draft<'_>, goal: Goal, law: Law) -> Result<(), Refusal> {
    let (lemma, name) = (&law.statement()?, law.lemma().name);
    let sequent = draft.sequent(goal);
    let terms = Embeddings::of(lemma, &sequent, Substitution::new()).next();
    let terms = terms.ok_or_else(|| Refusal::new(format!("{sequent} is no instance of {name}")))?;
    let leaf = draft.chain(goal, reach(&sequent, lemma, terms)?)?;
    draft.cite(leaf, name);
    Ok(())
}

fn read_terms(
    calculus: &Arithmetic,
    lemma: &Sequent,
    arguments: &str,
) -> Result<Substitution, Refusal> {
    let mut reader = Reader::new(&calculus.grammar, arguments)?;
    let terms = read_substitution(&mut reader)?;
    reader.finish("use FILE|NODE [x := TERM, ...]")?;
    let free: std::collections::BTreeSet<&str> = lemma.variables().map(|name| &**name).collect();
    match terms.keys().find(|name| !free.contains(&name[..])) {
        Some(name) => Err(Refusal::new(format!(
            "{name} is not a free variable of the lemma {lemma}{}",
            text::suggestion(name, free)
        ))),
        None => Ok(terms),
    }
}

/// The instance most likely meant: by the lemma's succedent, its antecedent, or a side of its equation.
fn guess(sequent: &Sequent, lemma: &Sequent, given: &Substitution) -> Option<Substitution> {
    let by_side = |side: Side| {
        let patterns: Vec<_> = lemma.sided().filter(|(own, _)| *own == side).collect();
        (!patterns.is_empty()).then(|| Embeddings::new(patterns, sequent, given.clone()).next())?
    };
    let by_equation = || {
        let (left, right) = lemma.on(Side::Right).iter().find_map(Formula::equation)?;
        let instance = |side: &Term| first_instance(side, sequent.formulas().iter().rev(), given);
        // A variable alone would match any term.
        instance(left).or_else(|| instance(right).filter(|_| right.name().is_none()))
    };
    by_side(Side::Right).or_else(|| by_side(Side::Left)).or_else(by_equation)
}
