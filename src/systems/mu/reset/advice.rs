//! The greedy bookkeeping of FRKμ, BRKμ and JS. Nothing here is trusted.

use super::Concrete;
use crate::base::Refusal;
use crate::calculus::{Bookkeeping, ResetSystem, Run, Wanted};
use crate::proof::{Annotated, Inference, Sequent};

impl Bookkeeping for Concrete {
    fn settle(&self, run: &mut Run<'_>, _wanted: Wanted<'_>) -> Result<(), Refusal> {
        self.merge_copies(run)?;
        run.reset_all()
    }

    fn merge_copies(&self, run: &mut Run<'_>) -> Result<(), Refusal> {
        while run.at().copies.is_some() {
            run.apply(self.merge_word())?;
        }
        Ok(())
    }

    /// JS needs no Wk before an axiom or □.
    fn fuse(
        &self,
        at: &Annotated,
        first: &Inference<Sequent>,
        second: &Inference<Sequent>,
    ) -> Option<String> {
        let is_closing = ["ax", "tt", "mod"].contains(&second.rule.as_str());
        if self.interpretation().is_some() || !first.rule.starts_with("wk") || !is_closing {
            return None;
        }
        let does_both = |rule: &String| {
            let premises = self.apply(at, rule).map(|derivation| derivation.premises);
            premises.is_ok_and(|ends| {
                ends.iter()
                    .map(|end| &end.annotated.sequent)
                    .eq(second.premises.iter().map(|(end, _)| end))
            })
        };
        let kept = (0..self.formulas(at).ok()?.len())
            .filter(|position| !first.principal.contains(position));
        let rule =
            kept.map(|position| format!("{} {}", second.rule, position + 1)).find(does_both)?;
        // Equal premises are not enough: a ◇-formula that Wk drops must not leave a trace.
        let used = self.apply(at, &rule).ok()?.principal;
        (second.premises.is_empty()
            || used.iter().all(|position| !first.principal.contains(position)))
        .then_some(rule)
    }
}
