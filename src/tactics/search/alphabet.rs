//! The trace maps of a preproof, as the letters of its automata.

use rustc_hash::FxHashMap;

use crate::base::Refusal;
use crate::board::automata::Alphabet;
use crate::proof::Sequent;
use crate::tactics::{PlainStep, Preproof};

impl Preproof {
    /// The maps of its rules, starting from the values of its goal. A bud's jump is not a letter.
    pub fn alphabet(&self) -> Result<Alphabet, Refusal> {
        let logic = self.logic();
        let names = |sequent: &Sequent| -> Vec<String> {
            logic.values(sequent).into_iter().map(|value| value.name).collect()
        };
        let mut alphabet = Alphabet::new(logic.algebra().clone(), names(&logic.goal()));
        let mut objects: FxHashMap<Sequent, usize> = FxHashMap::default();
        let mut object = |alphabet: &mut Alphabet, sequent: &Sequent| {
            *objects.entry(sequent.clone()).or_insert_with(|| alphabet.object(names(sequent)))
        };
        for node in self.nodes() {
            let PlainStep::Rule(inference, _) = &node.step else { continue };
            for (place, (premise, map)) in inference.premises.iter().enumerate() {
                let from = object(&mut alphabet, &node.sequent);
                let to = object(&mut alphabet, premise);
                let origin = format_args!("premise {} of `{}`", place + 1, inference.rule);
                alphabet.letter(from, map.clone(), to, origin)?;
            }
        }
        Ok(alphabet)
    }
}
