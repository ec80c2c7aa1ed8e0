//! What the panel of a lesson draws.

use ratatui::layout::Rect;
use ratatui::text::Line;

use crate::base::text;
use crate::lesson::{Lesson, Score, TaskText};
use crate::tui::state::context::Context;
use crate::tui::widgets::canvas::{self, Canvas};
use crate::tui::widgets::theme::{Role, Theme};

/// The most lines that it asks for above the proof, so that a long text leaves room at 80×24.
const LINES: usize = 6;

pub(super) struct Screen<'a> {
    pub(super) lesson: &'a Lesson,
    pub(super) number: Option<usize>,
    pub(super) index: usize,
    pub(super) is_passed: bool,
    pub(super) score: Score,
    /// The nodes of the smallest proof that has done the task.
    pub(super) best: Option<usize>,
}

/// The lines of a panel.
struct Words {
    /// What it explains.
    text: Vec<Line<'static>>,
    /// What it asks for.
    task: Vec<Line<'static>>,
}

impl Screen<'_> {
    fn words(&self, theme: &Theme, width: u16) -> Words {
        let present = &self.lesson.tasks[self.index];
        let TaskText { text, task, done, ask, aim, .. } = &present.written;
        let (text, task, role) = match self.is_passed {
            false => {
                let aim = aim.map(|aim| format!(" Aim for {}.", text::count(aim, "node")));
                (text.clone(), format!("▶ {task}{}", aim.unwrap_or_default()), Role::Open)
            }
            true if present.is_sealed() => (
                "Your answer is kept, to be marked. `<` changes it.".to_owned(),
                self.tick(),
                Role::Good,
            ),
            true if ask.is_some() => (format!("Right. {done}"), self.tick(), Role::Good),
            true => (done.clone(), self.tick(), Role::Good),
        };
        let wrapped = |words: &str, role| {
            let lines: Vec<Line<'_>> = words.lines().map(|line| theme.prose(line, role)).collect();
            canvas::wrap_all(&lines, width)
        };
        Words { text: wrapped(&text, Role::Text), task: wrapped(&task, role) }
    }

    /// What is said in place of a task that is done.
    fn tick(&self) -> String {
        let is_last = self.index + 1 == self.lesson.tasks.len();
        let size = match (self.best, self.lesson.tasks[self.index].written.aim) {
            (Some(best), Some(aim)) if best > aim => format!(" in {best} nodes; {aim} are enough"),
            (Some(best), Some(_)) => format!(" in {best} nodes, within the aim"),
            _ => String::new(),
        };
        match is_last && self.lesson.written.drill.is_none() {
            true if size.is_empty() => "✓ That ends this lesson. Press `>` to go on.".to_owned(),
            true => format!("✓ Done{size}. That ends this lesson. Press `>` to go on."),
            false => format!("✓ Done{size}. Press `>` for the next task."),
        }
    }

    pub(super) fn height(&self, theme: &Theme, width: u16) -> u16 {
        let Words { text, task } = self.words(theme, width.saturating_sub(4));
        canvas::cells((text.len() + task.len()).min(LINES) + 2)
    }

    /// Draws it from the line `scroll` on, and gives the line that it began with.
    pub(super) fn draw(
        &self,
        cx: &Context,
        canvas: &mut Canvas<'_>,
        area: Rect,
        scroll: usize,
    ) -> usize {
        let number = self.number.map_or(String::new(), |number| format!("Lesson {number}: "));
        let (task, tasks) = (self.index + 1, self.lesson.tasks.len());
        let title = format!("{number}{} ({task} of {tasks})", self.lesson.written.title);
        let role = if self.is_passed { Role::Good } else { Role::Key };
        let inside = canvas::padded(canvas.pane_in(area, &title, role));
        let Words { mut text, mut task } = self.words(canvas.theme, inside.width);
        // The task stays in sight, unless it is so long that it has to scroll too.
        if task.len() > usize::from(inside.height) / 2 {
            text.append(&mut task);
        }
        let room = usize::from(inside.height).saturating_sub(task.len());
        let (above, below) =
            canvas::split_rows(inside, room.min(text.len() + usize::from(!text.is_empty())));
        let scroll = scroll.min(text.len().saturating_sub(room));
        canvas.lines_cut(above, &text[scroll..]);
        canvas.text(below, &task, 0);
        self.draw_keys(cx, canvas, area, text.len() > room);
        scroll
    }

    fn draw_keys(&self, cx: &Context, canvas: &mut Canvas<'_>, area: Rect, scrolls: bool) {
        let key = |action: &str| cx.key("lesson", action);
        let has_hints = !self.lesson.tasks[self.index].written.hints.is_empty();
        let keys = [
            scrolls.then(|| format!("{} {} scroll", key("text-up"), key("text-down"))),
            self.is_passed.then(|| format!("{} next", key("next"))),
            (has_hints && !self.is_passed).then(|| format!("{} hint", key("hint"))),
            Some(format!("{} again", key("again"))),
            Some(format!("{} tasks", key("tasks"))),
        ];
        let keys = Vec::from_iter(keys.into_iter().flatten());
        let score = (self.score.answered > 0).then(|| self.score.to_string());
        let size = self.lesson.tasks[self.index].written.aim.and(cx.doc.as_ref());
        let size = size.map(|doc| text::count(doc.session.proof().len(), "node"));
        // A narrow panel leaves out the last entries, so the list of tasks goes first.
        let (often, list) = keys.split_at(keys.len() - 1);
        let entries =
            [often.join("  ")].into_iter().chain(size.or(score)).chain(list.iter().cloned());
        canvas.legend(area, &Vec::from_iter(entries));
    }
}
