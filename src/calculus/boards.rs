//! How R(R) is drawn, what it offers, and where it would put its bookkeeping.

use super::{Bookkeeping, Offer, ResetSystem, Run, Shown, Usage, Wanted};
use crate::base::Refusal;
use crate::board::{BoardRule, Chip, ResetRule, Square, Stack, Target};
use crate::proof::{
    Annotated, Boards, Derivation, ResetRules, Sequent, Value, write_pop, write_weak,
};
use crate::trace::Element;

const MANUAL: [Usage; 4] = [
    Usage {
        syntax: "pop [ROW...]",
        about: "Start traces: put the empty stack in column 0 of these rows, or of every row that has none there.",
    },
    Usage { syntax: "reset [CHIP]", about: "Clear the stacks above a covered chip." },
    Usage {
        syntax: "weak STACKS...",
        about: "Drop stacks: `all`, a row by its label `x` or its number `2`, a square `x:0`, or one stack `x:0[ab]`.",
    },
    Usage { syntax: "thin", about: "Keep only the least stack on each square." },
];

impl ResetSystem for Boards {
    fn start(&self, goal: Sequent) -> Result<Annotated, Refusal> {
        ResetRules::start(self, goal)
    }

    fn apply(&self, at: &Annotated, rule: &str) -> Result<Derivation, Refusal> {
        ResetRules::apply(self, at, rule)
    }

    fn offers(&self, at: &Annotated) -> Vec<Offer> {
        let mut offers = self.logic.offers(&at.sequent);
        offers.extend(
            self.resettable(at).iter().map(|chip: &Chip| Offer::ready(format!("reset {chip}"))),
        );
        offers.extend(
            at.board.unpopulated(at.sequent.value_count()).next().map(|_| Offer::ready("pop")),
        );
        offers.extend((!at.board.is_thin()).then(|| Offer::ready("thin")));
        if !at.board.stacks().is_empty() {
            offers.push(Offer::asking("weak", "all, a row's label, or a stack such as x:0[ab]"));
        }
        offers
    }

    fn manual(&self) -> Vec<Usage> {
        MANUAL.to_vec()
    }

    fn show(&self, at: &Annotated) -> Shown {
        self.logic.show(&at.sequent)
    }

    fn rows(&self, at: &Annotated) -> Vec<Value> {
        self.logic.values(&at.sequent)
    }

    fn columns(&self) -> Vec<Element> {
        self.logic.algebra().elements().collect()
    }

    fn shows_annotations(&self) -> bool {
        false
    }

    fn reset_rule(&self) -> ResetRule {
        self.reset
    }
}

impl Bookkeeping for Boards {
    fn prepare(&self, run: &mut Run<'_>, wanted: Wanted<'_>) -> Result<(), Refusal> {
        let mut rows: Vec<usize> =
            run.at().board.unpopulated(run.at().sequent.value_count()).collect();
        let all = rows.len();
        rows.retain(|&row| wanted.is_none_or(|wanted| wanted.contains(row)));
        match rows.len() {
            0 => Ok(()),
            some if some == all => run.apply("pop"),
            _ => run.apply(&write_pop(&rows)),
        }
    }

    fn settle(&self, run: &mut Run<'_>, wanted: Wanted<'_>) -> Result<(), Refusal> {
        let (board, algebra) = (run.at().board.clone(), self.logic.algebra());
        let is_idle = |square: Square| {
            wanted.is_some_and(|wanted| {
                !wanted.contains(square.value as usize) || !algebra.is_below_alpha(square.element)
            })
        };
        if board.stacks().iter().any(|stack| is_idle(stack.square)) {
            let goes = |stack: &&Stack| {
                is_idle(stack.square) || board.on(stack.square).first() != Some(stack)
            };
            let dropped: Vec<Stack> = board.stacks().iter().filter(goes).cloned().collect();
            run.apply(&write_weak(&board, &dropped, algebra))?;
        } else if !board.is_thin() {
            run.apply("thin")?;
        }
        run.reset_all()
    }

    fn write_weak(&self, at: &Annotated, dropped: &[Stack]) -> Option<String> {
        Some(write_weak(&at.board, dropped, self.logic.algebra()))
    }

    fn write_pop(&self, _at: &Annotated, rows: &[usize]) -> Option<String> {
        Some(write_pop(rows))
    }

    fn reach(&self, from: &Annotated, to: &Annotated) -> Option<Vec<String>> {
        reach(self, from, to)
    }
}

/// [`Bookkeeping::reach`] for a system that has Weak and Pop. Chips keep their names if they can.
pub(crate) fn reach(
    system: &dyn ResetSystem,
    from: &Annotated,
    to: &Annotated,
) -> Option<Vec<String>> {
    let (target, rule) =
        (Target { board: &to.board, lasting: 0, needs_reset: false }, system.reset_rule());
    let by_name =
        from.board.reach(target, rule, &mut |chip, place| to.board.control()[place] == chip);
    let rules = by_name.or_else(|| from.board.reach(target, rule, &mut |_, _| true))?;
    spell(system, from, &rules).filter(|_| from.sequent == to.sequent)
}

/// These rules from `at` on as `system` writes them, if it has them.
pub(crate) fn spell(
    system: &dyn ResetSystem,
    at: &Annotated,
    rules: &[BoardRule],
) -> Option<Vec<String>> {
    let (mut at, mut spelt) = (at.clone(), Vec::new());
    for (index, rule) in rules.iter().enumerate() {
        let text = match rule {
            BoardRule::Weak(dropped) => system.write_weak(&at, dropped)?,
            BoardRule::Reset(chip) => format!("reset {chip}"),
            BoardRule::Pop(rows) => system.write_pop(&at, rows)?,
        };
        // Only the spelling of a Weak depends on the board.
        if rules[index + 1..].iter().any(|later| matches!(later, BoardRule::Weak(_))) {
            at = system.apply(&at, &text).ok()?.premises.pop()?.annotated;
        }
        spelt.push(text);
    }
    Some(spelt)
}
