//! The panel that leads through a lesson, beside the real editor.

use std::rc::Rc;

use ratatui::layout::Rect;
use ratatui::text::Line;

use super::lesson::{Heading, Lesson, Task};
use crate::base::{Refusal, text};
use crate::calculus::Usage;
use crate::edit::Edit;
use crate::tui::modes::teach::asking::Asking;
use crate::tui::modes::teach::position::Position;
use crate::tui::modes::teach::sandbox::Play;
use crate::tui::state::action::{Action, Reply, require};
use crate::tui::state::context::Context;
use crate::tui::state::document::Document;
use crate::tui::state::mode::{Activity, Mode, Pointer};
use crate::tui::state::progress::{Bookmark, Left};
use crate::tui::state::teaching::{SharedSandbox, Shown};
use crate::tui::widgets::canvas::{self, Canvas};
use crate::tui::widgets::theme::{Role, Theme};

/// A lesson under way. Each task attaches a panel of its own.
#[derive(Clone)]
pub(in crate::tui::modes::teach) struct Course {
    lesson: Rc<Lesson>,
    /// Its number, if it is one of the present course.
    number: Option<usize>,
    /// Where the present task began.
    start: Rc<Position>,
    /// The same for each task before it, unless that was done in an earlier run.
    earlier: Vec<Option<Rc<Position>>>,
    /// The board, in a task that has one.
    sandbox: Option<SharedSandbox>,
    /// The state in which the task was passed. The next one goes on from there.
    passed: Option<Rc<Position>>,
    /// Whether the last thing done was to begin this task again.
    is_rewound: bool,
    hints: usize,
    scroll: usize,
}

impl Course {
    /// Begins at the task with this index. One without a start of its own needs what the task before it has `left`;
    /// without that, the lesson goes back to the nearest task that has a start.
    pub(super) fn begin(
        cx: &mut Context,
        lesson: Rc<Lesson>,
        number: Option<usize>,
        task: usize,
        left: Option<&Left>,
    ) -> Reply {
        let starts = lesson
            .tasks
            .iter()
            .take(task.saturating_add(1))
            .map(|(_, start)| start.clone().map(Rc::new));
        let mut earlier: Vec<Option<Rc<Position>>> = starts.collect();
        let nearest = earlier.iter().flatten().next_back();
        let continued =
            nearest.zip(left).and_then(|(start, left)| start.continued(&cx.catalogue, left));
        if let Some(own @ None) = earlier.get_mut(task) {
            *own = continued.map(Rc::new);
        }
        let start = std::iter::from_fn(|| earlier.pop()).flatten().next();
        let start = start.ok_or_else(|| Refusal::new("this lesson has no start"))?;
        let (sandbox, passed, is_rewound, hints, scroll) = Default::default();
        Self { lesson, number, start, earlier, sandbox, passed, is_rewound, hints, scroll }
            .set_up(cx)
    }

    fn task(&self) -> &Task {
        &self.lesson.tasks[self.earlier.len()].0
    }

    /// Puts the start of the task on the screen.
    fn set_up(mut self, cx: &mut Context) -> Reply {
        match &self.task().ask {
            Some(question) => {
                cx.home();
                cx.open(Asking::new(question.clone(), Position::clone(&self.start), super::list));
            }
            None => self.sandbox = self.show(cx, &self.start),
        }
        (cx.teach.shown, cx.teach.is_passed) = (None, false);
        self.note_place(cx, self.earlier.len(), &self.start);
        cx.attach(Self { passed: None, hints: 0, scroll: 0, ..self });
        Ok(())
    }

    /// Opens the editor or the sandbox on `position`, and gives the sandbox.
    fn show(&self, cx: &mut Context, position: &Position) -> Option<SharedSandbox> {
        match position {
            Position::Proof(session, selected) => {
                let mut doc = Document::scratch((**session).clone(), "lesson");
                doc.select(*selected);
                doc.session.withhold(self.task().withheld());
                doc.gives_advice = self.lesson.advice;
                // A task without a start of its own goes on from the learner's steps.
                doc.saved.take_if(|_| self.lesson.tasks[self.earlier.len()].1.is_none());
                cx.edit(doc);
                None
            }
            Position::Board(sandbox) => {
                let held: SharedSandbox = Rc::new(sandbox.clone().into());
                cx.teach.mark_saved(&held);
                cx.home();
                cx.open(Play::new(held.clone(), true));
                Some(held)
            }
        }
    }

    /// After a right answer, shows it happen, with all the marks that the question has hidden.
    fn reveal(&mut self, cx: &mut Context, commands: &[String], node: Option<usize>) -> Reply {
        let mut start = Position::clone(&self.start);
        if let (Position::Proof(_, selected), Some(node)) = (&mut start, node) {
            *selected = node;
        }
        let shown = start.after(commands)?;
        // The answer stands even if the lesson's own commands do not suit it.
        let shown = shown.after(&self.task().then).unwrap_or(shown);
        self.sandbox = self.show(cx, &shown);
        cx.animate(shown.transitions().saturating_sub(self.start.transitions()));
        self.passed = Some(shown.into());
        self.note_passed(cx);
        cx.attach(self.clone());
        Ok(())
    }

    /// Keeps the place for a later run: the task with this index, which begins at `start`.
    fn note_place(&self, cx: &mut Context, task: usize, start: &Position) {
        let (Some(lesson), title) = (self.lesson.file.clone(), self.lesson.heading.title.clone())
        else {
            return;
        };
        let start = self.lesson.tasks[task].1.is_none().then(|| start.written()).flatten();
        cx.teach.progress.note(
            Some(Bookmark { lesson, title, in_course: self.number.is_some(), task, start }),
            None,
        );
    }

    /// Moves the place on to the next task, or to the next lesson.
    fn note_passed(&self, cx: &mut Context) {
        cx.teach.is_passed = true;
        let (Some(file), Some(passed)) = (&self.lesson.file, &self.passed) else { return };
        if self.earlier.len() + 1 < self.lesson.tasks.len() {
            return self.note_place(cx, self.earlier.len() + 1, passed);
        }
        let next =
            self.number.and_then(|number| cx.teach.course.lessons.get(number)).and_then(|source| {
                let (lesson, title) = (source.name().to_owned(), Heading::read(source).ok()?.title);
                Some(Bookmark { lesson, title, in_course: true, task: 0, start: None })
            });
        cx.teach.progress.note(next, Some(file));
    }

    fn position(&self, cx: &Context) -> Result<Position, Refusal> {
        Ok(match &self.sandbox {
            Some(held) => Position::Board(held.borrow().clone()),
            None => Position::Proof(cx.doc()?.session.clone().into(), cx.doc()?.view.selected()),
        })
    }

    /// Whether the task is done, and done on the proof or the map that it set.
    fn test(&self, cx: &Context) -> Reply {
        require(self.task().ask.is_none(), "the question has had no right answer")?;
        let sandbox = self.sandbox.as_ref().map(|held| held.borrow());
        if let Position::Proof(start, _) = &*self.start {
            let is_same = cx.doc()?.session.setup().goal == start.setup().goal;
            require(is_same, "this is another goal; `<` brings the task's own back")?;
        }
        self.task().until.iter().try_for_each(|check| check.test(cx, sandbox.as_deref()))
    }

    fn pass(&mut self, cx: &mut Context) -> Reply {
        self.passed = Some(self.position(cx)?.into());
        self.note_passed(cx);
        Ok(())
    }

    fn next(&mut self, cx: &mut Context) -> Reply {
        let Some(passed) = self.passed.clone() else {
            self.is_rewound = false;
            let not_yet = |why| match self.task().hints.is_empty() {
                true => Refusal::new(format!("Not yet: {why}")),
                false => Refusal::new(format!("Not yet: {why}. `H` gives a hint")),
            };
            self.test(cx).map_err(not_yet)?;
            return self.pass(cx);
        };
        let Some((_, start)) = self.lesson.tasks.get(self.earlier.len() + 1) else {
            return self.finish(cx);
        };
        let mut next = Self { is_rewound: false, ..self.clone() };
        next.earlier.push(Some(self.start.clone()));
        next.start = start.clone().map_or(passed, Rc::new);
        next.set_up(cx)
    }

    fn finish(&self, cx: &mut Context) -> Reply {
        if let Some(command) = &self.lesson.sequel {
            cx.run(command);
            return Ok(());
        }
        let Some(number) = self.number else {
            cx.home();
            cx.say(format!("You have finished “{}”.", self.lesson.heading.title));
            return Ok(());
        };
        match number < cx.teach.course.lessons.len() {
            true => super::begin_numbered(cx, number + 1),
            false => super::leave(cx),
        }
    }

    /// Begins this task again, or if that has just been done, the one before.
    fn again(&mut self, cx: &mut Context) -> Reply {
        let mut again = Self { is_rewound: true, ..self.clone() };
        if self.is_rewound {
            let first =
                || Refusal::new("this is the lesson's first task; `:lesson` lists the others");
            again.start =
                std::iter::from_fn(|| again.earlier.pop()).flatten().next().ok_or_else(first)?;
        }
        if let (Position::Proof(start, selected), Ok(doc)) = (&*again.start, cx.doc()) {
            // Going back by undoing leaves the learner's steps to be redone.
            let mut session = doc.session.clone();
            session.seek(start.steps().len())?;
            if session.revision() == start.revision() {
                again.start = Position::Proof(session.into(), *selected).into();
            }
        }
        if !again.earlier.is_empty() {
            cx.say("The task begins again. `<` once more goes to the one before.");
        }
        again.set_up(cx)
    }

    fn hint(&mut self, cx: &mut Context) -> Reply {
        let hints = &self.task().hints;
        require(!hints.is_empty(), "this task has no hint; `>` says what is still missing")?;
        let index = self.hints % hints.len();
        cx.say(format!("Hint {} of {}: {}", index + 1, hints.len(), hints[index]));
        self.hints += 1;
        Ok(())
    }

    /// What it explains, and what it asks for.
    fn words(&self, theme: &Theme, width: u16) -> [Vec<Line<'static>>; 2] {
        let Task { text, task, done, .. } = self.task();
        let is_last =
            self.earlier.len() + 1 == self.lesson.tasks.len() && self.lesson.sequel.is_none();
        let lines = match self.passed {
            None => [theme.prose(text, Role::Text), theme.prose(format!("▶ {task}"), Role::Open)],
            Some(_) => [
                theme.prose(
                    if self.task().ask.is_some() { format!("Right. {done}") } else { done.clone() },
                    Role::Text,
                ),
                match is_last {
                    true => theme.prose("✓ That ends this lesson. Press `>` to go on.", Role::Good),
                    false => theme.prose("✓ Done. Press `>` for the next task.", Role::Good),
                },
            ],
        };
        lines.map(|line| canvas::wrap(&line, width))
    }
}

impl Mode for Course {
    const NAME: &'static str = "lesson";
    const COMMANDS: &'static [Usage] =
        &[Usage { syntax: "hint", about: "Give the next hint for this task." }];
    const ACTIONS: &'static [Action<Self>] = &[
        Action::<Self>::new(
            "next",
            ">",
            "Go to the next task, or say what is missing.",
            Self::next,
        ),
        Action::<Self>::new("hint", "H", "Give the next hint.", Self::hint),
        Action::<Self>::new(
            "again",
            "<",
            "Begin this task again; twice, go to the one before.",
            Self::again,
        ),
    ];

    fn height(&self, theme: &Theme, width: u16) -> u16 {
        let [text, task] = self.words(theme, width.saturating_sub(4));
        canvas::cells(text.len() + task.len() + 2)
    }

    fn draw(&mut self, _cx: &mut Context, canvas: &mut Canvas<'_>, area: Rect) {
        let number = self.number.map_or(String::new(), |number| format!("Lesson {number}: "));
        let (task, tasks) = (self.earlier.len() + 1, self.lesson.tasks.len());
        let title = format!("{number}{} ({task} of {tasks})", self.lesson.heading.title);
        let role = if self.passed.is_some() { Role::Good } else { Role::Key };
        let inside = canvas::padded(canvas.pane_in(area, &title, role));
        let [text, task] = self.words(canvas.theme, inside.width);
        let room = usize::from(inside.height).saturating_sub(task.len());
        let (above, below) = canvas::split_rows(inside, room.min(text.len() + 1));
        self.scroll = self.scroll.min(text.len().saturating_sub(room));
        canvas.lines_cut(above, &text[self.scroll..]);
        canvas.text(below, &task, 0);
        canvas.footer(
            area,
            match self.passed {
                Some(_) => "> next  < again",
                None if self.task().hints.is_empty() => "< again",
                None => "H hint  < again",
            },
        );
    }

    fn watch(&mut self, cx: &mut Context, activity: &Activity) {
        if activity.mode == Self::NAME || self.passed.is_some() {
            return;
        }
        self.is_rewound &= activity.action == "job";
        if let Some(Shown::Answered { commands, node }) =
            cx.teach.shown.take_if(|shown| matches!(shown, Shown::Answered { .. }))
        {
            return self.reveal(cx, &commands, node).unwrap_or_else(|why| cx.complain(&why));
        }
        // What is missing is said only when the learner asks.
        drop(self.test(cx).and_then(|()| self.pass(cx)));
    }

    fn command(&mut self, cx: &mut Context, line: &str) -> Option<Reply> {
        let word = text::first_word(Edit::split_number(line).1).0;
        match word.to_lowercase().as_str() {
            "hint" => Some(self.hint(cx)),
            // An exercise is closed without asking, so other work must not be done in it.
            "goal" | "graph" | "define" | "undefine" => Some(Err(Refusal::new(
                "an exercise keeps its goal; `:new` leaves the lesson for a proof of your own",
            ))),
            _ => None,
        }
    }

    fn pointer(&mut self, cx: &mut Context, pointer: Pointer) -> Reply {
        match pointer {
            Pointer::Wheel(_, notches) => self.scroll = self.scroll.saturating_add_signed(notches),
            Pointer::Click(_) if self.passed.is_some() => return self.next(cx),
            Pointer::Click(_) => return self.hint(cx),
        }
        Ok(())
    }
}
