//! Help on the commands.

use super::Session;
use crate::edit::{COMMANDS, PROVER_COMMANDS, Usage};

impl Session {
    /// Help on the commands, rules and tactics of this session's system.
    pub fn manual(&self) -> Vec<Usage> {
        let system = self.proof().system();
        let own = system.manual();
        let is_changed = |usage: &Usage| own.iter().any(|own| own.word() == usage.word());
        let logical: Vec<Usage> =
            system.logic().manual().into_iter().filter(|usage| !is_changed(usage)).collect();
        let takes_definitions = self.catalogue().takes_definitions(system.name());
        let of_prover = self.catalogue().prover(system).map_or(&[][..], |_| PROVER_COMMANDS);
        let mut manual = [&logical, &own, of_prover, COMMANDS].concat();
        manual.retain(|usage| takes_definitions || !usage.word().ends_with("define"));
        manual
    }
}
