//! "Can this goal close?", against a search through every order of Weaks, Resets and Pops.

use std::collections::{BTreeSet, HashSet};

use fastrand::Rng;
use safra::board::{Chip, ResetRule};
use safra::proof::{Kind, Node};
use safra::session::files::{self, Source};
use safra::session::{Assistance, Context, Session};
use safra::systems::{Catalogue, Setup};
use safra::tactics::{Options, Unannotated, link_options};

use crate::random;
use crate::support::{loops, naive_invariant, on_goal, on_graph, rounds, setup, start, steps};

/// A board as the paper has it: a control, and a set of stacks on squares.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Model {
    control: Vec<Chip>,
    stacks: BTreeSet<(u32, u8, Vec<Chip>)>,
}

impl Model {
    fn of(node: Node<'_>) -> Self {
        let board = node.board();
        let stacks = board.stacks().iter();
        let stacks = stacks.map(|it| (it.square.value, it.square.element.0, board.chips(&it.pile)));
        Self { control: board.control().to_vec(), stacks: stacks.collect() }
    }

    fn with(&self, stacks: impl Iterator<Item = (u32, u8, Vec<Chip>)>) -> Self {
        let stacks: BTreeSet<_> = stacks.collect();
        let stands = |chip: &Chip| stacks.iter().any(|stack| stack.2.contains(chip));
        Self { control: self.control.iter().copied().filter(stands).collect(), stacks }
    }

    fn reset(&self, chip: Chip, rule: ResetRule) -> Option<Self> {
        let is_covered = |chip: &Chip| self.stacks.iter().all(|stack| stack.2.last() != Some(chip));
        let pairs = self.stacks.iter().flat_map(|stack| stack.2.windows(2));
        let children: Vec<Chip> =
            pairs.filter(|pair| pair[0] == chip).map(|pair| pair[1]).collect();
        let is_variant = rule == ResetRule::Variant;
        let after = |(row, column, mut chips): (u32, u8, Vec<Chip>)| {
            match chips.iter().position(|&other| other == chip) {
                _ if is_variant => chips.retain(|other| !children.contains(other)),
                Some(at) => chips.truncate(at + 1),
                None => {}
            }
            (row, column, chips)
        };
        (is_covered(&chip) && (!is_variant || children.iter().all(is_covered)))
            .then(|| self.with(self.stacks.iter().cloned().map(after)))
    }
}

/// The chips that begin every control from `companion` to `goal`, and those that are reset there.
fn history(goal: Node<'_>, companion: Node<'_>) -> (Vec<Chip>, BTreeSet<Chip>) {
    let path: Vec<_> = goal.ancestors().take(goal.depth() - companion.depth()).collect();
    let mut lasting = goal.board().control().to_vec();
    while !path.iter().all(|node| node.board().control().starts_with(&lasting)) {
        lasting.pop();
    }
    let reset = |node: &Node<'_>| match node.derivation()?.kind {
        Kind::Reset(chip) => Some(chip),
        _ => None,
    };
    (lasting, path.iter().filter_map(reset).collect())
}

fn has_invariant(lasting: &[Chip], control: &[Chip], resets: &BTreeSet<Chip>) -> bool {
    lasting.iter().zip(control).take_while(|(a, b)| a == b).any(|(chip, _)| resets.contains(chip))
}

/// Whether some Weaks, Resets and Pops lead to the companion's very board, with an invariant.
fn closes(goal: Node<'_>, companion: Node<'_>, rule: ResetRule) -> bool {
    let (target, (lasting, resets)) = (Model::of(companion), history(goal, companion));
    let pops = target.stacks.iter().filter(|stack| stack.1 == 0 && stack.2.is_empty());
    let (mut pending, mut seen) = (vec![(Model::of(goal), resets)], HashSet::new());
    while let Some((board, resets)) = pending.pop() {
        // No rule adds a chip to a stack.
        let may_come = |(row, column, chips): &(u32, u8, Vec<Chip>)| {
            let mut here =
                board.stacks.iter().filter(|stack| (stack.0, stack.1) == (*row, *column));
            chips.is_empty() || here.any(|stack| chips.iter().all(|chip| stack.2.contains(chip)))
        };
        if !target.stacks.iter().all(may_come) || !seen.insert((board.clone(), resets.clone())) {
            continue;
        }
        if board == target && has_invariant(&lasting, &board.control, &resets) {
            return true;
        }
        let stacks = || board.stacks.iter().cloned();
        let weakened = stacks().map(|gone| board.with(stacks().filter(|stack| *stack != gone)));
        let populated = pops.clone().map(|empty| board.with(stacks().chain([empty.clone()])));
        pending.extend(weakened.chain(populated).map(|next| (next, resets.clone())));
        for &chip in &board.control {
            let resets = || {
                resets.iter().copied().chain([chip]).filter(|chip| lasting.contains(chip)).collect()
            };
            pending.extend(board.reset(chip, rule).map(|next| (next, resets())));
        }
    }
    false
}

/// The same by trying rules, in a system with annotations of its own.
fn closes_by_rules(goal: Node<'_>, companion: Node<'_>) -> bool {
    let (system, (lasting, resets)) = (goal.proof().system(), history(goal, companion));
    let (mut pending, mut seen) = (vec![(goal.annotated().clone(), resets)], HashSet::new());
    while let Some((at, resets)) = pending.pop() {
        if !seen.insert((at.clone(), resets.clone())) {
            continue;
        }
        if at == *companion.annotated() && has_invariant(&lasting, at.board.control(), &resets) {
            return true;
        }
        let formulas = 1..=at.copies.as_ref().map_or(0, |copies| copies.len());
        let on_copies = formulas.flat_map(|n| {
            [format!("merge {n} {}", n + 1), format!("thin {n} {}", n + 1), format!("wk {n}")]
        });
        for rule in at.board.control().iter().map(|chip| format!("reset {chip}")).chain(on_copies) {
            let Ok(step) = system.apply(&at, &rule) else { continue };
            let resets = match step.kind {
                Kind::Logical => continue,
                Kind::Reset(chip) => resets.iter().copied().chain([chip]).collect(),
                Kind::Structural => resets.clone(),
            };
            pending.push((step.premises[0].annotated.clone(), resets));
        }
    }
    false
}

/// Checks the goal `node` against each ancestor, and counts those at which it closes.
fn compare(session: &Session, node: usize, model: impl Fn(Node<'_>, Node<'_>) -> bool) -> usize {
    let goal = session.proof().node(node).unwrap();
    let (options, mut count) = (link_options(goal, 100), 0);
    for companion in goal.ancestors().filter(|&ancestor| goal.check_companion(ancestor).is_ok()) {
        let (number, expected) = (companion.number(), model(goal, companion));
        let option = options.iter().find(|option| option.companion == number).unwrap();
        let mut linked = session.clone();
        linked.run(node, &format!("link {number}"), &Context::default()).unwrap();
        let bud = linked.proof().node(node).unwrap().subtree().last().unwrap();
        let position = || format!("{:?}\n{}\n{node} to {number}", session.setup(), steps(session));
        assert_eq!(naive_invariant(bud).is_some(), option.invariant.is_some(), "{}", position());
        // Renaming can close more.
        assert!(!expected || option.invariant.is_some(), "missed: {}", position());
        count += usize::from(expected);
    }
    count
}

#[test]
fn no_close_is_missed_on_random_boards() {
    for reset in [ResetRule::Standard, ResetRule::Variant] {
        let mut closes_found = 0;
        for seed in 0..60 * rounds() {
            let mut rng = Rng::with_seed(seed);
            // Progress has to be common for RS(κ) to come back to a board.
            let mut traces = || [(0, 1, 0), (rng.usize(0..2), rng.u8(0..2), 1)];
            let graph = match seed % 2 == 0 && reset == ResetRule::Standard {
                true => random::graph(&mut Rng::with_seed(seed), 2, 3),
                false => loops(2, &[&traces(), &traces()]),
            };
            let (mut session, mut node) = (start(Setup { reset, ..setup(&graph) }, ""), 0);
            for _ in 0..14 {
                let board = session.proof().node(node).unwrap().board().clone();
                let command = match (rng.u8(0..10), rng.choice(board.resettable(reset))) {
                    _ if board.stacks().is_empty() => "pop".to_owned(),
                    (0, _) => "pop".to_owned(),
                    (1, _) => format!("pop {}", rng.usize(1..=3)),
                    (2, _) => format!("weak {}", rng.usize(1..=3)),
                    (3..=5, Some(chip)) => format!("reset {chip}"),
                    _ if board.stacks().len() > 4 => "thin".to_owned(),
                    _ => "step".to_owned(),
                };
                if session.run(node, &command, &Context::default()).is_err() {
                    continue;
                }
                let goal = rng.choice(session.proof().node(node).unwrap().children()).unwrap();
                node = goal.number();
                if goal.board().stacks().len() <= 5 && goal.board().control().len() <= 5 {
                    closes_found += compare(&session, node, |goal, to| closes(goal, to, reset));
                }
            }
        }
        assert!(closes_found > 20, "{reset:?}: {closes_found}");
    }
}

#[test]
fn no_close_is_missed_where_formulas_have_copies() {
    for system in ["frk", "brk", "js"] {
        let mut closes_found = 0;
        for seed in 0..30 * rounds() {
            let mut rng = Rng::with_seed(seed);
            let goal = "nu X. <>X | <>(nu Y. <>X | <>Y), nu Z. []Z";
            let (mut session, mut node) = (on_goal(system, goal, ""), 0);
            for _ in 0..24 {
                let at = session.proof().node(node).unwrap();
                let offers = at.proof().system().offers(at.annotated()).into_iter();
                let is_wanted = |rule: &String| {
                    ["nu", "or", "mod", "merge", "thin", "reset"]
                        .iter()
                        .any(|word| rule.starts_with(word))
                };
                let rules: Vec<String> =
                    offers.map(|offer| offer.command).filter(is_wanted).collect();
                let Some(rule) = rng.choice(rules) else { break };
                node = session.run(node, &rule, &Context::default()).unwrap().focus;
                if session.proof().node(node).unwrap().show().items().len() <= 6 {
                    closes_found += compare(&session, node, closes_by_rules);
                }
            }
        }
        assert!(closes_found > 10, "{system}: {closes_found}");
    }
}

/// Resetting the oldest covered chip would clear chips that the companion has.
fn with_a_younger_chip_to_reset() -> Session {
    let graph = loops(2, &[&[(0, 1, 0)], &[(0, 1, 0), (1, 1, 1)]]);
    on_graph(&graph, "0: pop; 1: step; 3: step; 5: step; 6: pop; 7: step; 9: step")
}

#[test]
fn a_link_says_and_records_what_it_inserts() {
    let mut session = with_a_younger_chip_to_reset();
    assert!(session.assisted().is_empty());
    let message = session.run(10, "link 7", &Context::default()).unwrap().message;
    assert!(message.starts_with("Linked 12 to 7 after `reset e` and `pop x1`."), "{message}");
    assert!(session.proof().node(12).unwrap().invariant().is_some());
    assert_eq!(Vec::from_iter(session.assisted()), [Assistance::Link]);
}

#[test]
fn a_strict_link_inserts_nothing_however_it_is_made() {
    for link in ["link 7", "link", "use 7"] {
        let mut session = with_a_younger_chip_to_reset();
        session.set_strict(true);
        let nodes = session.proof().len();
        session.run(10, link, &Context::default()).unwrap();
        assert!(session.proof().node(10).unwrap().is_faulty() && session.proof().len() == nodes);
        session.undo().unwrap();
        session.run_all(["10: reset e", "11: pop x1", &format!("12: {link}")]).unwrap();
        assert!(session.proof().node(12).unwrap().invariant().is_some());
        assert!(session.assisted().is_empty());
    }
}

#[test]
fn a_file_keeps_its_links_strict() {
    let text = include_str!("../frozen/version-3/strict.ron");
    let session =
        files::open(Catalogue::standard(), &Source::new("strict", text)).unwrap().whole().unwrap();
    assert!(session.is_strict());
    assert_eq!(files::session_text(&session).unwrap(), text);
}

#[test]
fn a_faulty_cycle_names_a_chip_that_could_work() {
    // The first loop gives two rows a chip. On the second, x0 progresses and x1 only rests.
    let graph = loops(3, &[&[(0, 1, 0), (1, 1, 1)], &[(0, 1, 0), (0, 0, 2), (1, 0, 1)]]);
    let fault = |commands: &str, bud: usize| {
        let mut session = on_graph(&graph, "");
        session.set_strict(true);
        session.run_all(commands.split(';')).unwrap();
        session.proof().node(bud).unwrap().faults()[0].to_string()
    };
    assert_eq!(
        fault("pop; step; 2: step; 4: link 2", 4),
        "Chip a lasts the whole cycle and could be reset, but a stack on row x2 keeps it from being covered."
    );
    assert_eq!(
        fault("pop x1; step; 2: step; 4: link 2", 4),
        "The trace through x0 progresses, but no chip follows it round the cycle."
    );
    assert_eq!(
        fault("pop x1; step; 2: pop x0; 3: step; 5: link 3", 5),
        "Chip b is on a trace that progresses, but it is only born at node 5, so it needs another lap."
    );
}

#[test]
fn a_proof_that_the_annotations_cannot_follow_has_no_translation() {
    let mut session = on_goal("mu", "nu X. []X, nu Y. []Y", "nu 1; nu 2; mod 2; alpha 1; link");
    // It is found within the first few laps.
    let options = Options { max_nodes: 200, ..Options::default() };
    let why = session.annotate(Some("js"), &options).unwrap_err();
    assert_eq!(why, Unannotated::NoTranslation("js".to_owned()));
    session.annotate(Some("frk"), &options).unwrap();
}

#[test]
fn rows_are_typed_as_they_are_labelled() {
    let after = |system: &str, goal: &str, commands: &str| {
        let session = on_goal(system, goal, commands);
        steps(&session).rsplit("; ").nth(1).unwrap().to_owned()
    };
    let goal = "p, nu X. <>X, nu W. []W";
    assert_eq!(after("mu", goal, "pop; weak 3:W"), "weak 2");
    assert_eq!(after("mu", goal, "pop; weak 2:X:0[ε]"), "weak 1");
    assert_eq!(after("mu", goal, "pop; weak 2:0"), "weak 2");
    assert_eq!(after("mu", goal, "pop 3:W, 2:X"), "pop 1 2");
    assert_eq!(after("mu-boolean", "(nu X. []X) & (nu X. []X)", "pop 1:X#2"), "pop 2");
    for (typed, label) in [("x + 2", "x + 2"), ("x+2", "x + 2"), ("\"2\"", "2"), ("x * y", "x · y")]
    {
        let session = on_goal("arithmetic", "x + 2 = x * y", &format!("pop {typed}"));
        let goal = session.proof().node(1).unwrap();
        let [stack] = goal.board().stacks() else { panic!("{typed}") };
        let rows = session.proof().system().rows(goal.annotated());
        assert_eq!(rows[stack.square.value as usize].name, label);
    }
    let said = on_goal("mu", goal, "pop").run(1, "weak 2", &Context::default()).unwrap().message;
    assert_eq!(said, "Row 2 from the top is 3:W; for the row labelled 2:X type `weak 2:X`.");
}
