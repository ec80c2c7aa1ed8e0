//! Unfolding a preproof until every branch closes with an invariant.

use std::borrow::Cow;
use std::sync::Arc;

use fixedbitset::FixedBitSet;
use indexmap::IndexSet;

use super::Mark;
use super::branch::{Branch, Closing, State};
use super::estimate::{Sampled, Sampler};
use super::focus::{Focus, Shape};
use super::names::{Birth, Names};
use crate::base::{Budget, Refusal};
use crate::board::{Board, Chip};
use crate::calculus::{Run, Wanted};
use crate::proof::{Annotated, Derivation, Fold, Inference, Kind, Sequent, Standings, System};
use crate::tactics::closing::Position;
use crate::tactics::preproof::join_notes;
use crate::tactics::{Plain, PlainStep, Preproof};

/// How large a proof is. Fewer logical nodes count for more than less bookkeeping.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Size {
    pub(super) logical: usize,
    pub(super) nodes: usize,
}

impl Size {
    pub(super) fn is_within(self, bound: Self) -> bool {
        self.logical <= bound.logical && self.nodes <= bound.nodes
    }
}

/// A reset proof in pre-order, whose chips have provisional names.
#[derive(Default)]
pub(super) struct Unfolding {
    pub(super) lines: Vec<Line>,
    pub(super) names: Names,
    pub(super) notes: Vec<(usize, Arc<str>)>,
    pub(super) renames: bool,
    /// Whether it was broken off at a branch that would never close.
    pub(super) is_endless: bool,
    logical: usize,
}

/// Where an unfolding begins.
pub(super) struct Start {
    /// The node of the preproof, and the one that it is a premise of.
    pub(super) node: usize,
    pub(super) parent: usize,
    pub(super) position: Position,
    /// If it continues a branch of a proof: the nodes below that could be companions, lowest first.
    pub(super) below: Option<Vec<Companion>>,
}

/// A node of a proof that an unfolding above it may link to.
pub(super) struct Companion {
    pub(super) number: usize,
    pub(super) class: usize,
    pub(super) position: Position,
}

impl Start {
    /// At the preproof's root, with these annotations and nothing below.
    pub(super) fn at_root(root: &Annotated) -> Self {
        let position = Position { at: root.clone(), depth: 0, standings: Standings::default() };
        Self { node: 0, parent: 0, position, below: None }
    }
}

pub(super) struct Line {
    pub(super) step: Entry,
    pub(super) mark: Option<Mark>,
}

pub(super) enum Entry {
    Open,
    Link(usize),
    Rule(Planned),
}

/// A rule of an [`Unfolding`].
#[derive(Clone)]
pub(super) struct Planned {
    pub(super) text: Arc<str>,
    pub(super) kind: Kind,
    pub(super) fold: Fold,
    /// The conclusion's board, which says what the chips in `text` are.
    pub(super) board: Arc<Board>,
    /// The first birth of this rule's new chips; the others follow, premise by premise.
    pub(super) births: Birth,
}

enum Task {
    /// Continue at the preproof's node `node`, a premise of `parent`.
    Visit { node: usize, parent: usize, is_copy: bool, state: State },
    /// The branch leaves the latest node of this class.
    Leave(usize),
}

struct Search<'a> {
    preproof: &'a Preproof,
    shape: &'a Shape,
    system: &'a System,
    focus: &'a Focus,
    made: Unfolding,
    tasks: Vec<Task>,
    branch: Branch<'a>,
    seen: FixedBitSet,
    next_birth: Birth,
    bytes: usize,
}

impl Unfolding {
    /// Unfolds `preproof`, and breaks off as soon as the result is larger than `bound`.
    pub(super) fn search(
        preproof: &Preproof,
        shape: &Shape,
        start: (&System, &Start),
        focus: &Focus,
        bound: Size,
        budget: &Budget,
    ) -> Result<Self, Refusal> {
        let mut search = Search::new(preproof, shape, start, focus);
        while let Some(task) = search.tasks.pop() {
            match task {
                Task::Leave(class) => search.branch.leave(class),
                Task::Visit { node, parent, is_copy, state } => {
                    search.visit(node, parent, is_copy, state)?
                }
            }
            let size = search.made.size();
            if !size.is_within(bound) || search.made.is_endless {
                break;
            }
            budget.report(size.nodes);
            budget.check_holding(search.bytes)?;
        }
        Ok(search.made)
    }

    /// Whether a sample of the branches puts the result at more than `limit` nodes.
    pub(super) fn seems_larger(
        preproof: &Preproof,
        shape: &Shape,
        start: (&System, &Start),
        focus: &Focus,
        (limit, seed): (usize, u64),
        budget: &Budget,
    ) -> Result<bool, Refusal> {
        let (mut search, mut sampler) =
            (Search::new(preproof, shape, start, focus), Sampler::new(seed));
        // For each visit among the tasks: where its parent is, and whether that one branches.
        let (mut parents, mut estimate) = (vec![(Sampled::ROOT, false)], 0.0);
        while let Some(task) = search.tasks.pop().filter(|_| estimate <= limit as f64) {
            match task {
                Task::Leave(class) => search.branch.leave(class),
                Task::Visit { node, parent, is_copy, state } => {
                    let sampled = parents.pop().and_then(|(parent, branches)| {
                        if branches && !shape.ends_soon[node] {
                            sampler.premise(parent)
                        } else {
                            Some(parent)
                        }
                    });
                    let Some(sampled) = sampled else { continue };
                    let (lines, tasks) = (search.made.lines.len(), search.tasks.len());
                    search.visit(node, parent, is_copy, state)?;
                    estimate += sampled.weight * (search.made.lines.len() - lines) as f64;
                    let premises = (search.tasks.len() - tasks).saturating_sub(1);
                    parents.extend(std::iter::repeat_n((sampled, premises > 1), premises));
                    budget.check_holding(search.bytes)?;
                    if search.made.is_endless {
                        // The whole search finds that too, and says why there is no result.
                        return Ok(false);
                    }
                }
            }
        }
        Ok(estimate > limit as f64)
    }

    pub(super) fn size(&self) -> Size {
        Size { logical: self.logical, nodes: self.lines.len() }
    }

    /// Whether the search that made it came to its end within `bound`.
    pub(super) fn is_within(&self, bound: Size) -> bool {
        !self.is_endless && self.size().is_within(bound)
    }
}

impl<'a> Search<'a> {
    fn new(
        preproof: &'a Preproof,
        shape: &'a Shape,
        (system, start): (&'a System, &Start),
        focus: &'a Focus,
    ) -> Self {
        // The chips that are there already keep their names, so each name counts as one birth.
        let below = start.below.as_deref().unwrap_or_default();
        let positions = below.iter().map(|companion| &companion.position).chain([&start.position]);
        let inherited: IndexSet<Chip> =
            positions.flat_map(|position| position.at.board.control()).copied().collect();
        let state = |position: &Position| {
            let control = position.at.board.control().iter();
            let births = control.filter_map(|chip| Some(inherited.get_index_of(chip)? as Birth));
            State { position: position.clone(), births: births.collect() }
        };
        let mut branch = Branch::new(system, preproof.nodes().len(), focus.renames);
        for Companion { number, class, position } in below {
            branch.enter(*class, None, *number, state(position));
        }
        let mut seen = FixedBitSet::with_capacity(preproof.nodes().len());
        // To continue a proof is to copy, so every node may close.
        seen.set_range(.., start.below.is_some());
        let Start { node, parent, .. } = *start;
        let names = Names::inheriting(inherited.iter().copied());
        Self {
            preproof,
            shape,
            system,
            focus,
            made: Unfolding { names, renames: focus.renames, ..Unfolding::default() },
            tasks: vec![Task::Visit {
                node,
                parent,
                is_copy: false,
                state: state(&start.position),
            }],
            branch,
            seen,
            next_birth: inherited.len() as Birth,
            bytes: 0,
        }
    }

    fn visit(
        &mut self,
        arrived: usize,
        parent: usize,
        is_copy: bool,
        state: State,
    ) -> Result<(), Refusal> {
        let node = self.preproof.resolve(arrived);
        // Copies made by unfolding can be reached before their originals, which must keep the notes.
        let is_unfolded = is_copy && self.preproof.is_tree();
        let is_first = !is_unfolded && !self.seen.put(arrived);
        let (plain, class) = (&self.preproof.nodes()[node], self.shape.class[node]);
        let fold = if self.preproof.nodes()[arrived].fold == Fold::Continues {
            Fold::Continues
        } else {
            Fold::Alone
        };
        let state = self.settle(node, parent, state, &fold)?;
        // The user's own steps all stay, so only a bud or a copy may close.
        let is_copy = arrived != node || !is_first;
        let note = self.preproof.nodes()[arrived].note.clone().filter(|_| is_first);
        let closing = is_copy.then(|| self.branch.close(class, &state, &mut self.made.names));
        if let Some(Closing { companion, steps }) = closing.flatten() {
            self.chain(state, steps, &Fold::Alone);
            self.push_logical(Entry::Link(companion), !is_first, note);
            return Ok(());
        }
        let PlainStep::Rule(inference, premises) = &plain.step else {
            self.push_logical(Entry::Open, is_copy, note);
            return Ok(());
        };
        self.made.is_endless |= self.branch.repeats_in_vain(class, node, &state);
        self.branch.enter(class, Some(node), self.made.lines.len(), state.clone());
        self.tasks.push(Task::Leave(class));
        let state = self.prepare(node, state, &fold)?;
        if let (&[next], true) = (premises.as_slice(), self.system.absorbs(inference)) {
            self.add_note(note);
            self.tasks.push(Task::Visit { node: next, parent: node, is_copy, state });
            return Ok(());
        }
        let (rule, premises, note) = match self.fused(&state, inference, premises) {
            Some((rule, next, premises)) => (
                Cow::Owned(rule),
                premises,
                join_notes(note, next.note.as_deref().filter(|_| !is_copy)),
            ),
            None => (Cow::Borrowed(inference.rule.as_str()), premises.as_slice(), note),
        };
        let derivation = self.system.apply(state.at(), &rule)?;
        let (step, states) = self.derive(&state, &derivation, plain.fold.clone());
        self.push_logical(step, is_copy, note);
        let visits = premises.iter().zip(states).map(|(&premise, state)| Task::Visit {
            node: premise,
            parent: node,
            is_copy,
            state,
        });
        self.tasks.extend(visits.rev());
        Ok(())
    }

    /// One rule for this one and the next, with that one's node and premises.
    fn fused(
        &self,
        state: &State,
        first: &Inference<Sequent>,
        premises: &[usize],
    ) -> Option<(String, &'a Plain, &'a [usize])> {
        let &[next] = premises else { return None };
        let next = &self.preproof.nodes()[next];
        let PlainStep::Rule(second, premises) = &next.step else { return None };
        Some((self.system.fuse(state.at(), first, second)?, next, premises))
    }

    fn wanted(&self, node: usize) -> Wanted<'_> {
        self.focus.masks.as_ref().map(|masks| &masks[node])
    }

    fn settle(
        &mut self,
        node: usize,
        parent: usize,
        state: State,
        fold: &Fold,
    ) -> Result<State, Refusal> {
        let mut run = Run::new(self.system, state.at().clone());
        if self.shape.ends_soon[node] {
            self.system.merge_copies(&mut run)?;
        } else if self.focus.wipes && self.shape.component[node] != self.shape.component[parent] {
            self.system.settle(&mut run, Some(&FixedBitSet::new()))?;
        } else if state.position.depth > 0 || state.at().copies.is_some() {
            self.system.settle(&mut run, self.wanted(node))?;
        }
        Ok(self.chain(state, run.into_steps(), fold))
    }

    fn prepare(&mut self, node: usize, state: State, fold: &Fold) -> Result<State, Refusal> {
        let mut run = Run::new(self.system, state.at().clone());
        if !self.shape.ends_soon[node] {
            self.system.prepare(&mut run, self.wanted(node))?;
        }
        Ok(self.chain(state, run.into_steps(), fold))
    }

    fn chain(&mut self, mut state: State, steps: Vec<Derivation>, fold: &Fold) -> State {
        for derivation in steps {
            let (step, mut states) = self.derive(&state, &derivation, fold.clone());
            self.made.lines.push(Line { step, mark: Some(Mark::Inserted) });
            state = states.pop().unwrap_or(state);
        }
        state
    }

    fn derive(
        &mut self,
        state: &State,
        derivation: &Derivation,
        fold: Fold,
    ) -> (Entry, Vec<State>) {
        let (text, kind, board) =
            (derivation.rule.clone(), derivation.kind, state.at().board.clone());
        let step = Entry::Rule(Planned { text, kind, fold, board, births: self.next_birth });
        self.bytes += 150 + state.at().board.bytes();
        let mut born = |siblings: &[Birth]| {
            self.bytes += 40 + 12 * (state.births.len() + siblings.len());
            self.next_birth += 1;
            Some(self.made.names.birth(state.births.iter().chain(siblings).copied()))
        };
        (
            step,
            derivation
                .premises
                .iter()
                .filter_map(|premise| state.after(kind, &premise.annotated, &mut born))
                .collect(),
        )
    }

    fn push_logical(&mut self, step: Entry, is_copy: bool, note: Option<Arc<str>>) {
        self.add_note(note);
        self.made.lines.push(Line { step, mark: is_copy.then_some(Mark::Copied) });
        self.made.logical += 1;
    }

    /// Puts a note on the next line.
    fn add_note(&mut self, note: Option<Arc<str>>) {
        let line = self.made.lines.len();
        let earlier = self.made.notes.pop_if(|(other, _)| *other == line).map(|(_, note)| note);
        self.made.notes.extend(join_notes(earlier, note.as_deref()).map(|note| (line, note)));
    }
}
