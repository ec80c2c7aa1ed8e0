//! The one table of a session's commands. Help, the loader, the editor's jobs and the names that a
//! rule cannot have are all read from it.

use Trait::{Edit, Global, Moves, Reserved, Slow, Verbatim};

use crate::base::{Refusal, text};

/// A line of help on a command, a rule or a tactic.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Usage {
    /// Its word and arguments, such as `cut FORMULA`.
    pub syntax: &'static str,
    /// What it does, in a sentence.
    pub about: &'static str,
}

impl Usage {
    /// The word that it is about.
    pub(crate) fn word(&self) -> &'static str {
        text::first_word(self.syntax).0
    }
}

/// What sets a command apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Trait {
    /// No rule can have its name. A new command must not be, since a stored calculus may have such
    /// a rule. That rule then wins at an open goal.
    Reserved,
    /// Files store it as a [`Change`](super::Change) of its own.
    Edit,
    /// It searches or reads files, so its time has no bound in the proof's size.
    Slow,
    /// It concerns the session, and needs no node.
    Global,
    /// It goes from one proof to another, which a file says by its field `lemmas`.
    Moves,
    /// `$NAME` in its arguments is left as it stands.
    Verbatim,
}

/// Declares [`Command`] with the traits and the help of each, and a list of the help for each group.
macro_rules! commands {
    ($($(#[$doc:meta])* $visibility:vis $group:ident {
        $($name:ident $traits:tt $syntax:literal $about:literal)*
    })*) => {
        /// A command of a session.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Command { $($($name,)*)* }

        const TABLE: &[(Command, &[Trait], &str)] = &[$($((Command::$name, &$traits, $syntax),)*)*];

        $($(#[$doc])* $visibility const $group: &[Usage] =
            &[$(Usage { syntax: $syntax, about: $about },)*];)*
    };
}

commands! {
    /// The commands of every system. Its rules and tactics are commands too.
    pub COMMANDS {
        Link [Reserved, Edit] "link [NODE]"
            "Make this goal a bud of an ancestor, after the steps that this needs: logical ones, and unless links are strict, Weak, Reset and Pop."
        Hint [Reserved, Slow] "hint"
            "Say what this goal or faulty cycle needs next, and change nothing."
        Annotate [Reserved, Slow] "annotate [SYSTEM] [greedy]"
            "Insert the bookkeeping that gives every cycle an invariant, in this system or another."
        Embed [Reserved, Slow] "embed"
            "Take a proof of a concrete system to R(R), with the same chips where it can."
        Strip [Reserved, Global] "strip [refold]"
            "Remove all annotations and bookkeeping. `refold` also folds up what annotation unfolded."
        Compare [Reserved, Slow] "compare"
            "Annotate afresh in each system of the logic, and show the sizes."
        Prune [Reserved, Edit] "prune"
            "Make this node an open goal again."
        Insert [Reserved, Edit] "insert RULE"
            "Put a rule before this node's step, and keep what still applies above."
        Replace [Reserved] "replace RULE"
            "Change this node's rule, and keep what still applies above."
        Remove [Reserved, Edit] "remove"
            "Take out this node's bookkeeping rule, and keep what still applies above."
        Unfold [] "unfold"
            "Put a copy of its companion's subtree in place of this bud."
        Repeat [Reserved] "repeat [NODE]"
            "Prove this goal as a finished node with the same sequent is proved."
        Use [Reserved, Slow, Verbatim] "use NAME|FILE|NODE [ARGUMENTS]"
            "Cite a lemma, copy the steps of a finished session, or link to an ancestor."
        Lemma [Reserved, Moves] "lemma NAME [GOAL]"
            "Go to a lemma, or state a new one before this proof."
        Theorem [Reserved, Moves] "theorem"
            "Go to the theorem."
        Lemmas [Reserved, Slow] "lemmas"
            "List the lemmas and the theorem, each with its state."
        Extract [Reserved, Slow] "extract NAME"
            "Make this goal, with the steps above it, a lemma, and cite that."
        Inline [Reserved, Slow] "inline [all]"
            "Put the lemma's proof in place of this citation, or of every one."
        Import [Reserved, Slow, Verbatim] "import FILE [NAME]"
            "Bring in the lemmas and the theorem of a session, as lemmas."
        Forget [Reserved, Moves] "forget [NAME]"
            "Remove a lemma that nothing cites."
        Rename [Reserved] "rename CHIP NAME"
            "Rename a chip of this node, from the rule that made it upwards."
        Note [Reserved, Edit, Verbatim] "note [TEXT]"
            "Set or remove this node's note."
        Goal [Reserved, Global] "goal SEQUENT"
            "Change this proof's goal, and keep what still applies."
        Let [Reserved, Global] "let NAME = FORMULA"
            "Name a formula, or the sequent's formula with that number. Use it as $NAME."
        Define [Reserved, Global] "define [DEFINITION]"
            "Add or replace an abbreviation `NAME(x) := FORMULA` or the equations of functions, or list them."
        Undefine [Reserved, Global] "undefine NAME"
            "Remove a definition."
        Variant [Reserved, Global] "variant on|off"
            "Use the variant reset RS(κ), or the standard one."
    }
    /// The commands of a system that has a prover.
    pub(crate) PROVER_COMMANDS {
        Prove [Reserved, Slow] "prove"
            "Finish this goal, with an invariant on every new cycle."
        Decide [Reserved, Slow] "decide"
            "Say whether this sequent is valid, or give a counter-model."
    }
}

/// The other words that no rule can have: the rules for boards, and the editor's own commands. Like
/// [`Trait::Reserved`], this list must not grow.
const RESERVED: &[&str] = &[
    "pop",
    "reset",
    "thin",
    "weak",
    "animation",
    "ascii",
    "check",
    "compact",
    "drill",
    "e",
    "eval",
    "example",
    "export",
    "find",
    "go",
    "graph",
    "greedy",
    "help",
    "lesson",
    "mouse",
    "new",
    "open",
    "q",
    "qa",
    "quit",
    "recover",
    "redo",
    "replay",
    "sandbox",
    "save",
    "theme",
    "tutorial",
    "undo",
    "w",
    "wq",
    "write",
    "x",
];

impl Command {
    /// The command that has this word, in any letter case.
    pub(crate) fn named(word: &str) -> Option<Self> {
        let begins = |syntax: &str| {
            syntax.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word))
                && syntax.as_bytes().get(word.len()).is_none_or(|&next| next == b' ')
        };
        TABLE.iter().find(|(_, _, syntax)| begins(syntax)).map(|&(command, ..)| command)
    }

    /// The command of a line, which may begin with a node's number.
    pub(crate) fn of(line: &str) -> Option<Self> {
        Self::named(text::first_word(super::Edit::split_number(line).1).0)
    }

    pub(crate) fn is(self, wanted: Trait) -> bool {
        let (_, traits, _) = TABLE[self as usize];
        traits.contains(&wanted)
    }

    pub(crate) fn takes_arguments(self) -> bool {
        let (_, _, syntax) = TABLE[self as usize];
        syntax.contains(' ')
    }
}

/// Refuses the name of a rule or tactic that a command has, in any letter case.
pub(crate) fn check_rule_name(word: &str) -> Result<(), Refusal> {
    if Command::named(word).is_some_and(|command| command.is(Reserved))
        || RESERVED.iter().any(|reserved| reserved.eq_ignore_ascii_case(word))
    {
        return Err(Refusal::new(format!(
            "the rule `{word}` could not be typed, because `{}` is a command; \
             give the rule another name",
            word.to_lowercase()
        )));
    }
    Ok(())
}
