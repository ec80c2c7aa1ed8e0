//! Why a goal has no proof: Refuter's winning strategy, as a small graph.

use std::fmt::{self, Write};
use std::sync::{Arc, OnceLock};

use serde_json::json;

use super::model::{Model, quoted};
use crate::base::text;
use crate::proof::{Inference, Logic, Sequent};
use crate::trace::digraph::Digraph;

/// How many positions are listed, and the characters of a sequent in one.
const POSITIONS: usize = 500;
const DRAWN: usize = 2_000;
/// The same in a message or a figure.
const SUMMARISED: usize = 4;
const LABEL: usize = 80;

/// A way to answer every rule with a premise, so that no branch closes and no infinite path has a good
/// trace. It displays as its counterexample, and a few lines for each sequent at which Prover has a choice or is stuck.
#[derive(Clone)]
pub struct Refutation(Arc<Shared<dyn Strategy>>);

struct Shared<S: ?Sized> {
    counterexample: Option<Counterexample>,
    positions: OnceLock<Vec<Position>>,
    strategy: S,
}

/// What a refutation comes to in the logic's own terms.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Counterexample {
    /// The goal is false at state 0.
    Model(Model),
    /// The goal fails on the word with these letters.
    Word(Vec<String>),
}

/// A sequent, and the end of the branch that Refuter picks among the rules that lose nothing.
#[derive(Clone)]
pub(crate) struct Position {
    pub(crate) sequent: String,
    pub(crate) reached: String,
    /// What Prover can do there. Without any choice she is stuck.
    pub(crate) choices: Vec<Choice>,
}

#[derive(Clone)]
pub(crate) struct Choice {
    pub(crate) rule: String,
    /// The position at which Refuter then goes on.
    pub(crate) to: usize,
}

/// The premise that Refuter picks, and the state of his strategy there.
#[derive(Clone, Copy)]
pub(crate) struct Turn {
    pub(crate) premise: usize,
    pub(crate) at: usize,
}

/// A strategy with finite memory, which is in state 0 at the goal.
pub(crate) trait Strategy: Send + Sync + 'static {
    /// The first `most` positions. Choices may lead beyond them.
    fn positions(&self, most: usize) -> Vec<Position>;

    /// `None` if it does not foresee the rule, as with a cut.
    fn reply(
        &self,
        _at: usize,
        _logic: &Logic,
        _conclusion: &Sequent,
        _inference: &Inference<Sequent>,
    ) -> Option<Turn> {
        None
    }
}

/// A line of a refutation.
pub(crate) struct Row {
    /// The number of a position, or the blanks below that.
    pub(crate) margin: String,
    pub(crate) text: String,
    /// Whether Prover loses here: she is stuck, or a bad loop closes.
    pub(crate) is_lost: bool,
}

impl Refutation {
    pub(crate) const HEADING: &str = "Refuter has an answer to every rule:";

    pub(crate) fn new(strategy: impl Strategy, counterexample: Option<Counterexample>) -> Self {
        Self(Arc::new(Shared { counterexample, positions: OnceLock::new(), strategy }))
    }

    /// The model or the word that the calculus reads off it, if it says how.
    pub fn counterexample(&self) -> Option<&Counterexample> {
        self.0.counterexample.as_ref()
    }

    pub(crate) fn strategy(&self) -> &dyn Strategy {
        &self.0.strategy
    }

    /// The first call may take as long as the search did.
    pub(crate) fn positions(&self) -> &[Position] {
        self.0.positions.get_or_init(|| {
            let mut positions = self.0.strategy.positions(POSITIONS);
            for Position { sequent, reached, .. } in &mut positions {
                (*sequent, *reached) = (text::cut(sequent, DRAWN), text::cut(reached, DRAWN));
            }
            positions
        })
    }

    /// Whether a choice at one position that leads to another closes a loop. Every loop has one.
    fn loops(&self) -> impl Fn(usize, usize) -> bool {
        let positions = self.positions();
        let mut graph = Digraph::with_capacity(positions.len(), 0);
        for position in positions {
            let listed = position.choices.iter().filter(|choice| choice.to < positions.len());
            listed.for_each(|choice| graph.push(choice.to as u32, ()));
            graph.end_vertex();
        }
        let components = graph.components();
        move |from, to| to <= from && components.together(from as u32, to as u32)
    }

    /// Whether no choice leads beyond the first `listed` positions.
    fn ends_within(&self, listed: usize) -> bool {
        let positions = self.positions().iter().take(listed);
        positions.flat_map(|position| &position.choices).all(|choice| choice.to < listed)
    }

    /// The first `most` positions as lines of text, with `width` characters of each sequent.
    pub(crate) fn rows(&self, most: usize, width: usize) -> Vec<Row> {
        let (positions, loops, mut rows) = (self.positions(), self.loops(), Vec::new());
        let listed = positions.len().min(most);
        let digits = listed.saturating_sub(1).to_string().len();
        let below = |text: String, is_lost| Row { margin: " ".repeat(digits + 4), text, is_lost };
        for (from, Position { sequent, reached, choices }) in positions[..listed].iter().enumerate()
        {
            let (margin, text) = (format!("{from:>digits$}  "), text::cut(sequent, width));
            rows.push(Row { margin, text, is_lost: false });
            if reached != sequent {
                rows.push(below(format!("comes to {}", text::cut(reached, width)), false));
            }
            rows.extend(choices.is_empty().then(|| below("stuck: no rule helps".to_owned(), true)));
            rows.extend(choices.iter().map(|Choice { rule, to }| match loops(from, *to) {
                true => {
                    below(format!("{rule} leads back to {to}: a loop with no good trace"), true)
                }
                false => below(format!("{rule} leads to {to}"), false),
            }));
        }
        if !self.ends_within(listed) {
            rows.push(Row { margin: String::new(), text: "and so on".to_owned(), is_lost: false });
        }
        rows
    }

    /// The counterexample, if there is one, and then the rows under their heading.
    pub(crate) fn report(&self, most: usize, width: usize) -> String {
        let mut report = self.counterexample().map(|it| format!("{it}\n\n")).unwrap_or_default();
        report += Self::HEADING;
        for Row { margin, text, .. } in self.rows(most, width) {
            _ = write!(report, "\n{margin}{text}");
        }
        report
    }

    /// For a message: the counterexample, or else the first few positions.
    pub(crate) fn summary(&self) -> String {
        match self.counterexample() {
            Some(counterexample) => text::cut(&counterexample.to_string(), DRAWN),
            None => self.report(SUMMARISED, LABEL),
        }
    }

    /// The field `refutation` of `prove --json`.
    pub fn json(&self) -> serde_json::Value {
        let loops = self.loops();
        let position = |(from, Position { sequent, reached, choices }): (usize, &Position)| {
            let choice = |Choice { rule, to }: &Choice| json!({"rule": rule.trim_end_matches(','), "to": to, "loops": loops(from, *to)});
            let choices: Vec<_> = choices.iter().map(choice).collect();
            json!({"sequent": sequent, "reached": reached, "choices": choices})
        };
        let positions: Vec<_> = self.positions().iter().enumerate().map(position).collect();
        json!({"whole": self.ends_within(positions.len()), "positions": positions})
    }

    /// As a Graphviz graph. The goal has a double border, a stuck sequent is filled, and an arc that
    /// closes a loop is dashed.
    pub fn dot(&self) -> String {
        let (mut dot, loops) =
            (String::from("digraph refutation {\n  node [shape=box];\n"), self.loops());
        for (from, Position { sequent, reached, choices }) in self.positions().iter().enumerate() {
            let [sequent, reached] = [sequent, reached].map(|it| quoted(&text::cut(it, LABEL)));
            let end =
                if sequent == reached { String::new() } else { format!("\\ncomes to {reached}") };
            let border = if from == 0 { ", peripheries=2" } else { "" };
            let fill = if choices.is_empty() { ", style=filled" } else { "" };
            _ = writeln!(dot, "  p{from} [label=\"{from}: {sequent}{end}\"{border}{fill}];");
            for Choice { rule, to } in choices {
                let style = if loops(from, *to) { ", style=dashed" } else { "" };
                let rule = quoted(rule.trim_end_matches(','));
                _ = writeln!(dot, "  p{from} -> p{to} [label=\"{rule}\"{style}];");
            }
        }
        dot + "}\n"
    }
}

impl fmt::Display for Refutation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.report(POSITIONS, DRAWN))
    }
}

impl fmt::Display for Counterexample {
    /// A sentence, and after that of a model its states.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Model(model) => write!(f, "The goal is false at state 0 of this model:\n{model}"),
            Self::Word(letters) if letters.is_empty() => {
                f.write_str("The goal fails on the empty word.")
            }
            Self::Word(letters) => write!(f, "The goal fails on the word {}.", letters.join(" ")),
        }
    }
}
