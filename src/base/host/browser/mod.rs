//! The seam as a web page provides it. All state lies in the module's memory, so that the page can
//! copy the editor to a worker.

mod clock;
pub(crate) mod fs;
pub(crate) mod store;

use std::io;
use std::path::PathBuf;

pub(crate) use clock::{Instant, SystemTime};
use wasm_bindgen::prelude::wasm_bindgen;

use super::Service;

#[wasm_bindgen(js_namespace = host)]
extern "C" {
    /// Passes on how far a job has come.
    pub(crate) fn report(units: usize);
}

/// A job that waits for the shell to run it.
pub(crate) struct Spawned(pub(crate) Option<Box<dyn FnOnce() + Send>>);

pub(crate) fn spawn_job(work: impl FnOnce() + Send + 'static) -> io::Result<Spawned> {
    Ok(Spawned(Some(Box::new(work))))
}

pub(crate) fn drop_later(value: impl Send + 'static) {
    drop(value);
}

/// A service that works at once, since its files are in memory.
pub(crate) struct Background<S: Service>(S);

impl<S: Service> Background<S> {
    pub(crate) fn start(service: S) -> io::Result<Self> {
        Ok(Self(service))
    }

    pub(crate) fn send(&mut self, order: S::Order) {
        self.0.serve(vec![order]);
    }
}

impl<S: Service> Drop for Background<S> {
    fn drop(&mut self) {
        self.0.end();
    }
}

pub(crate) fn variable(_name: &str) -> Option<String> {
    None
}

pub(crate) fn home_folder() -> Option<PathBuf> {
    Some(store::HOME.into())
}

/// With the user's own files, so that `settings.ron` and `keys.ron` can be given like any other.
pub(crate) fn config_folder() -> Option<PathBuf> {
    home_folder()
}

pub(crate) fn state_folder() -> Option<PathBuf> {
    Some(store::STATE.into())
}
