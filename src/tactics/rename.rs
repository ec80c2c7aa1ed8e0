//! Renaming chips.

use std::sync::Arc;

use super::Draft;
use crate::base::Refusal;
use crate::board::Chip;
use crate::edit::{Change, Edit};
use crate::proof::{Annotated, Derivation, Kind, Node, Rule, System};

/// A bookkeeping rule's text with other names for the chips that it mentions.
pub(super) fn respell(rule: &Arc<str>, kind: Kind, rename: impl Fn(Chip) -> Chip) -> Arc<str> {
    match kind {
        Kind::Reset(chip) if rename(chip) != chip => format!("reset {}", rename(chip)).into(),
        _ if kind != Kind::Structural || !rule.contains('[') => rule.clone(),
        _ => {
            let renamed = |part: &str| {
                let (run, rest) = part.split_once(']')?;
                Some(format!(
                    "{}]{rest}",
                    Chip::write_run(Chip::parse_run(run).ok()?.into_iter().map(&rename))
                ))
            };
            let parts: Vec<String> = rule
                .split('[')
                .map(|part| renamed(part).unwrap_or_else(|| part.to_owned()))
                .collect();
            parts.join("[").into()
        }
    }
}

/// Applies `text` so that premise `i` has the new chips `names[i]`. Gives the names that a session
/// must store for that: none where they are the first free ones anyway.
pub(super) fn derive_named(
    system: &System,
    at: &Annotated,
    text: &str,
    mut names: Vec<Vec<Chip>>,
) -> Result<(Derivation, Vec<Vec<Chip>>), Refusal> {
    let unnamed = system.derive(at, text, &[])?;
    for (names, premise) in names.iter_mut().zip(&unnamed.premises) {
        if names == premise.annotated.board.born_since(&at.board) {
            names.clear();
        }
    }
    names.truncate(names.iter().rposition(|names| !names.is_empty()).map_or(0, |last| last + 1));
    Ok((if names.is_empty() { unnamed } else { system.derive(at, text, &names)? }, names))
}

impl Draft<'_> {
    /// Renames the chip `old` of `node` in the whole subtree above the rule that made it. A chip
    /// there that is called `new` already becomes `old`.
    pub(crate) fn rename(&mut self, node: usize, old: Chip, new: Chip) -> Result<(), Refusal> {
        let (rule, born) = birth(self.node(node)?, old, new)?;
        let (start, renamed) = (rule.number(), born.numbers());
        let swap = |number: usize, chip: Chip| match chip {
            _ if !renamed.contains(&number) => chip,
            _ if chip == old => new,
            _ if chip == new => old,
            _ => chip,
        };
        let respelt = |Edit { node, change }: Edit| -> Result<_, Refusal> {
            let at = self.node(node)?;
            let (Change::Apply(rule), Some(derivation)) = (&change, at.derivation()) else {
                return Ok((node, change));
            };
            let born = |child: Node<'_>| {
                child
                    .board()
                    .born_since(at.board())
                    .iter()
                    .map(|&chip| swap(child.number(), chip))
                    .collect()
            };
            let text = respell(&rule.text, derivation.kind, |chip| swap(node, chip));
            Ok((
                node,
                Change::Apply(Rule {
                    text,
                    fresh: at.children().map(born).collect(),
                    fold: rule.fold.clone(),
                }),
            ))
        };
        let changes = rule.edits().into_iter().map(respelt).collect::<Result<Vec<_>, _>>()?;
        self.change(start, Change::Prune)?;
        for (node, mut change) in changes {
            if let Change::Apply(rule) = &mut change {
                let names = std::mem::take(&mut rule.fresh);
                rule.fresh = derive_named(
                    self.proof().system(),
                    self.node(node)?.annotated(),
                    &rule.text,
                    names,
                )?
                .1;
            }
            self.change(node, change)?;
        }
        Ok(())
    }
}

/// The arguments of [`Draft::rename`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Renaming {
    pub(crate) node: usize,
    pub(crate) old: Chip,
    pub(crate) new: Chip,
}

/// The next renaming on the way to giving `leaf` the control of `companion`.
pub(super) fn next_renaming(leaf: Node<'_>, companion: Node<'_>) -> Option<Renaming> {
    let mut names = leaf.board().control().iter().zip(companion.board().control());
    let (&old, &new) = names.find(|(here, there)| here != there)?;
    let rule = first_with(leaf, old)?.parent()?;
    if rule.board().place(new).is_none() {
        return Some(Renaming { node: leaf.number(), old, new });
    }
    // Another chip has the name where this one is born, so that one makes way first.
    let nodes = first_with(rule, new)?.parent()?.subtree();
    let highest = nodes.flat_map(|node| node.board().control()).max()?;
    let of_its_sort = (new.0..).step_by(leaf.proof().system().sorts().max(1) as usize);
    let unused = of_its_sort.map(Chip).find(|chip| chip > highest)?;
    Some(Renaming { node: rule.number(), old: new, new: unused })
}

/// Whether a chip of `leaf`, or one that is about to be born, can get the name `new` without a
/// change to `companion` or to a cycle that has an invariant.
pub(super) fn can_rename(leaf: Node<'_>, old: Chip, new: Chip, companion: Node<'_>) -> bool {
    let is_free = |born: Node<'_>, names: &[Chip]| {
        let relies = |bud: Node<'_>| {
            bud.invariant().is_some()
                && bud.companion().is_some_and(|below| below.depth() < born.depth())
                && names.iter().any(|&name| bud.board().place(name).is_some())
        };
        born.depth() > companion.depth() && !born.subtree().any(relies)
    };
    let makes_way = |rule: Node<'_>| first_with(rule, new).is_none_or(|born| is_free(born, &[new]));
    old == new
        || leaf.proof().system().same_sort(old, new)
            && first_with(leaf, old).map_or_else(
                || makes_way(leaf),
                |born| is_free(born, &[old, new]) && born.parent().is_some_and(makes_way),
            )
}

/// The node from which `chip` has stood on the branch to `node`, if `node` has it.
pub(super) fn first_with(node: Node<'_>, chip: Chip) -> Option<Node<'_>> {
    let branch = [node].into_iter().chain(node.ancestors());
    branch.take_while(|node| node.board().place(chip).is_some()).last()
}

/// The node whose rule made the chip `old` of `node`, and the premise that it first stands on.
fn birth(node: Node<'_>, old: Chip, new: Chip) -> Result<(Node<'_>, Node<'_>), Refusal> {
    let Some((born, rule)) = first_with(node, old).and_then(|born| Some((born, born.parent()?)))
    else {
        return Err(Refusal::new(format!(
            "node {} has no chip {old}; select a node that has it",
            node.number()
        )));
    };
    if old == new || rule.board().place(new).is_some() {
        let number = rule.number();
        return Err(Refusal::new(format!(
            "{new} is not fresh at node {number}, whose rule makes {old}; choose another name"
        )));
    }
    Ok((rule, born))
}
