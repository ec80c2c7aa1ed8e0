//! Embedding a proof of a concrete reset system in R(R).

use super::rename::derive_named;
use super::{Options, Preproof, annotate};
use crate::base::Refusal;
use crate::board::{Board, Chip};
use crate::calculus::Run;
use crate::edit::{Change, Edit};
use crate::proof::{Annotated, Derivation, Kind, Node, Proof, Rule, System};

/// The edits that build `proof` in `target`, which is R(R) for its logic and goal.
///
/// For RA, RGT and FRKμ this is the paper's embedding: each rule becomes its plain rules and a Weak
/// and a Pop, so the tree, the chips and the invariants stay. The annotations of BRKμ and JS are
/// not boards of R(Kμ), so their proofs are stripped and annotated again, within `options`.
pub fn embed(proof: &Proof, target: &System, options: &Options) -> Result<Vec<Edit>, Refusal> {
    if proof.system().as_board(proof.root().annotated()).is_none() {
        return Ok(
            annotate(&Preproof::of(proof).translate(target.logic())?, target, options)?.edits
        );
    }
    let mut embedding =
        Embedding { built: Proof::new(target.clone())?, next: 0, places: Vec::new() };
    for node in proof.nodes() {
        options.budget.check()?;
        embedding.add(node)?;
    }
    Ok(embedding.built.root().edits())
}

struct Embedding {
    built: Proof,
    /// The goal that the next node goes to. Both proofs are in pre-order.
    next: usize,
    /// Where each node went.
    places: Vec<usize>,
}

impl Embedding {
    fn add(&mut self, node: Node<'_>) -> Result<(), Refusal> {
        let steps = steps_to(self.built.system(), self.at()?, &board_of(node)?)
            .ok_or_else(|| unmatched(node))?;
        steps.into_iter().try_for_each(|step| self.change(Change::Apply(Rule::new(step.rule))))?;
        self.places.push(self.next);
        if let Some(note) = node.note() {
            self.built.perform(&Edit { node: self.next, change: Change::Note(note.into()) })?;
        }
        match (node.derivation(), node.companion()) {
            (Some(Derivation { kind: Kind::Reset(chip), .. }), _) => {
                self.change(Change::Apply(Rule::new(format!("reset {chip}"))))
            }
            (Some(derivation), _) => self.plain_rules(node, derivation),
            (None, Some(companion)) => self.change(Change::Link(self.places[companion.number()])),
            (None, None) => {
                self.next += 1;
                Ok(())
            }
        }
    }

    fn at(&self) -> Result<&Annotated, Refusal> {
        Ok(self.built.node(self.next)?.annotated())
    }

    fn change(&mut self, change: Change) -> Result<(), Refusal> {
        self.built.perform(&Edit { node: self.next, change })?;
        self.next += 1;
        Ok(())
    }

    fn plain_rules(&mut self, node: Node<'_>, derivation: &Derivation) -> Result<(), Refusal> {
        let Some((first, rest)) = derivation.plain.split_first() else { return Ok(()) };
        let names = node
            .children()
            .map(|child| self.names(node, derivation, child))
            .collect::<Result<_, _>>()?;
        let fresh = derive_named(self.built.system(), self.at()?, &first.rule, names)?.1;
        let mut fold = node.rule().map(|rule| rule.fold.clone()).unwrap_or_default();
        self.change(Change::Apply(Rule {
            text: first.rule.as_str().into(),
            fresh,
            fold: fold.advance(),
        }))?;
        rest.iter().try_for_each(|inference| {
            self.change(Change::Apply(Rule {
                fold: fold.advance(),
                ..Rule::new(inference.rule.as_str())
            }))
        })
    }

    /// Names for the chips that R(R) makes for `child`. It may make several where the concrete rule
    /// makes one, so this finds which of them must get that one's name.
    fn names(
        &self,
        node: Node<'_>,
        derivation: &Derivation,
        child: Node<'_>,
    ) -> Result<Vec<Chip>, Refusal> {
        let (system, at) = (self.built.system(), self.at()?);
        let (&[wanted], [first, rest @ ..]) =
            (child.board().born_since(node.board()), derivation.plain.as_slice())
        else {
            return Ok(Vec::new());
        };
        let premise = |names: Vec<Chip>| {
            let fresh = [vec![Vec::new(); child.premise()], vec![names]].concat();
            Some(
                system
                    .derive(at, &first.rule, &fresh)
                    .ok()?
                    .premises
                    .get(child.premise())?
                    .annotated
                    .clone(),
            )
        };
        let born = premise(Vec::new())
            .ok_or_else(|| unmatched(child))?
            .board
            .born_since(&at.board)
            .to_vec();
        let swapped = |&chosen: &Chip| -> Vec<Chip> {
            born.iter()
                .map(|&chip| {
                    if chip == chosen {
                        wanted
                    } else if chip == wanted {
                        chosen
                    } else {
                        chip
                    }
                })
                .collect()
        };
        let goal = board_of(child)?;
        let leads_there = |names: &Vec<Chip>| {
            let mut run = Run::new(system, premise(names.clone())?);
            rest.iter().try_for_each(|inference| run.apply(&inference.rule)).ok()?;
            steps_to(system, run.at(), &goal)
        };
        born.iter()
            .map(swapped)
            .find(|names| leads_there(names).is_some())
            .ok_or_else(|| unmatched(child))
    }
}

fn board_of(node: Node<'_>) -> Result<Board, Refusal> {
    node.proof().system().as_board(node.annotated()).ok_or_else(|| unmatched(node))
}

/// The Weak and Pop that lead to exactly `board`.
fn steps_to(system: &System, at: &Annotated, board: &Board) -> Option<Vec<Derivation>> {
    let mut run = Run::new(system, at.clone());
    system.reach(at, &at.with(board.clone()))?.iter().try_for_each(|rule| run.apply(rule)).ok()?;
    (*run.at().board == *board).then(|| run.into_steps())
}

fn unmatched(node: Node<'_>) -> Refusal {
    Refusal::new(format!(
        "the annotations of node {} are not a board that R(R) reaches; use `annotate`",
        node.number()
    ))
}
