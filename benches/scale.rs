//! Time and memory of loading, checking, saving and exporting, at 10,000 and 100,000 nodes.
//!
//! Each shape and size has a process of its own, so that none inherits another's heap.

use std::error::Error;
use std::hint::black_box;
use std::path::Path;
use std::process::Command;
use std::time::Instant;
use std::{env, fs, io};

use safra::base::Budget;
use safra::export::{self, Figure, Format};
use safra::proof::Verdict;
use safra::session::Session;
use safra::session::files::{self, Source};
use safra::systems::{Catalogue, Setup};
use safra::trace;

type Outcome<T> = Result<T, Box<dyn Error>>;

const SIZES: [usize; 2] = [10_000, 100_000];
const SHAPES: [&str; 4] = ["ring", "hub", "tree", "mu"];

fn main() -> Outcome<()> {
    let arguments: Vec<String> = env::args().skip(1).filter(|it| !it.starts_with('-')).collect();
    match arguments.as_slice() {
        [word, file] if word == "memory" => return peak_memory(Path::new(file)),
        [shape, size] => return measure(shape, size.parse()?),
        _ => {}
    }
    println!("{:<6}{:<26}{:>10}{:>10}{:>8}", "shape", "", SIZES[0], SIZES[1], "ratio");
    let row = |shape: &str, what: &str, [small, large]: [f64; 2]| {
        println!("{shape:<6}{what:<26}{small:>10.1}{large:>10.1}{:>8.1}", large / small);
    };
    row("ring", "safra check, ms", check_rings()?);
    for shape in SHAPES.iter().filter(|shape| arguments.iter().all(|only| only == *shape)) {
        let [small, large] = SIZES.map(|size| in_own_process(shape, size));
        for ((what, small), (_, large)) in small?.into_iter().zip(large?) {
            row(shape, &what, [small, large]);
        }
    }
    Ok(())
}

/// The whole command on a ring of each size, taking turns: the least wall time of twenty runs.
fn check_rings() -> Outcome<[f64; 2]> {
    let (folder, mut best) = (tempfile::tempdir()?, [f64::INFINITY; 2]);
    let rings = SIZES.map(|size| folder.path().join(size.to_string()));
    for (ring, size) in rings.iter().zip(SIZES) {
        fs::write(ring, graph("ring", size).unwrap_or_default())?;
    }
    for _ in 0..20 {
        for (ring, best) in rings.iter().zip(&mut best) {
            let start = Instant::now();
            output(Command::new(env!("CARGO_BIN_EXE_safra")).arg("check").arg(ring))?;
            *best = best.min(start.elapsed().as_secs_f64() * 1e3);
        }
    }
    Ok(best)
}

fn output(command: &mut Command) -> Outcome<String> {
    let output = command.output()?;
    match output.status.success() {
        true => Ok(String::from_utf8(output.stdout)?),
        false => Err(format!("{command:?}: {}", String::from_utf8(output.stderr)?).into()),
    }
}

fn in_own_process(shape: &str, size: usize) -> Outcome<Vec<(String, f64)>> {
    let text = output(Command::new(env::current_exe()?).args([shape, &size.to_string()]))?;
    let rows = text.lines().filter_map(|line| line.split_once('\t'));
    rows.map(|(what, figure)| Ok((what.to_owned(), figure.parse()?))).collect()
}

fn measure(shape: &str, size: usize) -> Outcome<()> {
    let mut session = match graph(shape, size) {
        Some(text) => {
            let open = || files::open(Catalogue::standard(), &read(&text)?);
            time("read and check graph", || {
                let opened = open()?;
                let graph = opened.graph().ok_or("not a graph")?.graph();
                trace::decide(graph, &Budget::default())?.map_or(Ok(()), |_| Err("unsound".into()))
            })?;
            let mut session = open()?.session;
            session.run_all(["explore"])?;
            session
        }
        None => {
            let mut session = Session::new(Catalogue::standard(), Setup::new("mu", "nu X. []X"))?;
            session.run_all(["nu", "mod"].into_iter().cycle().take(size).chain(["link 0"]))?;
            session
        }
    };
    time("check plain proof", || require(&session, Verdict::CyclicProof))?;
    session.run_all(["annotate"])?;
    let session = session.compacted()?;
    require(&session, Verdict::ResetProof)?;
    println!("nodes of reset proof\t{}", session.proof().len());
    let text = files::session_text(&session)?;
    time("save", || Ok(files::session_text(&session)?))?;
    time("load and check", || {
        require(&files::open(Catalogue::standard(), &read(&text)?)?.whole()?, Verdict::ResetProof)
    })?;
    for format in Format::ALL {
        let figure = Figure::new(format);
        time(&format!("export {}", format.name()), || {
            Ok(export::write(session.proof(), &figure, &mut io::BufWriter::new(io::sink()))?)
        })?;
    }
    let file = tempfile::NamedTempFile::new()?;
    fs::write(&file, text)?;
    print!("{}", output(Command::new(env::current_exe()?).arg("memory").arg(file.path()))?);
    Ok(())
}

/// Of loading a session, saving it and exporting it in every format.
fn peak_memory(file: &Path) -> Outcome<()> {
    let session = files::load(Catalogue::standard(), file)?;
    black_box(files::session_text(&session)?);
    for format in Format::ALL {
        export::write(session.proof(), &Figure::new(format), &mut io::sink())?;
    }
    if let Some(kilobytes) = proc_figure("status", "VmHWM:") {
        println!("peak memory, MB\t{}", kilobytes / 1024.0);
    }
    Ok(())
}

fn read(text: &str) -> Result<Source, files::FileError> {
    Source::from_reader("input", text.as_bytes())
}

fn require(session: &Session, expected: Verdict) -> Outcome<()> {
    let verdict = session.proof().verdict(&Budget::default())?;
    if verdict == expected { Ok(()) } else { Err(verdict.name().into()) }
}

/// One long cycle, a node with a loop for each premise, or a binary tree whose leaves have a loop.
fn graph(shape: &str, size: usize) -> Option<String> {
    let edge = |to: usize, falls: bool| {
        format!("(to: \"n{to}\", traces: [(\"x\", \"{}\", \"x\")]),", u8::from(falls))
    };
    let edges = |node: usize| match (shape, node) {
        ("ring", _) => Some(edge((node + 1) % size, node == 0)),
        ("hub", 0) => Some((1..size).map(|leaf| edge(leaf, true)).collect()),
        ("hub", _) => Some(edge(node, true)),
        ("tree", _) if 2 * node + 2 < size => {
            Some(edge(2 * node + 1, false) + &edge(2 * node + 2, false))
        }
        ("tree", _) => Some(edge(node, true)),
        _ => None,
    };
    let line =
        |node| Some(format!("(name: \"n{node}\", values: [\"x\"], edges: [{}]),\n", edges(node)?));
    let nodes: String = (0..size).map(line).collect::<Option<_>>()?;
    Some(format!("(algebra: Boolean, nodes: [\n{nodes}])"))
}

/// Prints the mean over half a second of runs. It is processor time where the system tells it.
fn time<T>(what: &str, mut work: impl FnMut() -> Outcome<T>) -> Outcome<()> {
    let clock = Instant::now();
    let now = || proc_figure("schedstat", "").map_or(clock.elapsed().as_secs_f64(), |ns| ns / 1e9);
    let (start, mut runs) = (now(), 0);
    while now() - start < 0.5 {
        black_box(work()?);
        runs += 1;
    }
    println!("{what}, ms\t{}", (now() - start) * 1e3 / f64::from(runs));
    Ok(())
}

/// The first number after `label` in one of the files that Linux keeps about this process.
fn proc_figure(file: &str, label: &str) -> Option<f64> {
    let text = fs::read_to_string(format!("/proc/self/{file}")).ok()?;
    text.split_once(label)?.1.split_whitespace().next()?.parse().ok()
}
