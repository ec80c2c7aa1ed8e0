//! What a session adds to the language of its logic: definitions, and names for the items of a sequent.
//!
//! A session's definitions are kept in its own copy of the [`Catalogue`], so that its theorem and all its lemmas are
//! read with them, in every system.

use std::sync::Arc;

use super::{Catalogue, Listing};
use crate::base::Refusal;
use crate::calculus::Calculus;
use crate::proof::Node;
use crate::syntax::{Definition, Grammar};

/// Adds one definition to a grammar, or says why it is not admitted.
type Define = Arc<dyn Fn(&mut Grammar, &str) -> Result<(), Refusal> + Send + Sync>;

/// How a logic takes definitions.
#[derive(Clone)]
pub(super) struct Definer {
    /// Its grammar without any.
    pub(super) grammar: Arc<dyn Fn() -> Result<Grammar, Refusal> + Send + Sync>,
    define: Define,
}

/// The definitions of a session, and the grammar that they make.
#[derive(Clone)]
pub(super) struct Defined {
    pub(super) logic: &'static str,
    texts: Vec<String>,
    pub(super) grammar: Arc<Grammar>,
}

/// How a logic names the items of the sequent at a node, and puts positions for those names in a command.
#[derive(Clone, Copy)]
pub(super) struct Namer {
    pub(super) names: fn(Node<'_>) -> Vec<String>,
    pub(super) by_position: fn(Node<'_>, &str) -> Option<String>,
}

/// A definition of a logic that reads its definitions itself.
struct Typed(String);

fn typed(grammar: &Grammar) -> Vec<&str> {
    grammar.meanings::<Typed>().map(|Typed(text)| text.as_str()).collect()
}

impl Catalogue {
    /// As [`Catalogue::add`], for a logic that takes definitions: by `define`, by `--define` and in
    /// the field `definitions`. `read` gets a goal and the definitions in their order, and should
    /// refuse if one is not admissible. A definition begins with the name that it defines.
    pub fn add_with_definitions<C: Calculus>(
        &mut self,
        listing: Listing,
        read: impl Fn(&str, &[&str]) -> Result<C, Refusal> + Clone + Send + Sync + 'static,
    ) {
        let admit = read.clone();
        let define = move |grammar: &mut Grammar, text: &str| {
            let name = text.split(|c: char| c.is_whitespace() || "(:=".contains(c)).next();
            let name = name.filter(|name| !name.is_empty());
            let name =
                name.ok_or_else(|| Refusal::new("a definition begins with its name").at(0))?;
            grammar.require_new(name)?;
            admit(listing.example, &[typed(grammar), vec![text]].concat())?;
            let meaning = Box::new(Typed(text.to_owned()));
            let names = vec![name.into()];
            grammar.define(Definition { names, legend: Vec::new(), abbreviation: None, meaning })
        };
        self.add_definer(listing.logic, || Ok(Grammar::new("goal")), define);
        self.add_in_language(listing, move |goal, grammar| {
            read(goal, &grammar.map(|grammar| typed(grammar)).unwrap_or_default())
        });
    }

    /// The definitions with which its goals are read, as they were typed.
    pub fn definitions(&self) -> &[String] {
        self.defined.as_ref().map_or(&[], |defined| &defined.texts)
    }

    /// A copy that reads the logic of `system` with exactly these definitions. A refusal comes with the index of the
    /// one at fault, and its offset is a byte of that.
    pub fn with_definitions(
        &self,
        system: &str,
        texts: &[String],
    ) -> Result<Self, (usize, Refusal)> {
        let mut catalogue = self.clone();
        let old = catalogue.defined.take();
        if texts.is_empty() {
            return Ok(catalogue);
        }
        let logic = self.listing(system).map_err(|refusal| (0, refusal))?.logic;
        let none = || {
            (
                0,
                Refusal::new(format!(
                    "the system `{system}` has no formulas, so it takes no definitions"
                )),
            )
        };
        let definer = self.definers.get(logic).ok_or_else(none)?;
        let (mut grammar, known) =
            match old.filter(|old| old.logic == logic && texts.starts_with(&old.texts)) {
                Some(old) => (Grammar::clone(&old.grammar), old.texts.len()),
                None => ((definer.grammar)().map_err(|refusal| (0, refusal))?, 0),
            };
        for (index, text) in texts.iter().enumerate().skip(known) {
            (definer.define)(&mut grammar, text).map_err(|refusal| (index, refusal))?;
        }
        catalogue.defined = Some(Defined { logic, texts: texts.to_vec(), grammar: grammar.into() });
        Ok(catalogue)
    }

    /// Whether the logic of `system` takes definitions.
    pub(crate) fn takes_definitions(&self, system: &str) -> bool {
        self.listing(system).is_ok_and(|listing| self.definers.contains_key(listing.logic))
    }

    /// The names that each of its [definitions](Catalogue::definitions) defines.
    pub(crate) fn defined_names(&self) -> Vec<Vec<String>> {
        let entries = self.defined.iter().flat_map(|defined| defined.grammar.definitions());
        entries.map(|entry| entry.names.iter().map(|name| name.to_string()).collect()).collect()
    }

    pub(super) fn add_definer(
        &mut self,
        logic: &'static str,
        grammar: impl Fn() -> Result<Grammar, Refusal> + Send + Sync + 'static,
        define: impl Fn(&mut Grammar, &str) -> Result<(), Refusal> + Send + Sync + 'static,
    ) {
        self.definers
            .insert(logic, Definer { grammar: Arc::new(grammar), define: Arc::new(define) });
    }

    /// The names of the first items of the sequent at `node`, if its logic gives them any.
    pub(crate) fn item_names(&self, node: Node<'_>) -> Vec<String> {
        self.namer(node).map(|namer| (namer.names)(node)).unwrap_or_default()
    }

    /// `command` with positions for the names of items, if it has such names.
    pub(crate) fn by_position(&self, node: Node<'_>, command: &str) -> Option<String> {
        (self.namer(node)?.by_position)(node, command).filter(|translated| translated != command)
    }

    fn namer(&self, node: Node<'_>) -> Option<Namer> {
        self.namers.get(self.listing(node.proof().system().name()).ok()?.logic).copied()
    }
}
