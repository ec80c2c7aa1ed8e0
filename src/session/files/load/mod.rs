//! Reading a session: its steps are proposed to the kernel one by one.

mod lines;
mod steps;

use std::sync::Arc;
use std::time::Duration;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Key::{Field, Item};
use super::fields::{SessionText, SetupText, first_name, stating};
use super::source::require_items;
use super::tokens::Tokens;
use super::{FileError, Source, calculus, syntax, version1, version2};
use crate::base::{Budget, Refusal, text};
use crate::proof::{Logic, Proof, Sequent};
use crate::session::Session;
use crate::syntax::Grammar;
use crate::systems::{Catalogue, Goal, Setup};
use steps::Listed;

/// Edits in one file.
pub(super) const ACTIONS: usize = 2_500_000;

/// The session as far as it goes, why it goes no further, and the warnings about its steps.
type Followed = (Session, Option<FileError>, Vec<String>);

pub(super) fn read(
    catalogue: Arc<Catalogue>,
    source: &Source,
    budget: &Budget,
) -> Result<Followed, FileError> {
    require_items(source.text()).map_err(|refusal| source.error_in_text(refusal))?;
    let broken = match syntax::parse(source.text()) {
        Ok(whole) => return follow(catalogue, whole, source, budget),
        Err(refusal) => refusal,
    };
    let sound = broken.offset().and_then(|fault| steps_before(source.text(), fault));
    let broken = source.error_in_text(broken);
    let part = sound.as_deref().and_then(|sound| syntax::parse(sound).ok());
    match part.map(|part| follow(catalogue, part, source, budget)) {
        // An earlier step may be wrong as well, but a missing quote makes its own step look wrong.
        Some(Ok((session, stopped, warnings))) => {
            let earlier = stopped.filter(|stopped| stopped.position() < broken.position());
            Ok((session, Some(earlier.unwrap_or(broken)), warnings))
        }
        _ => Err(broken),
    }
}

/// The file closed after the last step that ends before `fault`, if the steps begin before it.
fn steps_before(text: &str, fault: usize) -> Option<String> {
    let mut tokens = Tokens::new(text);
    let list =
        tokens.seek(&[Field("steps")]).filter(|list| list.text == "[" && list.start < fault)?;
    let ends = tokens
        .take_while(|token| token.depth > list.depth && token.end() <= fault)
        .filter(|token| token.depth == list.depth + 1 && (token.is_string() || token.closes()));
    Some(format!("{}])", &text[..ends.last().unwrap_or(list).end()]))
}

fn follow(
    catalogue: Arc<Catalogue>,
    mut file: SessionText<'_>,
    source: &Source,
    budget: &Budget,
) -> Result<Followed, FileError> {
    let respelt = if file.version < 3 { version2::respell(&mut file) } else { None };
    let stated = file.lines().filter_map(stating).map(str::to_owned).collect();
    let defined = file.lines().filter_map(|line| line.strip_prefix("define "));
    let defined: FxHashSet<String> = defined.map(str::to_owned).collect();
    let SessionText {
        version,
        system,
        calculus,
        goal,
        graph,
        reset,
        strict,
        definitions,
        lemmas,
        steps,
    } = file;
    source.require_version(version)?;
    if version == 1 && !(lemmas.is_empty() && definitions.is_empty() && calculus.is_none()) {
        let refusal =
            Refusal::new("a session with lemmas, definitions or a calculus needs `version: 2`");
        return Err(source.error(&[Field("version")], refusal));
    }
    let catalogue = match calculus {
        Some(text) => {
            calculus::carried(&catalogue, *text, &system).map_err(|it| it.located(source))?.into()
        }
        None => catalogue,
    };
    let setup = SetupText { system, goal, graph, reset }.resolve(&catalogue, None);
    let mut reading = Reading { version, warnings: Vec::from_iter(respelt) };
    let setup = reading.setup(&catalogue, setup.map_err(|misread| misread.located(source))?);
    let (mut waiting, mut places, mut first) = (FxHashMap::default(), Vec::new(), Vec::new());
    for (place, text) in definitions.iter().enumerate() {
        match first_name(text).filter(|&name| defined.contains(name) && !waiting.contains_key(name))
        {
            Some(name) => _ = waiting.insert(name.to_owned(), text.to_string()),
            None => {
                places.push(place);
                first.push(text.to_string());
            }
        }
    }
    // A session that reads another file hands over its own catalogue, whose definitions are not this file's.
    let catalogue = match catalogue.definitions() == first {
        true => catalogue,
        false => catalogue.with_definitions(&setup.system, &first).map(Arc::new).map_err(
            |(index, refusal)| {
                let place = places.get(index).copied().unwrap_or(index);
                source.error(
                    &[Field("definitions"), Item(place)],
                    refusal.within(format!("definition {}", place + 1)),
                )
            },
        )?,
    };
    let mut session = Session::new(catalogue, setup)
        .map_err(|refusal| source.error(&[Field("goal")], refusal))?;
    session.set_strict(strict);
    let mut loader = Loader {
        session,
        reading,
        source,
        budget,
        definitions: waiting,
        lemmas: Vec::new(),
        stated: Vec::new(),
        actions: 0,
        spent: Duration::ZERO,
    };
    let stopped = loader.all(lemmas, stated, steps).err();
    loader.session.announced.clear();
    // Whoever loads a session takes its selected proof for the theorem.
    loader.session.select(None).map_err(|refusal| source.error(&[], refusal))?;
    loader.warn_of_changed_lemmas();
    let Loader { session, reading: Reading { mut warnings, .. }, .. } = loader;
    warnings.extend(changed_goal(&session));
    Ok((session, stopped, warnings))
}

/// The warning that the proof is not of the goal at the top of the file.
fn changed_goal(session: &Session) -> Option<String> {
    let (first, last) = (session.origin(), session.setup());
    let is_redefined = session.first_catalogue().definitions() != session.catalogue().definitions();
    let logic = |setup: &Setup| {
        session.catalogue().listing(&setup.system).ok().map(|listing| listing.logic)
    };
    if first.goal == last.goal && logic(first) == logic(last) && !is_redefined {
        return None;
    } else if !matches!((&first.goal, &last.goal), (Goal::Text(_), Goal::Text(_))) {
        return Some(
            "a step replaces the file's first goal or graph: the verdict is about the later one"
                .to_owned(),
        );
    }
    let (old, new) = (
        session.first_catalogue().open(first).ok()?.logic().clone(),
        session.proof().system().logic(),
    );
    let [first, last] = [&old, new].map(|logic| text::cut(&written(logic, &logic.goal()), 200));
    (!old.is_goal_of(&old.goal(), new)).then(|| match is_redefined && first == last {
        true => format!(
            "a step changes a definition that the goal `{first}` rests on: \
             the verdict is about the later one"
        ),
        false => format!(
            "the file begins with the goal `{first}`, but a step changes it: \
             the verdict is about `{last}`"
        ),
    })
}

fn written(logic: &Logic, sequent: &Sequent) -> String {
    let written = logic.write(sequent).unwrap_or_else(|_| logic.show(sequent).to_string());
    text::printable(&written).to_string()
}

fn statement(proof: &Proof) -> String {
    written(proof.system().logic(), proof.root().sequent())
}

/// How the text of a file is read, and what there is to say about that.
struct Reading {
    version: u64,
    warnings: Vec<String>,
}

impl Reading {
    fn warn(&mut self, warning: String) {
        const WARNINGS: usize = 8;
        if self.warnings.len() < WARNINGS && !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    fn old_grammar(&self, catalogue: &Catalogue, system: &str) -> Option<&'static Grammar> {
        (self.version == 1).then(|| catalogue.grammar(system))?
    }

    /// A goal that version 1 refused has no meaning to keep, and is read as it stands.
    fn setup(&mut self, catalogue: &Catalogue, setup: Setup) -> Setup {
        let Goal::Text(old) = &setup.goal else { return setup };
        let Some(new) = self.old_grammar(catalogue, &setup.system).and_then(|it| it.respell(old))
        else {
            return setup;
        };
        let respelt = Setup { goal: Goal::Text(new.clone()), ..setup.clone() };
        if catalogue.open(&respelt).is_err() {
            return setup;
        }
        self.warn(version1::warning(old, &new));
        respelt
    }
}

struct Loader<'a> {
    session: Session,
    reading: Reading,
    source: &'a Source,
    budget: &'a Budget,
    /// The definitions that wait for a line `define NAME`, by that name.
    definitions: FxHashMap<String, String>,
    /// The lemmas that wait for the step that states them.
    lemmas: Vec<Listed<'a>>,
    /// The lemmas as the field `lemmas` states them.
    stated: Vec<(String, String)>,
    actions: usize,
    /// The time that commands have taken.
    spent: Duration,
}

impl Loader<'_> {
    fn warn_of_changed_lemmas(&mut self) {
        for (name, proof) in self.session.proofs() {
            let Some(name) = name else { continue };
            let last = statement(proof);
            if let Some((_, first)) = self.stated.iter().find(|it| it.0 == name && it.1 != last) {
                let [first, last] = [first, &last].map(|statement| text::cut(statement, 200));
                self.reading.warn(format!(
                    "the file states the lemma `{name}` as `{first}`, but a step changes it to `{last}`"
                ));
            }
        }
    }
}

pub(super) fn require_actions(actions: usize) -> Result<(), Refusal> {
    if actions <= ACTIONS {
        return Ok(());
    }
    Err(Refusal::limit(format!("the file is too large: the limit is {ACTIONS} edits")))
}
