//! The systems that a session can name, and how each is set up for a goal.

use std::any::TypeId;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::custom::{self, Description};
use super::definitions::{Defined, Definer, Namer};
use super::{Rulebook, arithmetic, goedel, graph, mu};
use crate::base::{Refusal, text};
use crate::board::ResetRule;
use crate::calculus::{Calculus, ResetSystem};
use crate::proof::{Boards, Logic, System};
use crate::syntax::Grammar;
use crate::tactics::prover::{Decide, Prover};
use crate::tactics::{Evaluate, Evaluator};
use crate::trace::{Algebra, NamedGraph, NodeNames, TraceGraph};

/// What is to be proved.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Goal {
    /// A sequent, as it was typed.
    Text(String),
    /// The first node of a trace graph.
    Graph(Arc<NamedGraph>),
}

impl Goal {
    /// The sequent as it was typed, unless this is a graph.
    pub fn text(&self) -> Option<&str> {
        match self {
            Self::Text(text) => Some(text),
            Self::Graph(_) => None,
        }
    }

    /// The graph, if this is one.
    pub fn graph(&self) -> Option<&Arc<NamedGraph>> {
        match self {
            Self::Text(_) => None,
            Self::Graph(graph) => Some(graph),
        }
    }
}

/// All that is needed to begin a proof.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Setup {
    /// The name of a system in the [`Catalogue`].
    pub system: String,
    /// What is to be proved.
    pub goal: Goal,
    /// Which reset transition to use.
    pub reset: ResetRule,
}

impl Setup {
    /// A typed goal, with the standard Reset.
    pub fn new(system: &str, goal: &str) -> Self {
        Self {
            system: system.to_owned(),
            goal: Goal::Text(goal.trim().to_owned()),
            reset: ResetRule::Standard,
        }
    }

    /// The first node of `graph`, with the standard Reset.
    pub fn graph(graph: impl Into<Arc<NamedGraph>>) -> Self {
        Self {
            system: graph::LISTING.name.to_owned(),
            goal: Goal::Graph(graph.into()),
            reset: ResetRule::Standard,
        }
    }

    /// Whether the two differ at most in a typed goal, so that a lemma of one is a lemma of the other.
    pub(crate) fn shares_lemmas_with(&self, other: &Self) -> bool {
        let has_same_rules = match (&self.goal, &other.goal) {
            (Goal::Text(_), Goal::Text(_)) => true,
            (own, other) => own == other,
        };
        has_same_rules
            && self.system.eq_ignore_ascii_case(&other.system)
            && self.reset == other.reset
    }
}

/// How a system presents itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Listing {
    /// Its name on the command line and in sessions, in lower case.
    pub name: &'static str,
    /// Systems with the same `logic` have the same goals and plain rules, so proofs translate.
    pub logic: &'static str,
    /// The system that its proofs strip to: itself, if it is R(R).
    pub plain: &'static str,
    /// What it is, in a line.
    pub about: &'static str,
    /// A goal to try.
    pub example: &'static str,
}

impl System {
    /// What every report on its proofs has to say, if Safra does not vouch for its rules.
    pub(crate) fn caveat(&self) -> Option<String> {
        custom::caveat(self.name())
    }
}

impl Listing {
    /// As [`System::caveat`].
    pub(crate) fn caveat(&self) -> Option<String> {
        custom::caveat(self.name)
    }

    /// Whether its goals are trace graphs, and not typed.
    pub(crate) fn takes_graph(&self) -> bool {
        self.logic == graph::LISTING.logic
    }

    /// Some goal of it: its example, or a graph of one node.
    pub(crate) fn sample(&self) -> Result<Setup, Refusal> {
        if !self.takes_graph() {
            return Ok(Setup::new(self.name, self.example));
        }
        let names = vec![NodeNames { name: "v".to_owned(), values: Vec::new() }];
        NamedGraph::new(TraceGraph::new(Algebra::boolean(), vec![0])?, names).map(Setup::graph)
    }
}

/// The grammar with a session's definitions, if it has any.
pub(super) type Language<'a> = Option<&'a Arc<Grammar>>;

type Opener = Arc<dyn Fn(&Setup, Language<'_>) -> Result<System, Refusal> + Send + Sync>;

/// Grammars and rulebooks are made when they are first needed.
type GrammarOf = fn() -> &'static Grammar;
type RulebookOf = Arc<dyn Fn() -> Result<Rulebook, Refusal> + Send + Sync>;

#[derive(Clone)]
struct Entry {
    listing: Listing,
    /// The type of its calculus.
    calculus: TypeId,
    open: Opener,
}

/// The systems that sessions can name. Add a calculus to it, and every command and view works on it.
#[derive(Clone, Default)]
pub struct Catalogue {
    entries: Vec<Entry>,
    /// By the name of the logic.
    grammars: Vec<(&'static str, GrammarOf)>,
    provers: FxHashMap<TypeId, fn(&Logic) -> Option<Prover>>,
    evaluators: FxHashMap<TypeId, Evaluator>,
    /// A calculus from a user's file, with its name as a system.
    pub(super) carried: Option<(&'static str, Arc<Description>)>,
    /// By the name of the logic.
    rulebooks: FxHashMap<&'static str, RulebookOf>,
    /// These two are by the name of the logic as well.
    pub(super) definers: FxHashMap<&'static str, Definer>,
    pub(super) namers: FxHashMap<&'static str, Namer>,
    pub(super) defined: Option<Defined>,
}

impl Catalogue {
    /// The systems of the paper, and those of the files in `calculi/`.
    pub fn standard() -> Self {
        let mut catalogue = Self::default();
        mu::register(&mut catalogue);
        catalogue.push::<graph::Graph>(graph::LISTING, |setup, _| {
            let missing = || Refusal::new("the system `graph` needs a trace graph as its goal");
            let named = setup.goal.graph().ok_or_else(missing)?;
            with_boards(graph::LISTING, graph::Graph::new(named.clone()), setup)
        });
        arithmetic::register(&mut catalogue);
        goedel::register(&mut catalogue);
        custom::register(&mut catalogue);
        catalogue.add_rulebook(graph::LISTING.logic, || Ok(graph::rulebook()));
        catalogue
    }

    /// Adds R(R) for the calculus that `read` sets up from a typed goal.
    pub fn add<C: Calculus>(
        &mut self,
        listing: Listing,
        read: impl Fn(&str) -> Result<C, Refusal> + Send + Sync + 'static,
    ) {
        self.add_in_language(listing, move |goal, _| read(goal));
    }

    /// As [`Catalogue::add`], for a logic that takes definitions.
    pub(super) fn add_in_language<C: Calculus>(
        &mut self,
        listing: Listing,
        read: impl Fn(&str, Language<'_>) -> Result<C, Refusal> + Send + Sync + 'static,
    ) {
        self.push::<C>(listing, move |setup, language| {
            with_boards(listing, read(typed(setup)?, language)?, setup)
        });
    }

    /// Adds a reset system with annotations of its own, which `annotate` makes for the calculus.
    pub fn add_concrete<C: Calculus, S: ResetSystem + 'static>(
        &mut self,
        listing: Listing,
        read: impl Fn(&str) -> Result<C, Refusal> + Send + Sync + 'static,
        annotate: impl Fn(Arc<C>, Logic) -> S + Send + Sync + 'static,
    ) {
        self.add_concrete_in_language(listing, move |goal, _| read(goal), annotate);
    }

    /// As [`Catalogue::add_concrete`], for a logic that takes definitions.
    pub(super) fn add_concrete_in_language<C: Calculus, S: ResetSystem + 'static>(
        &mut self,
        listing: Listing,
        read: impl Fn(&str, Language<'_>) -> Result<C, Refusal> + Send + Sync + 'static,
        annotate: impl Fn(Arc<C>, Logic) -> S + Send + Sync + 'static,
    ) {
        self.push::<C>(listing, move |setup, language| {
            if setup.reset != ResetRule::Standard {
                let Listing { name, plain, .. } = listing;
                return Err(Refusal::new(format!(
                    "`{name}` has a Reset of its own; the variant reset needs `{plain}`"
                )));
            }
            let calculus = Arc::new(read(typed(setup)?, language)?);
            let logic = Logic::new(calculus.clone())?;
            Ok(System::new(listing.name, logic.clone(), annotate(calculus, logic)))
        });
    }

    /// Gives every system of the calculus `C` its prover.
    pub fn add_prover<C: Decide>(&mut self) {
        self.provers.insert(TypeId::of::<C>(), Prover::of::<C>);
    }

    /// Lets the proofs of the calculus `C` be run, in any of its systems.
    pub fn add_evaluator<C: Evaluate>(&mut self) {
        self.evaluators.insert(TypeId::of::<C>(), C::evaluate);
    }

    /// The prover of a system that this catalogue opened, if it has one.
    pub fn prover(&self, system: &System) -> Option<Prover> {
        self.provers.values().find_map(|prover| prover(system.logic()))
    }

    /// The systems that have a prover.
    pub(crate) fn with_provers(&self) -> impl Iterator<Item = Listing> + Clone + '_ {
        let entries = self.entries.iter().filter(|it| self.provers.contains_key(&it.calculus));
        entries.map(|entry| entry.listing)
    }

    /// The refusal for a system that has none.
    pub(crate) fn no_prover(&self, name: &str) -> Refusal {
        let others = text::list(self.with_provers().map(|listing| listing.name));
        Refusal::new(format!("`{name}` has no prover; those that have one are {others}"))
    }

    /// What runs the proofs of the system of that name.
    pub(crate) fn evaluator(&self, name: &str) -> Result<Evaluator, Refusal> {
        let of = |entry: &Entry| self.evaluators.get(&entry.calculus).copied();
        self.entry(name).ok().and_then(of).ok_or_else(|| {
            let others = self.entries.iter().filter(|entry| of(entry).is_some());
            let others = text::list(others.map(|entry| format!("`{}`", entry.listing.name)));
            Refusal::new(format!(
                "only proofs in {others} are programs, and this one is in `{name}`"
            ))
        })
    }

    /// States the rules of the logic of that name, for `safra rules`.
    pub fn add_rulebook(
        &mut self,
        logic: &'static str,
        book: impl Fn() -> Result<Rulebook, Refusal> + Send + Sync + 'static,
    ) {
        self.rulebooks.insert(logic, Arc::new(book));
    }

    /// The rules of a system's logic. It is empty if the logic has not stated them.
    pub(crate) fn rulebook(&self, system: &str) -> Result<Rulebook, Refusal> {
        self.rulebooks
            .get(self.listing(system)?.logic)
            .map_or(Ok(Rulebook::default()), |book| book())
    }

    pub(super) fn remove(&mut self, name: &str) {
        self.entries.retain(|old| old.listing.name != name);
    }

    fn push<C: Calculus>(
        &mut self,
        listing: Listing,
        open: impl Fn(&Setup, Language<'_>) -> Result<System, Refusal> + Send + Sync + 'static,
    ) {
        self.remove(listing.name);
        self.entries.push(Entry { listing, calculus: TypeId::of::<C>(), open: Arc::new(open) });
    }

    /// Names the grammar of a logic, by which the text in a file of version 1 is respelt.
    pub(super) fn add_grammar(&mut self, logic: &'static str, grammar: fn() -> &'static Grammar) {
        self.grammars.push((logic, grammar));
    }

    pub(crate) fn grammar(&self, system: &str) -> Option<&'static Grammar> {
        let logic = self.listing(system).ok()?.logic;
        self.grammars.iter().find(|entry| entry.0 == logic).map(|entry| entry.1())
    }

    /// Every system.
    pub fn listings(&self) -> impl Iterator<Item = Listing> + Clone + '_ {
        self.entries.iter().map(|entry| entry.listing)
    }

    /// The system of that name, in any letter case.
    pub fn listing(&self, name: &str) -> Result<Listing, Refusal> {
        self.entry(name).map(|entry| entry.listing)
    }

    /// Sets a system up for a goal. An offset in the refusal is a byte of the goal's text.
    pub fn open(&self, setup: &Setup) -> Result<System, Refusal> {
        let entry = self.entry(&setup.system)?;
        let defined = self.defined.as_ref().filter(|defined| defined.logic == entry.listing.logic);
        (entry.open)(setup, defined.map(|defined| &defined.grammar))
    }

    /// Sets the system of `setup` up for a lemma. In a trace graph, `goal` is the name of a node.
    pub(crate) fn open_lemma(&self, setup: &Setup, goal: &str) -> Result<System, Refusal> {
        match &setup.goal {
            Goal::Graph(named) => {
                with_boards(graph::LISTING, graph::Graph::at(named.clone(), goal)?, setup)
            }
            Goal::Text(_) => {
                self.open(&Setup { goal: Goal::Text(goal.to_owned()), ..setup.clone() })
            }
        }
    }

    fn entry(&self, name: &str) -> Result<&Entry, Refusal> {
        self.entries
            .iter()
            .find(|entry| entry.listing.name.eq_ignore_ascii_case(name.trim()))
            .ok_or_else(|| {
                let hint = text::suggestion(name, self.listings().map(|listing| listing.name));
                Refusal::new(format!("there is no system `{name}`{hint}"))
            })
    }
}

fn typed(setup: &Setup) -> Result<&str, Refusal> {
    setup.goal.text().ok_or_else(|| {
        let system = &setup.system;
        Refusal::new(format!("a trace graph is a goal of the system `graph`, not of `{system}`"))
    })
}

fn with_boards(
    listing: Listing,
    calculus: impl Calculus,
    setup: &Setup,
) -> Result<System, Refusal> {
    let logic = Logic::new(Arc::new(calculus))?;
    Ok(System::new(listing.name, logic.clone(), Boards::new(logic, setup.reset)))
}
