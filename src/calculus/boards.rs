//! How R(R) is drawn, what it offers, and where it would put its bookkeeping.

use super::{Bookkeeping, Offer, ResetSystem, Run, Shown, Usage, Wanted};
use crate::base::Refusal;
use crate::board::{Board, Chip, ResetRule, Square, Stack};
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
        about: "Drop stacks: `all`, a row `2`, a square `2:0`, or one stack `2:0[ab]`.",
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
            offers.push(Offer::asking("weak", "all, a row, or a stack such as 1:0[ab]"));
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

    fn reach(&self, from: &Annotated, to: &Annotated) -> Option<Vec<String>> {
        let reach = Reach::between(&from.board, &to.board, self.reset)
            .filter(|_| from.sequent == to.sequent)?;
        let weak = (!reach.dropped.is_empty())
            .then(|| write_weak(&from.board, &reach.dropped, self.logic.algebra()));
        let resets = reach.resets.iter().map(|chip| format!("reset {chip}"));
        let pop = (!reach.populated.is_empty()).then(|| write_pop(&reach.populated));
        Some(weak.into_iter().chain(resets).chain(pop).collect())
    }
}

/// A Weak, some Resets and a Pop that turn one board into another, up to the names of chips.
pub(crate) struct Reach {
    /// The stacks to drop first, sorted.
    pub(crate) dropped: Vec<Stack>,
    /// The chips to reset then, in order.
    pub(crate) resets: Vec<Chip>,
    /// The rows to populate last.
    pub(crate) populated: Vec<usize>,
}

impl Reach {
    pub(crate) fn between(from: &Board, to: &Board, rule: ResetRule) -> Option<Self> {
        let mut kept: Vec<&Stack> = Vec::new();
        let mut populated = Vec::new();
        for target in to.stacks() {
            match source(from, to, target) {
                Some(stack) => kept.push(stack),
                None if target.pile.is_empty() && target.square.element == Element::ZERO => {
                    populated.push(target.square.value as usize);
                }
                None => return None,
            }
        }
        kept.sort_unstable();
        let is_kept = |stack: &Stack| kept.binary_search(&stack).is_ok();
        let mut board = from.weaken(is_kept).populate(populated.iter().copied());
        let mut resets = Vec::new();
        // Dropping a stack can leave a chip covered, and its reset may be what the cycle lacks.
        while !board.same_up_to_names(to) {
            let chip = *board.resettable(rule).first()?;
            board = board.reset(chip, rule).ok()?;
            resets.push(chip);
        }
        let dropped = from.stacks().iter().filter(|stack| !is_kept(stack)).cloned().collect();
        Some(Self { dropped, resets, populated })
    }
}

/// The stack of `from` that could become `target`: one that begins with its chips, or the least.
fn source<'a>(from: &'a Board, to: &Board, target: &Stack) -> Option<&'a Stack> {
    let stacks = from.on(target.square);
    if target.pile.is_empty() {
        return stacks.last().filter(|stack| stack.pile.is_empty());
    }
    let begins_alike =
        |stack: &&Stack| from.chips(&stack.pile).starts_with(&to.chips(&target.pile));
    let chosen = if stacks.len() > 1 { stacks.iter().rfind(begins_alike) } else { None };
    chosen.or(stacks.first()).filter(|stack| stack.pile.height() >= target.pile.height())
}
