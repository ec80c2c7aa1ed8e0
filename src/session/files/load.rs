//! Reading a session: its steps are proposed to the kernel one by one.

use std::borrow::Cow;
use std::sync::Arc;
use std::time::Duration;

use super::Key::{Field, Item};
use super::fields::{
    Group, LemmaText, LineOr, SessionText, SetupText, about_lemmas, defining, naming,
};
use super::graph::Misread;
use super::source::require_items;
use super::syntax;
use super::tokens::Tokens;
use super::{FileError, Source, calculus, version1};
use crate::base::host::Instant;
use crate::base::{Budget, Refusal, limits, text};
use crate::edit::Edit;
use crate::proof::{Logic, Node, Proof, Sequent};
use crate::session::{Action, Context, Session, Step};
use crate::syntax::Grammar;
use crate::systems::{Catalogue, Goal, Setup};

/// Edits in one file.
pub(super) const ACTIONS: usize = 2_500_000;

/// The time that the hand-written commands of one file may take together. Saved files have none.
const COMMAND_TIME: Duration = Duration::from_secs(20);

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
    file: SessionText<'_>,
    source: &Source,
    budget: &Budget,
) -> Result<Followed, FileError> {
    let SessionText { version, system, calculus, goal, graph, reset, definitions, lemmas, steps } =
        file;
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
    let mut reading = Reading { is_old: version == 1, warnings: Vec::new() };
    let setup = reading.setup(&catalogue, setup.map_err(|misread| misread.located(source))?);
    let definitions: Vec<String> = definitions.iter().map(|text| text.to_string()).collect();
    // A session that reads another file hands over its own catalogue, whose definitions are not this file's.
    let catalogue = match catalogue.definitions() == definitions {
        true => catalogue,
        false => catalogue.with_definitions(&setup.system, &definitions).map(Arc::new).map_err(
            |(place, refusal)| {
                source.error(
                    &[Field("definitions"), Item(place)],
                    refusal.within(format!("definition {}", place + 1)),
                )
            },
        )?,
    };
    let session = Session::new(catalogue, setup)
        .map_err(|refusal| source.error(&[Field("goal")], refusal))?;
    let mut loader =
        Loader { session, reading, stated: Vec::new(), actions: 0, spent: Duration::ZERO };
    loader.session.announced =
        lemmas.iter().take(limits::LEMMAS).map(|it| it.name.to_string()).collect();
    let proved = lemmas.into_iter().enumerate().try_for_each(|(place, lemma)| {
        let name = lemma.name.to_string();
        loader.lemma(lemma, budget).map_err(|misread| {
            let misread = misread.under(&[Field("lemmas"), Item(place)]);
            misread.within(format!("the lemma `{name}`")).located(source).in_lemma(Some(&name))
        })
    });
    loader.session.announced.clear();
    let stopped = proved
        .and_then(|()| loader.steps(None, steps, budget).map_err(|it| it.located(source)))
        .err();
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
    /// Whether the file is in version 1.
    is_old: bool,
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
        self.is_old.then(|| catalogue.grammar(system))?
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

struct Loader {
    session: Session,
    reading: Reading,
    /// The lemmas as the field `lemmas` states them.
    stated: Vec<(String, String)>,
    actions: usize,
    /// The time that commands have taken.
    spent: Duration,
}

impl Loader {
    fn lemma(
        &mut self,
        LemmaText { name, goal, steps }: LemmaText<'_>,
        budget: &Budget,
    ) -> Result<(), Misread> {
        let stated = self.session.select(None).and_then(|()| self.session.add_lemma(&name, &goal));
        stated.map_err(|refusal| {
            let field = if refusal.offset().is_some() { "goal" } else { "name" };
            Misread::at(&[Field(field)], refusal)
        })?;
        self.stated.push((name.to_string(), statement(self.session.proof())));
        self.steps(Some(&name), steps, budget)
    }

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

    /// Takes the steps of a lemma, or with `None` those of the theorem.
    fn steps(
        &mut self,
        lemma: Option<&str>,
        mut steps: Vec<LineOr<'_, Group<'_>>>,
        budget: &Budget,
    ) -> Result<(), Misread> {
        // One step past the limit is enough to refuse the file.
        steps.truncate(ACTIONS + 1);
        steps.shrink_to_fit();
        steps.into_iter().enumerate().try_for_each(|(place, step)| {
            budget.report(place);
            let ready =
                budget.check().map_err(Refusal::from).and_then(|()| match step.is_placed() {
                    true => Ok(()),
                    false => self.session.select(lemma),
                });
            let taken =
                ready.map_err(|refusal| Misread::at(&[], refusal)).and_then(|()| self.take(step));
            taken.map_err(|it| {
                it.under(&[Field("steps"), Item(place)]).within(format!("step {}", place + 1))
            })
        })
    }

    fn take(&mut self, step: LineOr<'_, Group<'_>>) -> Result<(), Misread> {
        let here = |refusal| Misread::at(&[], refusal);
        self.actions += match &step {
            LineOr::Line(_) => 1,
            LineOr::Fields(group) => group.edits.len().max(1),
        };
        require_actions(self.actions).map_err(here)?;
        match step {
            LineOr::Line(line) => self.line(&line).map_err(here),
            LineOr::Fields(group) => self.group(*group),
        }
    }

    /// A kernel edit if it is one, as every saved line is, and otherwise a command of the editor.
    fn line(&mut self, line: &str) -> Result<(), Refusal> {
        if let Some(grammar) =
            self.reading.old_grammar(self.session.catalogue(), &self.session.setup().system)
        {
            let respelt = version1::respell_step(grammar, line);
            let blanked = version1::without_dollars(&respelt);
            let taken = if blanked != line && self.edit(&blanked)? {
                Some(&blanked)
            } else {
                Some(&respelt).filter(|respelt| *respelt != line && self.command(respelt).is_ok())
            };
            if let Some(taken) = taken {
                self.reading.warn(version1::warning(line, taken));
                return Ok(());
            }
        }
        if !self.has_names(&self.session.setup().system, line) && self.edit(line)? {
            Ok(())
        } else {
            self.command(line)
        }
    }

    /// A logic that reads its rules in a way of its own may have another use for `$`.
    fn has_names(&self, system: &str, line: &str) -> bool {
        let catalogue = self.session.catalogue();
        version1::has_names(line)
            && (catalogue.grammar(system).is_some() || catalogue.takes_definitions(system))
    }

    /// The node at which a line acts, and the command after its number.
    fn place<'l>(&self, line: &'l str) -> (Option<usize>, &'l str) {
        let (number, command) = Edit::split_number(line);
        (number.or_else(|| self.session.proof().next_open(0).map(Node::number)), command)
    }

    /// Takes `line` as a kernel edit, and says whether it is one that applies.
    fn edit(&mut self, line: &str) -> Result<bool, Refusal> {
        let (node, command) = self.place(line);
        // A line without a number was written by hand.
        let by_hand = node.filter(|_| command.len() == line.trim().len());
        let doubt = by_hand.and_then(|node| self.session.doubt(node, command));
        let edit = || Some(Action::Edit(Edit { node: node?, change: command.parse().ok()? }));
        let Some(action) = naming(line).or_else(|| defining(line)).or_else(edit) else {
            return Ok(false);
        };
        match self.session.perform_here(Step { title: None, actions: vec![action] }) {
            Err(refusal) if !refusal.is_limit() => return Ok(false),
            done => done?,
        };
        doubt.into_iter().for_each(|doubt| self.reading.warn(doubt));
        Ok(true)
    }

    fn command(&mut self, line: &str) -> Result<(), Refusal> {
        let (node, command) = self.place(line);
        let word = text::first_word(command).0.to_lowercase();
        let argument = text::first_word(text::first_word(command).1).0;
        if ["lemma", "theorem", "forget"].contains(&word.as_str()) {
            return Err(Refusal::new(format!(
                "`{word}` cannot be a step of a file; a lemma and its steps go in the field `lemmas`"
            )));
        }
        let is_citation = word == "use" && self.session.names_no_file(argument);
        if word == "use" && !is_citation && !argument.contains(['.', '/', '"']) {
            return Err(self.session.no_such_lemma(argument));
        }
        if Session::is_slow(line) && !is_citation {
            return Err(Refusal::new(format!(
                "`{word}` cannot be a step of a file; run it in the editor, which saves its edits"
            )));
        }
        if node.is_none()
            && !["let", "define", "undefine", "goal", "strip", "variant"].contains(&word.as_str())
        {
            return Err(Refusal::new(format!(
                "no goal is open, so this step needs its node's number, as in `0: {word}`"
            )));
        }
        let Some(left) = COMMAND_TIME.checked_sub(self.spent) else {
            return Err(Refusal::limit(format!(
                "the commands in a file may take {} seconds in all; save it from the editor, which \
                 stores their edits",
                COMMAND_TIME.as_secs()
            )));
        };
        let context = Context { budget: Budget::default().with_time(left), ..Context::default() };
        let start = Instant::now();
        let outcome = self.session.run(node.unwrap_or(0), line, &context);
        self.spent += start.elapsed();
        outcome.map(drop)
    }

    /// One of the edits of a step.
    fn action(&mut self, system: &str, line: &str) -> Result<Action, Refusal> {
        let spelt = match self.reading.old_grammar(self.session.catalogue(), system) {
            Some(grammar) => {
                let respelt = version1::without_dollars(&version1::respell_step(grammar, line));
                if respelt != line {
                    self.reading.warn(version1::warning(line, &respelt));
                }
                Cow::Owned(respelt)
            }
            None if self.has_names(system, line) => Cow::Owned(self.session.names().expand(line)?),
            None => Cow::Borrowed(line),
        };
        naming(&spelt)
            .or_else(|| about_lemmas(&spelt))
            .or_else(|| defining(&spelt))
            .map_or_else(|| spelt.parse().map(Action::Edit), Ok)
    }

    fn group(&mut self, Group { title, edits }: Group<'_>) -> Result<(), Misread> {
        let mut setup = self.session.setup().clone();
        let mut actions = Vec::with_capacity(edits.len());
        for (place, edit) in edits.into_iter().enumerate() {
            let action = match edit {
                LineOr::Line(line) => {
                    self.action(&setup.system, &line).map_err(|refusal| Misread::at(&[], refusal))
                }
                LineOr::Fields(next) => {
                    next.resolve(self.session.catalogue(), Some(&setup.goal)).map(|next| {
                        setup = self.reading.setup(self.session.catalogue(), next);
                        Action::Restart(setup.clone().into())
                    })
                }
            };
            actions.push(action.map_err(|fault| fault.under(&[Field("edits"), Item(place)]))?);
        }
        let is_placed = matches!(actions.first(), Some(Action::Select(_)));
        let (given, step) = (actions.len(), Step { title, actions });
        let step = if is_placed { step } else { self.session.placed(step) };
        self.session.perform_located(&step).map(drop).map_err(|(place, refusal)| {
            // The kernel counts from the start of the rule, which is not the start of the line.
            let refusal = match step.actions.get(place) {
                Some(Action::Edit(edit)) => refusal.shifted(format!("{}: ", edit.node).len()),
                _ => refusal,
            };
            let place = place.saturating_sub(step.actions.len() - given);
            Misread::at(&[Field("edits"), Item(place), Field("goal")], refusal)
        })
    }
}

pub(super) fn require_actions(actions: usize) -> Result<(), Refusal> {
    if actions <= ACTIONS {
        return Ok(());
    }
    Err(Refusal::limit(format!("the file is too large: the limit is {ACTIONS} edits")))
}
