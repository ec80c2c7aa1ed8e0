//! Edits: the changes to a proof that sessions store. Start with [`Edit`] in `change.rs`.
//!
//! [`Proof::perform`] carries one out by the kernel's operations, and says how to undo it.
//! `spelling.rs` writes and reads them. `midbranch.rs` inserts and removes a step below others,
//! with the help of a copy of those (`saved.rs`). `command.rs` is the table of all commands.

mod change;
mod command;
mod midbranch;
mod saved;
mod spelling;

pub use change::{Change, Edit, Performed};
pub use command::{COMMANDS, Usage};
pub(crate) use command::{Command, PROVER_COMMANDS, Trait, check_rule_name};
pub(crate) use saved::{SavedNode, SavedTree};

use crate::base::Refusal;
use crate::proof::Proof;

impl Proof {
    /// Makes an edit, or refuses it and changes nothing.
    pub fn perform(&mut self, edit: &Edit) -> Result<Performed, Refusal> {
        let node = edit.node;
        let here = |change: Change| Edit { node, change };
        let (change, undo) = match &edit.change {
            Change::Apply(rule) => {
                let applied = self.apply(node, rule)?;
                if let Err(unstorable) = spelling::check(&applied.text) {
                    return self.prune(node).and(Err(unstorable));
                }
                (Change::Apply(applied), vec![here(Change::Prune)])
            }
            Change::Link(companion) => {
                self.link(node, *companion)?;
                (edit.change.clone(), vec![here(Change::Prune)])
            }
            Change::Prune => {
                let undo = self.node(node)?.edits();
                self.prune(node)?;
                (Change::Prune, undo)
            }
            Change::Note(note) => {
                let old = self.set_note(node, note.trim())?;
                (Change::Note(note.trim().into()), vec![here(Change::Note(old))])
            }
            Change::Insert(rule) => return self.insert(node, rule),
            Change::Remove => return self.remove(node),
        };
        Ok(Performed { edit: here(change), undo, dropped: Vec::new() })
    }
}
