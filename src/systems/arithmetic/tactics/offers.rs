//! The menu of what applies to a goal.

use indexmap::IndexSet;

use super::apply::{Clause, clauses};
use super::cases::{BRANCHING, LINEAR, abbreviation, next_rule, openable};
use super::{auto, close, order, rewrite, ring, symmetry};
use crate::calculus::Offer;
use crate::syntax::Grammar;
use crate::systems::arithmetic::axioms::Axioms;
use crate::systems::arithmetic::equality::Rewriting;
use crate::systems::arithmetic::logical::Logical;
use crate::systems::arithmetic::rules::{RULES, Rule};
use crate::systems::arithmetic::syntax::{Formula, Sequent};

/// How many formulas or variables one entry is listed for. Any other can still be typed.
const LISTED: usize = 24;

pub(crate) fn offers(grammar: &Grammar, sequent: &Sequent) -> Vec<Offer> {
    let mut offers = Vec::from_iter(
        Axioms::default().word(sequent).map(|word| Offer::ready(format!("axiom {word}"))),
    );
    let closes = close::reason(sequent).is_some() || order::holds(sequent);
    offers.extend(closes.then(|| Offer::ready("close")));
    offers.extend(auto::succeeds(sequent).then(|| Offer::ready("auto")));
    for entry in RULES {
        let Rule::On(rule) = entry.action else { continue };
        for command in
            rule.fitting(sequent).take(LISTED).map(|item| format!("{} {}", entry.word(), item + 1))
        {
            let back = (rule == Logical::EqL).then(|| Offer::ready(format!("{command} back")));
            offers.push(if rule.takes_term() {
                Offer::asking(command, "a term")
            } else {
                Offer::ready(command)
            });
            offers.extend(back);
        }
    }
    offers.extend(tactics(grammar, sequent));
    offers.push(Offer::asking("use", "an ancestor or a lemma's file, as in 0 x := y"));
    offers.push(Offer::asking("cut", "a formula"));
    offers.push(Offer::asking("total", "two terms to compare"));
    offers.extend(
        sequent
            .formulas()
            .first()
            .map(|_| Offer::asking("wk", "the positions of the formulas to drop")),
    );
    offers.push(Offer::asking("sub", "a substitution, such as x := Sy"));
    offers
}

fn tactics(grammar: &Grammar, sequent: &Sequent) -> Vec<Offer> {
    let mut ready: Vec<String> = Vec::new();
    ready.extend(ring::identities(sequent).next().map(|_| "ring".to_owned()));
    let is_unnamed = |formula: &Formula| abbreviation(grammar, formula).is_none();
    ready.extend(next_rule(sequent, LINEAR, &is_unnamed).map(|_| "intro".to_owned()));
    ready.extend(openable(grammar, sequent).iter().map(|name| format!("intro {name}")));
    ready.extend(next_rule(sequent, BRANCHING, &|_| true).map(|_| "split".to_owned()));
    ready.extend(rewrite::simplification(sequent).map(|_| "simp".to_owned()));
    ready.extend(
        rewrite::reducible(sequent)
            .into_iter()
            .take(LISTED)
            .map(|item| format!("cong {}", item + 1)),
    );
    for item in rewrite::equations(sequent).into_iter().take(LISTED) {
        let ways = [false, true].map(|back| Rewriting { back, ..Rewriting::default() });
        let usable = ways.iter().filter(|way| rewrite::usable(sequent, item, way).is_ok());
        ready.extend(usable.map(|way| format!("rewrite {}{}", item + 1, way.spelling())));
    }
    let mut offers: Vec<Offer> = ready.into_iter().map(Offer::ready).collect();
    for item in clauses(sequent).into_iter().take(LISTED) {
        let is_solved = Clause::of(&sequent.formulas()[item])
            .is_ok_and(|clause| clause.solve(sequent, &clause.fixed).is_some());
        let command = format!("apply {}", item + 1);
        offers.push(if is_solved {
            Offer::ready(command)
        } else {
            Offer::asking(command, "terms for its variables")
        });
    }
    let variables: IndexSet<_> = sequent.variables().collect();
    offers.extend(variables.iter().take(LISTED).map(|name| Offer::ready(format!("cases {name}"))));
    let equations = symmetry::equations(sequent).into_iter().take(LISTED);
    offers.extend(equations.map(|item| Offer::ready(format!("sym {}", item + 1))));
    offers
}
