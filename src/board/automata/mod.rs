//! Automata that read a sequence of trace maps, and accept if it is a path with a good trace.
//!
//! [`Automaton::buchi`] guesses the trace. [`Automaton::rabin`] is deterministic: its states are
//! the boards of the greedy run. Both hold only the states that can be reached.
//!
//! ```
//! use safra::base::Budget;
//! use safra::board::automata::{Alphabet, Automaton};
//! use safra::trace::{Algebra, Element, Trace, TraceMap};
//!
//! let mut alphabet = Alphabet::new(Algebra::boolean(), vec!["n".into()]);
//! let [keep, fall] = [Element::ZERO, Element::PROGRESS].map(|a| Trace::new(0, a, 0));
//! let keep = alphabet.letter(0, TraceMap::from_iter([keep]), 0, "keep")?;
//! let fall = alphabet.letter(0, TraceMap::from_iter([fall]), 0, "fall")?;
//! let rabin = Automaton::rabin(alphabet, 100, &Budget::default())?;
//! assert!(rabin.accepts(&[], &[keep, fall]));
//! assert!(!rabin.accepts(&[fall], &[keep]));
//! # Ok::<(), safra::base::Refusal>(())
//! ```

mod alphabet;
mod automaton;
mod buchi;
mod rabin;

pub use alphabet::{Alphabet, Letter};
pub use automaton::{Acceptance, Automaton, State, Transition};
pub use buchi::BuchiState;
pub use rabin::RabinState;
