//! The proof morphism from S(R) to R(R).

use super::SearchProof;
use super::proof::SearchStep;
use crate::edit::{Change, Edit};
use crate::proof::{Fold, Rule};
use crate::tactics::{Annotation, Mark};

/// The edits that build `proof` in R(R), from its goal.
///
/// Each rule becomes its Resets, youngest chip first, then Pop, the logical rule, and Thin on each
/// premise. A step that would change nothing is left out, and an axiom needs none. If `proof`
/// satisfies the soundness condition of S(R), every cycle of the result has an invariant.
pub fn expand(proof: &SearchProof) -> Vec<Edit> {
    annotation(proof).edits
}

/// The same, with the origin of each node.
pub(super) fn annotation(proof: &SearchProof) -> Annotation {
    let mut done = Annotation::default();
    // The number in R(R) of the node that has the same board.
    let mut numbers = vec![0; proof.nodes.len()];
    let mut pending = vec![(0, false)];
    while let Some((index, thins)) = pending.pop() {
        let node = &proof.nodes[index];
        let fold = if node.fold == Fold::Continues { Fold::Continues } else { Fold::Alone };
        let insert = |done: &mut Annotation, text: &str| {
            let rule = Rule { fold: fold.clone(), ..Rule::new(text) };
            push(done, Some(Change::Apply(rule)), Some(Mark::Inserted));
        };
        if thins {
            insert(&mut done, "thin");
        }
        numbers[index] = done.marks.len();
        let change = match &node.step {
            SearchStep::Open => {
                done.copied_goals += usize::from(node.is_copy);
                None
            }
            SearchStep::Bud(companion) => Some(Change::Link(numbers[*companion])),
            SearchStep::Rule(rule, _) => {
                rule.resets.iter().for_each(|chip| insert(&mut done, &format!("reset {chip}")));
                if rule.pops {
                    insert(&mut done, "pop");
                }
                let thins = rule.premises.iter().map(|&(_, thins)| thins);
                pending.extend(proof.successors(index).zip(thins).rev());
                let (text, fresh) = (rule.text.clone(), rule.fresh.clone());
                Some(Change::Apply(Rule { text, fresh, fold: node.fold.clone() }))
            }
        };
        let number = push(&mut done, change, node.is_copy.then_some(Mark::Copied));
        done.edits.extend(
            node.note.clone().map(|text| Edit { node: number, change: Change::Note(text) }),
        );
    }
    done
}

/// Adds the next node in pre-order, and gives its number.
fn push(done: &mut Annotation, change: Option<Change>, mark: Option<Mark>) -> usize {
    let node = done.marks.len();
    done.edits.extend(change.map(|change| Edit { node, change }));
    done.marks.push(mark);
    node
}
