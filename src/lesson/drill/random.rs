//! Random boards, cycles and graphs. They are made by real transitions, so each could arise in a proof.
//!
//! Only `u8` is drawn from the generator, which gives the same on every machine.

use std::sync::Arc;

use fastrand::Rng;

use crate::base::Refusal;
use crate::edit::{Change, Edit};
use crate::explain::Sandbox;
use crate::session::{Session, Step};
use crate::systems::{Catalogue, Setup};
use crate::trace::{Algebra, Element, NamedGraph, NodeNames, Trace, TraceGraph, TraceMap};

const VALUES: [&str; 3] = ["x", "y", "z"];
const NODES: [&str; 2] = ["f", "g"];

/// A source of exercises of one level, from 0 to [`Random::HARDEST`].
pub(super) struct Random {
    rng: Rng,
    pub(super) level: usize,
}

impl Random {
    pub(super) const HARDEST: usize = 3;

    pub(super) fn new(seed: u64, level: usize) -> Self {
        Self { rng: Rng::with_seed(seed), level: level.min(Self::HARDEST) }
    }

    /// A number from 0 up to but not including `count`, which is small.
    pub(super) fn below(&mut self, count: usize) -> usize {
        self.rng.u8(..count.clamp(1, 255) as u8).into()
    }

    pub(super) fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    fn algebra(&mut self) -> Algebra {
        if self.level == Self::HARDEST && self.one_in(2) {
            Algebra::failure()
        } else {
            Algebra::boolean()
        }
    }

    /// Easy maps keep the rows apart. In harder ones traces cross, split, meet and end.
    fn map(&mut self, algebra: &Algebra, values: usize) -> TraceMap {
        let mut traces = Vec::new();
        let turn = if self.level == 0 { 0 } else { self.below(values) };
        for from in 0..values {
            let goes_on = self.level == 0 || !self.one_in(5);
            let other = (self.level > 0 && self.one_in(3)).then(|| self.below(values));
            let mut targets =
                Vec::from_iter(goes_on.then_some((from + turn) % values).into_iter().chain(other));
            targets.dedup();
            for to in targets {
                let fails = algebra.size() > 2 && self.one_in(6);
                let element = if fails { Element(2) } else { Element(self.below(2) as u8) };
                traces.push(Trace::new(from, element, to));
            }
        }
        traces.into_iter().collect()
    }

    /// A board after a few rules, with the trace map of the next.
    pub(super) fn board(&mut self) -> Result<Sandbox, Refusal> {
        let (algebra, rows) = (self.algebra(), &VALUES[..2 + usize::from(self.level > 1)]);
        let set_up = [format!("algebra {}", algebra.kind()), format!("rows {}", rows.join(" "))];
        let mut sandbox = Sandbox::of(set_up.iter().map(String::as_str))?;
        let map = |random: &mut Self| {
            let written = |it: &Trace| {
                format!(
                    "{} {} {}",
                    rows[it.from as usize],
                    algebra.name(it.element),
                    rows[it.to as usize]
                )
            };
            let traces =
                Vec::from_iter(random.map(&algebra, rows.len()).traces().iter().map(written));
            format!("map {}", traces.join(", "))
        };
        for _ in 0..2 + self.level + self.below(2) {
            let thin = (self.level < Self::HARDEST || self.one_in(2)).then_some("thin");
            // A transition that would change nothing is refused, and may be left out.
            for command in [&*map(self), "pop", "move", "cover"].into_iter().chain(thin) {
                drop(sandbox.run(command));
            }
        }
        sandbox.run(&map(self))?;
        Sandbox::of(sandbox.script().iter().map(String::as_str))
    }

    /// A graph whose nodes lie on a ring, with `more` further edges.
    pub(super) fn graph(
        &mut self,
        nodes: usize,
        values: usize,
        more: usize,
    ) -> Result<Setup, Refusal> {
        let algebra = self.algebra();
        let mut graph = TraceGraph::new(algebra.clone(), vec![values; nodes])?;
        for edge in 0..nodes + more {
            let ends = if edge < nodes {
                (edge, (edge + 1) % nodes)
            } else {
                (self.below(nodes), self.below(nodes))
            };
            graph.add_edge(ends.0, ends.1, self.map(&algebra, values))?;
        }
        let values: Vec<String> = VALUES[..values].iter().map(|&name| name.to_owned()).collect();
        let names = NODES[..nodes]
            .iter()
            .map(|&name| NodeNames { name: name.to_owned(), values: values.clone() });
        Ok(Setup::graph(NamedGraph::new(graph, names.collect())?))
    }

    /// A plain cyclic preproof, with more cycles at higher levels.
    pub(super) fn preproof(&mut self, catalogue: &Arc<Catalogue>) -> Result<Session, Refusal> {
        let (nodes, values, more) = [(1, 2, 0), (1, 2, 1), (2, 2, 1), (2, 3, 2)][self.level];
        let mut session = Session::new(catalogue.clone(), self.graph(nodes, values, more)?)?;
        session.run_all(["explore"])?;
        Ok(session)
    }

    /// One branch with its bookkeeping, whose last node is a bud of some ancestor with its sequent.
    pub(super) fn cycle(&mut self, catalogue: &Arc<Catalogue>) -> Result<Session, Refusal> {
        let (nodes, values) = [(1, 1), (1, 2), (1, 2), (2, 2)][self.level];
        let mut session = Session::new(catalogue.clone(), self.graph(nodes, values, 0)?)?;
        for _ in 0..nodes * (2 + self.below(2)) + usize::from(self.level == 2) {
            let reset = (!self.one_in(6)).then(|| "reset".to_owned());
            for command in ["pop", "step", "thin"].map(str::to_owned).into_iter().chain(reset) {
                let goal = session.proof().node(session.proof().len() - 1)?;
                let youngest = goal.proof().system().resettable(goal.annotated()).pop();
                let line = youngest
                    .filter(|_| command == "reset")
                    .map_or(command, |chip| format!("reset {chip}"));
                drop(session.run_all([&*line]));
            }
        }
        let bud = session.proof().node(session.proof().len() - 1)?;
        let fitting = Vec::from_iter(bud.ancestors().filter(|&it| bud.check_companion(it).is_ok()));
        let equal = fitting.iter().find(|it| it.annotated() == bud.annotated());
        let other = fitting.get(self.below(fitting.len()));
        let companion = equal.or(other).ok_or_else(|| Refusal::new("no ancestor fits"))?.number();
        let link = Edit { node: bud.number(), change: Change::Link(companion) };
        session.perform(&Step::of(None, [link]))?;
        Ok(session)
    }
}
