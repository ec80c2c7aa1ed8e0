//! Calculi that are written as files, those in `calculi/` among them. docs/calculi.md has the format.
//!
//! Start at `description.rs`, which reads and checks a file. A verdict rests on these:
//!
//! - the syntax: `text.rs`, `language.rs`, `forms.rs`, `notation.rs` and `pattern.rs`;
//! - formulas and their normal form: `terms.rs` and `equations.rs`;
//! - the rules of the file: `rule.rs`, `scopes.rs` and `traces.rs` read them, and `command.rs`,
//!   `instance.rs`, `split.rs` and `inference.rs` apply them;
//! - trace values and trace maps: `values.rs`;
//! - the rules that a file can ask for: `built_in.rs`, `variables.rs`, `equality.rs` and `inductive.rs`.
//!
//! The other files draw, warn, suggest and search.

mod bridge;
mod built_in;
mod calculus;
mod command;
mod deepen;
mod description;
mod doubts;
mod equality;
mod equations;
mod forms;
mod inductive;
mod inference;
mod instance;
mod language;
mod notation;
mod pattern;
mod print;
mod rule;
mod rulebook;
mod scopes;
mod search;
mod split;
mod tactics;
mod terms;
mod text;
mod traces;
mod values;
mod variables;

use std::sync::{Arc, LazyLock, OnceLock};

pub(crate) use description::Description;
pub(crate) use text::CalculusText;

use super::{Catalogue, Listing};
use crate::base::Key::Field;
use crate::base::text::{intern, printable};
use crate::base::{Misread, Refusal};
use crate::syntax::{Definition, Grammar};
use inference::Custom;

/// What the name of a user's calculus has before it as a system, so that it is no other system's.
const PREFIX: &str = "file:";

/// A calculus that is built into the binary. Most runs use none, so it is checked only when it is used.
struct Shipped {
    file: &'static str,
    text: CalculusText,
    description: OnceLock<Result<Arc<Description>, Refusal>>,
}

static SHIPPED: LazyLock<Vec<Shipped>> = LazyLock::new(|| {
    let files = [
        include_str!("../../../calculi/gl.ron"),
        include_str!("../../../calculi/ltl.ron"),
        include_str!("../../../calculi/pdl.ron"),
        include_str!("../../../calculi/kleene.ron"),
        include_str!("../../../calculi/clkid.ron"),
        include_str!("../../../calculi/mumall.ron"),
        include_str!("../../../calculi/lambek.ron"),
    ];
    let read = |file| {
        Some(Shipped { file, text: ron::from_str(file).ok()?, description: OnceLock::new() })
    };
    files.into_iter().filter_map(read).collect()
});

pub(super) fn register(catalogue: &mut Catalogue) {
    for Shipped { text, description, .. } in SHIPPED.iter() {
        let CalculusText { name, about, example, .. } = text;
        let read = || described(text.clone()).map_err(|misread| misread.refusal);
        let listing = Listing { name, logic: name, plain: name, about, example };
        add(catalogue, listing, move || description.get_or_init(read).clone());
    }
}

/// Reads a calculus, and checks its `counterexample` too, on which no verdict rests.
fn described(text: CalculusText) -> Result<Arc<Description>, Misread> {
    let description = Description::new(text)?;
    search::Reading::new(&description)?;
    Ok(description.into())
}

fn add(
    catalogue: &mut Catalogue,
    listing: Listing,
    description: impl Fn() -> Result<Arc<Description>, Refusal> + Clone + Send + Sync + 'static,
) {
    let [for_goals, for_grammar, for_definitions] = [(); 3].map(|()| description.clone());
    catalogue
        .add_in_language(listing, move |goal, grammar| Custom::new(for_goals()?, goal, grammar));
    catalogue.add_definer(
        listing.logic,
        move || Ok(for_grammar()?.terms.language.grammar.clone()),
        move |grammar, text| define(&*for_definitions()?, grammar, text),
    );
    catalogue.add_rulebook(listing.logic, move || Ok(description()?.rulebook()));
    catalogue.add_prover::<Custom>();
}

/// What every report on a system has to say, if it is a user's calculus.
pub(crate) fn caveat(system: &str) -> Option<String> {
    let name = system.strip_prefix(PREFIX)?;
    Some(format!(
        "This is in the calculus {name}, from a file. Safra cannot know that its rules are sound."
    ))
}

/// The parser writes an abbreviation out, so its sorts are checked where it is used.
fn define(description: &Description, grammar: &mut Grammar, text: &str) -> Result<(), Refusal> {
    let Some(abbreviation) = grammar.read_abbreviation(text)? else {
        return match description.text.inductive {
            true => description.define_inductively(grammar, text),
            false => Err(Refusal::new("a definition is `NAME(PARAMETERS) := FORMULA`").at(0)),
        };
    };
    let (head, body) = text.split_once(":=").unwrap_or((&abbreviation.name, text));
    let legend = vec![(head.trim().to_owned(), body.trim().to_owned())];
    grammar.define(Definition { legend, ..Definition::of(abbreviation, String::new(), ()) })
}

impl Catalogue {
    /// A copy with a user's calculus in place of any other, and how that is listed: under a name that
    /// no shipped system has, and as a logic that it shares only with the same rules.
    pub(crate) fn with_calculus(&self, text: CalculusText) -> Result<(Self, Listing), Misread> {
        let description = described(text)?;
        let text = &description.text;
        Custom::new(description.clone(), &text.example, None)
            .map_err(|why| Misread::at(&[Field("example")], why))?;
        let keep = |text: &str| intern(text).map_err(|why| Misread::at(&[], why));
        let (name, about) = (
            keep(&format!("{PREFIX}{}", text.name.to_lowercase()))?,
            keep(&printable(&text.about))?,
        );
        let listing = Listing {
            name,
            logic: keep(&text.identity())?,
            plain: name,
            about,
            example: keep(&text.example)?,
        };
        let mut catalogue = self.clone();
        if let Some((old, _)) = catalogue.carried.replace((name, description.clone())) {
            catalogue.remove(old);
        }
        catalogue.defined = None;
        add(&mut catalogue, listing, move || Ok(description.clone()));
        Ok((catalogue, listing))
    }

    /// The user's calculus that the system of this name is, if it is one. Its sessions carry it.
    pub(crate) fn carried(&self, system: &str) -> Option<&Description> {
        self.carried.as_ref().filter(|it| it.0.eq_ignore_ascii_case(system)).map(|it| &*it.1)
    }

    /// The file that a system is read from, unless it is written in Rust.
    pub(crate) fn calculus_file(&self, system: &str) -> Option<String> {
        let shipped =
            || SHIPPED.iter().find(|it| it.text.name == system).map(|it| it.file.to_owned());
        self.carried(system).map(|own| own.text.to_ron()).or_else(shipped)
    }
}
