//! Modes: the screens, menus and panels that the editor stacks.
//!
//! A key goes to the top mode's table of actions, then to its [`Mode::typed`], then to the panel's
//! table and last to that of the keys that work everywhere. Long work is never done in a mode's
//! methods: it is a job, and [`Context::task_for`] brings the result back to the mode.

use std::any::Any;
use std::time::Duration;

use ratatui::layout::Rect;

use super::action::{Action, Reply};
pub(crate) use super::context::Activity;
use super::context::{Context, Erased, Layer, Request};
use super::jobs::JobKind;
use super::keymap::Table;
use crate::base::Budget;
use crate::calculus::Usage;
use crate::tui::widgets::canvas::Canvas;
pub(crate) use crate::tui::widgets::key::{Pointer, Typed};
use crate::tui::widgets::theme::Theme;

/// A screen, a menu or a panel.
pub(crate) trait Mode: Sized + 'static {
    /// Its heading in help, and the prefix of its actions in `keys.ron`.
    const NAME: &'static str;
    const ACTIONS: &'static [Action<Self>];
    /// Its commands, for help and completion.
    const COMMANDS: &'static [Usage] = &[];
    /// Whether it is drawn over the mode below it, and not in its place.
    const FLOATS: bool = false;

    /// Draws it in an area of any size.
    fn draw(&mut self, cx: &mut Context, canvas: &mut Canvas<'_>, area: Rect);

    /// The header, if it is not to be that of the live proof.
    fn title(&self, _cx: &Context) -> Option<String> {
        None
    }

    /// Runs a command, if it is one of its own.
    fn command(&mut self, _cx: &mut Context, _line: &str) -> Option<Reply> {
        None
    }

    /// Whether characters are text for it just now, whatever actions they are the keys of.
    fn is_typing(&self) -> bool {
        false
    }

    /// Whether a character is a key just now, although it is typing.
    fn passes(&self, _character: char) -> bool {
        false
    }

    /// Called when it has been closed on purpose, and not by the end of the process.
    fn closed(&mut self, _cx: &mut Context) {}

    /// Whether closing it would drop something that the user has written.
    fn is_unsaved(&self) -> bool {
        false
    }

    /// Called when the user has given that up.
    fn abandon(&mut self) {}

    /// For a panel: saves the work beside it. This is called after everything that happens, and
    /// before that work is closed.
    fn keep(&mut self, _cx: &mut Context, _is_leaving: bool) {}

    /// Called when the user has stopped the running task.
    fn task_stopped(&mut self) {}

    /// Takes text or a key that its table lacks, if it has a use for it.
    fn typed(&mut self, _cx: &mut Context, _typed: Typed<'_>) -> Option<Reply> {
        None
    }

    fn pointer(&mut self, _cx: &mut Context, _pointer: Pointer) -> Reply {
        Ok(())
    }

    /// How often [`Mode::tick`] is to be called while no task runs. With `None` the editor sleeps until there is input.
    fn pace(&self) -> Option<Duration> {
        None
    }

    fn tick(&mut self, _cx: &mut Context) -> Reply {
        Ok(())
    }

    /// For a panel: called after everything that happens.
    fn watch(&mut self, _cx: &mut Context, _activity: &Activity) {}

    /// For a panel that lies above the editor: the lines that it wants.
    fn height(&self, _theme: &Theme, _width: u16) -> u16 {
        8
    }
}

impl Layer {
    pub(crate) fn new<M: Mode>(mode: M) -> Self {
        Self { table: Table::of::<M>(), floats: M::FLOATS, mode: Box::new(Wrapped(mode)) }
    }
}

impl Table {
    pub(crate) fn of<M: Mode>() -> Self {
        let entries = M::ACTIONS.iter().map(|action| action.entry).collect();
        Self { name: M::NAME, entries, commands: M::COMMANDS }
    }
}

impl Context {
    pub(crate) fn open(&mut self, mode: impl Mode) {
        self.requests.push(Request::Open(Layer::new(mode)));
    }

    /// Keeps `panel` beside whatever else is shown.
    pub(crate) fn attach(&mut self, panel: impl Mode) {
        self.requests.push(Request::Attach(Layer::new(panel)));
    }

    /// Runs `work` as the task, and gives its result to the topmost mode of the type `M`, if there
    /// still is one. While another task runs it refuses, as [`Context::wait`] does.
    pub(crate) fn task_for<M: Mode, T: Send + 'static>(
        &mut self,
        label: &str,
        work: impl FnOnce(&Budget) -> T + Send + 'static,
        finish: impl FnOnce(&mut M, &mut Context, T) -> Reply + 'static,
    ) -> Reply {
        self.wait()?;
        self.jobs.start(JobKind::Task, label, work, |cx, result| {
            cx.request(Request::WithModes(Box::new(|stack, cx| {
                let mode =
                    stack.iter_mut().rev().find_map(|layer| layer.mode.as_any().downcast_mut());
                mode.map_or(Ok(()), |mode| finish(mode, cx, result))
            })))
        })
    }
}

struct Wrapped<M>(M);

/// Writes the methods of [`Erased`] that only pass a call on to the mode.
macro_rules! erased {
    ($(fn $name:ident(&$($mut:ident)? $(, $arg:ident: $type:ty)*) $(-> $result:ty)?;)*) => {
        impl<M: Mode> Erased for Wrapped<M> {
            fn as_any(&mut self) -> &mut dyn Any {
                &mut self.0
            }
            fn allows(&self, cx: &Context, action: usize) -> Reply {
                M::ACTIONS.get(action).map_or(Ok(()), |action| (action.when)(&self.0, cx))
            }
            fn act(&mut self, cx: &mut Context, action: usize) -> Reply {
                // What is impossible now may be possible when the running task has ended.
                self.allows(cx, action).or_else(|refusal| cx.wait().and(Err(refusal)))?;
                M::ACTIONS.get(action).map_or(Ok(()), |action| (action.run)(&mut self.0, cx))
            }
            $(fn $name(&$($mut)? self $(, $arg: $type)*) $(-> $result)? {
                self.0.$name($($arg),*)
            })*
        }
    };
}

erased! {
    fn draw(&mut, cx: &mut Context, canvas: &mut Canvas<'_>, area: Rect);
    fn title(&, cx: &Context) -> Option<String>;
    fn command(&mut, cx: &mut Context, line: &str) -> Option<Reply>;
    fn is_typing(&) -> bool;
    fn passes(&, character: char) -> bool;
    fn closed(&mut, cx: &mut Context);
    fn is_unsaved(&) -> bool;
    fn abandon(&mut);
    fn keep(&mut, cx: &mut Context, is_leaving: bool);
    fn task_stopped(&mut);
    fn typed(&mut, cx: &mut Context, typed: Typed<'_>) -> Option<Reply>;
    fn pointer(&mut, cx: &mut Context, pointer: Pointer) -> Reply;
    fn pace(&) -> Option<Duration>;
    fn tick(&mut, cx: &mut Context) -> Reply;
    fn watch(&mut, cx: &mut Context, activity: &Activity);
    fn height(&, theme: &Theme, width: u16) -> u16;
}
