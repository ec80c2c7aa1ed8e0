//! Taking a goal apart: by its connectives, by whether a term is zero, or by the order of two.

use indexmap::IndexSet;

use super::{Draft, close, cut, derive, keep_given, on_left, weaken};
use crate::base::{Refusal, text};
use crate::syntax::{Grammar, Name, Reader, Symbol, Token};
use crate::systems::arithmetic::definitions::by_name;
use crate::systems::arithmetic::logical::{Logical, eigenvariable, predecessor_hint};
use crate::systems::arithmetic::rules::{RULES, Rule};
use crate::systems::arithmetic::syntax::{Form, Formula, Relation, Sequent, Side, Term, read_term};
use crate::systems::kit::Goal;

/// The rules that lose nothing and do not branch.
pub(super) const LINEAR: &[Logical] =
    &[Logical::ImpR, Logical::AndL, Logical::OrR, Logical::AllR, Logical::ExL];
pub(super) const BRANCHING: &[Logical] = &[Logical::AndR, Logical::OrL, Logical::ImpL];

/// The first of `rules` that applies to a formula that `may_open`.
pub(super) fn next_rule(
    sequent: &Sequent,
    rules: &[Logical],
    may_open: &dyn Fn(&Formula) -> bool,
) -> Option<String> {
    RULES.iter().find_map(|entry| match entry.action {
        Rule::On(rule) if rules.contains(&rule) => {
            let item = rule.fitting(sequent).find(|&item| may_open(&sequent.formulas()[item]))?;
            Some(format!("{} {}", entry.word(), item + 1))
        }
        _ => None,
    })
}

/// The abbreviation that `formula` is shown as.
pub(super) fn abbreviation(grammar: &Grammar, formula: &Formula) -> Option<Name> {
    match by_name(grammar, formula).kind() {
        Form::Atom(Relation::Predicate(name), _) => Some(name.clone()),
        _ => None,
    }
}

/// The abbreviations that `intro` would open if they were named.
pub(super) fn openable(grammar: &Grammar, sequent: &Sequent) -> IndexSet<Name> {
    let items = LINEAR.iter().flat_map(|rule| rule.fitting(sequent));
    items.filter_map(|item| abbreviation(grammar, &sequent.formulas()[item])).collect()
}

fn decompose(
    draft: &mut Draft<'_>,
    rules: &[Logical],
    may_open: &dyn Fn(&Formula) -> bool,
    otherwise: &str,
) -> Result<(), Refusal> {
    if next_rule(&draft.sequent(Goal::ROOT), rules, may_open).is_none() {
        return Err(Refusal::new(format!("there is nothing to take apart{otherwise}")));
    }
    let mut goals = vec![Goal::ROOT];
    while let Some(goal) = goals.pop() {
        if !close::attempt(draft, goal)?
            && let Some(rule) = next_rule(&draft.sequent(goal), rules, may_open)
        {
            goals.extend(draft.branch(goal, &rule)?);
        }
    }
    Ok(())
}

pub(super) fn intro(draft: &mut Draft<'_>, reader: &mut Reader<'_>) -> Result<(), Refusal> {
    let (grammar, opens_all, mut named) = (reader.grammar(), reader.take_word("all"), Vec::new());
    while let Token::Word(name) = reader.peek().clone() {
        if grammar.definition(&name).is_none() {
            return Err(reader.expected("the name of an abbreviation to open, or `all`"));
        }
        named.push(name);
        reader.advance();
        reader.take(Symbol::Comma);
    }
    let may_open = |formula: &Formula| {
        opens_all || abbreviation(grammar, formula).is_none_or(|name| named.contains(&name))
    };
    let otherwise = match openable(grammar, &draft.sequent(Goal::ROOT)).first() {
        Some(name) => format!(" but abbreviations; `intro {name}` opens one, and `intro all` all"),
        None => ": none of →R, ∧L, ∨R, ∀R and ∃L applies".to_owned(),
    };
    decompose(draft, LINEAR, &may_open, &otherwise)
}

pub(super) fn split(draft: &mut Draft<'_>, _: &mut Reader<'_>) -> Result<(), Refusal> {
    let otherwise = ": none of the propositional rules, ∀R and ∃L applies";
    decompose(draft, &[LINEAR, BRANCHING].concat(), &|_| true, otherwise)
}

/// Leaves the goal with 0 for t, and the goal with Sy for t and the hypothesis y < Sy.
pub(super) fn cases(draft: &mut Draft<'_>, reader: &mut Reader<'_>) -> Result<(), Refusal> {
    let (given, at, t) = (draft.sequent(Goal::ROOT), reader.offset(), read_term(reader)?);
    if let Some(name) =
        t.subterms().filter_map(Term::name).find(|&name| given.variables().all(|free| free != name))
    {
        let free: std::collections::BTreeSet<&str> =
            given.variables().map(|free| &**free).collect();
        let hint = if free.is_empty() {
            "; `intro` frees a quantified one".to_owned()
        } else {
            text::suggestion(name, free)
        };
        return Err(
            Refusal::new(format!("{name} is not a free variable of this goal{hint}")).at(at)
        );
    }
    if t == Term::zero() || t.predecessor().is_some() {
        return Err(Refusal::new(format!("{t} is 0 or a successor already")).at(at));
    }
    reader.take_word("as");
    let y = eigenvariable(&given, &predecessor_hint(&t), reader)?;
    // A variable is gone once it is replaced. Of any other term, the equation is still news.
    let keep = if t.name().is_some() { "" } else { "keep" };
    let (is_zero, is_positive) =
        (Formula::equal(&t, &Term::zero()), Formula::less(&Term::zero(), &t));

    let [zero, other] = cut(draft, Goal::ROOT, &is_zero)?;
    let [_] = on_left(draft, zero, "eqL", &is_zero, keep)?;
    let [positive, neither] = cut(draft, other, &is_positive)?;
    for absurd in cut(draft, neither, &Formula::less(&t, &Term::zero()))? {
        close::require(draft, absurd)?;
    }
    let [named] = on_left(
        draft,
        positive,
        "succ",
        &is_positive,
        &format!("{y} {}", keep_given(draft, &is_positive)),
    )?;
    let is_successor = Formula::equal(&t, &y.successor());
    let named =
        weaken(draft, named, |side, formula| given.has(side, formula) || *formula == is_successor)?;
    let [replaced] = on_left(draft, named, "eqL", &is_successor, keep)?;
    derive(draft, replaced, &Formula::less(&y, &y.successor())).map(drop)
}

/// Leaves `goal` with s < t, with s = t, and with t < s.
pub(super) fn trichotomy(
    draft: &mut Draft<'_>,
    goal: Goal,
    s: &Term,
    t: &Term,
) -> Result<[Goal; 3], Refusal> {
    let (given, mut rest, mut cases) = (draft.sequent(goal), goal, [goal; 3]);
    for (case, formula) in
        cases.iter_mut().zip([Formula::less(s, t), Formula::equal(s, t), Formula::less(t, s)])
    {
        [*case, rest] = cut(draft, rest, &formula)?;
        *case = weaken(draft, *case, |side, other| side == Side::Left || given.has(side, other))?;
    }
    close::require(draft, rest).map(|()| cases)
}

pub(super) fn total(draft: &mut Draft<'_>, reader: &mut Reader<'_>) -> Result<(), Refusal> {
    let s = read_term(reader)?;
    reader.take(Symbol::Comma);
    trichotomy(draft, Goal::ROOT, &s, &read_term(reader)?).map(drop)
}
