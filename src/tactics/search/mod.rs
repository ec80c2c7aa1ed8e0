//! The search system S(R), and the paper's greedy construction of reset proofs.
//!
//! S(R) has no bookkeeping rules. Each logical rule takes the greedy step on the board, so a proof
//! meets only finitely many boards, and unfolding it comes to an end. [`expand`] spells the greedy
//! steps out as rules of R(R), which the kernel then checks like any others.

mod alphabet;
mod expand;
mod proof;
mod soundness;
mod unfold;

pub use expand::expand;
pub use proof::SearchProof;

use super::{Annotation, Options, Preproof, Unannotated};
use crate::base::Refusal;
use crate::proof::System;

/// The textbook annotation of a preproof that satisfies the trace condition.
pub(crate) fn greedy(
    preproof: &Preproof,
    system: &System,
    options: &Options,
) -> Result<Annotation, Unannotated> {
    let proof = SearchProof::unfold(preproof, system, options)?;
    if proof.unsound_nodes().is_some() {
        let why = "the greedy boards leave a cycle without an invariant; use the default strategy";
        return Err(Refusal::new(why).into());
    }
    Ok(expand::annotation(&proof))
}
