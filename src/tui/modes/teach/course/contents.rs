//! The list of lessons.

use ratatui::layout::Rect;
use ratatui::text::Line;

use crate::base::host::fs;
use crate::lesson::{LessonText, Score, StoredWorkbook};
use crate::session::files::Source;
use crate::tui::state::action::{Action, Reply};
use crate::tui::state::context::{self, Context};
use crate::tui::state::mode::{Mode, Pointer};
use crate::tui::widgets::canvas::{self, Canvas};
use crate::tui::widgets::theme::{Role, Theme};

const WELCOME: &str = "In a lesson, `H` gives a hint and `>` goes on. All your work is kept.";

pub(in crate::tui::modes::teach) struct Contents {
    /// The main line, and then the side trips.
    lessons: Vec<Listed>,
    selected: usize,
    first: usize,
    list: Rect,
}

struct Listed {
    number: usize,
    written: LessonText,
    /// What its workbook says, if that can be read.
    score: Option<Score>,
}

impl Listed {
    /// One broken lesson does not keep the others from being taken.
    fn new(cx: &Context, number: usize, source: &Source) -> Self {
        let written = source.parse().unwrap_or_else(|error| {
            let mut written = LessonText::default();
            written.title = "(this lesson cannot be read)".to_owned();
            written.about = error.to_string();
            written
        });
        Self { number, score: score(cx, source.name(), written.tasks.len()), written }
    }

    fn is_finished(&self) -> bool {
        self.score.is_some_and(|score| score.done >= self.written.tasks.len().max(1))
    }

    fn line(&self, theme: &Theme, is_selected: bool) -> Line<'static> {
        let Self { number, written, score } = self;
        let pointer = if is_selected { '›' } else { ' ' };
        let mut line = theme.line(format!("{pointer}{number:>3}  "), Role::Text);
        line.extend(written.side_trip.then(|| theme.span("Side trip: ", Role::Dim)));
        line.push_span(theme.span(&written.title, Role::Text));
        let Some(score) = score else {
            line.push_span(theme.span("  ✗ its workbook cannot be read", Role::Bad));
            return line;
        };
        if self.is_finished() {
            line.push_span(theme.span("  ✓ done", Role::Good));
        } else if score.done > 0 {
            let tasks = written.tasks.len();
            line.push_span(theme.span(format!("  ▶ {} of {tasks} done", score.done), Role::Open));
        }
        line.extend((score.answered > 0).then(|| theme.span(format!("  {score}"), Role::Dim)));
        line
    }
}

/// How far the user has come in the lesson of this name, which has so many `tasks`.
fn score(cx: &Context, lesson: &str, tasks: usize) -> Option<Score> {
    let progress = &cx.teach.progress;
    if let Some(open) = cx.teach.workbook(lesson) {
        return Some(open.borrow().book.score());
    } else if let Some(path) = progress.workbook(lesson).filter(|path| fs::exists(path)) {
        let source = Source::read(Some(&path).filter(|path| fs::is_file(path))?).ok()?;
        return Some(StoredWorkbook::read(&source).ok()?.score());
    }
    let reached = progress.old.place_in(lesson).map_or(0, |place| place.task);
    let done = if progress.old.is_finished(lesson) { tasks } else { reached };
    Some(Score { done, ..Score::default() })
}

impl Contents {
    /// The list, at the present lesson, or else the first that is not finished.
    pub(super) fn new(cx: &Context) -> Self {
        let sources = &cx.teach.course.lessons;
        let listed = (1..).zip(sources).map(|(number, source)| Listed::new(cx, number, source));
        let mut lessons: Vec<Listed> = listed.collect();
        lessons.sort_by_key(|lesson| lesson.written.side_trip);
        let present = lessons.iter().position(|lesson| task_reached(cx, lesson.number).is_some());
        let selected = present.or_else(|| lessons.iter().position(|lesson| !lesson.is_finished()));
        Self { lessons, selected: selected.unwrap_or(0), first: 0, list: Rect::ZERO }
    }

    fn shift(&mut self, by: isize) -> Reply {
        self.selected = self.selected.saturating_add_signed(by).min(self.lessons.len().max(1) - 1);
        Ok(())
    }

    fn begin(&mut self, cx: &mut Context) -> Reply {
        let Some(Listed { number, .. }) = self.lessons.get(self.selected) else { return Ok(()) };
        super::begin_numbered(cx, *number, task_reached(cx, *number))
    }
}

/// The task that the bookmark is at, if it is in the lesson with this number.
fn task_reached(cx: &Context, number: usize) -> Option<usize> {
    let (source, place) = (cx.teach.course.lesson(number).ok()?, cx.teach.progress.place()?);
    (place.in_course && place.lesson == source.name()).then_some(place.task)
}

impl Mode for Contents {
    const NAME: &'static str = "course";
    const ACTIONS: &'static [Action<Self>] = &[
        Action::<Self>::new(
            "begin",
            "enter",
            "Begin the selected lesson, or go on with it.",
            Self::begin,
        )
        .bar("begin"),
        Action::<Self>::new("down", "down j", "Select the next lesson.", |list, _| list.shift(1))
            .bar("next"),
        Action::<Self>::new("up", "up k", "Select the lesson before.", |list, _| list.shift(-1)),
        Action::<Self>::new("close", "esc", "Leave the list.", context::close).bar("leave"),
    ];

    fn title(&self, cx: &Context) -> Option<String> {
        Some(cx.teach.course.title.clone())
    }

    fn draw(&mut self, _cx: &mut Context, canvas: &mut Canvas<'_>, area: Rect) {
        let theme = canvas.theme;
        let title = format!("Lessons · {} of {}", self.selected + 1, self.lessons.len());
        let inside = canvas::padded(canvas.pane(area, &title));
        let welcome = canvas.text(inside, &[theme.prose(WELCOME, Role::Text)], 0);
        let rest = canvas::below(inside, welcome + 1);
        let rows = self.lessons.len().min(usize::from(rest.height.saturating_sub(3)).max(1));
        let (list, about) = canvas::split_rows(rest, rows);
        (self.list, self.first) = (list, canvas::keep_in_view(self.first, self.selected, rows));
        for (row, (index, lesson)) in self.lessons.iter().enumerate().skip(self.first).enumerate() {
            canvas.line(list, row, &lesson.line(theme, index == self.selected));
        }
        canvas.select(canvas::row(list, self.selected - self.first));
        let words = self
            .lessons
            .get(self.selected)
            .map(|lesson| theme.prose(&lesson.written.about, Role::Note));
        canvas.text(canvas::below(about, 1), words.as_slice(), 0);
    }

    fn pointer(&mut self, cx: &mut Context, pointer: Pointer) -> Reply {
        match pointer {
            Pointer::Wheel(_, notches) => self.shift(notches.signum()),
            Pointer::Click(at) if self.list.contains(at) => {
                self.selected = self.first + usize::from(at.y - self.list.y);
                self.begin(cx)
            }
            Pointer::Click(_) => Ok(()),
        }
    }
}
