//! The command line, with its history, completion and hints.

mod completion;

use ratatui::layout::Rect;
use ratatui::text::Line;

use crate::base::{Refusal, text};
use crate::edit::Edit;
use crate::tui::state::action::{Action, Reply};
use crate::tui::state::context::{self, Context};
use crate::tui::state::mode::{Mode, Pointer, Typed};
use crate::tui::widgets::canvas::{self, Canvas};
use crate::tui::widgets::field::Field;
use crate::tui::widgets::key::Key;
use crate::tui::widgets::key::KeyCode;
use crate::tui::widgets::theme::{Role, Theme};
use completion::Completions;

/// Lines of hints above the command line.
const HINTS: usize = 6;

pub(crate) struct CommandLine {
    field: Field,
    /// The text that it was opened with, or has run.
    given: String,
    /// The completions that Tab goes through, and the one that it has reached.
    completing: Option<(Completions, usize)>,
    /// What was typed before the history was called up, and the place in it.
    recalling: Option<(String, usize)>,
}

fn command_in(line: &str) -> &str {
    line.trim().trim_start_matches(':').trim_start()
}

impl CommandLine {
    pub(crate) fn new(text: &str) -> Self {
        Self { field: Field::line(text), given: text.to_owned(), completing: None, recalling: None }
    }

    fn run(&mut self, cx: &mut Context) -> Reply {
        let line = self.field.text();
        let line = command_in(&line);
        (self.given, self.recalling) = (self.field.text(), None);
        cx.close();
        if !line.is_empty() {
            cx.history.add(line);
            cx.run(line);
        }
        Ok(())
    }

    fn complete(&mut self, cx: &Context, forwards: bool) -> Reply {
        let (all, last) = match self.completing.take() {
            Some((all, last)) => (all, Some(last)),
            None => (Completions::of(cx, &self.field.text()), None),
        };
        let count = all.words.len();
        if count == 0 {
            return Err(Refusal::new("there is nothing to complete this with"));
        }
        let place = match forwards {
            true => last.map_or(0, |last| (last + 1) % count),
            false => (last.unwrap_or(0) + count - 1) % count,
        };
        self.field = Field::line(&format!("{}{}", all.kept, all.words[place]));
        self.completing = (count > 1).then_some((all, place));
        Ok(())
    }

    /// Calls up the next older or newer command that begins with what was typed.
    fn recall(&mut self, cx: &Context, older: bool) -> Reply {
        let lines = cx.history.lines();
        let (typed, place) =
            self.recalling.take().unwrap_or_else(|| (self.field.text(), lines.len()));
        let fits = |&place: &usize| lines[place].starts_with(&typed);
        let place = match older {
            true => (0..place).rfind(fits).unwrap_or(place),
            false => (place + 1..lines.len()).find(fits).unwrap_or(lines.len()),
        };
        self.field = Field::line(lines.get(place).unwrap_or(&typed));
        (self.recalling, self.completing) = (Some((typed, place)), None);
        Ok(())
    }

    /// The completions on offer, or else the commands that begin with what is typed.
    fn hints(&self, cx: &Context, theme: &Theme) -> Vec<Line<'static>> {
        if let Some((all, place)) = &self.completing {
            let word = |(index, word): (usize, &String)| match index == *place {
                true => theme.span(format!("[{}] ", word.trim_end()), Role::Key),
                false => theme.span(format!(" {}  ", word.trim_end()), Role::Text),
            };
            return vec![
                all.words.iter().enumerate().skip(place / 20 * 20).take(20).map(word).collect(),
            ];
        }
        let typed = self.field.text().to_lowercase();
        let command = Edit::split_number(&typed).1.trim_start();
        let word = text::first_word(command).0;
        let is_whole = word.len() < command.len();
        let fitting = cx.commands.iter().filter(|usage| {
            let own = usage.word().to_lowercase();
            !word.is_empty() && (own == word || !is_whole && own.starts_with(word))
        });
        let mut fitting: Vec<_> = fitting.collect();
        fitting.sort_by_key(|usage| usage.word().len() != word.len());
        fitting.truncate(HINTS);
        let width = fitting.iter().map(|usage| usage.syntax.chars().count()).max().unwrap_or(0);
        let hint = |usage: &&crate::calculus::Usage| {
            let mut line = theme.line(format!("{:width$}  ", usage.syntax), Role::Key);
            line.extend(theme.prose(usage.about, Role::Text).spans);
            line
        };
        fitting.iter().map(hint).collect()
    }
}

impl Mode for CommandLine {
    const NAME: &'static str = "line";
    const FLOATS: bool = true;
    const ACTIONS: &'static [Action<Self>] = &[
        Action::new("run", "enter", "Run the command.", Self::run).bar("run"),
        Action::<Self>::new(
            "complete",
            "tab",
            "Complete the word, or take the next completion.",
            |m, d| m.complete(d, true),
        )
        .bar("complete"),
        Action::<Self>::new("complete-back", "shift-tab", "Take the completion before.", |m, d| {
            m.complete(d, false)
        }),
        Action::<Self>::new(
            "older",
            "up ctrl-p",
            "An earlier command that begins like this.",
            |m, d| m.recall(d, true),
        )
        .bar("history"),
        Action::<Self>::new("newer", "down ctrl-n", "A later one.", |m, d| m.recall(d, false)),
        Action::new(
            "close",
            "esc ctrl-c",
            "Run nothing, and keep the line in the history.",
            context::close,
        )
        .bar("cancel"),
    ];

    fn draw(&mut self, cx: &mut Context, canvas: &mut Canvas<'_>, area: Rect) {
        let theme = canvas.theme;
        let (above, own) = canvas::split_rows(area, usize::from(area.height).saturating_sub(1));
        let mut hints = self.hints(cx, theme);
        if hints.len() == 1 {
            hints = canvas::wrap(&hints[0], area.width.saturating_sub(4));
        }
        if !hints.is_empty() {
            let height = hints.len().min(HINTS) + 2;
            let inside = canvas
                .sheet(canvas::below(above, usize::from(above.height).saturating_sub(height)), "");
            hints.iter().enumerate().for_each(|(row, hint)| canvas.line(inside, row, hint));
        }
        canvas.clear(own);
        canvas.line(own, 0, &theme.line(" :", Role::Key));
        self.field.draw(canvas, canvas::indent(own, 2), None);
    }

    fn is_typing(&self) -> bool {
        true
    }

    fn typed(&mut self, cx: &mut Context, typed: Typed<'_>) -> Option<Reply> {
        if self.field.is_empty() && typed == Typed::Key(Key::plain(KeyCode::Backspace)) {
            return Some(context::close(self, cx));
        }
        self.field.take(typed).then(|| {
            (self.completing, self.recalling) = (None, None);
            Ok(())
        })
    }

    /// What was typed and not run can be had back from the history.
    fn closed(&mut self, cx: &mut Context) {
        let typed = self.recalling.take().map_or_else(|| self.field.text(), |(typed, _)| typed);
        if typed != self.given {
            cx.history.add(command_in(&typed));
        }
    }

    fn pointer(&mut self, _: &mut Context, pointer: Pointer) -> Reply {
        if let Pointer::Click(at) = pointer {
            self.field.click(at);
        }
        Ok(())
    }
}
