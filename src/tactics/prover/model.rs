//! Finite Kripke models, how they are written, and how they are made smaller.

use std::collections::BTreeMap;
use std::fmt::{self, Write};
use std::hash::Hash;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use serde::{Serialize, Serializer};

use super::CounterModel;
use crate::base::{Refusal, text};

/// How many states and arcs the search for bisimilar states may visit.
const REFINEMENTS: usize = 2_000_000;

/// A state of a [`Model`].
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub struct State {
    /// The propositions that hold here. All others are false.
    #[serde(rename = "true")]
    pub holding: Vec<String>,
    /// The states that it sees by □ and ◇. [`Model::successors`] has those of named actions.
    pub next: Vec<usize>,
}

/// A finite Kripke model, in which formulas are read at state 0. It displays as a line for each state.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Model {
    states: Vec<State>,
    /// For each state, its successors by named actions.
    by: Vec<Successors>,
}

type Successors = BTreeMap<String, Vec<usize>>;

impl Model {
    /// A model has at least one state, and every successor is one of them.
    pub fn new(states: Vec<State>) -> Result<Self, Refusal> {
        let highest = states.iter().flat_map(|state| &state.next).max().map_or(0, |&next| next);
        if highest >= states.len() {
            return Err(Refusal::new(format!("the model needs a state {highest}")));
        }
        Ok(Self { by: vec![Successors::new(); states.len()], states })
    }

    /// The model of `points`, with the `name` of each action that has one.
    pub(crate) fn of<'a, A>(
        points: Vec<Point<A>>,
        name: impl Fn(A) -> Option<&'a str>,
    ) -> Result<Self, Refusal> {
        let split = |Point { holding, next: arcs }| {
            let (mut next, mut by) = (Vec::new(), Successors::new());
            for (action, to) in arcs {
                match name(action) {
                    Some(name) => by.entry(name.to_owned()).or_default().push(to),
                    None => next.push(to),
                }
            }
            (State { holding, next }, by)
        };
        let (states, by) = points.into_iter().map(split).unzip();
        Ok(Self { by, ..Self::new(states)? })
    }

    /// The states that the named `action` leads to from `state`.
    pub fn successors(&self, state: usize, action: &str) -> &[usize] {
        self.by.get(state).and_then(|by| by.get(action)).map_or(&[], Vec::as_slice)
    }

    /// Its states.
    pub fn states(&self) -> &[State] {
        &self.states
    }

    /// The model as a Graphviz graph. State 0 has a double border.
    pub fn dot(&self) -> String {
        let mut dot =
            String::from("digraph model {\n  rankdir=LR;\n  node [shape=box, style=rounded];\n");
        for (number, state) in self.states.iter().enumerate() {
            let holding = quoted(&state.holding.join(", "));
            let line = if holding.is_empty() { "" } else { "\\n" };
            let border = if number == 0 { ", peripheries=2" } else { "" };
            _ = writeln!(dot, "  s{number} [label=\"{number}{line}{holding}\"{border}];");
            state.next.iter().for_each(|next| _ = writeln!(dot, "  s{number} -> s{next};"));
            for (action, targets) in &self.by[number] {
                for next in targets {
                    _ = writeln!(dot, "  s{number} -> s{next} [label=\"{}\"];", quoted(action));
                }
            }
        }
        dot + "}\n"
    }
}

impl CounterModel for Model {
    fn place(&self) -> Option<String> {
        Some("state 0".to_owned())
    }

    fn json(&self) -> serde_json::Value {
        serde_json::to_value(self).unwrap_or_default()
    }

    fn graphviz(&self) -> Option<String> {
        Some(self.dot())
    }
}

impl Serialize for Model {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Written<'a> {
            #[serde(flatten)]
            state: &'a State,
            #[serde(skip_serializing_if = "Successors::is_empty")]
            by: &'a Successors,
        }
        let states = self.states.iter().zip(&self.by).map(|(state, by)| Written { state, by });
        serializer.collect_map([("states", Vec::from_iter(states))])
    }
}

impl fmt::Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (number, State { holding, next }) in self.states.iter().enumerate() {
            f.write_str(if number == 0 { "" } else { "\n" })?;
            match holding.len() {
                0 => write!(f, "state {number}: nothing holds")?,
                1 => write!(f, "state {number}: {} holds", text::list(holding))?,
                _ => write!(f, "state {number}: {} hold", text::list(holding))?,
            }
            match next.len() {
                0 if self.by[number].is_empty() => f.write_str("; no successor")?,
                0 => {}
                _ => write!(f, "; sees {}", text::list(next))?,
            }
            for (action, targets) in &self.by[number] {
                write!(f, "; {action} leads to {}", text::list(targets))?;
            }
        }
        Ok(())
    }
}

/// Text as it stands between quotes in a Graphviz graph.
pub(super) fn quoted(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"")
}

/// A state of a model that is being made. Each arc has an action.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Point<A> {
    pub(crate) holding: Vec<String>,
    pub(crate) next: Vec<(A, usize)>,
}

/// The states that `root` leads to, numbered afresh from 0.
pub(crate) fn reachable<A: Copy + Ord + Hash>(
    root: usize,
    state: impl Fn(usize) -> Point<A>,
) -> Vec<Point<A>> {
    let mut met = IndexSet::<usize, FxBuildHasher>::from_iter([root]);
    let mut states = Vec::new();
    while let Some(&old) = met.get_index(states.len()) {
        let mut state = state(old);
        state.next.iter_mut().for_each(|(_, next)| *next = met.insert_full(*next).0);
        state.next.sort_unstable();
        state.next.dedup();
        states.push(state);
    }
    states
}

/// The model in which each arc to a state leads to its `stand_in` instead.
pub(crate) fn redirect<A: Copy + Ord + Hash>(
    states: &[Point<A>],
    stand_in: impl Fn(usize) -> usize,
) -> Vec<Point<A>> {
    reachable(stand_in(0), |old| Point {
        holding: states[old].holding.clone(),
        next: states[old].next.iter().map(|&(action, next)| (action, stand_in(next))).collect(),
    })
}

pub(crate) fn merge_bisimilar<A: Copy + Ord + Hash>(states: Vec<Point<A>>) -> Vec<Point<A>> {
    let size: usize = states.iter().map(|state| 1 + state.next.len()).sum();
    let mut labels = IndexSet::<&[String], FxBuildHasher>::default();
    let mut class: Vec<usize> =
        states.iter().map(|state| labels.insert_full(&state.holding).0).collect();
    let mut count = labels.len();
    for _ in 0..(REFINEMENTS / size).max(2) {
        let mut signatures = IndexSet::<(usize, Vec<(A, usize)>), FxBuildHasher>::default();
        let refine = |(state, &own): (&Point<A>, &usize)| {
            let mut seen: Vec<_> =
                state.next.iter().map(|&(action, next)| (action, class[next])).collect();
            seen.sort_unstable();
            seen.dedup();
            signatures.insert_full((own, seen)).0
        };
        class = states.iter().zip(&class).map(refine).collect();
        if std::mem::replace(&mut count, signatures.len()) == count {
            let mut first = vec![0; count];
            (0..states.len()).rev().for_each(|state| first[class[state]] = state);
            return redirect(&states, |state| first[class[state]]);
        }
    }
    states
}
