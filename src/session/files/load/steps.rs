//! The lemmas and the steps of a file, in the order in which they were taken.

use rustc_hash::FxHashSet;

use super::{ACTIONS, Loader, require_actions, statement};
use crate::base::Key::{Field, Item};
use crate::base::{Misread, Refusal, limits};
use crate::session::files::fields::{Group, LemmaText, LineOr, stating};
use crate::session::files::{FileError, Source};
use crate::session::{Action, Assistance, Step};

type Steps<'a> = Vec<LineOr<'a, Group<'a>>>;

/// A lemma of the field `lemmas`.
pub(super) struct Listed<'a> {
    /// Its index in that field.
    place: usize,
    text: LemmaText<'a>,
}

impl Listed<'_> {
    fn error(&self, misread: Misread, source: &Source) -> FileError {
        let name = &*self.text.name;
        let misread = misread.under(&[Field("lemmas"), Item(self.place)]);
        misread.within(format!("the lemma `{name}`")).located(source).in_lemma(Some(name))
    }
}

/// Why a step was not taken.
enum Stop {
    /// The path begins at the step.
    Here(Misread),
    /// The fault is in a lemma that the step states.
    Elsewhere(Box<FileError>),
}

impl From<Misread> for Stop {
    fn from(misread: Misread) -> Self {
        Self::Here(misread)
    }
}

impl From<Refusal> for Stop {
    fn from(refusal: Refusal) -> Self {
        Self::Here(Misread::at(&[], refusal))
    }
}

impl<'a> Loader<'a> {
    /// Takes the lemmas that are not `stated` by a step, and then the theorem's steps.
    pub(super) fn all(
        &mut self,
        lemmas: Vec<LemmaText<'a>>,
        mut stated: FxHashSet<String>,
        steps: Steps<'a>,
    ) -> Result<(), FileError> {
        let names = lemmas.iter().take(limits::LEMMAS).map(|lemma| lemma.name.to_string());
        self.session.announced = names.collect();
        let listed = lemmas.into_iter().enumerate().map(|(place, text)| Listed { place, text });
        let first: Vec<Listed<'a>>;
        (self.lemmas, first) = listed.partition(|lemma| stated.remove(&*lemma.text.name));
        for lemma in first {
            self.session.select(None).map_err(|refusal| self.source.error(&[], refusal))?;
            self.lemma(lemma)?;
        }
        self.session.announced = self.lemmas.iter().map(|it| it.text.name.to_string()).collect();
        self.steps(None, steps)?;
        self.lemmas.first().map_or(Ok(()), |lemma| {
            let refusal =
                Refusal::new("no step that is taken states it; remove its line `lemma NAME`");
            Err(lemma.error(Misread::at(&[Field("name")], refusal), self.source))
        })
    }

    /// States a lemma before the selected proof, and takes its steps.
    fn lemma(&mut self, mut lemma: Listed<'a>) -> Result<(), FileError> {
        self.session.add_lemma(&lemma.text.name, &lemma.text.goal).map_err(|refusal| {
            let field = if refusal.offset().is_some() { "goal" } else { "name" };
            lemma.error(Misread::at(&[Field(field)], refusal), self.source)
        })?;
        self.note_statement(&lemma.text.name);
        let steps = std::mem::take(&mut lemma.text.steps);
        self.steps(Some(&lemma), steps)
    }

    fn note_statement(&mut self, name: &str) {
        let proof = self.session.proofs().find(|(lemma, _)| *lemma == Some(name));
        self.stated.extend(proof.map(|(_, proof)| (name.to_owned(), statement(proof))));
    }

    /// The waiting lemma that the line `lemma NAME` states.
    fn listed(&mut self, name: &str) -> Result<Listed<'a>, Refusal> {
        let index = self.lemmas.iter().position(|lemma| *lemma.text.name == *name);
        self.session.announced.retain(|announced| announced != name);
        index.map(|index| self.lemmas.remove(index)).ok_or_else(|| {
            Refusal::new(format!(
                "`lemma` cannot be a step of a file unless it states a lemma of the field `lemmas`, \
                 once; put `{name}` there, with its goal and its steps"
            ))
        })
    }

    /// Takes the steps of a lemma, or with `None` those of the theorem.
    fn steps(&mut self, lemma: Option<&Listed<'a>>, mut steps: Steps<'a>) -> Result<(), FileError> {
        // One step past the limit is enough to refuse the file.
        steps.truncate(ACTIONS + 1);
        steps.shrink_to_fit();
        for (place, step) in steps.into_iter().enumerate() {
            self.budget.report(place);
            match self.take(lemma.map(|lemma| &*lemma.text.name), step) {
                Ok(None) => {}
                Ok(Some(mut next)) => {
                    let steps = std::mem::take(&mut next.text.steps);
                    self.steps(Some(&next), steps)?;
                }
                Err(Stop::Elsewhere(error)) => return Err(*error),
                Err(Stop::Here(misread)) => {
                    let misread = in_step(place, misread);
                    return Err(match lemma {
                        Some(lemma) => lemma.error(misread, self.source),
                        None => misread.located(self.source),
                    });
                }
            }
        }
        Ok(())
    }

    /// Takes a step in the proof of `lemma`. Gives the lemma whose steps come next, if it states one.
    fn take(
        &mut self,
        lemma: Option<&str>,
        step: LineOr<'a, Group<'a>>,
    ) -> Result<Option<Listed<'a>>, Stop> {
        self.budget.check().map_err(Refusal::from)?;
        if !step.is_placed() {
            self.session.select(lemma)?;
        }
        self.count_actions(match &step {
            LineOr::Line(_) => 1,
            LineOr::Fields(group) => group.edits.len().max(1),
        })?;
        match step {
            LineOr::Line(line) if stating(&line).is_some() => {
                let title = Some(line.to_string());
                self.group(Group { title, help: Vec::new(), edits: [LineOr::Line(line)].into() })
            }
            LineOr::Line(line) => Ok(self.line(&line).map(|()| None)?),
            LineOr::Fields(group) => self.group(*group),
        }
    }

    fn count_actions(&mut self, more: usize) -> Result<(), Refusal> {
        self.actions += more;
        require_actions(self.actions)
    }

    /// Takes several edits as one step. Gives the lemma whose steps come next, if its last line states one.
    fn group(&mut self, group: Group<'a>) -> Result<Option<Listed<'a>>, Stop> {
        let Group { title, mut help, edits } = group;
        let mut read = ReadGroup::default();
        let mut setup = self.session.setup().clone();
        let count = edits.len();
        for (place, edit) in edits.into_iter().enumerate() {
            let here = |fault: Misread| fault.under(&[Field("edits"), Item(place)]);
            let refused = |refusal: Refusal| here(Misread::at(&[], refusal));
            match edit {
                LineOr::Line(line) => match stating(&line) {
                    Some(name) => {
                        let lemma = self.listed(name).map_err(refused)?;
                        self.read_lemma(lemma, place + 1 == count, &setup.system, &mut read)?;
                    }
                    None => {
                        let action = self.action(&setup.system, &line).map_err(refused)?;
                        read.push(action, Origin::Edit(place));
                    }
                },
                LineOr::Fields(next) => {
                    let next = next.resolve(self.session.catalogue(), Some(&setup.goal));
                    setup = self.reading.setup(self.session.catalogue(), next.map_err(here)?);
                    read.push(Action::Restart(setup.clone().into()), Origin::Edit(place));
                }
            }
        }
        if self.reading.version < 3 {
            help.extend(title.iter().flat_map(|title| Assistance::in_old_title(title)));
        }
        let is_placed = matches!(read.actions.first(), Some(Action::Select(_)));
        let mut step = Step { title, actions: std::mem::take(&mut read.actions) };
        if !is_placed {
            step = self.session.placed(step);
        }
        if let Err((index, refusal)) = self.session.perform_located(&step) {
            return Err(read.stop(&step, index, refusal, self.source));
        }
        self.session.record_help(help.into_iter().collect());
        read.lemmas.iter().for_each(|lemma| self.note_statement(&lemma.text.name));
        Ok(read.lemmas.pop().filter(|_| read.ends_with_lemma))
    }

    /// Adds the statement of a lemma to a step, and unless that is the step's last line, its edits too.
    fn read_lemma(
        &mut self,
        lemma: Listed<'a>,
        is_last: bool,
        system: &str,
        read: &mut ReadGroup<'a>,
    ) -> Result<(), Stop> {
        let index = read.lemmas.len();
        let name = lemma.text.name.to_string();
        let goal = lemma.text.goal.trim().to_owned();
        read.push(Action::Lemma { name: name.clone(), goal }, Origin::Statement(index));
        read.push(Action::Select(Some(name)), Origin::Statement(index));
        for (place, step) in lemma.text.steps.iter().enumerate().filter(|_| !is_last) {
            let line = step.line().ok_or_else(|| {
                Refusal::new("this lemma is made within one step, so its steps are single edits")
            });
            let action = self.count_actions(1).and(line).and_then(|line| self.action(system, line));
            let action = action.map_err(|refusal| {
                let misread = in_step(place, Misread::at(&[], refusal));
                Stop::Elsewhere(lemma.error(misread, self.source).into())
            })?;
            read.push(action, Origin::Step { lemma: index, place });
        }
        read.ends_with_lemma = is_last;
        read.lemmas.push(lemma);
        Ok(())
    }
}

/// The actions of a step of several edits, and where the file has each.
#[derive(Default)]
struct ReadGroup<'a> {
    actions: Vec<Action>,
    origins: Vec<Origin>,
    /// The lemmas that it states.
    lemmas: Vec<Listed<'a>>,
    ends_with_lemma: bool,
}

#[derive(Clone, Copy)]
enum Origin {
    /// This item of the step's `edits`.
    Edit(usize),
    /// The statement of this one of the step's lemmas.
    Statement(usize),
    /// An item of the `steps` of one of them.
    Step { lemma: usize, place: usize },
}

impl ReadGroup<'_> {
    fn push(&mut self, action: Action, origin: Origin) {
        self.actions.push(action);
        self.origins.push(origin);
    }

    /// Places the refusal of the action at `index` of `step`, which ends with the actions read.
    fn stop(&self, step: &Step, index: usize, refusal: Refusal, source: &Source) -> Stop {
        // The kernel counts from the start of the rule, which is not the start of the line.
        let refusal = match step.actions.get(index) {
            Some(Action::Edit(edit)) => refusal.shifted(format!("{}: ", edit.node).len()),
            _ => refusal,
        };
        let index = index.saturating_sub(step.actions.len() - self.origins.len());
        let (lemma, misread) = match self.origins.get(index).copied().unwrap_or(Origin::Edit(0)) {
            Origin::Edit(place) => {
                return Misread::at(&[Field("edits"), Item(place), Field("goal")], refusal).into();
            }
            Origin::Statement(lemma) => (lemma, Misread::at(&[Field("goal")], refusal)),
            Origin::Step { lemma, place } => (lemma, in_step(place, Misread::at(&[], refusal))),
        };
        Stop::Elsewhere(self.lemmas[lemma].error(misread, source).into())
    }
}

fn in_step(place: usize, misread: Misread) -> Misread {
    misread.under(&[Field("steps"), Item(place)]).within(format!("step {}", place + 1))
}
