//! The game in which Prover keeps only two formulas, each with one trace.
//!
//! It is fair simulation between one formula's negation and the other. It needs no boards and has
//! only quadratically many positions. What Prover wins here is valid and can serve as an axiom; what
//! she loses here may be valid too.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::{SmallVec, smallvec};

use super::table::Table;
use crate::base::{Budget, Stop};
use crate::systems::mu::{Formula, Shape};
use crate::tactics::game::Priority;
use crate::tactics::game::parity::{Game, Player};

/// A sequent of two formulas, or of one if they are equal.
pub(super) type Pair = [Formula; 2];

/// The priority of a trace that waits, and of one that is given up.
const IDLE: Priority = 1;
const BROKEN: Priority = Priority::MAX;

/// The work of one position, in the units of the search.
const POSITION: usize = 24;

/// What Prover can do with a pair.
#[derive(Clone)]
pub(super) enum Play {
    Axiom,
    Mod(Pair),
    /// The rule for this formula, with what she keeps of each premise.
    Logical(Formula, SmallVec<[Pair; 2]>),
    /// She drops the other formula.
    Only(Formula),
}

impl Play {
    fn premises(&self) -> SmallVec<[Pair; 2]> {
        match self {
            Self::Axiom => SmallVec::new(),
            Self::Mod(premise) => smallvec![*premise],
            Self::Logical(_, premises) => premises.clone(),
            Self::Only(formula) => smallvec![[*formula; 2]],
        }
    }

    fn priorities(&self, table: &Table, pair: Pair) -> [Priority; 2] {
        pair.map(|own| match *self {
            Self::Logical(formula, _) if formula == own => table.priority(own).max(IDLE),
            Self::Only(formula) if formula != own => BROKEN,
            _ => IDLE,
        })
    }
}

fn plays(table: &Table, pair @ [left, right]: Pair) -> SmallVec<[Play; 6]> {
    let is_true = left == right && table.shape(left) == Shape::Constant(true);
    if is_true || table.negation(left) == Some(right) {
        return smallvec![Play::Axiom];
    }
    let mut plays = SmallVec::new();
    let takes = |boxed: Formula, other: Formula| table.is_box(boxed) && table.passes(boxed, other);
    if takes(left, right) || takes(right, left) {
        plays.push(Play::Mod(pair.map(|modal| table.body(modal))));
    }
    for &formula in &pair[usize::from(left == right)..] {
        let with = |part: Formula| pair.map(|own| if own == formula { part } else { own });
        match table.shape(formula) {
            Shape::Or(one, other) if left == right => {
                let orders = [[one, other], [other, one]];
                plays.extend(orders.map(|both| Play::Logical(formula, smallvec![both])));
            }
            Shape::Or(one, other) => {
                plays
                    .extend([one, other].map(|side| Play::Logical(formula, smallvec![with(side)])));
            }
            shape @ (Shape::And(..) | Shape::Fix(..)) => {
                plays.push(Play::Logical(formula, shape.parts().map(with).collect()));
            }
            _ => {}
        }
        plays.extend((left != right).then_some(Play::Only(formula)));
    }
    plays
}

/// The pairs that Prover wins, and how.
#[derive(Default)]
pub(super) struct Pairs {
    strategy: FxHashMap<Pair, Play>,
    /// For each formula, those that it wins with: only itself, if it wins alone.
    partners: FxHashMap<Formula, Vec<Formula>>,
    /// The same for □-formulas and the modal formulas that they win with. All other wins follow
    /// from these without a modal step.
    modal_partners: FxHashMap<Formula, Vec<Formula>>,
}

impl Pairs {
    /// Solves the game on the pairs that can meet in a proof of `goal`, if `allowance` work will do.
    pub(super) fn find(
        table: &Table,
        goal: &[Formula],
        allowance: usize,
        budget: &Budget,
    ) -> Result<Option<Self>, Stop> {
        let Some(pairs) = meetings(table, goal, allowance / POSITION, budget)? else {
            return Ok(None);
        };
        let mut game = Game::default();
        pairs.iter().for_each(|_| _ = game.add_vertex(Player::Prover, [IDLE; 2]));
        let vertex = |pair: &Pair| pairs.get_index_of(pair).unwrap_or(0) as u32;
        for (from, &pair) in (0..).zip(&pairs) {
            for play in plays(table, pair) {
                let (priorities, premises) = (play.priorities(table, pair), play.premises());
                if let ([IDLE, IDLE], [premise]) = (priorities, premises.as_slice()) {
                    game.add_move(from, vertex(premise));
                    continue;
                }
                let answer = game.add_vertex(Player::Refuter, priorities);
                game.add_move(from, answer);
                premises.iter().for_each(|premise| game.add_move(answer, vertex(premise)));
            }
        }
        let Some(solution) = game.solve_within(4 * allowance, budget)? else { return Ok(None) };
        let won = pairs.iter().enumerate().filter(|&(at, _)| solution.winner[at] == Player::Prover);
        let chosen = |(at, &pair): (usize, &Pair)| {
            let mut moves = solution.moves.leaving(at).iter().zip(plays(table, pair));
            Some((pair, moves.find(|((to, ()), _)| *to == solution.choice[at])?.1))
        };
        Ok(Some(Self::new(table, won.filter_map(chosen).collect())))
    }

    fn new(table: &Table, strategy: Vec<(Pair, Play)>) -> Self {
        let won: Vec<Pair> = strategy.iter().map(|entry| entry.0).collect();
        let mut pairs = Self { strategy: strategy.into_iter().collect(), ..Self::default() };
        for pair @ [left, right] in won {
            let wins_alone = |&formula: &Formula| pairs.strategy.contains_key(&[formula; 2]);
            if left == right || !pair.iter().any(wins_alone) {
                pairs.partners.entry(left).or_default().push(right);
                if table.is_modal(left) && table.is_modal(right) {
                    let (boxed, other) =
                        if table.is_box(left) { (left, right) } else { (right, left) };
                    pairs.modal_partners.entry(boxed).or_default().push(other);
                }
            }
        }
        for partners in pairs.modal_partners.values_mut() {
            partners.sort_unstable();
            partners.dedup();
        }
        pairs
    }

    pub(super) fn partners(&self, formula: Formula) -> &[Formula] {
        self.partners.get(&formula).map_or(&[], Vec::as_slice)
    }

    pub(super) fn modal_partners(&self, boxed: Formula) -> &[Formula] {
        self.modal_partners.get(&boxed).map_or(&[], Vec::as_slice)
    }

    /// Prover's play at a pair that she wins.
    pub(super) fn play(&self, pair: Pair) -> Option<&Play> {
        self.strategy.get(&pair)
    }

    pub(super) fn bytes(&self) -> usize {
        80 * self.strategy.len()
    }
}

/// The pairs that plays lead to, unless there are more than `most`.
fn meetings(
    table: &Table,
    goal: &[Formula],
    most: usize,
    budget: &Budget,
) -> Result<Option<IndexSet<Pair, FxBuildHasher>>, Stop> {
    let all = goal.iter().flat_map(|&left| goal.iter().map(move |&right| [left, right]));
    let mut pairs: IndexSet<Pair, FxBuildHasher> = all.take(most + 1).collect();
    let mut next = 0;
    while let Some(&pair) = pairs.get_index(next) {
        if pairs.len() > most {
            return Ok(None);
        }
        if next.is_multiple_of(1_024) {
            budget.check_holding(400 * pairs.len())?;
        }
        next += 1;
        pairs.extend(plays(table, pair).iter().flat_map(Play::premises));
        // In a wider sequent, a third formula can take two ◇-formulas through Mod.
        if pair.iter().all(|&formula| matches!(table.shape(formula), Shape::Diamond(..)))
            && table.action(pair[0]) == table.action(pair[1])
        {
            pairs.insert(pair.map(|diamond| table.body(diamond)));
        }
    }
    Ok(Some(pairs))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::systems::mu::prover::Question;
    use crate::systems::mu::prover::expand::Expander;
    use crate::tactics::game::search::{Ending, Search};

    #[test]
    fn the_search_on_boards_wins_every_pair_that_is_won_here() {
        let (budget, mut checked) = (Budget::default(), 0);
        for line in include_str!("../../../../tests/data/formulas.tsv").lines().skip(1) {
            let Question { closure, sequent } =
                Question::parse(line.split('\t').nth(2).unwrap()).unwrap();
            let table = || Table::new(closure.clone());
            let pairs =
                Pairs::find(&table(), sequent.formulas(), 1 << 24, &budget).unwrap().unwrap();
            for (&left, partners) in &pairs.partners {
                for &right in partners.iter().filter(|&&right| left <= right) {
                    let goal = &[left, right][usize::from(left == right)..];
                    let mut search = Search::new(Expander::new(table()), goal, &budget);
                    let ending = search.run(usize::MAX, 1, |_, _| Ok(Some(())));
                    assert!(matches!(ending, Ok(Ending::Proved(_))), "{goal:?} of {line}");
                    checked += 1;
                }
            }
        }
        assert!(checked > 1_000, "{checked}");
    }
}
