//! Edits in mid-branch: cut a subtree off, and apply its steps again where they still fit.

use std::sync::Arc;

use super::order::Id;
use super::{
    Annotated, Change, Derivation, Edit, Fold, Kind, Node, Performed, Proof, Rule, Sequent,
};
use crate::base::{Refusal, text};

/// A copy of a subtree's steps, in pre-order. Links to nodes below it keep their numbers.
pub(crate) struct Cutting {
    start: usize,
    steps: Vec<Cut>,
}

struct Cut {
    annotated: Annotated,
    change: Option<Change>,
    derivation: Option<Derivation>,
    note: Option<Arc<str>>,
    size: usize,
}

/// Chooses how to spell an old step at a new sequent, given its old conclusion and what it did there.
pub(crate) type Carry<'a> = &'a dyn Fn(&Annotated, &Derivation, &Annotated) -> Option<String>;

impl Cutting {
    pub(crate) fn of(node: Node<'_>) -> Self {
        let cut = |node: Node<'_>| Cut {
            annotated: node.annotated().clone(),
            change: node.change(),
            derivation: node.derivation().cloned(),
            note: node.slot().note.clone(),
            size: node.numbers().len(),
        };
        Self { start: node.number(), steps: node.subtree().map(cut).collect() }
    }

    /// Each of its nodes' plain sequent and the size of its subtree, in pre-order.
    pub(crate) fn nodes(&self) -> impl Iterator<Item = (&Sequent, usize)> {
        self.steps.iter().map(|cut| (&cut.annotated.sequent, cut.size))
    }

    /// The premises of its node `index`.
    pub(crate) fn premises(&self, index: usize) -> impl Iterator<Item = usize> {
        let end = index + self.steps.get(index).map_or(0, |cut| cut.size);
        std::iter::successors(Some(index + 1), |&old| Some(old + self.steps.get(old)?.size))
            .take_while(move |&old| old < end)
    }
}

/// A graft under way.
struct Graft<'a> {
    cutting: &'a Cutting,
    carry: Option<Carry<'a>>,
    /// Where each old node went.
    placed: Vec<Option<Id>>,
    dropped: Vec<String>,
}

impl Proof {
    pub(super) fn insert(&mut self, id: Id, rule: &Rule) -> Result<Performed, Refusal> {
        if self.system().derive(self.at(id).annotated(), &rule.text, &rule.fresh)?.kind
            == Kind::Logical
        {
            return Err(Refusal::new("the kernel inserts only bookkeeping rules in mid-branch"));
        }
        let (node, cutting, undo) =
            (self.at(id).number(), Cutting::of(self.at(id)), self.at(id).restoring());
        let in_tactic = self.at(id).rule().is_some_and(|old| old.fold == Fold::Continues);
        let rule =
            Rule { fold: if in_tactic { Fold::Continues } else { Fold::Alone }, ..rule.clone() };
        let note = self.slots[id as usize].note.take();
        self.prune(id);
        let rule = self.apply(id, &rule).inspect_err(|_| {
            self.slots[id as usize].note = note;
            undo.iter().skip(1).for_each(|edit| drop(self.perform(edit)));
        })?;
        let dropped = self.graft(node + 1, &cutting, 0, node + 1, None)?;
        Ok(Performed { edit: Edit { node, change: Change::Insert(rule) }, undo, dropped })
    }

    pub(super) fn remove(&mut self, id: Id) -> Result<Performed, Refusal> {
        let node = self.at(id).number();
        if !self.at(id).is_structural() {
            return Err(Refusal::new(format!(
                "node {node} has no bookkeeping rule to remove; `prune` or `replace` it"
            )));
        }
        let (cutting, undo) = (Cutting::of(self.at(id)), self.at(id).restoring());
        self.prune(id);
        let dropped = self.graft(node, &cutting, 1, node, None)?;
        Ok(Performed { edit: Edit { node, change: Change::Remove }, undo, dropped })
    }

    /// Grows the subtree of `cutting` that begins at its node `from` on the open goal `node`. Buds
    /// of the cutting's root go to `base`. Returns a sentence for each step that no longer applied.
    pub(crate) fn graft(
        &mut self,
        node: usize,
        cutting: &Cutting,
        from: usize,
        base: usize,
        carry: Option<Carry<'_>>,
    ) -> Result<Vec<String>, Refusal> {
        let id = self.node(node)?.id;
        let mut graft =
            Graft { cutting, carry, placed: vec![None; cutting.steps.len()], dropped: Vec::new() };
        graft.placed[0] = Some(self.node(base)?.id);
        let mut pending = vec![(from, id)];
        while let Some((index, id)) = pending.pop() {
            let Some(cut) = cutting.steps.get(index) else { continue };
            graft.placed[index] = Some(id);
            self.add_note(id, cut.note.as_ref());
            match graft.step(self, cut, id) {
                Ok(goals) => {
                    for gone in cutting.premises(index).skip(goals.len()) {
                        if let Cut { change: Some(_), size, .. } = cutting.steps[gone] {
                            graft.report(gone, size - 1, &Refusal::new("its premise is gone"));
                        }
                    }
                    let premises: Vec<_> = cutting.premises(index).zip(goals).collect();
                    pending.extend(premises.into_iter().rev());
                }
                // What stands above a bookkeeping step may well do without it.
                Err(refusal)
                    if cut.derivation.as_ref().is_some_and(|old| old.kind != Kind::Logical) =>
                {
                    graft.report(index, 0, &refusal);
                    pending.push((index + 1, id));
                }
                Err(refusal) => graft.report(index, cut.size - 1, &refusal),
            }
        }
        Ok(graft.dropped)
    }

    fn add_note(&mut self, id: Id, note: Option<&Arc<str>>) {
        let slot = &mut self.slots[id as usize];
        slot.note = match (slot.note.take(), note) {
            (Some(old), Some(new)) if old != *new => Some(format!("{old} {new}").into()),
            (old, new) => old.or(new.cloned()),
        };
    }
}

/// Whether `node` already is what the old step led to, as after a weakening further down.
fn is_done(cut: &Cut, old: &Derivation, node: Node<'_>) -> bool {
    let leads_here =
        matches!(old.premises.as_slice(), [only] if only.annotated.sequent == *node.sequent());
    leads_here && cut.annotated.sequent != *node.sequent()
}

impl Graft<'_> {
    /// Repeats one old step at `id`, and gives the goals that its premises continue at.
    fn step(&self, proof: &mut Proof, cut: &Cut, id: Id) -> Result<Vec<Id>, Refusal> {
        match (&cut.change, &cut.derivation) {
            (_, Some(old)) if self.carry.is_some() && is_done(cut, old, proof.at(id)) => {
                Ok(vec![id])
            }
            (Some(Change::Apply(rule)), Some(old)) => {
                let carried = self
                    .carry
                    .and_then(|carry| carry(&cut.annotated, old, proof.at(id).annotated()));
                let rule =
                    Rule { text: carried.map_or(rule.text.clone(), Arc::from), ..rule.clone() };
                // The chips that it named may be taken now, or more or fewer may be needed.
                proof
                    .apply(id, &rule)
                    .or_else(|_| proof.apply(id, &Rule { fresh: Vec::new(), ..rule }))?;
                Ok(proof.at(id).children().map(|child| child.id).collect())
            }
            (Some(Change::Link(old)), _) => {
                let companion = self.companion(proof, id, *old)?;
                proof.link(id, companion).map(|()| Vec::new())
            }
            _ => Ok(Vec::new()),
        }
    }

    /// Where the old companion went, or the node just below if the edit put a better one there.
    fn companion(&self, proof: &Proof, bud: Id, old: usize) -> Result<Id, Refusal> {
        /// How far down a bud looks for another companion when its own is gone.
        const SEARCHED: usize = 200;
        let Some(index) = old.checked_sub(self.cutting.start) else {
            return Ok(proof.node(old)?.id);
        };
        let bud = proof.at(bud);
        let other =
            || bud.ancestors().take(SEARCHED).find(|&other| bud.check_companion(other).is_ok());
        let placed = self.placed.get(index).copied().flatten().map(|id| proof.at(id));
        let moved = placed.or_else(other).ok_or_else(|| Refusal::new("its companion is gone"))?;
        let is_better = |below: &Node<'_>| {
            let fits = |companion: Node<'_>| {
                (bud.check_companion(companion).is_ok(), bud.invariant_with(companion).is_some())
            };
            fits(*below) > fits(moved)
        };
        Ok(moved.parent().filter(|_| index <= 1).filter(is_better).unwrap_or(moved).id)
    }

    fn report(&mut self, index: usize, above: usize, refusal: &Refusal) {
        let change =
            self.cutting.steps[index].change.as_ref().map(ToString::to_string).unwrap_or_default();
        let above = if above == 0 {
            String::new()
        } else {
            format!(" and the {} above it", text::count(above, "node"))
        };
        self.dropped.push(format!(
            "dropped `{change}` of node {}{above}: {refusal}",
            self.cutting.start + index
        ));
    }
}
