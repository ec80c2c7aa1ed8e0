//! Jobs: all work that may take longer than a frame is done beside the editor, under a budget.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, mpsc};
use std::time::Duration;

use crate::base::host::{self, Instant};
use crate::base::{Budget, Refusal};

/// Called on a job's thread when it has ended, with the number to give to [`Jobs::end`].
pub(crate) type Notify = Arc<dyn Fn(u64) + Send + Sync>;
/// What is left to do with the editor's state `C` when a job has ended.
type Finish<C> = Box<dyn FnOnce(&mut C) -> Result<(), Refusal>>;

/// What a job is for. There is one job of each kind at most, and the earlier kinds are more urgent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum JobKind {
    /// Something that the user asked for and waits for.
    Task,
    /// Reading a long text that is being typed.
    Reading,
    /// Deciding the trace condition.
    Verdict,
    /// Looking for false goals.
    Refutation,
}

pub(crate) struct Job {
    pub(crate) id: u64,
    kind: JobKind,
    pub(crate) label: String,
    pub(crate) budget: Budget,
    started: Instant,
    #[cfg_attr(not(browser), expect(dead_code, reason = "a thread runs by itself"))]
    pub(crate) spawned: host::Spawned,
}

impl Job {
    pub(crate) fn age(&self) -> Duration {
        self.started.elapsed()
    }
}

/// The jobs that are running.
pub(crate) struct Jobs<C> {
    notify: Notify,
    running: Vec<(Job, Finish<C>)>,
    started: u64,
}

impl<C> Jobs<C> {
    pub(crate) fn new(notify: Notify) -> Self {
        Self { notify, running: Vec::new(), started: 0 }
    }

    /// Runs `work` in place of any other job of its kind, and then `finish` on its result.
    pub(crate) fn start<T: Send + 'static>(
        &mut self,
        kind: JobKind,
        label: &str,
        work: impl FnOnce(&Budget) -> T + Send + 'static,
        finish: impl FnOnce(&mut C, T) -> Result<(), Refusal> + 'static,
    ) -> Result<(), Refusal> {
        self.stop(kind);
        self.started += 1;
        let (id, notify, budget) = (self.started, self.notify.clone(), Budget::default());
        let shared = budget.clone();
        let (sender, receiver) = mpsc::channel();
        let run = move || {
            // If nobody listens, the job has been stopped.
            if sender.send(catch_unwind(AssertUnwindSafe(|| work(&shared)))).is_ok() {
                notify(id);
            }
        };
        let spawned = host::spawn_job(run)
            .map_err(|error| Refusal::limit(format!("cannot start a thread: {error}")))?;
        let finish = move |state: &mut C| match receiver.try_recv() {
            Ok(Ok(result)) => finish(state, result),
            _ => Err(Refusal::new("this failed through a bug in Safra; the proof is unchanged")),
        };
        let job = Job { id, kind, label: label.into(), budget, started: Instant::now(), spawned };
        self.running.push((job, Box::new(finish)));
        Ok(())
    }

    /// Cancels a job and forgets it at once; its thread ends when it next looks at its budget.
    pub(crate) fn stop(&mut self, kind: JobKind) {
        self.running
            .extract_if(.., |(job, _)| job.kind == kind)
            .for_each(|(job, _)| job.budget.cancel());
    }

    pub(crate) fn stop_all(&mut self) {
        self.running.drain(..).for_each(|(job, _)| job.budget.cancel());
    }

    pub(crate) fn get(&self, kind: JobKind) -> Option<&Job> {
        self.running.iter().map(|(job, _)| job).find(|job| job.kind == kind)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.running.is_empty()
    }

    /// Takes an ended job off the list, and gives its kind and what is left to do, unless it had been stopped.
    pub(crate) fn end(&mut self, id: u64) -> Option<(JobKind, Finish<C>)> {
        self.running
            .extract_if(.., |(job, _)| job.id == id)
            .next()
            .map(|(job, finish)| (job.kind, finish))
    }
}

/// A browser runs one job at a time, in a worker that may die.
#[cfg(browser)]
impl<C> Jobs<C> {
    pub(crate) fn most_urgent(&mut self) -> Option<&mut Job> {
        self.running.iter_mut().map(|(job, _)| job).min_by_key(|job| job.kind)
    }

    /// Ends the most urgent job with a refusal in place of its result.
    pub(crate) fn fail(&mut self, why: Refusal) {
        if let Some((job, finish)) = self.running.iter_mut().min_by_key(|(job, _)| job.kind) {
            *finish = Box::new(|_| Err(why));
            (self.notify)(job.id);
        }
    }
}

impl<C> Drop for Jobs<C> {
    fn drop(&mut self) {
        self.stop_all();
    }
}
