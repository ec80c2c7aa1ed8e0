//! Several edits that stand or fall together.

use crate::base::Refusal;
use crate::edit::{Change, Edit};
use crate::proof::{Derivation, Fold, Node, Proof, Rule};

/// Edits being made to a proof. See [`Draft::attempt`].
pub(crate) struct Draft<'a> {
    proof: &'a mut Proof,
    made: Drafted,
    is_strict: bool,
}

/// The edits of a [`Draft`] that succeeded.
#[derive(Clone, Debug, Default)]
pub(crate) struct Drafted {
    /// The edits, as sessions store them.
    pub(crate) edits: Vec<Edit>,
    /// Edits that restore the proof, to be made from last to first.
    pub(crate) undo: Vec<Edit>,
    /// What no longer applied after an edit in mid-branch.
    pub(crate) dropped: Vec<String>,
    /// Whether a link inserted bookkeeping.
    pub(crate) has_linked_bookkeeping: bool,
}

impl<'a> Draft<'a> {
    /// Lets `work` edit the proof, and takes its edits back if it fails.
    pub(crate) fn attempt<T>(
        proof: &'a mut Proof,
        work: impl FnOnce(&mut Self) -> Result<T, Refusal>,
    ) -> Result<(T, Drafted), Refusal> {
        let mut draft = Self { proof, made: Drafted::default(), is_strict: false };
        let result = draft.or_back(work)?;
        Ok((result, draft.made))
    }

    /// Takes back only what `work` did if it fails.
    pub(super) fn or_back<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<T, Refusal>,
    ) -> Result<T, Refusal> {
        let (edits, undo, dropped) =
            (self.made.edits.len(), self.made.undo.len(), self.made.dropped.len());
        let has_linked_bookkeeping = self.made.has_linked_bookkeeping;
        work(self).or_else(|refusal| {
            self.made.has_linked_bookkeeping = has_linked_bookkeeping;
            self.made.edits.truncate(edits);
            self.made.dropped.truncate(dropped);
            for edit in self.made.undo.split_off(undo).iter().rev() {
                self.proof.perform(edit)?;
            }
            Err(refusal)
        })
    }

    /// Says whether its links are strict, and so insert no bookkeeping.
    pub(crate) fn set_strict(&mut self, is_strict: bool) {
        self.is_strict = is_strict;
    }

    pub(super) fn is_strict(&self) -> bool {
        self.is_strict
    }

    pub(super) fn note_linked_bookkeeping(&mut self) {
        self.made.has_linked_bookkeeping = true;
    }

    /// Runs `work` with links that insert what they need, as part of some other help.
    pub(crate) fn linking_freely<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let (is_strict, has_linked) = (self.is_strict, self.made.has_linked_bookkeeping);
        self.is_strict = false;
        let result = work(self);
        (self.is_strict, self.made.has_linked_bookkeeping) = (is_strict, has_linked);
        result
    }

    /// The proof as it stands.
    pub(crate) fn proof(&self) -> &Proof {
        self.proof
    }

    /// How many edits it holds, for making and for taking back.
    pub(crate) fn recorded(&self) -> usize {
        self.made.edits.len() + self.made.undo.len()
    }

    /// The node with this number as the proof stands.
    pub(crate) fn node(&self, number: usize) -> Result<Node<'_>, Refusal> {
        self.proof.node(number)
    }

    /// Makes one edit.
    pub(crate) fn perform(&mut self, edit: &Edit) -> Result<(), Refusal> {
        let performed = self.proof.perform(edit)?;
        self.made.edits.push(performed.edit);
        self.made.undo.extend(performed.undo.into_iter().rev());
        self.made.dropped.extend(performed.dropped);
        Ok(())
    }

    pub(super) fn change(&mut self, node: usize, change: Change) -> Result<(), Refusal> {
        self.perform(&Edit { node, change })
    }

    /// Applies rules in pre-order that leave only their last premise open, and gives that goal.
    pub(super) fn chain(
        &mut self,
        node: usize,
        steps: &[Derivation],
        fold: &mut Fold,
    ) -> Result<usize, Refusal> {
        for (offset, step) in steps.iter().enumerate() {
            self.change(
                node + offset,
                Change::Apply(Rule { fold: fold.advance(), ..Rule::new(step.rule.clone()) }),
            )?;
        }
        Ok(node + steps.len())
    }

    pub(super) fn report(&mut self, dropped: String) {
        self.made.dropped.push(dropped);
    }
}

impl Fold {
    /// Gives the fold for a tactic's next step, and becomes the fold for the step after that.
    pub(super) fn advance(&mut self) -> Self {
        match self {
            Self::Alone => Self::Alone,
            _ => std::mem::replace(self, Self::Continues),
        }
    }
}
