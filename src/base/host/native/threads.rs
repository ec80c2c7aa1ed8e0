//! Work that is done on other threads.

use std::io;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use super::super::Service;

/// The name of the threads that run jobs.
const JOB: &str = "safra-job";
const JOB_STACK_BYTES: usize = 16 << 20;
/// How long a frame waits for its order to be carried out. A large one is finished behind its back.
const PATIENCE: Duration = Duration::from_millis(2);
/// After this long without an order, a service counts as idle.
const IDLE: Duration = Duration::from_millis(300);

/// A job that has been started. Its thread needs nothing more from the editor.
pub(crate) struct Spawned;

/// Starts `work` and returns at once.
pub(crate) fn spawn_job(work: impl FnOnce() + Send + 'static) -> io::Result<Spawned> {
    thread::Builder::new().name(JOB.into()).stack_size(JOB_STACK_BYTES).spawn(work).map(|_| Spawned)
}

/// Passes on how far a job has come. A thread shares its budget with the editor, so there is no need.
pub(crate) fn report(_units: usize) {}

/// Whether the caller is inside a job.
pub(crate) fn is_job() -> bool {
    thread::current().name() == Some(JOB)
}

/// Frees something large without making the user wait.
pub(crate) fn drop_later(value: impl Send + 'static) {
    _ = thread::Builder::new().spawn(move || drop(value));
}

/// An order, and a channel that is closed once it has been carried out.
type Awaited<S> = (<S as Service>::Order, Sender<()>);

/// A running service. Dropping it waits until the service has ended.
pub(crate) struct Background<S: Service>(Option<(Sender<Awaited<S>>, JoinHandle<()>)>);

impl<S: Service> Background<S> {
    pub(crate) fn start(service: S) -> io::Result<Self> {
        let (sender, orders) = mpsc::channel();
        let thread = thread::Builder::new().spawn(move || run(service, &orders))?;
        Ok(Self(Some((sender, thread))))
    }

    pub(crate) fn send(&mut self, order: S::Order) {
        let (done, wait) = mpsc::channel();
        _ = self.0.as_ref().map(move |(sender, _)| sender.send((order, done)));
        _ = wait.recv_timeout(PATIENCE);
    }
}

fn run<S: Service>(mut service: S, orders: &Receiver<Awaited<S>>) {
    loop {
        let first = orders.recv_timeout(IDLE).or_else(|_| {
            service.idle();
            orders.recv()
        });
        let Ok(first) = first else { return service.end() };
        let (batch, _waiting): (_, Vec<Sender<()>>) =
            [first].into_iter().chain(orders.try_iter()).unzip();
        service.serve(batch);
    }
}

impl<S: Service> Drop for Background<S> {
    fn drop(&mut self) {
        if let Some((sender, thread)) = self.0.take() {
            drop(sender);
            _ = thread.join();
        }
    }
}
