//! A [`Calculus`] with its type erased, so that one kernel and one editor serve every logic.

use std::any::Any;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use super::{Calculus, Inference, Move, Offer, Rule, Shown, Usage, Value};
use crate::base::{Refusal, limits};
use crate::trace::Algebra;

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
pub struct Logic(Arc<Shared<dyn Erased>>);

type Inferences = FxHashMap<Sequent, Vec<Arc<Inference<Sequent>>>>;

struct Shared<E: ?Sized> {
    goal: Sequent,
    inferences: Mutex<Inferences>,
    bytes: AtomicUsize,
    erased: E,
}

impl Logic {
    /// Wraps a calculus. Its goal must be within the limit on trace values.
    pub fn new<C: Calculus>(calculus: Arc<C>) -> Result<Self, Refusal> {
        let erased = Typed { calculus, sequents: Mutex::default() };
        let goal = erased.store(erased.calculus.goal())?;
        Ok(Self(Arc::new(Shared {
            goal,
            inferences: Mutex::default(),
            bytes: AtomicUsize::new(0),
            erased,
        })))
    }

    /// The calculus itself, if it is a `C`.
    pub fn calculus<C: Calculus>(&self) -> Option<&C> {
        self.0.erased.calculus().downcast_ref()
    }

    /// The sequent to be proved.
    pub fn goal(&self) -> Sequent {
        self.0.goal.clone()
    }

    /// See [`Calculus::apply`].
    pub fn apply(&self, sequent: &Sequent, rule: &str) -> Result<Arc<Inference<Sequent>>, Refusal> {
        let known = |rule: &str| {
            lock(&self.0.inferences).get(sequent)?.iter().find(|known| known.rule == rule).cloned()
        };
        if let Some(inference) = known(rule) {
            return Ok(inference);
        }
        let inference = Arc::new(self.0.erased.apply(sequent, rule)?);
        if let Some(inference) = known(&inference.rule) {
            return Ok(inference);
        }
        // Remembering it would hide, until the file is loaded, a spelling that does not read back.
        if inference.rule != rule
            && self.0.erased.apply(sequent, &inference.rule).as_ref() != Ok(&*inference)
        {
            return Err(Rule::unreadable(&inference.rule));
        }
        let bytes = inference.premises.iter().map(|(_, map)| 120 + size_of_val(map.traces()));
        self.0.bytes.fetch_add(200 + bytes.sum::<usize>(), Ordering::Relaxed);
        lock(&self.0.inferences).entry(sequent.clone()).or_default().push(inference.clone());
        Ok(inference)
    }

    /// Roughly the memory that remembered inferences hold.
    pub(super) fn bytes(&self) -> usize {
        self.0.bytes.load(Ordering::Relaxed)
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

struct Typed<C: Calculus> {
    calculus: Arc<C>,
    sequents: Mutex<FxHashMap<C::Sequent, Sequent>>,
}

impl<C: Calculus> Typed<C> {
    fn store(&self, sequent: C::Sequent) -> Result<Sequent, Refusal> {
        let mut sequents = lock(&self.sequents);
        if let Some(stored) = sequents.get(&sequent) {
            return Ok(stored.clone());
        }
        let values = self.calculus.value_count(&sequent);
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

    fn infer(&self, sequent: &Sequent, rule: &str) -> Result<Inference<Sequent>, Refusal> {
        let Inference { rule, name, principal, premises } =
            self.calculus.apply(sequent.get()?, rule)?;
        Rule::check_spelling(&rule)?;
        let store = |(premise, map): (C::Sequent, crate::trace::TraceMap)| {
            let premise = self.store(premise)?;
            if map.fits(sequent.value_count(), self.calculus.algebra(), premise.value_count()) {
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

/// Declares each question once: on [`Logic`], on the erased trait, and as the calculus answers it.
macro_rules! questions {
    ($c:ident; $(fn $name:ident($($arg:ident: $type:ty),*) -> $answer:ty = $body:expr;)*) => {
        trait Erased: Send + Sync {
            fn calculus(&self) -> &dyn Any;
            fn apply(&self, sequent: &Sequent, rule: &str) -> Result<Inference<Sequent>, Refusal>;
            $(fn $name(&self, $($arg: $type),*) -> $answer;)*
        }

        impl<C: Calculus> Erased for Typed<C> {
            fn calculus(&self) -> &dyn Any {
                &*self.calculus
            }
            fn apply(&self, sequent: &Sequent, rule: &str) -> Result<Inference<Sequent>, Refusal> {
                self.infer(sequent, rule)
            }
            $(fn $name(&self, $($arg: $type),*) -> $answer {
                let $c = &self.calculus;
                $body
            })*
        }

        impl Logic {
            $(#[doc = concat!("See [`Calculus::", stringify!($name), "`].")]
            pub fn $name(&self, $($arg: $type),*) -> $answer {
                self.0.erased.$name($($arg),*)
            })*
        }
    };
}

questions! { c;
    fn algebra() -> &Algebra = c.algebra();
    fn manual() -> Vec<Usage> = c.manual();
    fn legend() -> Vec<(String, String)> = c.legend();
    fn warnings() -> Vec<String> = c.warnings();
    fn values(sequent: &Sequent) -> Vec<Value> =
        sequent.get().map(|s| c.values(s)).unwrap_or_default();
    fn offers(sequent: &Sequent) -> Vec<Offer> =
        sequent.get().map(|s| c.offers(s)).unwrap_or_default();
    fn show(sequent: &Sequent) -> Shown = sequent.get().map(|s| c.show(s)).unwrap_or_default();
    fn write(sequent: &Sequent) -> Result<String, Refusal> = c.write(sequent.get()?);
    fn write_item(sequent: &Sequent, item: usize) -> Result<Option<String>, Refusal> =
        c.write_item(sequent.get()?, item);
    fn show_item(written: &str) -> Option<String> = c.show_item(written);
    fn bridges(from: &Sequent, to: &Sequent) -> Vec<Vec<String>> =
        from.get().and_then(|from| Ok(c.bridges(from, to.get()?))).unwrap_or_default();
    fn tactic(sequent: &Sequent, command: &str) -> Option<Result<Vec<Move>, Refusal>> =
        c.tactic(sequent.get().ok()?, command);
    fn use_lemma(sequent: &Sequent, lemma: &str, arguments: &str) -> Result<Vec<Move>, Refusal> =
        c.use_lemma(sequent.get()?, lemma, arguments);
}
