//! The Safra automaton: a deterministic Rabin automaton whose states are K-sparse boards.

use super::{Acceptance, Alphabet, Automaton, Letter, State};
use crate::base::{Budget, Refusal};
use crate::board::{Board, Chip, ResetRule};

/// A state of the Rabin automaton.
///
/// Pair `i` belongs to [`Chip`] `i`: a state is good for it if that chip is covered, and bad if the
/// control lacks it. Names therefore matter, and boards that differ in them are different states.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct RabinState {
    /// The object, whose values are the rows of the board.
    pub object: usize,
    /// The board.
    pub board: Board,
}

impl Automaton<RabinState> {
    /// Accepts the paths from the starting object that have a good trace. It begins with the empty
    /// board and takes the greedy step on each letter. Chips that no state uses get no pair.
    pub fn rabin(alphabet: Alphabet, max_states: usize, budget: &Budget) -> Result<Self, Refusal> {
        let initial = vec![RabinState { object: 0, board: Board::default() }];
        let step = |alphabet: &Alphabet, state: &RabinState, letter: &Letter| {
            let values = alphabet.values(state.object).len();
            let step =
                state.board.greedy(values, &letter.map, alphabet.algebra(), ResetRule::Standard)?;
            Ok(vec![RabinState { object: letter.to, board: step.result }])
        };
        let acceptance = |states: &[RabinState]| {
            let last = states.iter().flat_map(|state| state.board.control()).max();
            Acceptance::Rabin(last.map_or(0, |chip| chip.0 as usize + 1))
        };
        Self::explore(alphabet, initial, step, acceptance, (max_states, budget))
    }
}

impl State for RabinState {
    fn object(&self) -> usize {
        self.object
    }

    fn good_for(&self) -> Vec<usize> {
        let mut pairs: Vec<_> = self.board.covered().iter().map(|chip| chip.0 as usize).collect();
        pairs.sort_unstable();
        pairs
    }

    fn bad_for(&self, pairs: usize) -> Vec<usize> {
        let mut control = self.board.control().to_vec();
        control.sort_unstable();
        (0..pairs).filter(|&pair| control.binary_search(&Chip(pair as u32)).is_err()).collect()
    }

    fn describe(&self, alphabet: &Alphabet) -> Vec<String> {
        let control = Chip::write_run(self.board.control().iter().copied());
        let stacks = self.board.stacks().iter().map(|stack| {
            let value = alphabet.value(self.object, stack.square.value);
            let element = alphabet.algebra().name(stack.square.element);
            format!("({value}, {element}) {}", Chip::write_run(self.board.chips(&stack.pile)))
        });
        [alphabet.show(self.object), format!("control {control}")]
            .into_iter()
            .chain(stacks)
            .collect()
    }

    fn bytes(&self) -> usize {
        self.board.bytes()
    }
}
