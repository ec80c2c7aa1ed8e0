//! Sessions to test with, and checks that share no code with the kernel's own.

use fastrand::Rng;
use safra::base::Budget;
use safra::board::Chip;
use safra::proof::{Kind, Node, Proof, Verdict};
use safra::session::{Context, Session};
use safra::systems::{Catalogue, Setup};
use safra::trace::{self, Algebra, Element, NamedGraph, NodeNames, Trace, TraceGraph, TraceMap};

pub fn map(traces: &[(usize, u8, usize)]) -> TraceMap {
    traces.iter().map(|&(from, element, to)| Trace::new(from, Element(element), to)).collect()
}

/// One Boolean node with a loop for each list of traces.
pub fn loops(values: usize, maps: &[&[(usize, u8, usize)]]) -> TraceGraph {
    let mut graph = TraceGraph::new(Algebra::boolean(), vec![values]).unwrap();
    maps.iter().for_each(|traces| graph.add_edge(0, 0, map(traces)).unwrap());
    graph
}

pub fn setup(graph: &TraceGraph) -> Setup {
    let names = |node| NodeNames {
        name: format!("n{node}"),
        values: (0..graph.value_count(node)).map(|x| format!("x{x}")).collect(),
    };
    Setup::graph(
        NamedGraph::new(graph.clone(), (0..graph.node_count()).map(names).collect()).unwrap(),
    )
}

pub fn start(setup: Setup, commands: &str) -> Session {
    let mut session = Session::new(Catalogue::standard(), setup).unwrap();
    session.run_all(commands.split(';').filter(|command| !command.trim().is_empty())).unwrap();
    session
}

pub fn on_graph(graph: &TraceGraph, commands: &str) -> Session {
    start(setup(graph), commands)
}

pub fn on_goal(system: &str, goal: &str, commands: &str) -> Session {
    start(Setup::new(system, goal), commands)
}

/// Why the command is refused at the first open goal. It must change nothing.
pub fn refusal(session: &mut Session, command: &str) -> String {
    let (before, node) =
        (picture(session.proof()), session.proof().next_open(0).map_or(0, Node::number));
    let refusal = session.run(node, command, &Context::default()).expect_err(command);
    assert_eq!(picture(session.proof()), before, "`{command}` was refused but changed the proof");
    refusal.to_string()
}

pub fn verdict(session: &Session) -> Verdict {
    session.proof().verdict(&Budget::default()).unwrap()
}

/// Everything about a proof, a line for each node.
pub fn picture(proof: &Proof) -> Vec<String> {
    let line = |node: Node<'_>| {
        let step = node.change().map(|change| change.to_string());
        format!(
            "{} {} {:?} {step:?} {:?} {:?}",
            node.depth(),
            node.show(),
            node.board(),
            node.invariant(),
            node.note()
        )
    };
    proof.nodes().map(line).collect()
}

pub fn steps(session: &Session) -> String {
    let step = |node: Node<'_>| node.change().map_or("?".to_owned(), |change| change.to_string());
    session.proof().nodes().map(step).collect::<Vec<_>>().join("; ")
}

pub fn logical_size(proof: &Proof) -> u32 {
    proof.tally().nodes - proof.tally().structural
}

/// The paper's definition of the invariant, by walking the cycle.
pub fn naive_invariant(bud: Node<'_>) -> Option<Vec<Chip>> {
    let companion = bud.companion()?;
    let mut path = vec![bud];
    path.extend(bud.ancestors().take(bud.depth() - companion.depth()));
    let control = bud.board().control();
    let is_invariant = |prefix: &&[Chip]| {
        let reset = |node: &Node<'_>| {
            node.derivation().is_some_and(|step| step.kind == Kind::Reset(prefix[prefix.len() - 1]))
        };
        path.iter().all(|node| node.board().control().starts_with(prefix)) && path.iter().any(reset)
    };
    let longest = (1..=control.len()).rev().map(|length| &control[..length]).find(is_invariant)?;
    (bud.annotated() == companion.annotated()).then(|| longest.to_vec())
}

/// Whether the strip, built again in its plain system, satisfies the trace condition.
pub fn strip_is_sound(session: &Session) -> bool {
    let mut stripped = session.clone();
    stripped.strip().unwrap();
    assert_eq!(stripped.proof().tally().structural, 0);
    trace::decide(&stripped.proof().graph().unwrap(), &Budget::default()).unwrap().is_none()
}

/// The kernel's promise: where every cycle has an invariant, the strip is sound.
pub fn assert_sound(session: &Session) {
    for bud in session.proof().nodes() {
        assert_eq!(
            bud.invariant().map(<[Chip]>::to_vec),
            naive_invariant(bud),
            "{}",
            steps(session)
        );
    }
    if session.proof().tally().faulty == 0 {
        assert!(strip_is_sound(session), "{:?}\n{}", session.setup(), steps(session));
    }
}

/// Something that a user might do to the bookkeeping at `node`.
pub fn random_bookkeeping(rng: &mut Rng, node: Node<'_>) -> String {
    let (control, stacks) = (node.board().control(), node.board().stacks());
    let row = rng.usize(1..=stacks.len().max(2));
    match rng.u8(0..10) {
        0..=2 => "remove".to_owned(),
        3..=4 => rng.choice(control).map_or("pop".to_owned(), |chip| format!("reset {chip}")),
        5 => format!("weak {row}"),
        6 => format!("pop {row}"),
        7 => rng.choice(["thin", "merge", "pop"]).unwrap().to_owned(),
        8 => rng
            .choice(control)
            .map_or("pop".to_owned(), |chip| format!("rename {chip} {}", Chip(rng.u32(0..4)))),
        _ => "unfold".to_owned(),
    }
}

/// Changes the bookkeeping at random, and counts the changed proofs that still had all invariants.
pub fn disturb(rng: &mut Rng, session: &mut Session, times: usize) -> usize {
    let mut accepted = 0;
    for _ in 0..times {
        let node = rng.usize(0..session.proof().len());
        let command = random_bookkeeping(rng, session.proof().node(node).unwrap());
        if session.run(node, &command, &Context::default()).is_ok() {
            assert_sound(session);
            match session.proof().tally() {
                tally if tally.faulty == 0 && tally.buds > 0 && tally.nodes < 300 => accepted += 1,
                _ => drop(session.undo().unwrap()),
            }
        }
    }
    accepted
}

/// How many times the usual number of seeds to try.
pub fn rounds() -> u64 {
    std::env::var("SAFRA_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap())
}
