//! The kernel compiles, and proves, with nothing but the three folders below it.
//!
//! Later folders add methods to its types, and a call of one would show in no list of imports.
#![allow(unused, clippy::unwrap_used)]

#[path = "../src/base/mod.rs"]
mod base;
#[path = "../src/board/mod.rs"]
mod board;
#[path = "../src/proof/mod.rs"]
mod proof;
#[path = "../src/trace/mod.rs"]
mod trace;
mod released {
    pub mod proof {}
}

use std::sync::Arc;

use base::{Budget, Refusal};
use proof::{Boards, Inference, Logic, Proof, Rule, Rules, System, Value, Verdict};
use trace::{Algebra, Element, Trace};

/// One sequent, with one trace value that makes progress at every step.
struct Descent(Algebra);

impl Rules for Descent {
    type Sequent = ();

    fn algebra(&self) -> &Algebra {
        &self.0
    }

    fn goal(&self) {}

    fn values(&self, (): &()) -> Vec<Value> {
        vec![Value { name: "n".into(), items: Vec::new() }]
    }

    fn value_count(&self, (): &()) -> usize {
        1
    }

    fn is_goal_of(&self, (): &(), _: &Self) -> bool {
        true
    }

    fn apply(&self, (): &(), rule: &str) -> Result<Inference<()>, Refusal> {
        let premises = vec![((), [Trace::new(0, Element::PROGRESS, 0)].into_iter().collect())];
        Ok(Inference { rule: rule.into(), name: "step", principal: Vec::new(), premises })
    }
}

fn main() -> Result<(), Refusal> {
    let logic = Logic::with_rules(Arc::new(Descent(Algebra::boolean())), Box::new(()))?;
    let boards = Boards::new(logic.clone(), board::ResetRule::Standard);
    let mut proof =
        Proof::new(System::with_rules("descent", logic, Arc::new(boards), Arc::new(())))?;
    for (node, rule) in ["pop", "step", "step", "reset a"].into_iter().enumerate() {
        proof.apply(node, &Rule::new(rule))?;
    }
    for (companion, verdict) in [(0, Verdict::CyclicProof), (2, Verdict::ResetProof)] {
        proof.prune(4)?;
        proof.link(4, companion)?;
        assert_eq!(proof.verdict(&Budget::default())?, verdict);
    }
    Ok(())
}
