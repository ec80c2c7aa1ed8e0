//! The commands that change a proof, as they are typed in the editor.

use std::path::PathBuf;

use super::{Action, Comparison, Session, Step, files};
use crate::base::{Budget, Refusal, text};
use crate::board::{Chip, ResetRule};
use crate::proof::{Edit, Kind, Node, Rule, Usage};
use crate::systems::{Goal, Setup};
use crate::tactics::{self, Draft, Keeping, Mark, Options, Strategy};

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
    Usage { syntax: "compare", about: "Show this proof's size in each system of its logic." },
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
        syntax: "use FILE|NODE [ARGUMENTS]",
        about: "Use a finished session as a lemma, by copying its steps, or an ancestor, by a link.",
    },
    Usage {
        syntax: "rename CHIP NAME",
        about: "Rename a chip of this node, from the rule that made it upwards.",
    },
    Usage { syntax: "note [TEXT]", about: "Set or remove this node's note." },
    Usage { syntax: "goal SEQUENT", about: "Change the goal, and keep what still applies." },
    Usage {
        syntax: "let NAME = FORMULA",
        about: "Name a formula, or the sequent's formula with that number. Use it as $NAME.",
    },
    Usage { syntax: "variant on|off", about: "Use the variant reset RS(κ), or the standard one." },
];

/// The circumstances of a command.
#[derive(Clone, Debug, Default)]
pub struct Context {
    /// Who keeps the books around logical rules.
    pub keeping: Keeping,
    /// What long commands may spend.
    pub budget: Budget,
    /// Where `use` looks for a file with a relative name.
    pub folder: PathBuf,
}

/// What a command did.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Outcome {
    /// What to tell the user. It may be empty, or have several lines.
    pub message: String,
    /// A sentence for each step that no longer applied.
    pub dropped: Vec<String>,
    /// The node to look at next.
    pub focus: usize,
    /// After annotation, where each node came from; otherwise empty.
    pub marks: Vec<Option<Mark>>,
}

impl Outcome {
    pub(super) fn saying(message: impl Into<String>) -> Self {
        Self { message: message.into(), ..Self::default() }
    }
}

/// The commands that take no arguments.
const BARE: [&str; 9] =
    ["strip", "embed", "compare", "prune", "remove", "unfold", "prove", "hint", "decide"];

/// How many ancestors `link` tries when it is not told which.
const LINK_SEARCH: usize = 2_000;

impl Session {
    /// Runs one command as one step. It acts at `node`, unless it begins with a number and a colon.
    /// An offset in the refusal is a byte of `line`.
    pub fn run(&mut self, node: usize, line: &str, context: &Context) -> Result<Outcome, Refusal> {
        let (number, command) = Edit::split_number(line);
        let node = self.proof().node(number.unwrap_or(node))?.number();
        let (word, typed) = text::first_word(command);
        let word = word.to_lowercase();
        if typed.contains('$') && !["note", "use"].contains(&word.as_str()) {
            let expanded = format!("{word} {}", self.names().expand(typed)?);
            return self
                .dispatch(node, &expanded, context)
                .map_err(|refusal| refusal.at(text::offset_in(line, typed)));
        }
        self.dispatch(node, command, context)
            .map_err(|refusal| refusal.shifted(text::offset_in(line, command)))
    }

    /// Runs commands one after another, each where the last one left off.
    pub fn run_all<'a>(&mut self, lines: impl IntoIterator<Item = &'a str>) -> Result<(), Refusal> {
        let mut node = self.proof().next_open(0).map_or(0, Node::number);
        for line in lines {
            node = self
                .run(node, line, &Context::default())
                .map_err(|refusal| refusal.within(format!("`{line}`")))?
                .focus;
        }
        Ok(())
    }

    /// Whether a command searches or reads files, so that its time has no bound in the proof's size.
    pub fn is_slow(line: &str) -> bool {
        let word = text::first_word(Edit::split_number(line).1).0;
        ["annotate", "embed", "compare", "use", "prove", "hint", "decide"]
            .iter()
            .any(|slow| slow.eq_ignore_ascii_case(word))
    }

    /// Help on the commands, rules and tactics of this session's system.
    pub fn manual(&self) -> Vec<Usage> {
        let system = self.proof().system();
        let own = system.manual();
        let is_changed = |usage: &Usage| {
            own.iter().any(|own| text::first_word(own.syntax).0 == text::first_word(usage.syntax).0)
        };
        let logical: Vec<Usage> =
            system.logic().manual().into_iter().filter(|usage| !is_changed(usage)).collect();
        [&logical, &own, self.prover_commands(), COMMANDS].concat()
    }

    fn dispatch(
        &mut self,
        node: usize,
        command: &str,
        context: &Context,
    ) -> Result<Outcome, Refusal> {
        let (word, rest) = text::first_word(command);
        let word = word.to_lowercase();
        // At an open goal there is no bud to unfold, and a logic may have a use for the word.
        if word == "unfold" && self.proof().node(node)?.is_open() {
            let at = self.proof().node(node)?.sequent();
            if self.proof().system().logic().tactic(at, command).is_some() {
                return self.rule(node, command, context.keeping);
            }
        }
        if !rest.is_empty() && BARE.contains(&word.as_str()) {
            return Err(Refusal::new(format!("`{word}` takes no arguments"))
                .at(text::offset_in(command, rest)));
        }
        let options = Options { budget: context.budget.clone(), ..Options::default() };
        let outcome = match word.as_str() {
            "" => Err(Refusal::new("type a rule or a command")),
            "link" => self.link(node, rest),
            "annotate" => self.annotate_as_typed(rest, options),
            "strip" => self.strip(),
            "embed" => self.embed(&options),
            "compare" => self.comparison(node, &options),
            "prune" if self.proof().node(node)?.is_open() => {
                Err(Refusal::new("this is an open goal, so there is nothing to prune"))
            }
            "prune" | "remove" | "note" => self.stay(node, command, |draft| {
                draft.perform(&Edit { node, change: command.parse()? })
            }),
            "insert" => self.stay(node, command, |draft| draft.insert(node, &rest.parse()?)),
            "replace" => self.advance(node, command, |draft| draft.replace(node, &rest.parse()?)),
            "unfold" => self.stay(node, command, |draft| draft.unfold(node)),
            "repeat" => self.require_open(node).and_then(|()| {
                self.advance(node, command, |draft| draft.repeat(node, number(rest)?).map(drop))
            }),
            "use" => self.use_lemma(node, command, rest, context),
            "rename" => self.rename(node, command, rest),
            "goal" => self.change_goal(rest),
            "let" => self.name(node, rest),
            "prove" => self.prove(node, &options),
            "hint" => self.suggest(node, &options.budget),
            "decide" => self.decide(node, &options.budget),
            "variant" => self.variant(rest),
            _ => return self.rule(node, command, context.keeping),
        };
        outcome.map_err(|refusal| refusal.shifted(text::offset_in(command, rest)))
    }

    /// Makes a step, and stays at `node`.
    fn stay(
        &mut self,
        node: usize,
        command: &str,
        work: impl FnOnce(&mut Draft<'_>) -> Result<(), Refusal>,
    ) -> Result<Outcome, Refusal> {
        let ((), dropped) = self.draft(&format!("{node}: {command}"), work)?;
        Ok(Outcome { dropped, focus: node, ..Outcome::default() })
    }

    /// Makes a step, and goes on to the next open goal.
    pub(super) fn advance(
        &mut self,
        node: usize,
        command: &str,
        work: impl FnOnce(&mut Draft<'_>) -> Result<(), Refusal>,
    ) -> Result<Outcome, Refusal> {
        let outcome = self.stay(node, command, work)?;
        let end = self.proof().node(node)?.numbers().end - 1;
        Ok(Outcome { focus: self.proof().next_open(node).map_or(end, Node::number), ..outcome })
    }

    pub(super) fn require_open(&self, node: usize) -> Result<(), Refusal> {
        match self.proof().node(node)?.is_open() {
            true => Ok(()),
            false => Err(Refusal::new(format!(
                "node {node} is not an open goal; `replace` changes its step, and `prune` removes it"
            ))),
        }
    }

    fn rule(&mut self, node: usize, command: &str, keeping: Keeping) -> Result<Outcome, Refusal> {
        let (rule, at): (Rule, _) = (command.parse()?, self.proof().node(node)?);
        let word = text::first_word(&rule.text).0;
        let tried = self.proof().system().apply(at.annotated(), &rule.text);
        let is_known = |usages: &[Usage]| {
            usages.iter().any(|usage| text::first_word(usage.syntax).0.eq_ignore_ascii_case(word))
        };
        match tried {
            Ok(derivation) if !at.is_open() && derivation.kind != Kind::Logical => {
                return self.stay(node, command, |draft| draft.insert(node, &rule));
            }
            Err(refusal) if !at.is_open() && is_known(&self.proof().system().manual()) => {
                return Err(refusal);
            }
            Err(_)
                if !is_known(&self.manual())
                    && self.proof().system().logic().tactic(at.sequent(), &rule.text).is_none() =>
            {
                let manual = self.manual();
                if let Some(meant) =
                    text::closest(word, manual.iter().map(|usage| text::first_word(usage.syntax).0))
                        .filter(|_| word.is_ascii())
                {
                    return Err(Refusal::new(format!(
                        "there is no rule or command `{word}`; did you mean `{meant}`?"
                    ))
                    .at(0));
                }
            }
            _ => {}
        }
        self.require_open(node)?;
        self.advance(node, command, |draft| draft.apply(node, &rule, keeping))
    }

    fn link(&mut self, node: usize, argument: &str) -> Result<Outcome, Refusal> {
        self.require_open(node)?;
        let best = || {
            let options = tactics::link_options(self.proof().node(node)?, LINK_SEARCH);
            let none =
                "no ancestor matches this goal, even after weakening; apply more rules first";
            options.first().map(|option| option.companion).ok_or_else(|| Refusal::new(none))
        };
        let companion = number(argument)?.map_or_else(best, Ok)?;
        let outcome = self.advance(node, &format!("link {companion}"), |draft| {
            draft.link(node, companion).map(drop)
        })?;
        let bud = self.proof().node(self.proof().node(node)?.numbers().end - 1)?;
        let verdict = match bud.invariant() {
            Some(chips) => format!("has the invariant {}", Chip::write_run(chips.iter().copied())),
            None => "lacks an invariant".to_owned(),
        };
        Ok(Outcome {
            message: format!("Linked {} to {companion}. The cycle {verdict}.", bud.number()),
            ..outcome
        })
    }

    fn annotate_as_typed(
        &mut self,
        arguments: &str,
        mut options: Options,
    ) -> Result<Outcome, Refusal> {
        let mut system = None;
        for word in arguments.split_whitespace() {
            match word.to_lowercase().as_str() {
                "greedy" => options.strategy = Strategy::Greedy,
                "eager" => options.strategy = Strategy::Eager,
                _ if system.replace(word).is_none() => {}
                _ => {
                    return Err(Refusal::new("`annotate` takes one system at most")
                        .at(text::offset_in(arguments, word)));
                }
            }
        }
        let outcome = self.annotate(system, &options)?;
        let next =
            self.proof().next_open(0).or_else(|| self.proof().first_from(0, |tally| tally.buds));
        Ok(Outcome { focus: next.map_or(0, Node::number), ..outcome })
    }

    fn comparison(&self, node: usize, options: &Options) -> Result<Outcome, Refusal> {
        let rows = self.compare(options)?;
        let message = rows
            .iter()
            .fold(Comparison::HEADING.to_owned(), |table, row| format!("{table}\n{row}"));
        Ok(Outcome { message, focus: node, ..Outcome::default() })
    }

    fn use_lemma(
        &mut self,
        node: usize,
        command: &str,
        arguments: &str,
        context: &Context,
    ) -> Result<Outcome, Refusal> {
        self.require_open(node)?;
        let (first, rest) = text::first_word(arguments);
        if let Ok(companion) = first.parse() {
            let rest = self.names().expand(rest)?;
            return self.advance(node, command, |draft| {
                draft.use_ancestor(node, companion, &rest, command, context.keeping)
            });
        }
        let quoted = arguments.strip_prefix('"').and_then(|rest| rest.split_once('"'));
        let (file, arguments) = quoted.unwrap_or_else(|| text::first_word(arguments));
        if file.is_empty() {
            return Err(Refusal::new(
                "`use` needs the file of a finished session, or the number of an ancestor",
            ));
        }
        let lemma = files::load(self.catalogue().clone(), &context.folder.join(file))?;
        let logic = |session: &Self| {
            self.catalogue().listing(&session.setup().system).map(|listing| listing.logic)
        };
        if logic(&lemma)? != logic(self)? {
            return Err(Refusal::new(format!(
                "{file} is a proof in `{}`, which is another logic",
                lemma.setup().system
            )));
        }
        let verdict = lemma.proof().verdict(&context.budget)?;
        if !verdict.is_proof() {
            return Err(Refusal::new(format!(
                "{file} cannot be a lemma: its verdict is {}",
                verdict.name()
            )));
        }
        let arguments = self.names().expand(arguments.trim())?;
        self.advance(node, command, |draft| {
            draft.use_lemma(node, lemma.proof(), &arguments, command)
        })
    }

    fn rename(&mut self, node: usize, command: &str, arguments: &str) -> Result<Outcome, Refusal> {
        let (old, new) = text::first_word(arguments);
        if new.is_empty() {
            return Err(Refusal::new("`rename` needs a chip and its new name, as in `rename b c`"));
        }
        self.stay(node, command, |draft| draft.rename(node, old.parse()?, new.parse()?))
    }

    fn change_goal(&mut self, goal: &str) -> Result<Outcome, Refusal> {
        if matches!(self.setup().goal, Goal::Graph(_)) {
            return Err(Refusal::new(
                "the goal of a trace graph is its first node; edit the graph instead",
            ));
        }
        self.restart(
            &format!("goal {goal}"),
            Setup { goal: Goal::Text(goal.to_owned()), ..self.setup().clone() },
        )
    }

    fn variant(&mut self, argument: &str) -> Result<Outcome, Refusal> {
        let reset = match argument.to_lowercase().as_str() {
            "on" => ResetRule::Variant,
            "off" => ResetRule::Standard,
            _ => {
                return Err(Refusal::new(
                    "say `variant on` for RS(κ), or `variant off` for the standard Reset",
                )
                .at(0));
            }
        };
        self.restart(&format!("variant {argument}"), Setup { reset, ..self.setup().clone() })
    }

    fn name(&mut self, node: usize, definition: &str) -> Result<Outcome, Refusal> {
        let usage = || {
            Refusal::new(
                "write `let NAME = FORMULA`, or `let NAME = 2` for this sequent's second formula",
            )
        };
        let (name, typed) = definition
            .split_once('=')
            .map(|(name, text)| (name.trim(), text.trim()))
            .ok_or_else(usage)?;
        let text = if typed.is_empty() {
            String::new()
        } else {
            self.formula(self.proof().node(node)?, typed)?
        };
        let message = if text.is_empty() {
            format!("${name} names nothing now.")
        } else {
            format!("${name} stands for {text}.")
        };
        self.perform(&Step {
            title: None,
            actions: vec![Action::Name { name: name.to_owned(), text }],
        })?;
        Ok(Outcome { message, focus: node, ..Outcome::default() })
    }

    /// A typed or numbered formula, spelt as the logic writes it so that it is recognised on screen.
    fn formula(&self, node: Node<'_>, typed: &str) -> Result<String, Refusal> {
        if let Ok(number) = typed.parse::<usize>() {
            let item =
                self.proof().system().logic().write_item(node.sequent(), number.wrapping_sub(1))?;
            return item
                .ok_or_else(|| Refusal::new(format!("this sequent has no formula {number}")));
        }
        let respelt = || {
            let system = self.catalogue().open(&Setup::new(&self.setup().system, typed)).ok()?;
            let item =
                |item| system.logic().write_item(&system.logic().goal(), item).ok().flatten();
            item(0).filter(|_| item(1).is_none())
        };
        Ok(respelt().unwrap_or_else(|| typed.to_owned()))
    }
}

fn number(argument: &str) -> Result<Option<usize>, Refusal> {
    let read = || {
        argument
            .parse()
            .map_err(|_| Refusal::new(format!("`{argument}` is not a node's number")).at(0))
    };
    (!argument.is_empty()).then(read).transpose()
}
