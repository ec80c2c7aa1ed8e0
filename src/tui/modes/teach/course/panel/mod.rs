//! The panel that leads through a lesson, beside the real editor. This file puts tasks on the
//! screen and has the keys; `keeping` takes the work from the screen into the workbook.

mod keeping;

use std::rc::Rc;

use ratatui::layout::Rect;

use self::keeping::Stamp;
use super::screen::Screen;
use super::tasks;
use crate::base::{Budget, Refusal, text};
use crate::calculus::Usage;
use crate::edit::Edit;
use crate::explain::Answer;
use crate::lesson::{Lesson, Position, Task};
use crate::tui::modes::menu::{Choice, Menu};
use crate::tui::modes::teach::asking::Asking;
use crate::tui::modes::teach::replay;
use crate::tui::modes::teach::sandbox::Play;
use crate::tui::state::action::{Action, Reply, require};
use crate::tui::state::commands::spelling;
use crate::tui::state::context::Context;
use crate::tui::state::document::Document;
use crate::tui::state::mode::{Activity, Mode, Pointer};
use crate::tui::state::teaching::{SharedSandbox, Shown};
use crate::tui::state::workbooks::SharedWorkbook;
use crate::tui::widgets::canvas::Canvas;
use crate::tui::widgets::theme::Theme;

/// A task under way. Each attaches a panel of its own, which goes when its proof or board does.
#[derive(Clone)]
pub(in crate::tui::modes::teach) struct Course {
    workbook: SharedWorkbook,
    lesson: Rc<Lesson>,
    /// The lesson's number, if it is one of the present course.
    number: Option<usize>,
    index: usize,
    start: Rc<Position>,
    /// The board, in a task that has one.
    sandbox: Option<SharedSandbox>,
    /// The state of the work when the workbook last took it.
    kept: Option<Stamp>,
    is_passed: bool,
    /// Whether the bookmark has been set since the task was begun or passed.
    is_bookmarked: bool,
    last_key: LastKey,
    hints: usize,
    scroll: usize,
}

/// `>` and `<` do more when they are pressed twice.
#[derive(Clone)]
enum LastKey {
    Other,
    /// `>` has said what is missing.
    Next,
    /// `<` has undone this work, if there was any.
    Again(Option<Rc<Position>>),
}

impl Course {
    /// Opens the task with this index, or the one that the workbook was left at. If that waits
    /// for an earlier task, it goes back to where its proof or board was set.
    pub(super) fn begin(
        cx: &mut Context,
        workbook: SharedWorkbook,
        number: Option<usize>,
        task: Option<usize>,
    ) -> Reply {
        let (lesson, place) = (workbook.borrow().book.lesson.clone(), workbook.borrow().book.place);
        let index = task.unwrap_or(place).min(lesson.tasks.len() - 1);
        let at = |index| Self::at(workbook.clone(), number, index);
        at(index).or_else(|_| at(lesson.tasks[index].given_by))?.resume(cx)
    }

    fn at(workbook: SharedWorkbook, number: Option<usize>, index: usize) -> Result<Self, Refusal> {
        let lesson = workbook.borrow().book.lesson.clone();
        let start = workbook.borrow().book.start(index)?.into();
        let is_passed = workbook.borrow().book.pages()[index].fault.is_none();
        Ok(Self {
            workbook,
            lesson,
            number,
            index,
            start,
            sandbox: None,
            kept: None,
            is_passed,
            is_bookmarked: false,
            last_key: LastKey::Other,
            hints: 0,
            scroll: 0,
        })
    }

    fn go_to(&self, cx: &mut Context, index: usize) -> Reply {
        Self::at(self.workbook.clone(), self.number, index)?.resume(cx)
    }

    fn task(&self) -> &Task {
        &self.lesson.tasks[self.index]
    }

    fn latest(&self) -> Option<Position> {
        self.workbook.borrow().book.pages()[self.index].latest().cloned()
    }

    /// Puts the task on the screen as it was left.
    fn resume(self, cx: &mut Context) -> Reply {
        if self.task().written.ask.is_some() && !self.is_passed {
            return self.ask(cx);
        }
        let work = self.latest().unwrap_or_else(|| Position::clone(&self.start));
        self.show(cx, work)
    }

    /// The command that `esc` runs in a question or on a board. The list lies over the task.
    fn way_out(&self) -> &'static str {
        if self.number.is_some() { "lesson" } else { "tasks" }
    }

    fn ask(self, cx: &mut Context) -> Reply {
        let Some(question) = self.task().written.ask.clone() else { return Ok(()) };
        let (workbook, start, index) = (self.workbook.clone(), self.start.clone(), self.index);
        let judge = move |answer: &Answer| {
            workbook.borrow_mut().book.answer(index, &start, answer, &Budget::default())
        };
        let position = Position::clone(&self.start);
        let shows_chips = self.lesson.written.shows_chips();
        cx.home();
        cx.open(Asking::new(question, position, shows_chips, Box::new(judge), self.way_out()));
        Self { sandbox: None, kept: None, ..self }.attach(cx)
    }

    /// Opens the editor or the sandbox on `work`.
    fn show(mut self, cx: &mut Context, work: Position) -> Reply {
        match work {
            Position::Proof(mut session, selected) => {
                session.withhold(self.task().withheld.iter().copied());
                self.kept = Some(Stamp::Proof(session.revision(), session.undone().len()));
                self.sandbox = None;
                let mut doc = Document::scratch(*session, "lesson");
                doc.select(selected);
                doc.gives_advice = self.lesson.written.gives_advice();
                doc.offers_tactics = self.lesson.written.offers_tactics();
                doc.view.hides_chips = !self.lesson.written.shows_chips();
                cx.edit(doc);
            }
            Position::Board(sandbox) => {
                self.kept = Some(Stamp::Board(sandbox.log().len()));
                let held: SharedSandbox = Rc::new(sandbox.into());
                cx.home();
                cx.open(Play::new(held.clone(), Some(self.way_out())));
                self.sandbox = Some(held);
            }
        }
        self.attach(cx)
    }

    fn attach(self, cx: &mut Context) -> Reply {
        (cx.teach.shown, cx.teach.is_passed) = (None, self.is_passed);
        cx.attach(Self { is_bookmarked: false, scroll: 0, ..self });
        Ok(())
    }

    fn next(&mut self, cx: &mut Context) -> Reply {
        let insists = matches!(self.last_key, LastKey::Next) && !cx.is_rehearsal;
        self.last_key = LastKey::Other;
        let is_done = self.workbook.borrow().book.pages()[self.index].is_done();
        if !is_done && !insists {
            let hint = if self.task().written.hints.is_empty() { "" } else { "`H` gives a hint. " };
            return self.attempt(cx).map_err(|why| {
                self.last_key = LastKey::Next;
                match cx.is_rehearsal {
                    true => Refusal::new(format!("Not yet: {why}")),
                    false => Refusal::new(format!("Not yet: {why}. {hint}`>` once more skips it")),
                }
            });
        }
        let is_open = |&index: &usize| self.workbook.borrow().book.start(index).is_ok();
        match (self.index + 1..self.lesson.tasks.len()).find(is_open) {
            Some(index) => self.go_to(cx, index),
            None => self.finish(cx),
        }
    }

    /// After the last task.
    fn finish(&self, cx: &mut Context) -> Reply {
        let open = self.workbook.borrow();
        let (round, number) = (self.lesson.written.drill, self.number);
        let go_on = move |cx: &mut Context| match (round, number) {
            (Some(round), _) => super::begin_round(cx, round.next()),
            (None, Some(number)) => match super::lesson_after(cx, number) {
                Some((next, _)) => super::begin_numbered(cx, next, None),
                None => super::leave(cx),
            },
            (None, None) => Ok(()),
        };
        let (score, has_sequel) = (open.book.score(), round.is_some() || number.is_some());
        if score.done < self.lesson.tasks.len() {
            let sequel = has_sequel.then(|| Choice::new("Go on all the same", go_on).key('n'));
            cx.open(tasks::menu(&open, self.index, sequel));
            return Ok(());
        }
        let score = if score.answered > 0 { format!(": {score}") } else { String::new() };
        let kept = open.file.as_ref().filter(|_| !has_sequel && open.is_on_disk());
        let kept = kept.map(|file| format!(" Your work is in {}.", file.path.display()));
        let title = &self.lesson.written.title;
        cx.say(format!("You have finished “{title}”{score}.{}", kept.unwrap_or_default()));
        drop(open);
        go_on(cx)
    }

    /// Begins this task again, or if that has just been done, takes that back and goes to the one before.
    fn again(&mut self, cx: &mut Context) -> Reply {
        if let LastKey::Again(undone) = &self.last_key {
            let is_open = |&index: &usize| self.workbook.borrow().book.start(index).is_ok();
            let before = (0..self.index).rfind(is_open).ok_or_else(|| {
                Refusal::new("this is the lesson's first task; `:lesson` lists the others")
            })?;
            if let Some(work) = undone {
                self.workbook.borrow_mut().book.keep(self.index, Position::clone(work));
            }
            return self.go_to(cx, before);
        }
        if self.index > 0 {
            cx.say("The task begins again. `<` once more goes to the one before.");
        }
        let work = self.latest().filter(|_| self.task().written.ask.is_none());
        let last_key = LastKey::Again(work.clone().map(Rc::new));
        let again = Self { is_passed: false, last_key, hints: 0, ..self.clone() };
        let start = Position::clone(&self.start);
        match work.map(|work| work.rewound(&start)) {
            None if self.task().written.ask.is_some() => again.ask(cx),
            None => again.show(cx, start),
            Some(Some(rewound)) => again.restart(cx, rewound),
            Some(None) => {
                let choices = [
                    Choice::new("Keep my work", |_| Ok(())).key('n'),
                    Choice::new("Drop it", |cx| again.restart(cx, start)).key('y'),
                ];
                let question = "Undo does not lead back to the task's start, so redo will not \
                                bring your work back.";
                cx.message = None;
                cx.open(Menu::new("Begin again?", choices).asking(question));
                Ok(())
            }
        }
    }

    fn restart(self, cx: &mut Context, work: Position) -> Reply {
        self.workbook.borrow_mut().book.keep(self.index, work.clone());
        self.show(cx, work)
    }

    fn hint(&mut self, cx: &mut Context) -> Reply {
        let hints = &self.lesson.tasks[self.index].written.hints;
        require(!hints.is_empty(), "this task has no hint; `>` says what is still missing")?;
        let index = self.hints % hints.len();
        cx.say(format!("Hint {} of {}: {}", index + 1, hints.len(), hints[index]));
        (self.hints, self.last_key) = (self.hints + 1, LastKey::Other);
        let mut open = self.workbook.borrow_mut();
        open.book.note_hint(self.index);
        open.save(cx.environment.journals().as_deref())
    }

    fn list_tasks(&mut self, cx: &mut Context) -> Reply {
        cx.open(tasks::menu(&self.workbook.borrow(), self.index, None));
        Ok(())
    }

    fn go_to_typed(&self, cx: &mut Context, typed: &str) -> Reply {
        let count = self.lesson.tasks.len();
        let number = typed.parse().ok().filter(|number| (1..=count).contains(number));
        let number: usize =
            number.ok_or_else(|| Refusal::new(format!("the tasks are 1 to {count}")))?;
        self.go_to(cx, number - 1)
    }

    fn replay_finished(&self, cx: &mut Context) -> Reply {
        let open = self.workbook.borrow();
        let session = open.book.pages()[self.index].finished().and_then(Position::session);
        let session = session.ok_or_else(|| Refusal::new("this task has no finished proof"))?;
        let name = format!("task {}", self.index + 1);
        replay::open(cx, session.clone(), &name, replay::Source::Workbook)
    }

    fn scroll(&mut self, lines: isize) -> Reply {
        self.scroll = self.scroll.saturating_add_signed(lines);
        Ok(())
    }

    fn screen(&self) -> Screen<'_> {
        let open = self.workbook.borrow();
        let best = open.book.pages()[self.index].finished().and_then(Position::nodes);
        Screen {
            lesson: &self.lesson,
            number: self.number,
            index: self.index,
            is_passed: self.is_passed,
            score: open.book.score(),
            best,
        }
    }
}

type A = Action<Course>;

impl Mode for Course {
    const NAME: &'static str = "lesson";
    const COMMANDS: &'static [Usage] = &[
        Usage { syntax: "hint", about: "Give the next hint for this task." },
        Usage { syntax: "tasks", about: "List the tasks, and which are done." },
        Usage { syntax: "task NUMBER", about: "Go to a task. Your work on this one is kept." },
        Usage { syntax: "finished", about: "Replay the proof that has done this task." },
    ];
    const ACTIONS: &'static [A] = &[
        A::new(
            "next",
            ">",
            "Go to the next task, or say what is missing; twice, skip.",
            Self::next,
        ),
        A::new("hint", "H", "Give the next hint.", Self::hint),
        A::new("again", "<", "Begin this task again; twice, go to the one before.", Self::again),
        A::new("tasks", "#", "List the tasks, and which are done.", Self::list_tasks),
        A::new("text-down", "}", "Scroll the task's text down.", |course, _| course.scroll(2)),
        A::new("text-up", "{", "Scroll it up.", |course, _| course.scroll(-2)),
    ];

    fn height(&self, theme: &Theme, width: u16) -> u16 {
        self.screen().height(theme, width)
    }

    fn draw(&mut self, cx: &mut Context, canvas: &mut Canvas<'_>, area: Rect) {
        self.scroll = self.screen().draw(cx, canvas, area, self.scroll);
    }

    fn keep(&mut self, cx: &mut Context, is_leaving: bool) {
        self.keep_work(cx, is_leaving);
    }

    fn watch(&mut self, cx: &mut Context, activity: &Activity) {
        if activity.mode == Self::NAME {
            return;
        }
        // The bookmark names the workbook's file, and the editor may end without leaving the lesson.
        self.is_bookmarked &= !activity.line.starts_with("save-workbook");
        if activity.action != "job" {
            self.last_key = LastKey::Other;
        }
        let answered = cx.teach.shown.take_if(|shown| matches!(shown, Shown::Answered(_)));
        let task = &self.lesson.tasks[self.index].written;
        if let Some(Shown::Answered(shown)) = answered {
            cx.animate(shown.transitions().saturating_sub(self.start.transitions()));
            let revealed = Self { is_passed: true, ..self.clone() }.show(cx, shown);
            revealed.unwrap_or_else(|why| cx.complain(&why));
        } else if task.ask.is_none() && (!self.is_passed || task.aim.is_some()) {
            // What is missing is said only when the student asks.
            drop(self.attempt(cx));
        }
    }

    fn command(&mut self, cx: &mut Context, line: &str) -> Option<Reply> {
        let (word, rest) = text::first_word(Edit::split_number(line).1);
        // A calculus may have a rule of any of the newer names.
        let is_rule =
            |doc: &Document| doc.session.manual().iter().any(|usage| usage.word() == word);
        match spelling(word).as_str() {
            "hint" => Some(self.hint(cx)),
            "goal" | "graph" | "define" | "undefine" => Some(Err(Refusal::new(
                "an exercise keeps its goal; `:new` leaves the lesson for a proof of your own",
            ))),
            _ if cx.doc.as_ref().is_some_and(is_rule) => None,
            "tasks" => Some(self.list_tasks(cx)),
            "task" => Some(self.go_to_typed(cx, rest)),
            "finished" => Some(self.replay_finished(cx)),
            "w" | "w!" => self.save(cx, rest, false),
            "wq" | "wq!" => self.save(cx, rest, true),
            _ => None,
        }
    }

    fn pointer(&mut self, cx: &mut Context, pointer: Pointer) -> Reply {
        match pointer {
            Pointer::Wheel(_, notches) => self.scroll(notches),
            Pointer::Click(_) if self.is_passed => self.next(cx),
            Pointer::Click(_) => self.hint(cx),
        }
    }
}
