//! From a proof graph to the edits of a reset proof.

use super::{Witness, defect};
use crate::base::{Refusal, limits};
use crate::edit::{Change, Edit};
use crate::proof::Node;
use crate::tactics::{Options, Preproof, Unannotated, annotate_from};

/// The size past which a proof is not worth a search for a smaller one.
const THOROUGH: usize = 100_000;

/// Edits that finish the open goal `goal`, whose sequent `witness` proves, so that every new cycle
/// has an invariant. It refuses only at a limit.
pub(crate) fn finish(
    witness: &dyn Witness,
    goal: Node<'_>,
    options: &Options,
) -> Result<Vec<Edit>, Refusal> {
    let max_nodes = options.max_nodes.min(limits::NODES);
    let too_large = || {
        Refusal::limit(format!(
            "the proof is too large to write: it has more than {max_nodes} nodes"
        ))
    };
    let system = goal.proof().system();
    let graph = witness.short_graph(system, max_nodes, &options.budget)?.ok_or_else(too_large)?;
    let preproof = Preproof::of_graph(system.logic(), goal.sequent(), &graph)?;
    let options = Options { max_nodes, budget: options.budget.clone(), ..Options::default() };
    let edits = match annotate_from(&preproof, (system, goal.annotated()), &options, THOROUGH) {
        Ok(annotation) => annotation.edits,
        Err(Unannotated::TooLarge(_)) => return Err(too_large()),
        Err(Unannotated::NotAProof(_)) => return Err(defect("the proof has a bad path")),
        Err(why) => return Err(why.into()),
    };
    let first = goal.number();
    let shift = |Edit { node, change }| match change {
        Change::Link(to) => Edit { node: first + node, change: Change::Link(first + to) },
        change => Edit { node: first + node, change },
    };
    Ok(edits.into_iter().map(shift).collect())
}
