//! The menu of what applies to a goal.

use super::fitting;
use crate::calculus::Offer;
use crate::systems::goedel::rules::Rule;
use crate::systems::goedel::syntax::{Former, Sequent};

/// How many entries one rule is listed for. Any other can still be typed.
const LISTED: usize = 24;

pub(crate) fn offers(sequent: &Sequent) -> Vec<Offer> {
    let each = |word: &'static str, rule: Rule| {
        fitting(rule, sequent)
            .0
            .into_iter()
            .take(LISTED)
            .map(move |entry| format!("{word} {}", entry + 1))
    };
    let (length, returns_number) = (sequent.context.len(), sequent.result.is_number());
    let mut ready = Vec::new();
    if let Former::Arrow(_, to) = sequent.result.kind() {
        ready.push("right".to_owned());
        ready.extend((!to.is_number()).then(|| "intro".to_owned()));
    }
    ready.extend(
        each("cond", Rule::Cond).chain(each("id", Rule::Id)).chain(each("left", Rule::Left)),
    );
    if returns_number {
        ready.extend(each("succ", Rule::Succ).chain(["zero".to_owned()]));
    }
    ready.extend(each("rec", Rule::Cond).chain(each("ctr", Rule::Ctr)).chain(each("wk", Rule::Wk)));
    ready.extend((1..length).take(LISTED).map(|first| format!("ex {first}")));
    let mut offers: Vec<Offer> = ready.into_iter().map(Offer::ready).collect();
    offers.push(Offer::asking(
        "use",
        "an ancestor or a program's file, then the arguments' positions",
    ));
    offers.push(Offer::asking("cut", "a type"));
    offers.extend(
        each("call", Rule::Left).map(|call| Offer::asking(call, "the positions of its arguments")),
    );
    offers
        .extend((length > 0).then(|| Offer::asking("pick", "the entries to go on with, in order")));
    offers.extend(returns_number.then(|| Offer::asking("num", "a number")));
    offers
}
