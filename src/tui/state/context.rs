//! What all modes share, and how they ask for things.

use std::any::Any;
use std::sync::Arc;
use std::time::Duration;

use ratatui::layout::Rect;

use super::animation::Animation;
use super::document::Document;
use super::history::History;
use super::jobs::{JobKind, Jobs, Notify};
use super::keymap::{Keymap, Table};
use super::settings::{Environment, Settings};
use super::teaching::Teaching;
use crate::base::Refusal;
use crate::calculus::Usage;
use crate::systems::Catalogue;
use crate::tui::widgets::canvas::Canvas;
use crate::tui::widgets::key::{Key, Pointer, Typed};
use crate::tui::widgets::theme::{Role, Theme};

/// How an action ended. A refusal is shown to the user as the reason why not.
pub(crate) type Reply = Result<(), Refusal>;

/// Something to be done with the stack of modes.
type OnModes = Box<dyn FnOnce(&mut [Layer], &mut Context) -> Reply>;

/// A change that is made once the mode that asked for it has returned.
pub(crate) enum Request {
    Open(Layer),
    Close,
    /// Closes all that lies over the editor, since it was about a proof that has changed.
    Return,
    Attach(Layer),
    Edit(Box<Document>),
    Home,
    Quit,
    /// Quits without asking about anything.
    ForceQuit,
    Command(String),
    /// Opens the command line with this text typed.
    Prompt(String),
    WithModes(OnModes),
    Help,
    Terminal(TerminalRequest),
}

/// Something that only the real terminal can do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TerminalRequest {
    Suspend,
    Redraw,
}

/// What all modes share.
pub(crate) struct Context {
    pub(crate) catalogue: Arc<Catalogue>,
    pub(crate) theme: Arc<Theme>,
    pub(crate) jobs: Jobs<Self>,
    pub(crate) environment: Environment,
    pub(crate) settings: Settings,
    pub(crate) doc: Option<Document>,
    pub(crate) message: Option<(String, Role)>,
    pub(crate) requests: Vec<Request>,
    /// What goes ahead once the proof has been saved under the name that is being asked for.
    pub(crate) after_saving: Vec<Request>,
    pub(crate) teach: Teaching,
    pub(crate) animation: Animation,
    /// The file for the first new proof.
    pub(crate) new_file: Option<std::path::PathBuf>,
    pub(crate) history: History,
    /// The commands that could be typed when the command line was opened.
    pub(crate) commands: Vec<Usage>,
    /// Whether a lesson's solution is being played, whose keys came from a file.
    pub(crate) is_rehearsal: bool,
    /// Set when input has to wait for the running task.
    pub(crate) is_waiting: bool,
}

fn no_proof() -> Refusal {
    Refusal::new("no proof is open; type a goal on the start screen, or use `:open FILE`")
}

impl Context {
    pub(crate) fn new(
        catalogue: Arc<Catalogue>,
        environment: Environment,
        keys: Keymap,
        notify: Notify,
    ) -> Self {
        let (settings, theme, complaints) = Settings::load(&environment, keys);
        Self {
            catalogue,
            theme: Arc::new(theme),
            jobs: Jobs::new(notify),
            teach: Teaching::new(&environment),
            history: History::load(&environment),
            environment,
            settings,
            doc: None,
            message: (!complaints.is_empty()).then(|| (complaints.join("\n"), Role::Bad)),
            requests: Vec::new(),
            after_saving: Vec::new(),
            animation: Animation::default(),
            new_file: None,
            commands: Vec::new(),
            is_rehearsal: false,
            is_waiting: false,
        }
    }

    /// The live proof.
    pub(crate) fn doc(&self) -> Result<&Document, Refusal> {
        self.doc.as_ref().ok_or_else(no_proof)
    }

    pub(crate) fn doc_mut(&mut self) -> Result<&mut Document, Refusal> {
        self.doc.as_mut().ok_or_else(no_proof)
    }

    /// To be called before anything is changed: while a task runs it refuses, and the input that
    /// led here is given again when the task has ended.
    pub(crate) fn wait(&mut self) -> Reply {
        self.is_waiting = self.is_busy();
        if self.is_waiting {
            Err(Refusal::new("this has to wait for the work in hand"))
        } else {
            Ok(())
        }
    }

    /// To be called before a file is written. Checking a lesson must not change the user's files.
    pub(crate) fn require_disk(&self) -> Reply {
        if self.is_rehearsal {
            Err(Refusal::new("a lesson's solution may not write files"))
        } else {
            Ok(())
        }
    }

    /// Whether a task is running, after which the proof may be another.
    pub(crate) fn is_busy(&self) -> bool {
        self.jobs.get(JobKind::Task).is_some()
    }

    pub(crate) fn request(&mut self, request: Request) -> Reply {
        self.requests.push(request);
        Ok(())
    }

    /// Closes the top mode.
    pub(crate) fn close(&mut self) {
        self.requests.push(Request::Close);
    }

    /// Makes `work` the live proof. If the present one is unsaved, the user is asked first, and
    /// whatever is requested after this waits for the answer too.
    pub(crate) fn edit(&mut self, doc: Document) {
        self.requests.push(Request::Edit(Box::new(doc)));
    }

    /// Goes to the start screen, asking first as [`Context::edit`] does.
    pub(crate) fn home(&mut self) {
        self.requests.push(Request::Home);
    }

    /// Runs a command as if it had been typed.
    pub(crate) fn run(&mut self, line: impl Into<String>) {
        self.requests.push(Request::Command(line.into()));
    }

    /// Plays the last few transitions on the screen, unless the user has turned that off.
    pub(crate) fn animate(&mut self, transitions: usize) {
        self.animation = Animation::of(if self.settings.animation { transitions } else { 0 });
    }

    /// Shows a message until the next key.
    pub(crate) fn say(&mut self, text: impl Into<String>) {
        self.message = Some((text.into(), Role::Text)).filter(|(text, _)| !text.is_empty());
    }

    /// Shows why something was not done.
    pub(crate) fn complain(&mut self, refusal: &Refusal) {
        self.message = Some((refusal.message().to_owned(), Role::Bad));
    }

    /// Opens the command line with `text` typed.
    pub(crate) fn prompt(&mut self, text: &str) {
        self.requests.push(Request::Prompt(text.to_owned()));
    }

    /// The first key of an action of a mode, as the user has bound it.
    pub(crate) fn key(&self, mode: &str, action: &str) -> String {
        let key = self.settings.keys.first(mode, action);
        key.map_or_else(|| format!(":{action}"), |key| key.to_string())
    }
}

/// The action that closes a mode.
pub(crate) fn close<M>(_: &mut M, cx: &mut Context) -> Reply {
    cx.close();
    Ok(())
}

/// Something that has just happened, for a panel to watch.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Activity {
    /// The mode that it happened in.
    pub(crate) mode: &'static str,
    /// The action's name, or `command`, `pointer` or `job`.
    pub(crate) action: &'static str,
    /// A command as it was typed.
    pub(crate) line: String,
}

/// An open mode, whatever its type.
pub(crate) struct Layer {
    pub(crate) table: Table,
    pub(crate) floats: bool,
    pub(crate) mode: Box<dyn Erased>,
}

impl Layer {
    /// Whether `key` is text for it, whatever action it is the key of.
    pub(crate) fn types(&self, key: Key) -> bool {
        key.character().is_some_and(|c| self.mode.is_typing() && !self.mode.passes(c))
    }
}

/// The trait `Mode` in a form that can be boxed. Its methods are described there.
pub(crate) trait Erased {
    fn as_any(&mut self) -> &mut dyn Any;
    /// Whether the action at this place in the table is possible now.
    fn allows(&self, cx: &Context, action: usize) -> Reply;
    fn act(&mut self, cx: &mut Context, action: usize) -> Reply;
    fn task_stopped(&mut self);
    fn draw(&mut self, cx: &mut Context, canvas: &mut Canvas<'_>, area: Rect);
    fn title(&self, cx: &Context) -> Option<String>;
    fn command(&mut self, cx: &mut Context, line: &str) -> Option<Reply>;
    fn is_typing(&self) -> bool;
    fn passes(&self, character: char) -> bool;
    fn closed(&mut self, cx: &mut Context);
    fn is_unsaved(&self) -> bool;
    fn abandon(&mut self);
    fn keep(&mut self, cx: &mut Context, is_leaving: bool);
    fn typed(&mut self, cx: &mut Context, typed: Typed<'_>) -> Option<Reply>;
    fn pointer(&mut self, cx: &mut Context, pointer: Pointer) -> Reply;
    fn pace(&self) -> Option<Duration>;
    fn tick(&mut self, cx: &mut Context) -> Reply;
    fn watch(&mut self, cx: &mut Context, activity: &Activity);
    fn height(&self, theme: &Theme, width: u16) -> u16;
}
