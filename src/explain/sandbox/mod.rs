//! A board and a trace map outside any proof, to try transitions on. Start with [`Sandbox`].
//! `setup.rs` has the commands that build the board and the map, and `order.rs` reads an algebra.

mod order;
mod setup;

use std::sync::Arc;

use super::{Diagram, Stage, Transition};
use crate::base::{Refusal, text};
use crate::board::{Board, Chip, ResetRule};
use crate::calculus::Usage;
use crate::proof::read_chip;
use crate::trace::{Algebra, TraceMap};

/// A board, a trace map from its rows to its rows, and every state that came before.
///
/// ```
/// use safra::explain::Sandbox;
///
/// let mut sandbox = Sandbox::of(["rows x", "put x 0 a", "map x 1 x"])?;
/// sandbox.run("move")?;
/// sandbox.run("cover")?;
/// assert_eq!(sandbox.diagram().board.covered(), ["a".parse()?]);
/// # Ok::<(), safra::base::Refusal>(())
/// ```
#[derive(Clone, Debug)]
pub struct Sandbox {
    now: State,
    past: Vec<State>,
    future: Vec<State>,
    /// All that has been done to it since it was set up, as [`Sandbox::repeat`] reads it.
    log: Vec<String>,
}

#[derive(Clone, Debug)]
struct State {
    diagram: Diagram,
    map: TraceMap,
    reset: ResetRule,
    /// Names that Cover does not use.
    avoid: Vec<Chip>,
    /// The transition that led here, if it was one.
    stage: Option<Arc<Stage>>,
}

impl Default for Sandbox {
    /// An empty board on x and y over the Booleans, with the identity map.
    fn default() -> Self {
        let algebra = Algebra::boolean();
        let diagram = Diagram {
            columns: algebra.elements().collect(),
            algebra: algebra.into(),
            rows: ["x", "y"].map(str::to_owned).into(),
            board: Arc::default(),
        };
        Self::with(diagram, TraceMap::identity(2), ResetRule::Standard)
    }
}

impl Sandbox {
    /// What [`Sandbox::run`] accepts.
    pub const COMMANDS: &[Usage] = &[
        Usage {
            syntax: "algebra NAME",
            about: "`boolean`, `failure`, or an order and its α, such as `0<l<t 0<r<t alpha t`.",
        },
        Usage { syntax: "rows NAME...", about: "Set the trace values." },
        Usage {
            syntax: "put ROW COLUMN STACK",
            about: "Put a stack on a square, bottom chip first. `-` is the empty stack.",
        },
        Usage { syntax: "control CHIPS", about: "Order the chips, oldest first." },
        Usage { syntax: "map TRACE, ...", about: "Set the trace map, as in `map x 1 x, x 0 y`." },
        Usage {
            syntax: "trace FROM ELEMENT TO",
            about: "Add one trace to the map, or take it out.",
        },
        Usage { syntax: "avoid CHIPS", about: "Keep Cover from using these names." },
        Usage {
            syntax: "variant on|off",
            about: "Use the variant reset RS(κ), or the standard one.",
        },
        Usage { syntax: "move", about: "Move every stack along the trace map." },
        Usage { syntax: "cover", about: "Return the stacks on α to column 0, under new chips." },
        Usage { syntax: "thin", about: "Keep only the least stack on each square." },
        Usage { syntax: "reset [CHIP]", about: "Clear the stacks above a covered chip." },
        Usage {
            syntax: "pop [ROW...]",
            about: "Put the empty stack in column 0 of these rows, or of every row that has none there.",
        },
        Usage {
            syntax: "weak all|ROW [COLUMN [STACK]]",
            about: "Drop every stack, or those of a row, of a square, or just one.",
        },
        Usage { syntax: "greedy", about: "The greedy step: resets, Pop, Move, Cover and Thin." },
    ];

    fn with(diagram: Diagram, map: TraceMap, reset: ResetRule) -> Self {
        let now = State { diagram, map, reset, avoid: Vec::new(), stage: None };
        Self { now, past: Vec::new(), future: Vec::new(), log: Vec::new() }
    }

    /// The sandbox that these commands set up, with nothing to undo.
    pub fn of<'a>(commands: impl IntoIterator<Item = &'a str>) -> Result<Self, Refusal> {
        let mut sandbox = Self::default();
        sandbox.now.map = TraceMap::default();
        for command in commands {
            sandbox.run(command).map_err(|refusal| refusal.within(format!("`{command}`")))?;
            sandbox.past.clear();
        }
        sandbox.now.stage = None;
        sandbox.log.clear();
        Ok(sandbox)
    }

    /// The present board.
    pub fn diagram(&self) -> &Diagram {
        &self.now.diagram
    }

    /// The map that Move follows.
    pub fn map(&self) -> &TraceMap {
        &self.now.map
    }

    /// Which reset transition it uses.
    pub fn reset_rule(&self) -> ResetRule {
        self.now.reset
    }

    /// The transition that made the present board, unless it has been set up by hand since.
    pub fn stage(&self) -> Option<&Stage> {
        self.now.stage.as_deref()
    }

    /// The transitions so far, the first first.
    pub fn stages(&self) -> impl DoubleEndedIterator<Item = &Stage> {
        self.past.iter().chain([&self.now]).filter_map(|state| state.stage.as_deref())
    }

    /// Whether its board or its map has been set by hand since it was made.
    pub fn was_edited(&self) -> bool {
        self.past.iter().chain([&self.now]).skip(1).any(|state| state.stage.is_none())
    }

    /// Runs one of [`Sandbox::COMMANDS`], or refuses it and changes nothing.
    pub fn run(&mut self, line: &str) -> Result<(), Refusal> {
        for state in self.now.after(line)? {
            self.past.push(std::mem::replace(&mut self.now, state));
        }
        self.future.clear();
        self.log.push(line.to_owned());
        Ok(())
    }

    /// Takes on the board and the map of `other`, as one change that can be undone.
    pub fn replace(&mut self, other: Self) {
        self.log.push(format!("replace\n{}", other.script().join("\n")));
        self.past.push(std::mem::replace(&mut self.now, State { stage: None, ..other.now }));
        self.future.clear();
    }

    /// Whether [`Sandbox::run`] would accept `line`.
    pub fn check(&self, line: &str) -> Result<(), Refusal> {
        self.now.after(line).map(drop)
    }

    /// Takes back one transition or one change of the set-up.
    pub fn undo(&mut self) -> Result<(), Refusal> {
        let state = self.past.pop().ok_or_else(|| Refusal::new("there is nothing to undo"))?;
        self.future.push(std::mem::replace(&mut self.now, state));
        self.log.push("undo".to_owned());
        Ok(())
    }

    /// Makes the last undone change again.
    pub fn redo(&mut self) -> Result<(), Refusal> {
        let state = self.future.pop().ok_or_else(|| Refusal::new("there is nothing to redo"))?;
        self.past.push(std::mem::replace(&mut self.now, state));
        self.log.push("redo".to_owned());
        Ok(())
    }

    pub(crate) fn log(&self) -> &[String] {
        &self.log
    }

    /// Does what a line of a log says.
    pub(crate) fn repeat(&mut self, line: &str) -> Result<(), Refusal> {
        match (line, line.strip_prefix("replace\n")) {
            ("undo", _) => self.undo(),
            ("redo", _) => self.redo(),
            (_, Some(script)) => Self::of(script.lines()).map(|other| self.replace(other)),
            (_, None) => self.run(line),
        }
    }

    /// This sandbox after undoing or redoing as far as `earlier`, if that gives the same board.
    pub(crate) fn rewound(&self, earlier: &Self) -> Option<Self> {
        let mut sandbox = self.clone();
        while sandbox.past.len() > earlier.past.len() {
            sandbox.undo().ok()?;
        }
        while sandbox.past.len() < earlier.past.len() {
            sandbox.redo().ok()?;
        }
        (sandbox.script() == earlier.script()).then_some(sandbox)
    }
}

impl State {
    /// The states that a command passes through.
    fn after(&self, line: &str) -> Result<Vec<Self>, Refusal> {
        let (word, rest) = text::first_word(line);
        let word = word.to_lowercase();
        if let Some(state) = self.set_up(&word, rest) {
            return Ok(vec![Self { stage: None, ..state? }]);
        }
        let mut words = Sandbox::COMMANDS.iter().map(|usage| usage.word());
        if !words.clone().any(|known| known == word) {
            let hint = text::suggestion(&word, &mut words);
            return Err(Refusal::new(format!("the sandbox has no command `{word}`{hint}")));
        }
        if !rest.is_empty() && ["move", "cover", "thin", "greedy"].contains(&word.as_str()) {
            return Err(Refusal::new(format!("`{word}` takes no arguments")));
        }
        if word != "cover" && self.last_move().is_some() && self.is_on_alpha() {
            return Err(Refusal::new("Move is half a transition: Cover the stacks on α first"));
        }
        let stages = match word.as_str() {
            "greedy" => self.greedy()?,
            _ => vec![self.transition(&word, rest)?],
        };
        let state = |stage: Stage| Self {
            diagram: stage.after.clone(),
            stage: Some(stage.into()),
            ..self.clone()
        };
        Ok(stages.into_iter().map(state).collect())
    }

    fn last_move(&self) -> Option<&Stage> {
        self.stage.as_deref().filter(|stage| stage.transition == Transition::Move)
    }

    fn is_on_alpha(&self) -> bool {
        let Diagram { board, algebra, .. } = &self.diagram;
        board.stacks().iter().any(|stack| stack.square.element == algebra.alpha())
    }

    fn transition(&self, word: &str, rest: &str) -> Result<Stage, Refusal> {
        let (here, board) = (&self.diagram, &*self.diagram.board);
        match word {
            "move" if board.stacks().is_empty() => {
                Err(Refusal::new("the board has no stack to move; Pop or `put` one first"))
            }
            "move" => Stage::moved(here, &self.map, here),
            "cover" if !self.is_on_alpha() => {
                Err(Refusal::new("no stack is on α, so Cover has nothing to do"))
            }
            // A chip that Move has just dropped must not come back under the same name.
            "cover" => self.cover(here, self.last_move().map_or(board, |last| &last.before.board)),
            "thin" if board.is_thin() => {
                Err(Refusal::new("Thin would drop nothing: no square has two stacks"))
            }
            "thin" => Ok(Stage::weak(here, board.thin())),
            "reset" => {
                // If no chip can be reset, a covered one is tried all the same, so that the refusal
                // says why RS does not apply.
                let candidates = || match board.resettable(self.reset) {
                    none if none.is_empty() => board.covered().into_iter().take(1).collect(),
                    some => some,
                };
                Stage::reset(here, read_chip(rest, candidates)?, self.reset)
            }
            "pop" => self.pop(rest),
            _ => Ok(Stage::weak(here, self.without(rest)?)),
        }
    }

    fn cover(&self, moved: &Diagram, earlier: &Board) -> Result<Stage, Refusal> {
        let avoid = [earlier.control(), &self.avoid].concat();
        Ok(Stage::cover(moved, Board::clone(&moved.board).cover(&moved.algebra, &avoid)?))
    }

    fn pop(&self, names: &str) -> Result<Stage, Refusal> {
        let Diagram { board, rows, .. } = &self.diagram;
        let rows: Vec<usize> = match names {
            "" => board.unpopulated(rows.len()).collect(),
            _ => text::words(names).map(|name| self.row(name)).collect::<Result<_, _>>()?,
        };
        let after = board.populate(rows);
        if after == **board {
            return Err(Refusal::new("Pop would add nothing: column 0 has those stacks already"));
        }
        Ok(Stage::pop(&self.diagram, after))
    }

    /// The stages of the greedy step, without those that change nothing.
    fn greedy(&self) -> Result<Vec<Stage>, Refusal> {
        let mut stages: Vec<Stage> = Vec::new();
        let now = |stages: &[Stage]| stages.last().map_or(&self.diagram, |s| &s.after).clone();
        for (chip, _) in self.diagram.board.greedy_resets(self.reset)? {
            stages.push(Stage::reset(&now(&stages), chip, self.reset)?);
        }
        let reset = now(&stages);
        let pop =
            Stage::pop(&reset, reset.board.populate(reset.board.unpopulated(reset.rows.len())));
        let moved = Stage::moved(&pop.after, &self.map, &pop.after)?;
        let cover = self.cover(&moved.after, &self.diagram.board)?;
        let thin = Stage::weak(&cover.after, cover.after.board.thin());
        stages.extend([pop, moved, cover, thin]);
        stages.retain(|stage| stage.transition == Transition::Move || stage.before != stage.after);
        Ok(stages)
    }
}
