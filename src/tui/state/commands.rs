//! The words of the commands that work everywhere, and the reading of commands' arguments.

use std::path::PathBuf;

use crate::base::Refusal;
use crate::base::host;
use crate::calculus::Usage;

/// The commands that every mode has.
pub(crate) const EVERYWHERE: &[Usage] = &[
    Usage { syntax: "w [FILE]", about: "Save the session. `w!` overwrites without asking." },
    Usage { syntax: "q", about: "Quit. `q!` discards unsaved work." },
    Usage { syntax: "wq [FILE]", about: "Save, and then quit. So does `x`." },
    Usage {
        syntax: "open [FILE]",
        about: "Open a session, a trace graph, a graph of Cyclist's, a lesson or a workbook.",
    },
    Usage { syntax: "new [SYSTEM] [GOAL]", about: "Start a proof, or go to the start screen." },
    Usage {
        syntax: "graph",
        about: "Write a trace graph and its algebra, or change this proof's.",
    },
    Usage { syntax: "example [NAME]", about: "Open one of the built-in sessions." },
    Usage { syntax: "replay [FILE]", about: "Step through this session, or that of a file." },
    Usage { syntax: "recover", about: "List the unsaved work of editors that did not end well." },
    Usage { syntax: "tutorial [LESSON]", about: "Take the guided course." },
    Usage {
        syntax: "lesson [NUMBER|FILE|FOLDER|resume]",
        about: "List the lessons of this course, begin one, or open a lesson or a course of your own.",
    },
    Usage {
        syntax: "save-workbook FILE",
        about: "Put your work on this lesson in a file, in which it goes on saving itself.",
    },
    Usage {
        syntax: "drill [proofs] [SEED [ROUND]]",
        about: "Practise on endless questions, or on whole reset proofs.",
    },
    Usage { syntax: "sandbox", about: "Play with a board and a trace map." },
    Usage { syntax: "theme [NAME]", about: "Change the colours." },
    Usage { syntax: "animation [on|off]", about: "Show transitions in motion, or at once." },
    Usage { syntax: "ascii [on|off]", about: "Draw nothing but ASCII." },
    Usage {
        syntax: "mouse [on|off]",
        about: "Use the mouse, or leave it to the terminal for copying text.",
    },
    Usage { syntax: "help", about: "List the keys and commands." },
];

/// Whether `word` begins one of [`EVERYWHERE`], under any of its spellings.
pub(crate) fn works_everywhere(word: &str) -> bool {
    let word = spelling(word);
    EVERYWHERE.iter().any(|usage| usage.word() == word.trim_end_matches('!'))
}

/// The usual spelling of a command's first word.
pub(crate) fn spelling(word: &str) -> String {
    let word = word.to_lowercase();
    let (stem, force) = word.split_at(word.trim_end_matches('!').len());
    let stem = match stem {
        "write" | "save" => "w",
        "quit" | "qa" => "q",
        "x" => "wq",
        "e" => "open",
        other => other,
    };
    format!("{stem}{force}")
}

/// What `on`, `off` or nothing makes of a switch.
pub(crate) fn switch(argument: &str, is_on: bool) -> Result<bool, Refusal> {
    match argument.to_lowercase().as_str() {
        "" => Ok(!is_on),
        "on" => Ok(true),
        "off" => Ok(false),
        _ => Err(Refusal::new(format!("say `on` or `off`, not `{argument}`"))),
    }
}

/// A path as it was typed, perhaps in quotes or from the home folder.
pub(crate) fn typed_path(typed: &str) -> PathBuf {
    let typed = typed.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(typed);
    let in_home =
        typed.strip_prefix('~').and_then(|rest| rest.strip_prefix(std::path::is_separator));
    in_home.and_then(|rest| Some(host::home_folder()?.join(rest))).unwrap_or(typed.into())
}
