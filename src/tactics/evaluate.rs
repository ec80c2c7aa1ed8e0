//! Running proofs. A calculus that implements [`Evaluate`] gets `eval`.

use crate::base::{Budget, Refusal, text};
use crate::calculus::Calculus;
use crate::proof::Proof;
use crate::trace::Lasso;

/// A calculus whose proofs are programs. Register it with `Catalogue::add_evaluator`.
pub trait Evaluate: Calculus {
    /// The result of `proof` on `arguments`, as they were typed, if it takes at most `steps` rules.
    fn evaluate(
        proof: &Proof,
        arguments: &str,
        steps: u64,
        budget: &Budget,
    ) -> Result<String, Unrunnable>;
}

/// The [`Evaluate::evaluate`] of some calculus.
pub(crate) type Evaluator = fn(&Proof, &str, u64, &Budget) -> Result<String, Unrunnable>;

/// Why a proof cannot be run.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Unrunnable {
    /// This infinite path has no good trace.
    #[error("this preproof fails the trace condition, so it might run for ever")]
    NotAProof(Lasso),
    /// It has this many open goals.
    #[error("this proof is unfinished, with {}, so it cannot be run", text::count(*.0, "open goal"))]
    Unfinished(usize),
    /// It rests on the lemma of this name, which cannot be run.
    #[error("in the lemma `{0}`: {1}")]
    InLemma(String, Box<Self>),
    /// It is in another logic, the arguments do not fit, or a limit was reached.
    #[error(transparent)]
    Refused(#[from] Refusal),
}

impl From<Unrunnable> for Refusal {
    fn from(why: Unrunnable) -> Self {
        match why {
            Unrunnable::Refused(refusal) => refusal,
            _ => Self::new(why.to_string()),
        }
    }
}
