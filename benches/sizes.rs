//! The size of reset proofs under each strategy, without Weak, Pop and Reset.

#[allow(clippy::unwrap_used)]
#[path = "../tests/trace/random.rs"]
mod random;

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::time::Instant;

use fastrand::Rng;
use safra::base::{Budget, Refusal};
use safra::session::Session;
use safra::session::files::{self, Source};
use safra::systems::{Catalogue, Setup};
use safra::tactics::{Options, Strategy};
use safra::trace::{self, NamedGraph, NodeNames, TraceGraph};

const STRATEGIES: [Strategy; 3] = [Strategy::Greedy, Strategy::Eager, Strategy::Smallest];

fn size(session: &Session, strategy: Strategy, max_nodes: usize) -> Option<usize> {
    let mut session = session.clone();
    session.annotate(None, &Options { strategy, max_nodes, ..Options::default() }).ok()?;
    let tally = session.proof().tally();
    Some((tally.nodes - tally.structural) as usize)
}

fn session(graph: TraceGraph) -> Result<Session, Refusal> {
    let names = |node| NodeNames {
        name: format!("n{node}"),
        values: (0..graph.value_count(node)).map(|x| format!("x{x}")).collect(),
    };
    let names = (0..graph.node_count()).map(names).collect();
    Session::new(Catalogue::standard(), Setup::graph(NamedGraph::new(graph, names)?))
}

fn random_graphs() -> Result<(), Refusal> {
    const GRAPHS: usize = 1_000;
    const MAX_NODES: usize = 20_000;
    let graphs = (0..).map(|seed| random::graph(&mut Rng::with_seed(seed), 4, 4));
    let sound = graphs.filter(|graph| trace::decide(graph, &Budget::default()) == Ok(None));
    let mut sizes = Vec::new();
    for graph in sound.take(GRAPHS) {
        let session = session(graph)?;
        sizes.push(STRATEGIES.map(|strategy| size(&session, strategy, MAX_NODES)));
    }
    let all: Vec<_> = sizes.iter().filter(|row| row.iter().all(Option::is_some)).collect();
    println!(
        "{GRAPHS} sound random graphs, {} of them within {MAX_NODES} nodes by every strategy",
        all.len()
    );
    for (index, strategy) in STRATEGIES.iter().enumerate() {
        let mut own: Vec<usize> = all.iter().filter_map(|row| row[index]).collect();
        own.sort_unstable();
        let (done, total) =
            (sizes.iter().filter(|row| row[index].is_some()).count(), own.iter().sum::<usize>());
        println!(
            "{strategy:?}: {done} within the limit; median {}, total {total}",
            own[own.len() / 2]
        );
    }
    Ok(())
}

/// How much larger than the graph the reset proofs of the Cyclist prover's sound graphs are.
fn corpus() -> Result<(), Box<dyn std::error::Error>> {
    let Some(folder) = std::env::var_os("SAFRA_CYCLIST_DATA") else {
        println!("Cyclist corpus: skipped, since SAFRA_CYCLIST_DATA is not set");
        return Ok(());
    };
    let file = std::fs::File::open(Path::new(&folder).join("cyclist-corpus.jsonl.gz"))?;
    let mut graphs = Vec::new();
    for line in BufReader::new(flate2::read::GzDecoder::new(file)).lines() {
        let row: serde_json::Value = serde_json::from_str(&line?)?;
        if row["verdict"] == "cyclic-proof" {
            let graph = files::read_graph(&Source::new("corpus", &row["graph"].to_string()))?;
            graphs.push((
                graph.graph().node_count(),
                Session::new(Catalogue::standard(), Setup::graph(graph))?,
            ));
        }
    }
    for strategy in [Strategy::Eager, Strategy::Smallest] {
        let start = Instant::now();
        let growth = |(nodes, session): &(usize, Session)| {
            Some(size(session, strategy, Options::default().max_nodes)? as f64 / *nodes as f64)
        };
        let mut ratios: Vec<f64> = graphs.iter().filter_map(growth).collect();
        ratios.sort_by(f64::total_cmp);
        let [median, high, most] =
            [50, 99, 100].map(|percent| ratios[(ratios.len() - 1) * percent / 100]);
        let (done, all, seconds) = (ratios.len(), graphs.len(), start.elapsed().as_secs_f64());
        println!(
            "Cyclist corpus, {strategy:?}: {done} of {all} in {seconds:.1} s; growth median {median:.2}, 99% {high:.1}, most {most:.1}"
        );
    }
    Ok(())
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("{:<20} {STRATEGIES:?}, and Smallest with the variant reset", "graph");
    for name in [
        "lexicographic-2",
        "ackermann",
        "lexicographic-3",
        "lexicographic-4",
        "lexicographic-5",
        "shuffle-5",
        "star-10-10",
    ] {
        let session = files::load(
            Catalogue::standard(),
            &Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/data/graphs/{name}.ron")),
        )?;
        let mut variant = session.clone();
        variant.run_all(["variant on"])?;
        let cell = |session: &Session, strategy| {
            let start = Instant::now();
            let size = size(session, strategy, Options::default().max_nodes);
            format!(
                "{:>10} {:>7.2} s",
                size.map_or("too large".to_owned(), |size| size.to_string()),
                start.elapsed().as_secs_f64()
            )
        };
        let cells = STRATEGIES.map(|strategy| cell(&session, strategy)).join(" ");
        // Beyond two values it only runs into the limit.
        let is_narrow = session.proof().root().sequent().value_count() <= 2;
        println!(
            "{name:<20} {cells} {}",
            if is_narrow { cell(&variant, Strategy::Smallest) } else { String::new() }
        );
    }
    random_graphs()?;
    corpus()
}
