//! A lesson, and reading one from its file.

use std::sync::Arc;

use serde::Deserialize;

use super::check::Check;
use crate::base::Refusal;
use crate::explain::{Alternative, Question, Sandbox};
use crate::proof::Node;
use crate::session::files::Key::{self, Field, Item};
use crate::session::files::{FileError, Source};
use crate::session::{Assistance, Context, Session};
use crate::systems::CalculusText;
use crate::systems::{Catalogue, Setup};
use crate::tui::modes::teach::position::Position;

/// A few tasks on one idea.
pub(crate) struct Lesson {
    pub(super) heading: Heading,
    /// The file under whose name progress is kept, if any is.
    pub(super) file: Option<String>,
    /// Whether menus may put the best choice first.
    pub(super) advice: bool,
    /// The command that goes on after its last task, if one does.
    pub(super) sequel: Option<String>,
    /// The first has a start.
    pub(super) tasks: Vec<(Task, Option<Position>)>,
}

/// What a lesson says about itself.
pub(super) struct Heading {
    pub(super) title: String,
    pub(super) about: String,
}

#[derive(Deserialize)]
#[serde(rename = "Lesson", deny_unknown_fields)]
struct LessonText {
    title: String,
    #[serde(default)]
    about: String,
    prover: Option<bool>,
    annotate: Option<bool>,
    greedy: Option<bool>,
    advice: Option<bool>,
    calculus: Option<CalculusText>,
    tasks: Vec<Task>,
}

/// One thing for the learner to do. Without `proof` or `board` it goes on from the task before.
#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Task {
    proof: Option<ProofText>,
    board: Option<Vec<String>>,
    #[serde(default)]
    pub(super) text: String,
    pub(super) task: String,
    #[serde(default)]
    pub(super) until: Vec<Check>,
    /// A question, which takes the place of `until`.
    pub(super) ask: Option<Question>,
    /// Commands that are run once it has been answered.
    #[serde(default)]
    pub(super) then: Vec<String>,
    #[serde(default)]
    pub(super) hints: Vec<String>,
    solution: Option<Solution>,
    /// What is said once it is done.
    #[serde(default)]
    pub(super) done: String,
    // Whether each kind of help is allowed. Left out, it is as the lesson says.
    prover: Option<bool>,
    annotate: Option<bool>,
    greedy: Option<bool>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "a solution is a list of commands, or one string of keys")]
enum Solution {
    Keys(String),
    Commands(Vec<String>),
}

#[derive(Deserialize)]
#[serde(rename = "Proof", deny_unknown_fields)]
struct ProofText {
    system: Option<String>,
    goal: Option<String>,
    /// A trace graph, as in a file of its own.
    graph: Option<Box<ron::value::RawValue>>,
    #[serde(default)]
    steps: Vec<String>,
    select: Option<usize>,
}

/// Where in its file a task is written.
#[derive(Clone, Copy)]
struct Place<'a> {
    source: &'a Source,
    task: usize,
}

impl Place<'_> {
    fn path(self, within: &[Key<'static>]) -> Vec<Key<'static>> {
        [&[Field("tasks"), Item(self.task)], within].concat()
    }

    fn error(self, within: &[Key<'static>], refusal: Refusal) -> FileError {
        self.source.error(&self.path(within), refusal.within(format!("task {}", self.task + 1)))
    }
}

impl Heading {
    pub(super) fn read(source: &Source) -> Result<Self, FileError> {
        let LessonText { title, about, .. } = source.parse()?;
        Ok(Self { title, about })
    }
}

impl Lesson {
    /// Reads a lesson and builds each of its starts, so that a fault shows before it is begun.
    pub(crate) fn read(catalogue: &Arc<Catalogue>, source: &Source) -> Result<Self, FileError> {
        let LessonText { title, about, prover, annotate, greedy, advice, calculus, tasks } =
            source.parse()?;
        if tasks.is_empty() {
            return Err(source.error(&[Field("tasks")], Refusal::new("a lesson needs a task")));
        }
        let own = calculus.map(|text| source.with_calculus(catalogue, text)).transpose()?;
        let catalogue = &own.map_or_else(|| catalogue.clone(), Arc::new);
        let prepare = |(index, mut task): (usize, Task)| {
            task.prover = task.prover.or(prover);
            task.annotate = task.annotate.or(annotate);
            task.greedy = task.greedy.or(greedy);
            let place = Place { source, task: index };
            let start = task.start(catalogue, place)?;
            start.iter().try_for_each(|start| task.try_question(start, place))?;
            Ok::<_, FileError>((task, start))
        };
        let tasks = tasks.into_iter().enumerate().map(prepare).collect::<Result<_, _>>()?;
        Ok(Self {
            heading: Heading { title, about },
            file: None,
            sequel: None,
            advice: advice.unwrap_or(true),
            tasks,
        })
    }

    /// For each task, the proof that it or a task before it has set, and whether it only asks a
    /// question about that. A task on a board has none.
    pub(crate) fn proofs(&self) -> Vec<Option<(Session, bool)>> {
        let mut proof = None;
        let set = |(task, start): &(Task, Option<Position>)| {
            match start {
                Some(Position::Proof(session, _)) => proof = Some(Session::clone(session)),
                Some(Position::Board(_)) => proof = None,
                None => {}
            }
            proof.clone().map(|proof| (proof, task.ask.is_some()))
        };
        self.tasks.iter().map(set).collect()
    }

    /// For each task, whether it has a start of its own, and the keys of its solution.
    pub(crate) fn solutions(&self) -> impl Iterator<Item = (bool, Option<String>)> {
        let keys = |solution: &Solution| match solution {
            Solution::Keys(keys) => keys.clone(),
            Solution::Commands(lines) => lines
                .iter()
                .map(|line| format!(":{}<enter>", line.trim_start_matches(':')))
                .collect(),
        };
        self.tasks
            .iter()
            .map(move |(task, start)| (start.is_some(), task.solution.as_ref().map(keys)))
    }
}

impl Task {
    /// A question that comes from no file.
    pub(super) fn asking(
        question: Question,
        task: String,
        hints: Vec<String>,
        done: String,
    ) -> Self {
        Self { ask: Some(question), task, hints, done, ..Self::default() }
    }

    /// The help that is switched off. Only the prover is, unless the file says otherwise.
    pub(super) fn withheld(&self) -> Vec<Assistance> {
        let allowed = [
            (Assistance::Annotate, self.annotate.unwrap_or(true)),
            (Assistance::Greedy, self.greedy.unwrap_or(true)),
            (Assistance::Prove, self.prover.unwrap_or(false)),
        ];
        allowed.into_iter().filter(|(_, is_allowed)| !is_allowed).map(|(help, _)| help).collect()
    }

    /// Refuses a question that has no right answer at `start`, or whose commands fail.
    fn try_question(&self, start: &Position, place: Place<'_>) -> Result<(), FileError> {
        let Some(question) = &self.ask else { return Ok(()) };
        let shown = question
            .answer(start.topic())
            .and_then(|answer| question.judge(start.topic(), &answer));
        let shown = shown
            .and_then(|commands| start.after(&commands))
            .map_err(|why| place.error(&[Field("ask")], why))?;
        shown.after(&self.then).map(drop).map_err(|why| place.error(&[Field("then")], why))
    }

    fn start(
        &self,
        catalogue: &Arc<Catalogue>,
        place: Place<'_>,
    ) -> Result<Option<Position>, FileError> {
        let cause = match (&self.ask, self.until.is_empty()) {
            (None, true) => {
                Some(("until", "a task needs a check in `until`, or a question in `ask`"))
            }
            (Some(_), false) => Some(("until", "a task with a question in `ask` takes no `until`")),
            (Some(Question::Choose(answers)), _)
                if !answers.iter().any(|it| matches!(it, Alternative::Right(_))) =>
            {
                Some(("ask", "this question has no right answer; make one of them `Right(…)`"))
            }
            (None, false) if !self.then.is_empty() => {
                Some(("then", "`then` follows a question in `ask`"))
            }
            _ => None,
        };
        if let Some((field, cause)) = cause {
            return Err(place.error(&[Field(field)], Refusal::new(cause)));
        }
        for (index, check) in self.until.iter().enumerate() {
            check.validate().map_err(|why| place.error(&[Field("until"), Item(index)], why))?;
        }
        match (&self.proof, &self.board) {
            (Some(proof), None) => proof.build(catalogue, place).map(Some),
            (None, Some(board)) => {
                let mut reached = 0;
                let lines = board.iter().enumerate().inspect(|(index, _)| reached = *index);
                let sandbox = Sandbox::of(lines.map(|(_, line)| line.as_str()));
                let located = |why| place.error(&[Field("board"), Item(reached)], why);
                Ok(Some(Position::Board(sandbox.map_err(located)?)))
            }
            (None, None) if place.task > 0 => Ok(None),
            _ => {
                Err(place
                    .error(&[], Refusal::new("it must begin with either a `proof` or a `board`")))
            }
        }
    }
}

impl ProofText {
    fn build(&self, catalogue: &Arc<Catalogue>, place: Place<'_>) -> Result<Position, FileError> {
        let at = |field: &'static str| move |why| place.error(&[Field("proof"), Field(field)], why);
        let setup = match (&self.system, &self.goal, &self.graph) {
            (Some(system), Some(goal), None) => {
                Setup::new(catalogue.listing(system).map_err(at("system"))?.name, goal)
            }
            (system, None, Some(graph)) if system.as_deref().is_none_or(|it| it == "graph") => {
                let path = place.path(&[Field("proof"), Field("graph")]);
                Setup::graph(place.source.graph_at(&path, graph.get_ron())?)
            }
            _ => {
                let cause = "a proof has either a `system` and a `goal`, or a `graph`";
                return Err(place.error(&[Field("proof")], Refusal::new(cause)));
            }
        };
        let mut session = Session::new(catalogue.clone(), setup).map_err(at("goal"))?;
        let mut node = 0;
        for (index, line) in self.steps.iter().enumerate() {
            let located = |why| place.error(&[Field("proof"), Field("steps"), Item(index)], why);
            node = session.run(node, line, &Context::default()).map_err(located)?.focus;
        }
        let open = session.proof().next_open(0).map_or(0, Node::number);
        let selected =
            session.proof().node(self.select.unwrap_or(open)).map_err(at("select"))?.number();
        Ok(Position::Proof(session.into(), selected))
    }
}
