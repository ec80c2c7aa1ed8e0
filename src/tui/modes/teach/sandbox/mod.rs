//! The sandbox: any board and trace map, and the transitions on them.

mod file;
mod screen;

use std::rc::Rc;

use ratatui::layout::Rect;

use crate::base::{Refusal, text};
use crate::board::{ResetRule, Square};
use crate::calculus::Usage;
use crate::explain::{Sandbox, Transition};
use crate::trace::Element;
use crate::tui::modes::export::{self, Exported};
use crate::tui::state::action::{Action, Reply, require};
use crate::tui::state::commands::typed_path;
use crate::tui::state::context::Context;
use crate::tui::state::mode::{Mode, Pointer};
use crate::tui::state::teaching::SharedSandbox;
use crate::tui::widgets::canvas::Canvas;
use crate::tui::widgets::chessboard::{Scroll, Squares};

/// The commands that put another board in the sandbox, or keep this one.
const OWN: [Usage; 6] = [
    Usage { syntax: "example", about: "Load the worked example of Leigh and Wehr." },
    Usage { syntax: "clear", about: "Begin with an empty board on x and y." },
    Usage { syntax: "node", about: "Load the selected node's board, and its rule's trace map." },
    Usage { syntax: "save-board FILE", about: "Save this board and map." },
    Usage { syntax: "open-board FILE", about: "Load a board and map." },
    Usage {
        syntax: "export [OPTION...] FILE",
        about: "Write a figure of what is shown; with `board` of the board alone, with `step` of every transition.",
    },
];

const COMMANDS: [Usage; Sandbox::COMMANDS.len() + OWN.len()] = {
    let mut all = [OWN[0]; Sandbox::COMMANDS.len() + OWN.len()];
    let (of_boards, own) = all.split_at_mut(Sandbox::COMMANDS.len());
    of_boards.copy_from_slice(Sandbox::COMMANDS);
    own.copy_from_slice(&OWN);
    all
};

pub(super) struct Play {
    held: SharedSandbox,
    /// In a lesson, the command that `esc` runs. The board stays as it is.
    way_out: Option<&'static str>,
    /// The selected row and column.
    cursor: (usize, usize),
    scroll: Scroll,
    squares: Squares,
}

/// Opens the user's sandbox as it was left. At first it holds the paper's example.
pub(super) fn open(cx: &mut Context) -> Reply {
    let held = match &cx.teach.sandbox {
        Some(held) => held.clone(),
        None => {
            cx.say("This is the paper's worked example. Try `m`, `c`, `t`, `r` and `p` in turn.");
            let held = cx.teach.sandbox.insert(Rc::new(file::example()?.into())).clone();
            cx.teach.mark_saved(&held);
            held
        }
    };
    cx.open(Play::new(held, None));
    Ok(())
}

/// Shows the user's board, and asks for its file.
pub(crate) fn offer_to_save_board(cx: &mut Context, held: SharedSandbox) -> Reply {
    cx.open(Play::new(held, None));
    cx.prompt("save-board ");
    Ok(())
}

impl Play {
    pub(super) fn new(held: SharedSandbox, way_out: Option<&'static str>) -> Self {
        let (cursor, scroll, squares) = Default::default();
        Self { held, way_out, cursor, scroll, squares }
    }

    fn run(&mut self, cx: &mut Context, line: &str) -> Reply {
        self.held.borrow_mut().run(line)?;
        cx.animate(usize::from(self.held.borrow().stage().is_some()));
        Ok(())
    }

    fn check(&self, line: &str) -> Reply {
        self.held.borrow().check(line)
    }

    fn square(&self) -> Square {
        let held = self.held.borrow();
        let (rows, columns) = (held.diagram().rows.len(), held.diagram().columns.len());
        let (row, column) = (self.cursor.0.min(rows.max(1) - 1), self.cursor.1.min(columns - 1));
        Square { value: row as u32, element: Element(column as u8) }
    }

    /// The names of the selected row and column.
    fn place(&self) -> (String, String) {
        let (held, Square { value, element }) = (self.held.borrow(), self.square());
        (held.diagram().row(value).to_owned(), held.diagram().algebra.name(element).to_owned())
    }

    fn shift(&mut self, rows: isize, columns: isize) -> Reply {
        let Square { value, element } = self.square();
        let row = (value as usize).saturating_add_signed(rows);
        self.cursor = (row, element.index().saturating_add_signed(columns));
        Ok(())
    }

    /// Resets the only chip that can be, or asks which.
    fn reset(&mut self, cx: &mut Context) -> Reply {
        let rule = self.held.borrow().reset_rule();
        if self.held.borrow().diagram().board.resettable(rule).len() > 1 {
            cx.prompt("reset ");
            return Ok(());
        }
        self.run(cx, "reset")
    }

    /// Opens the command line with the command that would set up what there is now.
    fn amend(&self, cx: &mut Context, word: &str) -> Reply {
        let script = self.held.borrow().script();
        let line = script.iter().find(|line| text::first_word(line).0 == word);
        cx.prompt(line.map_or(word, String::as_str));
        Ok(())
    }

    fn switch_reset(&mut self, cx: &mut Context) -> Reply {
        let is_variant = self.held.borrow().reset_rule() == ResetRule::Variant;
        self.run(cx, if is_variant { "variant off" } else { "variant on" })
    }

    fn close(&mut self, cx: &mut Context) -> Reply {
        match self.way_out {
            Some(command) => cx.run(command),
            None => cx.close(),
        }
        Ok(())
    }

    fn own_command(&mut self, cx: &mut Context, word: &str, rest: &str) -> Reply {
        let names_a_file = word.ends_with("-board");
        require(names_a_file || rest.is_empty(), "this command takes no arguments")?;
        require(!names_a_file || !rest.is_empty(), "name a file")?;
        let other = match word {
            "example" => file::example()?,
            "clear" => Sandbox::default(),
            "node" => Sandbox::from_node(cx.doc()?.node())?,
            "open-board" => file::read(&typed_path(rest))?,
            _ => return file::save(cx, self.held.clone(), typed_path(rest)),
        };
        cx.teach.replace_board(&self.held, other);
        Ok(())
    }
}

impl Mode for Play {
    const NAME: &'static str = "sandbox";
    const COMMANDS: &'static [Usage] = &COMMANDS;
    const ACTIONS: &'static [Action<Self>] = &[
        Action::<Self>::new("move", "m", "Move every stack along the map.", |p, cx| {
            p.run(cx, "move")
        })
        .when(|play, _| play.check("move"))
        .bar("Move"),
        Action::<Self>::new("cover", "c", "Cover the stacks on α.", |p, cx| p.run(cx, "cover"))
            .when(|play, _| play.check("cover"))
            .bar("Cover"),
        Action::<Self>::new("thin", "t", "Keep the least stack of each square.", |p, cx| {
            p.run(cx, "thin")
        })
        .when(|play, _| play.check("thin"))
        .bar("Thin"),
        Action::<Self>::new("reset", "r", "Reset a covered chip.", Self::reset)
            .when(|play, _| {
                let held = play.held.borrow();
                let first = held.diagram().board.resettable(held.reset_rule()).first().copied();
                held.check(&first.map_or("reset".to_owned(), |chip| format!("reset {chip}")))
            })
            .bar("Reset"),
        Action::<Self>::new("pop", "p", "Put the empty stack in this row.", |p, cx| {
            p.run(cx, &format!("pop {}", p.place().0))
        })
        .when(|play, _| play.check(&format!("pop {}", play.place().0)))
        .bar("Pop"),
        Action::<Self>::new("undo", "u", "Undo.", |p, _| p.held.borrow_mut().undo()).bar("undo"),
        Action::<Self>::new("close", "esc", "Leave the sandbox; it keeps its board.", Self::close)
            .bar("leave"),
        Action::<Self>::new("put", "enter", "Put a stack on this square.", |p, cx| {
            let (row, column) = p.place();
            cx.prompt(&format!("put {row} {column} "));
            Ok(())
        })
        .bar("put"),
        Action::<Self>::new(
            "pop-all",
            "P",
            "Put the empty stack in every row without a stack.",
            |p, cx| p.run(cx, "pop"),
        ),
        Action::<Self>::new("weak", "W x delete", "Drop the stacks of this square.", |p, cx| {
            let (row, column) = p.place();
            p.run(cx, &format!("weak {row} {column}"))
        }),
        Action::<Self>::new("greedy", "g", "Take the greedy step.", |p, cx| p.run(cx, "greedy")),
        Action::<Self>::new("redo", "U ctrl-r", "Redo.", |p, _| p.held.borrow_mut().redo()),
        Action::<Self>::new("map", "M", "Edit the trace map.", |p, cx| p.amend(cx, "map")),
        Action::<Self>::new("rows", "R", "Edit the rows.", |p, cx| p.amend(cx, "rows")),
        Action::<Self>::new("algebra", "A", "Edit the algebra.", |p, cx| p.amend(cx, "algebra")),
        Action::<Self>::new("variant", "V", "Switch between Reset and RS(κ).", Self::switch_reset),
        Action::<Self>::new("up", "up k", "Select the square above.", |p, _| p.shift(-1, 0)),
        Action::<Self>::new("down", "down j", "Select the square below.", |p, _| p.shift(1, 0)),
        Action::<Self>::new("left", "left h", "Select the square to the left.", |p, _| {
            p.shift(0, -1)
        }),
        Action::<Self>::new("right", "right l", "Select the square to the right.", |p, _| {
            p.shift(0, 1)
        }),
    ];

    fn title(&self, _cx: &Context) -> Option<String> {
        let held = self.held.borrow();
        let variant = if held.reset_rule() == ResetRule::Variant { ", with RS(κ)" } else { "" };
        let latest: Vec<Transition> = held.stages().rev().take(6).map(|s| s.transition).collect();
        let done: String = latest.iter().rev().map(|done| format!(" ▸ {done}")).collect();
        Some(format!("Sandbox{variant}{done}"))
    }

    fn draw(&mut self, cx: &mut Context, canvas: &mut Canvas<'_>, area: Rect) {
        self.draw_screen(canvas, area, cx.animation);
    }

    fn command(&mut self, cx: &mut Context, line: &str) -> Option<Reply> {
        let (word, rest) = text::first_word(line);
        let word = word.to_lowercase();
        let has = |usages: &[Usage]| usages.iter().any(|u| u.word() == word);
        if ["w", "wq"].contains(&word.as_str()) {
            return Some(Err(Refusal::new(
                "`:save-board FILE` saves a board; leave the sandbox to save a proof",
            )));
        }
        if let Some(reply) =
            export::command(cx, line, |_| Ok(Exported::Board(self.held.borrow().clone())))
        {
            return Some(reply);
        }
        if has(&OWN) {
            return Some(self.own_command(cx, &word, rest));
        }
        has(Sandbox::COMMANDS).then(|| self.run(cx, line))
    }

    fn pointer(&mut self, _cx: &mut Context, pointer: Pointer) -> Reply {
        match pointer {
            Pointer::Wheel(_, notches) => self.shift(notches.signum(), 0),
            Pointer::Click(at) => {
                let square = self.squares.at(at).unwrap_or(self.square());
                self.cursor = (square.value as usize, square.element.index());
                Ok(())
            }
        }
    }
}
