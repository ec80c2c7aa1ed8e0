//! The plain rules of a logic, with its type erased so that one kernel serves every logic.

use std::any::Any;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use super::{Lemma, Lemmas, Rule};
use crate::base::{Refusal, limits};
use crate::trace::{Algebra, TraceMap};

/// All that the kernel asks of a logic, and trusts: the first methods of `Calculus`.
pub(crate) trait Rules: Send + Sync + 'static {
    type Sequent: Clone + Eq + Hash + Send + Sync + 'static;

    fn algebra(&self) -> &Algebra;
    fn goal(&self) -> Self::Sequent;
    fn values(&self, sequent: &Self::Sequent) -> Vec<Value>;
    fn value_count(&self, sequent: &Self::Sequent) -> usize;
    fn apply(
        &self,
        sequent: &Self::Sequent,
        rule: &str,
    ) -> Result<Inference<Self::Sequent>, Refusal>;
    fn is_goal_of(&self, sequent: &Self::Sequent, other: &Self) -> bool;
}

/// A trace value of a sequent.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Value {
    /// The label of its row.
    pub name: String,
    /// The items of the sequent that it lives in, counted from 0.
    pub items: Vec<usize>,
}

/// A rule applied to a conclusion.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Inference<S> {
    /// The rule in the one spelling that sessions store. Applying it gives this inference again.
    pub rule: String,
    /// The rule's name in print, such as `ν` or `→L`.
    pub name: &'static str,
    /// The items of the conclusion that the rule acts on, counted from 0.
    pub principal: Vec<usize>,
    /// Each premise, with the trace map that leads to it.
    pub premises: Vec<(S, TraceMap)>,
}

/// A plain sequent of some [`Logic`]. Each is stored once, so copying and comparing are free.
#[derive(Clone)]
pub struct Sequent(Arc<Stored<dyn Any + Send + Sync>>);

struct Stored<S: ?Sized> {
    values: usize,
    sequent: S,
}

impl Sequent {
    /// How many trace values it has.
    pub fn value_count(&self) -> usize {
        self.0.values
    }

    /// The calculus's own sequent, if it is of type `S`.
    pub fn get<S: 'static>(&self) -> Result<&S, Refusal> {
        self.0
            .sequent
            .downcast_ref()
            .ok_or_else(|| Refusal::new("this sequent belongs to another logic"))
    }
}

impl PartialEq for Sequent {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Sequent {}

impl Hash for Sequent {
    fn hash<H: Hasher>(&self, state: &mut H) {
        Arc::as_ptr(&self.0).cast::<()>().hash(state);
    }
}

impl fmt::Debug for Sequent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Sequent({:p})", Arc::as_ptr(&self.0))
    }
}

/// A calculus of any type. It remembers its inferences, which unfolding repeats many times.
#[derive(Clone)]
pub struct Logic {
    shared: Arc<Shared<dyn Erased>>,
    pub(super) lemmas: Lemmas,
}

type Inferences = FxHashMap<Sequent, Vec<Arc<Inference<Sequent>>>>;

struct Shared<E: ?Sized> {
    goal: Sequent,
    inferences: Mutex<Inferences>,
    bytes: AtomicUsize,
    attachment: Box<dyn Any + Send + Sync>,
    erased: E,
}

impl Logic {
    /// The kernel keeps `attachment` for the layers that draw and advise, and never looks into it.
    pub(crate) fn with_rules<R: Rules>(
        rules: Arc<R>,
        attachment: Box<dyn Any + Send + Sync>,
    ) -> Result<Self, Refusal> {
        let erased = Typed { rules, sequents: Mutex::default() };
        let goal = erased.store(erased.rules.goal())?;
        let (inferences, bytes) = Default::default();
        let shared = Arc::new(Shared { goal, inferences, bytes, attachment, erased });
        Ok(Self { shared, lemmas: Lemmas::default() })
    }

    pub(crate) fn attachment(&self) -> &dyn Any {
        &*self.shared.attachment
    }

    /// The algebra of the trace interpretation.
    pub fn algebra(&self) -> &Algebra {
        self.shared.erased.algebra()
    }

    /// The trace values of a sequent: the rows of its board.
    pub fn values(&self, sequent: &Sequent) -> Vec<Value> {
        self.shared.erased.values(sequent)
    }

    /// The sequent to be proved.
    pub fn goal(&self) -> Sequent {
        self.shared.goal.clone()
    }

    /// The same rules, with an axiom for each of these lemmas and for no other.
    pub(crate) fn with_lemmas(&self, lemmas: Lemmas) -> Self {
        Self { shared: self.shared.clone(), lemmas }
    }

    /// Whether `sequent` is the goal of `other`, which must be the same calculus.
    pub(crate) fn is_goal_of(&self, sequent: &Sequent, other: &Self) -> bool {
        self.shared.erased.is_goal_of(sequent, &other.shared.erased)
    }

    /// Applies `rule` backwards, or says which of its conditions fails. `use NAME` cites a lemma.
    pub fn apply(&self, sequent: &Sequent, rule: &str) -> Result<Arc<Inference<Sequent>>, Refusal> {
        if let Some(name) = Lemma::name_in(rule) {
            return self.cite(sequent, self.lemma(name)?);
        }
        let known = |rule: &str| {
            lock(&self.shared.inferences)
                .get(sequent)?
                .iter()
                .find(|known| known.rule == rule)
                .cloned()
        };
        if let Some(inference) = known(rule) {
            return Ok(inference);
        }
        let inference = Arc::new(self.shared.erased.apply(sequent, rule)?);
        if let Some(inference) = known(&inference.rule) {
            return Ok(inference);
        }
        // Sessions store `inference.rule`, so that spelling must give the same inference.
        if inference.rule != rule
            && self.shared.erased.apply(sequent, &inference.rule).as_ref() != Ok(&*inference)
        {
            return Err(Rule::unreadable(&inference.rule));
        }
        let bytes = inference.premises.iter().map(|(_, map)| 120 + size_of_val(map.traces()));
        self.shared.bytes.fetch_add(200 + bytes.sum::<usize>(), Ordering::Relaxed);
        lock(&self.shared.inferences).entry(sequent.clone()).or_default().push(inference.clone());
        Ok(inference)
    }

    /// Roughly the memory that remembered inferences hold.
    pub(super) fn bytes(&self) -> usize {
        self.shared.bytes.load(Ordering::Relaxed)
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

trait Erased: Any + Send + Sync {
    fn is_goal_of(&self, sequent: &Sequent, other: &dyn Any) -> bool;
    fn algebra(&self) -> &Algebra;
    fn values(&self, sequent: &Sequent) -> Vec<Value>;
    fn apply(&self, sequent: &Sequent, rule: &str) -> Result<Inference<Sequent>, Refusal>;
}

/// A logic's rules, and the one stored copy of each of its sequents.
struct Typed<R: Rules> {
    rules: Arc<R>,
    sequents: Mutex<FxHashMap<R::Sequent, Sequent>>,
}

impl<R: Rules> Typed<R> {
    fn store(&self, sequent: R::Sequent) -> Result<Sequent, Refusal> {
        let mut sequents = lock(&self.sequents);
        if let Some(stored) = sequents.get(&sequent) {
            return Ok(stored.clone());
        }
        let values = self.rules.value_count(&sequent);
        if values > limits::VALUES {
            let limit = limits::VALUES;
            return Err(Refusal::limit(format!(
                "a sequent would have {values} trace values, and the limit is {limit}"
            )));
        }
        let stored = Sequent(Arc::new(Stored { values, sequent: sequent.clone() }));
        sequents.insert(sequent, stored.clone());
        Ok(stored)
    }
}

impl<R: Rules> Erased for Typed<R> {
    fn is_goal_of(&self, sequent: &Sequent, other: &dyn Any) -> bool {
        let pair = sequent.get().ok().zip(other.downcast_ref::<Self>());
        pair.is_some_and(|(sequent, other)| self.rules.is_goal_of(sequent, &other.rules))
    }

    fn algebra(&self) -> &Algebra {
        self.rules.algebra()
    }

    fn values(&self, sequent: &Sequent) -> Vec<Value> {
        sequent.get().map(|sequent| self.rules.values(sequent)).unwrap_or_default()
    }

    fn apply(&self, sequent: &Sequent, rule: &str) -> Result<Inference<Sequent>, Refusal> {
        let Inference { rule, name, principal, premises } =
            self.rules.apply(sequent.get()?, rule)?;
        let store = |(premise, map): (R::Sequent, TraceMap)| {
            let premise = self.store(premise)?;
            if map.fits(sequent.value_count(), self.rules.algebra(), premise.value_count()) {
                Ok((premise, map))
            } else {
                Err(Refusal::new(format!(
                    "the calculus gave `{rule}` a trace map that does not fit its sequents"
                )))
            }
        };
        let premises = premises.into_iter().map(store).collect::<Result<_, Refusal>>()?;
        Ok(Inference { rule, name, principal, premises })
    }
}
