//! The fields of a lesson's file.

use ron::value::RawValue;
use serde::{Deserialize, Serialize, Serializer};

use super::check::Check;
use super::drill::Round;
use crate::base::Refusal;
use crate::explain::{Alternative, Question};
use crate::session::Assistance;
use crate::systems::CalculusText;

#[derive(Clone, Default, Deserialize, Serialize)]
#[serde(rename = "Lesson", deny_unknown_fields)]
pub(crate) struct LessonText {
    pub(crate) title: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub(crate) about: String,
    /// Whether a course goes past it, and lists it after the others.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) side_trip: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) strict: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) prover: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) annotate: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) greedy: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) hint: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) auto: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) library: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) advice: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) tactics: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) chips: Option<bool>,
    /// The round of a drill that it is.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) drill: Option<Round>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) calculus: Option<CalculusText>,
    pub(crate) tasks: Vec<TaskText>,
}

/// One thing for the student to do. Without `proof` or `board` it goes on from the task before.
#[derive(Clone, Default, Deserialize, Serialize)]
#[serde(rename = "Task", deny_unknown_fields)]
pub(crate) struct TaskText {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) proof: Option<ProofText>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) board: Option<Vec<String>>,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub(crate) text: String,
    pub(crate) task: String,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) until: Vec<Check>,
    /// A question, which takes the place of `until`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) ask: Option<Question>,
    /// Commands that are run once it has been answered.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) then: Vec<String>,
    /// The number of nodes to aim for. A larger proof passes too.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) aim: Option<usize>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) hints: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) solution: Option<Solution>,
    /// What is said once it is done.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub(crate) done: String,
    // A switch that is left out is as the lesson says.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) strict: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) prover: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) annotate: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) greedy: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) hint: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) auto: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) library: Option<bool>,
}

#[derive(Clone, Deserialize, Serialize)]
#[serde(untagged, expecting = "a solution is a list of commands, or one string of keys")]
pub(super) enum Solution {
    Keys(String),
    Commands(Vec<String>),
}

#[derive(Clone, Default, Deserialize, Serialize)]
#[serde(rename = "Proof", deny_unknown_fields)]
pub(super) struct ProofText {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) system: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) goal: Option<String>,
    /// A trace graph, as in a file of its own.
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "without_some")]
    pub(super) graph: Option<Box<RawValue>>,
    /// Edits as a saved session has them. Unlike commands, they insert nothing.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) edits: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) steps: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) select: Option<usize>,
}

/// RON would put `Some(…)` around a raw value.
fn without_some<S: Serializer>(graph: &Option<Box<RawValue>>, out: S) -> Result<S::Ok, S::Error> {
    match graph {
        Some(graph) => graph.serialize(out),
        None => out.serialize_none(),
    }
}

impl LessonText {
    /// Whether menus may put the best choice first.
    pub(crate) fn gives_advice(&self) -> bool {
        self.advice.unwrap_or(true)
    }

    /// Whether menus offer tactics, which take many rules at once.
    pub(crate) fn offers_tactics(&self) -> bool {
        self.tactics.unwrap_or(true)
    }

    /// Whether the editor shows boards, and speaks of chips.
    pub(crate) fn shows_chips(&self) -> bool {
        self.chips.unwrap_or(true)
    }

    pub(super) fn is_strict(&self, task: &TaskText) -> bool {
        task.strict.or(self.strict).unwrap_or(false)
    }

    /// The help that is switched off in `task`.
    pub(super) fn withheld(&self, task: &TaskText) -> Vec<Assistance> {
        let usual = !self.is_strict(task);
        let allowed = [
            (Assistance::Annotate, task.annotate.or(self.annotate).unwrap_or(usual)),
            (Assistance::Greedy, task.greedy.or(self.greedy).unwrap_or(usual)),
            (Assistance::Prove, task.prover.or(self.prover).unwrap_or(false)),
            (Assistance::Link, usual),
            (Assistance::Hint, task.hint.or(self.hint).unwrap_or(usual)),
            (Assistance::Auto, task.auto.or(self.auto).unwrap_or(usual)),
            (Assistance::Library, task.library.or(self.library).unwrap_or(usual)),
        ];
        allowed.into_iter().filter(|(_, is_allowed)| !is_allowed).map(|(help, _)| help).collect()
    }

    /// The copy for students. Unless it `keeps_feedback`, it does not tell which choices are right
    /// either, nor what is said when a task is done.
    pub(crate) fn handout(mut self, keeps_feedback: bool) -> Self {
        for task in &mut self.tasks {
            task.solution = None;
            if keeps_feedback {
                continue;
            }
            task.done.clear();
            if let Some(question @ Question::Choose(_)) = &mut task.ask {
                let sealed = |text: &str| Alternative::Sealed(text.to_owned());
                *question = Question::Choose(question.choices().into_iter().map(sealed).collect());
            }
        }
        self
    }

    /// Its file, with a line for each field of a task.
    pub(crate) fn to_ron(&self) -> Result<String, Refusal> {
        to_ron(self, 3)
    }
}

impl TaskText {
    /// The keys that its solution presses.
    pub(crate) fn solution_keys(&self) -> Option<String> {
        Some(match self.solution.as_ref()? {
            Solution::Keys(keys) => keys.clone(),
            Solution::Commands(lines) => lines
                .iter()
                .map(|line| format!(":{}<enter>", line.trim_start_matches(':')))
                .collect(),
        })
    }
}

/// RON with a line for each value down to `depth`. Strings are raw, so that a file within a file
/// stays legible.
pub(super) fn to_ron(value: &impl Serialize, depth: usize) -> Result<String, Refusal> {
    let layout =
        ron::ser::PrettyConfig::new().depth_limit(depth).new_line("\n").escape_strings(false);
    let options =
        ron::Options::default().with_default_extension(ron::extensions::Extensions::IMPLICIT_SOME);
    let text = options.to_string_pretty(value, layout);
    text.map(|text| text + "\n").map_err(|error| Refusal::new(error.to_string()))
}
