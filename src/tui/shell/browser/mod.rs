//! The editor in a web page: the functions that `web/page/` calls.
//!
//! A page without special headers has no threads. So the page runs a job by copying this module's
//! memory to a worker, which calls [`work`]. Meanwhile the editor goes on taking input. When the
//! worker is done its memory is copied back, and that input is given again.

mod memory;
mod paint;
mod tab;

use std::cell::RefCell;
use std::path::Path;

use serde::Serialize;
use wasm_bindgen::prelude::wasm_bindgen;

use self::tab::Tab;
use crate::base::host::SystemTime;
use crate::base::host::store::{self, Content};
use crate::base::limits;
use crate::session::files;

thread_local! {
    static TAB: RefCell<Option<Tab>> = const { RefCell::new(None) };
}

#[wasm_bindgen(js_namespace = host)]
extern "C" {
    /// Says why the module is about to trap.
    fn panicked(message: &str);
}

fn with_tab<T>(run: impl FnOnce(&mut Tab) -> Option<T>) -> Option<T> {
    TAB.with_borrow_mut(|tab| run(tab.as_mut()?))
}

fn json(value: &impl Serialize) -> String {
    serde_json::to_string(value).unwrap_or_default()
}

/// Shows the start screen. The files must have been given to [`load`].
#[wasm_bindgen]
pub fn start(seed: f64) {
    std::panic::set_hook(Box::new(|info| panicked(&info.to_string())));
    fastrand::seed(seed as u64);
    TAB.set(Tab::new().ok());
}

/// Takes a [`tab::Message`] in JSON.
#[wasm_bindgen]
pub fn receive(message: &str) {
    with_tab(|tab| serde_json::from_str(message).ok().map(|message| tab.receive(message)));
}

/// The [`tab::Frame`] in JSON.
#[wasm_bindgen]
pub fn draw() -> String {
    json(&with_tab(|tab| Some(tab.draw())))
}

/// Puts a file into the store, or without bytes takes it out.
#[wasm_bindgen]
pub fn load(path: &str, bytes: Option<Vec<u8>>, modified: f64, holder: &str) {
    let holder = serde_json::from_value(holder.into()).unwrap_or_default();
    let modified = SystemTime(modified as u64);
    store::load(Path::new(path), bytes.map(|bytes| Content { bytes, modified, holder }));
}

/// The bytes of a file.
#[wasm_bindgen]
pub fn read(path: &str) -> Option<Vec<u8>> {
    store::content(Path::new(path)).map(|content| content.bytes)
}

/// The [`store::Changes`] since the last call, in JSON.
#[wasm_bindgen]
pub fn changes() -> String {
    json(&store::take_changes())
}

/// The most bytes that a file may have.
#[wasm_bindgen]
pub fn file_limit() -> usize {
    limits::FILE_BYTES
}

/// The open proof as a file would hold it.
#[wasm_bindgen]
pub fn session() -> Option<String> {
    with_tab(|tab| files::session_text(&tab.app.cx.doc.as_ref()?.session).ok())
}

/// Runs the job that the last frame named, to its end.
#[wasm_bindgen]
pub fn work() {
    let job = with_tab(|tab| tab.app.cx.jobs.most_urgent()?.spawned.0.take());
    if let Some(job) = job {
        job();
    }
}
