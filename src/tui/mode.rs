//! Modes: the screens, menus and panels that the editor stacks.

use std::time::Duration;

use ratatui::layout::{Position, Rect};

use super::action::{Action, Reply, Table};
use super::canvas::Canvas;
use super::desk::Desk;
use super::key::Key;
use super::theme::Theme;
use crate::proof::Usage;

/// What the mouse did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pointer {
    Click(Position),
    /// Down if positive.
    Wheel(Position, isize),
}

/// Input that is no action's key.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Typed<'a> {
    Key(Key),
    Paste(&'a str),
}

/// Something that has just happened, for a panel to watch.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Deed {
    /// The mode that it happened in.
    pub(crate) context: &'static str,
    /// The action's name, or `command`, `pointer` or `job`.
    pub(crate) action: &'static str,
    /// A command as it was typed.
    pub(crate) line: String,
}

/// A screen, a menu or a panel.
pub(crate) trait Mode: Sized + 'static {
    /// Its heading in help, and the prefix of its actions in `keys.ron`.
    const CONTEXT: &'static str;
    const ACTIONS: &'static [Action<Self>];
    /// Its commands, for help and completion.
    const COMMANDS: &'static [Usage] = &[];
    /// Whether it is drawn over the mode below it, and not in its place.
    const FLOATS: bool = false;

    /// Draws it in an area of any size.
    fn draw(&mut self, desk: &mut Desk, canvas: &mut Canvas<'_>, area: Rect);

    /// The header, if it is not to be that of the live proof.
    fn title(&self, _desk: &Desk) -> Option<String> {
        None
    }

    /// Runs a command, if it is one of its own.
    fn command(&mut self, _desk: &mut Desk, _line: &str) -> Option<Reply> {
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
    fn closed(&mut self) {}

    /// Takes text or a key that its table lacks, if it has a use for it.
    fn typed(&mut self, _desk: &mut Desk, _typed: Typed<'_>) -> Option<Reply> {
        None
    }

    fn pointer(&mut self, _desk: &mut Desk, _pointer: Pointer) -> Reply {
        Ok(())
    }

    /// How often [`Mode::tick`] is to be called. With `None` the editor sleeps until there is input.
    fn pace(&self) -> Option<Duration> {
        None
    }

    fn tick(&mut self, _desk: &mut Desk) -> Reply {
        Ok(())
    }

    /// For a panel: called after everything that happens.
    fn watch(&mut self, _desk: &mut Desk, _deed: &Deed) {}

    /// For a panel that lies above the editor: the lines that it wants.
    fn height(&self, _theme: &Theme, _width: u16) -> u16 {
        8
    }
}

/// A [`Mode`] with its type erased.
pub(super) struct Layer {
    pub(super) table: Table,
    pub(super) floats: bool,
    pub(super) mode: Box<dyn Erased>,
}

impl Layer {
    /// Whether `key` is text for it, whatever action it is the key of.
    pub(super) fn types(&self, key: Key) -> bool {
        key.character().is_some_and(|c| self.mode.is_typing() && !self.mode.passes(c))
    }

    pub(super) fn new<M: Mode>(mode: M) -> Self {
        Self { table: Table::of::<M>(), floats: M::FLOATS, mode: Box::new(Wrapped(mode)) }
    }
}

struct Wrapped<M>(M);

/// Declares the methods of [`Erased`] that only pass a call on to the mode.
macro_rules! erased {
    ($(fn $name:ident(&$($mut:ident)? $(, $arg:ident: $type:ty)*) $(-> $result:ty)?;)*) => {
        pub(super) trait Erased {
            /// Whether the action at this place in the table is possible now.
            fn allows(&self, desk: &Desk, action: usize) -> Reply;
            fn act(&mut self, desk: &mut Desk, action: usize) -> Reply;
            $(fn $name(&$($mut)? self $(, $arg: $type)*) $(-> $result)?;)*
        }

        impl<M: Mode> Erased for Wrapped<M> {
            fn allows(&self, desk: &Desk, action: usize) -> Reply {
                M::ACTIONS.get(action).map_or(Ok(()), |action| (action.when)(&self.0, desk))
            }
            fn act(&mut self, desk: &mut Desk, action: usize) -> Reply {
                // What is impossible now may be possible when the running task has ended.
                self.allows(desk, action).or_else(|refusal| desk.wait().and(Err(refusal)))?;
                M::ACTIONS.get(action).map_or(Ok(()), |action| (action.run)(&mut self.0, desk))
            }
            $(fn $name(&$($mut)? self $(, $arg: $type)*) $(-> $result)? {
                self.0.$name($($arg),*)
            })*
        }
    };
}

erased! {
    fn draw(&mut, desk: &mut Desk, canvas: &mut Canvas<'_>, area: Rect);
    fn title(&, desk: &Desk) -> Option<String>;
    fn command(&mut, desk: &mut Desk, line: &str) -> Option<Reply>;
    fn is_typing(&) -> bool;
    fn passes(&, character: char) -> bool;
    fn closed(&mut);
    fn typed(&mut, desk: &mut Desk, typed: Typed<'_>) -> Option<Reply>;
    fn pointer(&mut, desk: &mut Desk, pointer: Pointer) -> Reply;
    fn pace(&) -> Option<Duration>;
    fn tick(&mut, desk: &mut Desk) -> Reply;
    fn watch(&mut, desk: &mut Desk, deed: &Deed);
    fn height(&, theme: &Theme, width: u16) -> u16;
}
