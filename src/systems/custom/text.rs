//! A calculus as its file has it. docs/calculi.md explains each field.

use serde::{Deserialize, Serialize};

use crate::trace::AlgebraText;

#[derive(Clone, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename = "Calculus", deny_unknown_fields)]
pub(crate) struct CalculusText {
    pub(super) name: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) about: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) source: String,
    pub(super) example: String,
    pub(super) sorts: Vec<SortText>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) contexts: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) turnstile: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) sequents: Structure,
    pub(super) operators: Vec<OperatorText>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) hints: Vec<(String, String)>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) normal_form: Vec<String>,
    #[serde(default)]
    pub(super) algebra: AlgebraText,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) follows: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) substitution: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) equality: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) inductive: bool,
    pub(super) rules: Vec<RuleText>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) counterexample: ReadingText,
}

/// What each side of a sequent is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, Serialize)]
pub(super) enum Structure {
    #[default]
    Sets,
    Multisets,
    Lists,
}

#[derive(Clone, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename = "Sort", deny_unknown_fields)]
pub(super) struct SortText {
    pub(super) name: String,
    pub(super) letters: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) atoms: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) variables: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) arguments: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) constructors: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename = "Operator", deny_unknown_fields)]
pub(super) struct OperatorText {
    pub(super) form: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) sort: String,
    /// 0 if it is not given.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) binds: u32,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) groups: Groups,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) also: Vec<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) implicit: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) contextual: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) exact: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) fixed_point: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) negates: String,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, Serialize)]
pub(super) enum Groups {
    #[serde(alias = "left")]
    Left,
    #[default]
    #[serde(alias = "right")]
    Right,
}

#[derive(Clone, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename = "Rule", deny_unknown_fields)]
pub(super) struct RuleText {
    pub(super) name: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) word: String,
    pub(super) conclusion: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) premises: Vec<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) asks: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) fresh: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) progress: Vec<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) traces: Vec<(String, String, String)>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) eager: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) admissible: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) analytic: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) about: String,
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

impl CalculusText {
    /// Its RON, with a line for each sort, operator, equation and rule.
    pub(crate) fn to_ron(&self) -> String {
        let layout = ron::ser::PrettyConfig::new().depth_limit(2).new_line("\n");
        ron::ser::to_string_pretty(self, layout).unwrap_or_default()
    }

    /// A text that two calculi share only if they have the same goals and the same proofs.
    pub(super) fn identity(&self) -> String {
        self.essence().to_ron()
    }

    /// The file without what only describes it or guides the search.
    pub(super) fn essence(&self) -> Self {
        let blank = String::new;
        let mut bare = Self {
            name: blank(),
            about: blank(),
            source: blank(),
            example: blank(),
            hints: Vec::new(),
            counterexample: ReadingText::default(),
            ..self.clone()
        };
        for rule in &mut bare.rules {
            (rule.about, rule.eager, rule.admissible) = (blank(), false, false);
            rule.analytic = false;
        }
        bare
    }
}

/// How a counterexample is read off a refutation. docs/search.md explains each field.
#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename = "Counterexample", deny_unknown_fields)]
pub(super) struct ReadingText {
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) shape: Shape,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) goal: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) holds: String,
    pub(super) steps: Vec<StepText>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) closed: Vec<Property>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, Serialize)]
pub(super) enum Shape {
    #[default]
    Model,
    Word,
}

#[derive(Clone, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename = "Step", deny_unknown_fields)]
pub(super) struct StepText {
    pub(super) rule: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) by: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
pub(super) enum Property {
    Reflexive,
    Symmetric,
    Transitive,
}
