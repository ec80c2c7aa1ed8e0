//! Saving and then loading is the identity, on sessions made at random in every system.

use fastrand::Rng;
use safra::export::Format;
use safra::session::files::{self, Source};
use safra::session::{Assistance, Context, Session};
use safra::systems::{Catalogue, Setup};
use safra::trace::{Algebra, Element, NamedGraph, NodeNames, Trace, TraceGraph};

use crate::{exported, load};

/// Text with all that a file must escape, or that reading would otherwise tidy.
fn awkward(rng: &mut Rng) -> String {
    const PARTS: [&str; 27] = [
        "\nu",
        "a",
        "é",
        "e\u{301}",
        "\u{1100}\u{1161}",
        "\u{212b}",
        "証",
        "🙂",
        " ",
        "\u{a0}",
        "–",
        "ﬁ",
        "\"",
        "\\",
        "\n",
        "\r",
        "\t",
        "\0",
        "\u{1b}[2J",
        "\u{feff}",
        "\u{202e}",
        "//",
        "/*",
        " # ",
        " @ ",
        " := ",
        "3: ",
    ];
    (0..rng.usize(0..6)).map(|_| rng.choice(PARTS).unwrap()).collect()
}

fn graph(rng: &mut Rng) -> NamedGraph {
    let diamond = [[0, 1, 2, 3], [1, 1, 3, 3], [2, 3, 2, 3], [3; 4]].map(Vec::from);
    let elements = (0..4).map(|element| format!("{}{element}", awkward(rng))).collect();
    let custom = Algebra::custom(elements, &diamond, rng.usize(1..4)).unwrap();
    let algebra = rng.choice([Algebra::boolean(), Algebra::failure(), custom]).unwrap();
    let (nodes, size) = (rng.usize(1..4), algebra.elements().count() as u8);
    let mut graph = TraceGraph::new(algebra, vec![2; nodes]).unwrap();
    for from in (0..nodes).chain(0..rng.usize(0..=nodes)) {
        let trace = |_| Trace::new(rng.usize(..2), Element(rng.u8(..size)), rng.usize(..2));
        let map = (0..3).map(trace).collect();
        graph.add_edge(from, rng.usize(..nodes), map).unwrap();
    }
    let mut name = |number: usize| format!("{}{number}{}", awkward(rng), awkward(rng));
    let names =
        (0..nodes).map(|node| NodeNames { name: name(node), values: vec![name(8), name(9)] });
    NamedGraph::new(graph, names.collect()).unwrap()
}

fn command(rng: &mut Rng, session: &Session, node: usize) -> String {
    let (proof, system) = (session.proof(), session.proof().system());
    let offers = system.offers(proof.node(node).unwrap().annotated());
    let other = rng.choice(Vec::from_iter(session.catalogue().listings())).unwrap();
    let rare = [
        "prune",
        "remove",
        "unfold",
        "strip",
        "embed",
        "annotate",
        "variant on",
        "variant off",
        "rename a k",
        "let F = 1",
        "let F =",
        "weak 1",
        "explore",
        "decompose",
        "intro",
    ];
    match (rng.u8(..20), rng.choice(offers)) {
        (0..10, Some(offer)) => offer.command,
        (10..13, _) => "link".to_owned(),
        (13, _) => format!("note {}", awkward(rng)),
        (14, _) => format!("annotate {}", other.name),
        (15, _) if proof.len() < 4 => format!("goal {}", other.example),
        _ => rng.choice(rare).unwrap().to_owned(),
    }
}

/// A command that states, enters, leaves, cites or removes one of a few lemmas.
fn about_lemmas(rng: &mut Rng, session: &Session) -> String {
    let name = rng.choice(["a", "b", "c"]).unwrap();
    let goal = session.setup().goal.text().unwrap_or_default();
    let commands = [
        format!("lemma {name} {goal}"),
        format!("lemma {name} {goal}"),
        format!("lemma {name}"),
        format!("extract {name}"),
        format!("use {name}"),
        format!("forget {name}"),
        "theorem".to_owned(),
    ];
    rng.choice(commands).unwrap()
}

fn assert_identity(session: &Session) {
    let text = files::session_text(session).unwrap();
    assert!(!text.contains(|c: char| c.is_control() && c != '\n'), "{text:?}");
    let loaded = load(&text);
    assert_eq!((loaded.origin(), loaded.setup()), (session.origin(), session.setup()), "{text}");
    assert!(loaded.steps().eq(session.steps()), "{text}");
    assert_eq!(files::session_text(&loaded).unwrap(), text);
    assert!(loaded.names().iter().eq(session.names().iter()), "{text}");
    assert_eq!(exported(&loaded, Format::Json), exported(session, Format::Json), "{text}");
}

#[test]
fn a_session_comes_back_with_its_history_and_its_proof() {
    let mut rng = Rng::with_seed(2);
    let frozen = crate::frozen::files().map(load);
    let graphs = Vec::from_iter((0..40).map(|_| Setup::graph(graph(&mut rng))));
    let examples = Vec::from_iter(Catalogue::standard().listings().filter(|it| it.name != "graph"));
    let goals = examples.iter().cycle().take(72).map(|it| Setup::new(it.name, it.example));
    let begin = |setup| Session::new(Catalogue::standard(), setup).unwrap();
    let mut steps = 0;
    for mut session in frozen.chain(graphs.into_iter().chain(goals).map(begin)) {
        for _ in 0..25 {
            let anywhere = rng.usize(..session.proof().len());
            let open = session.proof().next_open(anywhere).filter(|_| rng.u8(..4) > 0);
            let node = open.map_or(anywhere, |open| open.number());
            let line = command(&mut rng, &session, node);
            let is_done = session.run(node, &line, &Context::default()).is_ok();
            if is_done && (session.proof().len() > 150 || rng.u8(..10) == 0) {
                drop(session.undo());
            }
        }
        steps += session.steps().len();
        session.select(None).unwrap();
        assert_identity(&session);
    }
    assert!(steps > 1_000, "{steps}");
}

#[test]
fn steps_among_lemmas_come_back_whole_and_in_their_order() {
    let mut rng = Rng::with_seed(4);
    let mut lemmas = 0;
    for _ in 0..150 {
        let mut session =
            Session::new(Catalogue::standard(), Setup::new("mu", "nu X. []X")).unwrap();
        for _ in 0..20 {
            let node = session.proof().next_open(0).map_or(0, |open| open.number());
            let line = match rng.bool() {
                true => about_lemmas(&mut rng, &session),
                false => command(&mut rng, &session, node),
            };
            drop(session.run(node, &line, &Context::default()));
        }
        lemmas += session.lemma_names().count();
        session.select(None).unwrap();
        assert_identity(&session);
    }
    assert!(lemmas > 150, "{lemmas}");
}

#[test]
fn a_step_that_brought_in_a_lemma_loads_as_one_step_with_its_help() {
    let setup = Setup::new("arithmetic", "x + y = y + x");
    let mut session = Session::new(Catalogue::standard(), setup).unwrap();
    session.run_all(["note First.", "use plus-commutes"]).unwrap();
    assert_identity(&session);
    let text = files::session_text(&session).unwrap();
    assert!(text.contains(r#"(name: "plus-commutes", goal: "#), "{text}");
    let loaded = load(&text);
    assert_eq!(loaded.steps().len(), 2);
    assert_eq!(Vec::from_iter(loaded.assisted()), [Assistance::Library]);
}

#[test]
fn only_an_old_file_records_help_in_titles() {
    let with_title = |version: u8| {
        let steps = r#"[(title: "0: nu [greedy]", edits: ["0: nu 1"])]"#;
        load(format!(r#"(version: {version}, system: "mu", goal: "nu X. []X", steps: {steps})"#))
    };
    assert!(with_title(3).assisted().is_empty());
    let saved = load(files::session_text(&with_title(2)).unwrap());
    assert_eq!(Vec::from_iter(saved.assisted()), [Assistance::Greedy]);
}

#[test]
fn a_graph_comes_back_with_its_names() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..500 {
        let graph = graph(&mut rng);
        let text = files::graph_text(&graph).unwrap();
        assert_eq!(files::read_graph(&Source::new("f", &text)).unwrap(), graph, "{text}");
    }
}

#[test]
fn a_definition_comes_back_at_the_step_that_made_it() {
    let mut session = Session::new(Catalogue::standard(), Setup::new("mu", "p | Q")).unwrap();
    let steps = ["or", "define A := p", "lemma a A | !p", "define B := A", "define A := !!p"];
    session.run_all(steps.into_iter().chain(["theorem", "define Q := !p"])).unwrap();
    assert_identity(&session);
    let text = files::session_text(&session).unwrap();
    assert!(
        text.contains("definitions: [\n        \"A := p\",\n        \"B := A\",\n    ]"),
        "{text}"
    );
}

#[test]
fn a_proof_in_another_calculus_of_the_same_name_cannot_be_used() {
    let gl = include_str!("../../calculi/gl.ron");
    let session = |calculus: &str| {
        let mut session = load(calculus);
        session.run_all(["prove"]).unwrap();
        session
    };
    let folder = tempfile::tempdir().unwrap();
    let context = Context { folder: folder.path().to_owned(), ..Context::default() };
    let extra = r#"rules: [(name: "any", conclusion: "Γ", premises: []),"#;
    files::save(&session(gl), &folder.path().join("same.ron")).unwrap();
    files::save(&session(&gl.replacen("rules: [", extra, 1)), &folder.path().join("other.ron"))
        .unwrap();
    for command in ["use", "import"] {
        let refusal = load(gl).run(0, &format!("{command} other.ron"), &context).unwrap_err();
        assert!(refusal.message().contains("their rules differ"), "{refusal}");
        load(gl).run(0, &format!("{command} same.ron"), &context).unwrap();
    }
}
