//! Sessions to teach with.

use fastrand::Rng;
use safra::session::Session;
use safra::session::files::{self, Source};
use safra::systems::{Catalogue, Setup};

pub const DESCENT: &str = "f: n; f > f: n 1 n";
pub const MIX: &str = "f: x y; f > f: x 1 x; f > f: y 1 y";
pub const LEXICOGRAPHIC: &str = "f: m n; f > f: m 1 m; f > f: m 0 m, n 1 n";

fn after(mut session: Session, commands: &str) -> Session {
    session.run_all(commands.split(';').filter(|command| !command.trim().is_empty())).unwrap();
    session
}

pub fn on_goal(system: &str, goal: &str, commands: &str) -> Session {
    after(Session::new(Catalogue::standard(), Setup::new(system, goal)).unwrap(), commands)
}

/// A proof of a graph that is given as `NODE: VALUES` and `NODE > NODE: TRACES`, between semicolons.
pub fn on_graph(algebra: &str, graph: &str, commands: &str) -> Session {
    let parts: Vec<_> = graph.split(';').map(|part| part.trim().split_once(':').unwrap()).collect();
    let quoted =
        |words: &str| words.split_whitespace().map(|w| format!("{w:?},")).collect::<String>();
    let node = |&(name, values): &(&str, &str)| {
        let edge = |&(ends, traces): &(&str, &str)| {
            let to = ends.strip_prefix(name)?.strip_prefix(" > ")?;
            let traces = traces.split(',').filter(|trace| !trace.trim().is_empty());
            let traces: String = traces.map(|trace| format!("({}),", quoted(trace))).collect();
            Some(format!("(to: {to:?}, traces: [{traces}]),"))
        };
        let edges: String = parts.iter().filter_map(edge).collect();
        format!("(name: {name:?}, values: [{}], edges: [{edges}]),", quoted(values))
    };
    let nodes: String = parts.iter().filter(|(name, _)| !name.contains('>')).map(node).collect();
    let source = Source::new("graph", &format!("(algebra: {algebra}, nodes: [{nodes}])"));
    after(files::open(Catalogue::standard(), &source).unwrap().session, commands)
}

pub fn boolean(graph: &str, commands: &str) -> Session {
    on_graph("Boolean", graph, commands)
}

/// The cyclic preproof of a graph with one node, one or two loops and up to three values.
pub fn random_preproof(rng: &mut Rng) -> Session {
    let (algebra, elements) = *rng.choice(&[("Boolean", "001"), ("Failure", "001112")]).unwrap();
    let values = &["x", "y", "z"][..rng.usize(1..=3)];
    let mut graph = format!("f: {}", values.join(" "));
    for _ in 0..rng.usize(1..=2) {
        graph += "; f > f:";
        for _ in 0..rng.usize(1..=values.len() + 2) {
            let (from, to) = (rng.choice(values).unwrap(), rng.choice(values).unwrap());
            graph += &format!(
                " {from} {} {to},",
                rng.choice(elements.chars().collect::<Vec<_>>()).unwrap()
            );
        }
    }
    on_graph(algebra, &graph, "explore")
}

/// A reset proof in each of the ten systems, and one with RS(κ).
pub fn reset_proofs() -> Vec<Session> {
    let mu = ["mu", "mu-boolean", "frk", "brk", "js"].map(|system| {
        on_goal(
            "mu",
            "nu X. []X & []X",
            &format!("nu; and; mod; link 0; mod; link 0; annotate {system}"),
        )
    });
    let arithmetic = ["arithmetic", "ra"].map(|system| {
        on_goal("arithmetic", "0 + x = x", &format!("{ZERO_PLUS}; annotate {system}"))
    });
    let goedel = ["goedel", "rgt"]
        .map(|system| on_goal("goedel", "N => N", &format!("{COUNT_DOWN}; annotate {system}")));
    let graphs = [
        boolean(LEXICOGRAPHIC, "explore; annotate"),
        boolean(DESCENT, "variant on; explore; annotate"),
    ];
    mu.into_iter().chain(arithmetic).chain(goedel).chain(graphs).collect()
}

const ZERO_PLUS: &str = "cases x y; axiom add0; simp; cong; link 0";
const COUNT_DOWN: &str = "cond; zero; link 0";
