//! The drill that asks for whole reset proofs of small graphs.

use std::sync::Arc;

use super::random::Random;
use super::{graph_of, suitable};
use crate::base::Refusal;
use crate::lesson::check::Check;
use crate::lesson::written::TaskText;
use crate::session::Session;
use crate::systems::Catalogue;
use crate::trace::NamedGraph;

/// The size of a graph, and the most nodes that its reset proof may need.
struct Size {
    nodes: usize,
    values: usize,
    more_edges: usize,
    proof: usize,
}

/// A round of level `n` has the sizes from the `n`th on.
const SIZES: [Size; 3 + Random::HARDEST] = [
    Size { nodes: 1, values: 1, more_edges: 0, proof: 8 },
    Size { nodes: 1, values: 2, more_edges: 0, proof: 12 },
    Size { nodes: 2, values: 2, more_edges: 0, proof: 14 },
    Size { nodes: 1, values: 2, more_edges: 1, proof: 20 },
    Size { nodes: 2, values: 2, more_edges: 1, proof: 24 },
    Size { nodes: 2, values: 3, more_edges: 1, proof: 30 },
];

pub(super) fn tasks(
    random: &mut Random,
    catalogue: &Arc<Catalogue>,
) -> Result<Vec<TaskText>, Refusal> {
    let sizes = SIZES.iter().skip(random.level).take(3);
    sizes.map(|size| task(random, catalogue, size)).collect()
}

fn task(random: &mut Random, catalogue: &Arc<Catalogue>, size: &Size) -> Result<TaskText, Refusal> {
    // Annotation refuses a graph that has no proof, and gives the size to aim for.
    let annotated = || {
        let graph = random.graph(size.nodes, size.values, size.more_edges)?;
        let mut session = Session::new(catalogue.clone(), graph)?;
        session.run_all(["explore", "annotate"]).map(|()| session)
    };
    let session = suitable(annotated, |session| session.proof().len() <= size.proof)?;
    Ok(TaskText {
        proof: Some(graph_of(&session)?),
        text: format!(
            "{} `:step` follows the edges, `p` is Pop, `r` Reset and `W` Weak.",
            session.origin().goal.graph().map(|graph| edges(graph)).unwrap_or_default()
        ),
        task: "Build a reset proof, by hand.".to_owned(),
        until: vec![Check::Verdict("reset-proof".to_owned()), Check::ByHand],
        aim: Some(session.proof().len()),
        hints: vec!["`F` says what kind of move is needed, and more at each press.".to_owned()],
        done: "Every cycle has an invariant.".to_owned(),
        strict: Some(true),
        hint: Some(true),
        ..TaskText::default()
    })
}

/// Every edge with its traces, so that the proof can be planned before the first step.
fn edges(named: &NamedGraph) -> String {
    let (graph, names) = (named.graph(), named.names());
    let mut sentences = Vec::new();
    for (from, node) in names.iter().enumerate() {
        for edge in graph.edges(from) {
            let to = &names[edge.to];
            let traces = edge.map.traces().iter().map(|trace| {
                let (from, to) = (&node.values[trace.from as usize], &to.values[trace.to as usize]);
                format!(" ({from}, {}, {to})", graph.algebra().name(trace.element))
            });
            sentences.push(format!("{} → {}:{}.", node.name, to.name, traces.collect::<String>()));
        }
    }
    sentences.join(" ")
}
