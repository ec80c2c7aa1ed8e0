//! Help on the commands.

use super::Session;
use crate::calculus::Usage;

/// The commands of every system. Its rules and tactics are commands too.
pub const COMMANDS: &[Usage] = &[
    Usage {
        syntax: "link [NODE]",
        about: "Make this goal a bud of an ancestor, after the weakenings that this needs.",
    },
    Usage {
        syntax: "annotate [SYSTEM] [greedy]",
        about: "Insert the bookkeeping that gives every cycle an invariant, in this system or another.",
    },
    Usage {
        syntax: "embed",
        about: "Take a proof of a concrete system to R(R), with the same chips where it can.",
    },
    Usage { syntax: "strip", about: "Remove all annotations and bookkeeping." },
    Usage {
        syntax: "compare",
        about: "Annotate afresh in each system of the logic, and show the sizes.",
    },
    Usage { syntax: "prune", about: "Make this node an open goal again." },
    Usage {
        syntax: "insert RULE",
        about: "Put a rule before this node's step, and keep what still applies above.",
    },
    Usage {
        syntax: "replace RULE",
        about: "Change this node's rule, and keep what still applies above.",
    },
    Usage {
        syntax: "remove",
        about: "Take out this node's bookkeeping rule, and keep what still applies above.",
    },
    Usage {
        syntax: "unfold",
        about: "Put a copy of its companion's subtree in place of this bud.",
    },
    Usage {
        syntax: "repeat [NODE]",
        about: "Prove this goal as a finished node with the same sequent is proved.",
    },
    Usage {
        syntax: "use NAME|FILE|NODE [ARGUMENTS]",
        about: "Cite a lemma, copy the steps of a finished session, or link to an ancestor.",
    },
    Usage {
        syntax: "lemma NAME [GOAL]",
        about: "Go to a lemma, or state a new one before this proof.",
    },
    Usage { syntax: "theorem", about: "Go to the theorem." },
    Usage { syntax: "lemmas", about: "List the lemmas and the theorem, each with its state." },
    Usage {
        syntax: "extract NAME",
        about: "Make this goal, with the steps above it, a lemma, and cite that.",
    },
    Usage {
        syntax: "inline [all]",
        about: "Put the lemma's proof in place of this citation, or of every one.",
    },
    Usage {
        syntax: "import FILE [NAME]",
        about: "Bring in the lemmas and the theorem of a session, as lemmas.",
    },
    Usage { syntax: "forget [NAME]", about: "Remove a lemma that nothing cites." },
    Usage {
        syntax: "rename CHIP NAME",
        about: "Rename a chip of this node, from the rule that made it upwards.",
    },
    Usage { syntax: "note [TEXT]", about: "Set or remove this node's note." },
    Usage {
        syntax: "goal SEQUENT",
        about: "Change this proof's goal, and keep what still applies.",
    },
    Usage {
        syntax: "let NAME = FORMULA",
        about: "Name a formula, or the sequent's formula with that number. Use it as $NAME.",
    },
    Usage {
        syntax: "define [DEFINITION]",
        about: "Add or replace an abbreviation `NAME(x) := FORMULA` or the equations of functions, or list them.",
    },
    Usage { syntax: "undefine NAME", about: "Remove a definition." },
    Usage { syntax: "variant on|off", about: "Use the variant reset RS(κ), or the standard one." },
];

impl Session {
    /// Help on the commands, rules and tactics of this session's system.
    pub fn manual(&self) -> Vec<Usage> {
        let system = self.proof().system();
        let own = system.manual();
        let is_changed = |usage: &Usage| own.iter().any(|own| own.word() == usage.word());
        let logical: Vec<Usage> =
            system.logic().manual().into_iter().filter(|usage| !is_changed(usage)).collect();
        let takes_definitions = self.catalogue().takes_definitions(system.name());
        let mut manual = [&logical, &own, self.prover_commands(), COMMANDS].concat();
        manual.retain(|usage| takes_definitions || !usage.word().ends_with("define"));
        manual
    }
}
