//! The state of each cycle of a proof, with the mark and the words that every screen and figure gives it.

use std::time::Duration;

use crate::base::{Budget, Refusal, text};
use crate::board::Chip;
use crate::proof::{Lemma, Node, Proof, Verdict};
use crate::tactics::fault::Fault;
use crate::trace::{self, Lasso, TraceGraph};

/// How many more bad paths are sought once one is known, and for how long.
const FURTHER_PATHS: (usize, Duration) = (16, Duration::from_secs(1));

/// The size of a proof that can be judged while someone waits for a frame, and the time for that.
const BRIEF: (usize, Duration) = (1_000, Duration::from_millis(200));

/// What is known of a cycle. The later in this list, the worse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum CycleState {
    /// It has an invariant.
    Invariant,
    /// It lacks one, and annotating will supply it.
    Pending,
    /// It lacks one, and the trace condition has not been decided.
    Undecided,
    /// It lacks one, and lies on a path with no good trace.
    Bad,
}

impl CycleState {
    /// A sign that needs no colour.
    pub(crate) fn mark(self) -> &'static str {
        match self {
            Self::Invariant => "✓",
            Self::Pending => "○",
            Self::Undecided => "?",
            Self::Bad => "✗",
        }
    }

    /// What stands at the bud. The chips of an invariant follow these words.
    pub(crate) fn words(self) -> &'static str {
        match self {
            Self::Invariant => "invariant",
            Self::Pending => "no invariant yet",
            Self::Undecided => "undecided",
            Self::Bad => "on a bad path",
        }
    }

    /// Whether this fault is worth telling. On a bad path, it would not help to begin with chips.
    pub(crate) fn minds(self, fault: &Fault) -> bool {
        self != Self::Bad || *fault != Fault::NoChip
    }

    /// The same as a heading, for the cycle of `bud`.
    pub(crate) fn title(self, bud: Node<'_>) -> String {
        let says = match self {
            Self::Invariant => "has an invariant",
            Self::Pending => "has no invariant yet",
            Self::Undecided => "is undecided",
            Self::Bad => "is on a bad path",
        };
        let companion = bud.companion().map_or(0, Node::number);
        format!("{} Cycle {companion} → {} {says}", self.mark(), bud.number())
    }
}

/// What deciding the trace condition has shown about the cycles of one proof.
#[derive(Clone, Debug)]
pub(crate) struct Judgement {
    /// The bad paths that were found, each with the nodes of its loop in ascending order.
    paths: Vec<(Lasso, Vec<usize>)>,
    /// The buds without an invariant on those loops, ascending.
    bad_buds: Vec<usize>,
    /// Whether the trace condition holds once those buds are cut off from their companions.
    rest_is_sound: bool,
    /// Whether even a cycle with an invariant is to pass for undecided.
    is_withheld: bool,
}

impl Judgement {
    /// That of a proof whose trace condition has not been decided.
    pub(crate) const UNDECIDED: Self =
        Self { paths: Vec::new(), bad_buds: Vec::new(), rest_is_sound: false, is_withheld: false };

    /// One that gives nothing away, for a question to a learner.
    pub(crate) const WITHHELD: Self =
        Self { paths: Vec::new(), bad_buds: Vec::new(), rest_is_sound: false, is_withheld: true };

    /// Decides the trace condition, or leaves it undecided if that takes longer than `time`.
    pub(crate) fn within(proof: &Proof, time: Duration) -> Self {
        let budget = Budget::default().with_time(time);
        proof
            .own_verdict(&budget)
            .map_or(Self::UNDECIDED, |verdict| Self::of(proof, &verdict, &budget))
    }

    /// Decides the trace condition of a small proof, if that is quick.
    pub(crate) fn briefly(proof: &Proof) -> Self {
        if proof.len() <= BRIEF.0 { Self::within(proof, BRIEF.1) } else { Self::UNDECIDED }
    }

    /// What the verdict on a proof's own steps says by itself, with no search for further bad paths.
    pub(crate) fn known(proof: &Proof, verdict: &Verdict) -> Self {
        let mut judgement = Self::UNDECIDED;
        match verdict {
            Verdict::NotAProof(lasso) => judgement.condemn(proof, lasso.clone()),
            _ => judgement.rest_is_sound = true,
        }
        judgement
    }

    /// Goes on from the verdict on the proof's own steps, and has the lemmas that it rests on judged.
    pub(crate) fn of(proof: &Proof, verdict: &Verdict, budget: &Budget) -> Self {
        // A lemma keeps its verdict. One that runs out of time shows as undecided.
        proof.rests_on().iter().for_each(|lemma| drop(lemma.own_verdict(budget)));
        Self::after(
            proof,
            if let Verdict::NotAProof(lasso) = verdict { Some(lasso) } else { None },
            budget,
        )
    }

    /// Goes on from the proof's bad path, or from its having none. One bad path does not condemn
    /// every cycle, so the buds on it are set aside and the others are judged again.
    pub(crate) fn after(proof: &Proof, lasso: Option<&Lasso>, budget: &Budget) -> Self {
        let (mut judgement, budget) =
            (Self::UNDECIDED, budget.clone().with_at_most(FURTHER_PATHS.1));
        judgement.rest_is_sound = lasso.is_none_or(|lasso| {
            judgement.judge_the_rest(proof, lasso.clone(), &budget).unwrap_or(false)
        });
        judgement
    }

    /// Notes `lasso` and further bad paths, and says whether those were all.
    fn judge_the_rest(
        &mut self,
        proof: &Proof,
        lasso: Lasso,
        budget: &Budget,
    ) -> Result<bool, Refusal> {
        self.condemn(proof, lasso);
        if self.bad_buds.len() == proof.tally().faulty as usize {
            return Ok(true);
        }
        let mut graph = proof.graph()?;
        for _ in 0..FURTHER_PATHS.0 {
            graph = without_edges_from(&graph, &self.bad_buds)?;
            let Some(lasso) = trace::decide(&graph, budget)? else { return Ok(true) };
            self.condemn(proof, lasso);
        }
        Ok(false)
    }

    fn condemn(&mut self, proof: &Proof, lasso: Lasso) {
        let mut nodes: Vec<usize> = lasso.cycle.iter().map(|&(node, _)| node).collect();
        nodes.sort_unstable();
        nodes.dedup();
        self.bad_buds
            .extend(nodes.iter().filter(|&&number| proof.node(number).is_ok_and(Node::is_faulty)));
        self.bad_buds.sort_unstable();
        self.paths.push((lasso, nodes));
    }

    pub(crate) fn is_decided(&self) -> bool {
        self.rest_is_sound || !self.paths.is_empty()
    }

    /// The bad path of the verdict, if it has one.
    pub(crate) fn first_bad_path(&self) -> Option<&Lasso> {
        self.bad_paths().next()
    }

    /// The bad paths that were found.
    pub(crate) fn bad_paths(&self) -> impl Iterator<Item = &Lasso> {
        self.paths.iter().map(|(lasso, _)| lasso)
    }

    /// A bad path whose loop passes through `node`.
    pub(crate) fn bad_path(&self, node: Node<'_>) -> Option<&Lasso> {
        self.bad_paths().nth(self.bad_path_number(node)?)
    }

    /// Which of [`Judgement::bad_paths`] that is.
    pub(crate) fn bad_path_number(&self, node: Node<'_>) -> Option<usize> {
        let number = (!self.paths.is_empty()).then(|| node.number())?;
        self.paths.iter().position(|(_, nodes)| nodes.binary_search(&number).is_ok())
    }

    /// The worst state of the cycles whose buds are `node` or above it.
    pub(crate) fn above(&self, node: Node<'_>) -> Option<CycleState> {
        let numbers = node.numbers();
        let tally = node.proof().tally_of(numbers.clone());
        let first_bad =
            self.bad_buds.get(self.bad_buds.partition_point(|&bud| bud < numbers.start));
        (tally.buds > 0).then(|| match first_bad {
            _ if tally.faulty == 0 => self.with_invariant(),
            Some(bud) if numbers.contains(bud) => CycleState::Bad,
            _ => self.of_the_rest(),
        })
    }

    /// The state of the cycle of `bud`.
    pub(crate) fn of_bud(&self, bud: Node<'_>) -> CycleState {
        if bud.is_faulty() {
            self.through(bud).unwrap_or(CycleState::Undecided)
        } else {
            self.with_invariant()
        }
    }

    /// The worst state of the cycles through `node`.
    pub(crate) fn through(&self, node: Node<'_>) -> Option<CycleState> {
        match self.bad_path(node) {
            Some(_) => Some(CycleState::Bad),
            None if node.is_on_faulty_cycle() => Some(self.of_the_rest()),
            None => node.is_on_cycle().then_some(self.with_invariant()),
        }
    }

    fn with_invariant(&self) -> CycleState {
        if self.is_withheld { CycleState::Undecided } else { CycleState::Invariant }
    }

    fn of_the_rest(&self) -> CycleState {
        if self.rest_is_sound { CycleState::Pending } else { CycleState::Undecided }
    }

    /// What the whole proof amounts to, with its mark. Nothing, if only open goals are in the way.
    pub(crate) fn summary(&self, proof: &Proof) -> Option<(CycleState, String)> {
        let tally = proof.tally();
        let cycles = match (tally.faulty, tally.buds) {
            (1, 1) => "1 cycle has".to_owned(),
            (1, buds) => format!("1 of {buds} cycles has"),
            (faulty, buds) if faulty == buds => format!("{faulty} cycles have"),
            (faulty, buds) => format!("{faulty} of {buds} cycles have"),
        };
        let own = self.above(proof.root());
        let lemmas = proof.rests_on().into_iter().rev().filter_map(|lemma| flaw(lemma));
        // An unfinished lemma must be named even if the proof's own cycles are undecided too.
        let is_worse = |(state, _): &(CycleState, String)| match state {
            CycleState::Pending => Some(*state) > own && tally.open == 0,
            _ => own != Some(CycleState::Bad),
        };
        if let Some((state, words)) = lemmas.max_by_key(|(state, _)| *state).filter(is_worse) {
            return Some((state, format!("{} {words}", state.mark())));
        }
        let (state, words) = match (own, tally.open) {
            (None | Some(CycleState::Invariant), 0) => {
                (CycleState::Invariant, "reset proof".to_owned())
            }
            (None | Some(CycleState::Invariant), _) => return None,
            (Some(state @ CycleState::Bad), _) => {
                (state, "not a proof: a path has no good trace".to_owned())
            }
            (Some(state @ CycleState::Undecided), _) => {
                (state, format!("undecided: {cycles} no invariant"))
            }
            (Some(state), 0) => (state, format!("cyclic proof: {cycles} no invariant yet")),
            (Some(state), _) => (state, format!("{cycles} no invariant yet")),
        };
        Some((state, format!("{} {words}", state.mark())))
    }

    /// Why the cycle of `bud` is in its state, in sentences. `faults` are those of the bud.
    pub(crate) fn reasons(&self, bud: Node<'_>, faults: &[Fault]) -> Vec<String> {
        if let Some(chips @ [.., last]) = bud.invariant() {
            let chips = Chip::write_run(chips.iter().copied());
            return vec![format!(
                "Invariant {chips}: every control on the cycle begins with {chips}, and {last} is reset on it."
            )];
        }
        let faults =
            faults.iter().filter(|fault| self.of_bud(bud).minds(fault)).map(Fault::to_string);
        let prospect = match (self.bad_path(bud), self.of_the_rest()) {
            (Some(lasso), _) => return [no_reset_helps(lasso)].into_iter().chain(faults).collect(),
            (None, CycleState::Pending) if self.paths.is_empty() => "The trace condition holds.",
            (None, CycleState::Pending) => {
                "Without the cycles that are on a bad path, the trace condition holds."
            }
            (None, _) => "Whether Resets can supply an invariant is undecided.",
        };
        faults.chain([prospect.to_owned()]).collect()
    }
}

/// What keeps a lemma's own steps from being a reset proof, in the words of a proof that rests on it.
fn flaw(lemma: &Lemma) -> Option<(CycleState, String)> {
    let (name, tally) = (lemma.name(), lemma.proof().tally());
    Some(match lemma.known_verdict() {
        Some(Verdict::NotAProof(_)) => {
            (CycleState::Bad, format!("not a proof: lemma {name} has a bad path"))
        }
        _ if tally.open > 0 => {
            (CycleState::Undecided, format!("rests on the unfinished lemma {name}"))
        }
        _ if tally.faulty == 0 => return None,
        Some(_) => (CycleState::Pending, format!("cyclic proof: lemma {name} lacks an invariant")),
        None => (CycleState::Undecided, format!("undecided: lemma {name} lacks an invariant")),
    })
}

fn without_edges_from(graph: &TraceGraph, buds: &[usize]) -> Result<TraceGraph, Refusal> {
    let nodes = 0..graph.node_count();
    let values = nodes.clone().map(|node| graph.value_count(node));
    let mut rest = TraceGraph::new(graph.algebra().clone(), values.collect())?;
    for node in nodes.filter(|node| buds.binary_search(node).is_err()) {
        graph
            .edges(node)
            .iter()
            .try_for_each(|edge| rest.add_edge(node, edge.to, edge.map.clone()))?;
    }
    Ok(rest)
}

/// A bad path of a proof, as a sentence.
pub(crate) fn no_reset_helps(lasso: &Lasso) -> String {
    format!("No Reset can help: {}.", route(lasso, |(node, _)| node.to_string()))
}

/// A bad path as a clause, with `name` for each of its steps.
pub(crate) fn route(lasso: &Lasso, name: impl Fn(&(usize, usize)) -> String) -> String {
    let path = |steps: &[(usize, usize)]| {
        let names =
            |steps: &[(usize, usize)]| steps.iter().map(&name).collect::<Vec<_>>().join(" ");
        match steps.len() {
            0..=12 => names(steps),
            length => format!("{} … {}", names(&steps[..8]), names(&steps[length - 3..])),
        }
    };
    let stem = if lasso.stem.is_empty() {
        String::new()
    } else {
        format!("goes {} and then ", path(&lasso.stem))
    };
    format!("the path that {stem}repeats {} for ever has no good trace", path(&lasso.cycle))
}

/// The node at which a cycle without an invariant goes wrong.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Culprit {
    pub(crate) node: usize,
    /// The chip that was the cycle's best hope.
    pub(crate) chip: Option<Chip>,
    /// What is wrong there, in a few words. They follow the chip's name.
    pub(crate) words: String,
}

impl Culprit {
    /// Where `fault`, which is one of those of `bud`, lies.
    pub(crate) fn of(bud: Node<'_>, fault: &Fault) -> Self {
        let (here, companion) = (bud.number(), bud.companion().map_or(0, Node::number));
        let (node, chip, words) = match fault {
            Fault::NoChip => (companion, None, "no chip here".to_owned()),
            Fault::Leaves { chip, node } => (*node, Some(*chip), "is gone".to_owned()),
            Fault::NeverCovered(chips) => {
                (here, chips.last().copied(), "is never covered".to_owned())
            }
            Fault::NeverResettable(chip) => (here, Some(*chip), "cannot be reset".to_owned()),
            Fault::NotReset { chip, node } => (*node, Some(*chip), "is not reset".to_owned()),
            Fault::BoardsDiffer(squares, _) => (
                here,
                None,
                format!("the board differs on {}", text::count(squares.len(), "square")),
            ),
            Fault::NamesDiffer(ours, theirs) => {
                let stranger = theirs.iter().zip(ours).find(|(own, other)| own != other);
                let words = stranger.map_or("the names differ".to_owned(), |(_, other)| {
                    format!("should be {other}")
                });
                (here, stranger.map(|(own, _)| *own), words)
            }
            Fault::Uncovered { chip, .. } => (here, Some(*chip), "is not covered".to_owned()),
            Fault::BornLate { chip, node } => (*node, Some(*chip), "is born too late".to_owned()),
            Fault::Unfollowed(_) => (companion, None, "no chip progresses".to_owned()),
            Fault::CopiesDiffer => (here, None, "the copies differ".to_owned()),
        };
        Self { node, chip, words }
    }
}
