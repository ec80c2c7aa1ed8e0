//! The keys and commands that work everywhere.

use std::sync::Arc;

use ratatui::layout::Rect;

use super::menu::{Choice, Menu};
use super::{documents, home, teach};
use crate::base::{Refusal, text};
use crate::calculus::Usage;
use crate::tui::state::action::{Action, Reply};
use crate::tui::state::commands::{self, spelling, switch, typed_path};
use crate::tui::state::context::{Context, Request, TerminalRequest};
use crate::tui::state::mode::Mode;
use crate::tui::widgets::canvas::Canvas;
use crate::tui::widgets::theme::{Depth, Theme};

pub(crate) struct Global;

impl Mode for Global {
    const NAME: &'static str = "everywhere";
    const ACTIONS: &'static [Action<Self>] = &[
        Action::<Self>::new("command", ":", "Open the command line.", |_, cx| {
            cx.prompt("");
            Ok(())
        })
        .bar("command"),
        Action::<Self>::new("help", "? f1", "List the keys and commands.", |_, cx| {
            cx.request(Request::Help)
        })
        .bar("help"),
        Action::<Self>::new(
            "quit",
            "q ctrl-c ctrl-q",
            "Quit, asking first if work is unsaved.",
            |_, cx| cx.request(Request::Quit),
        )
        .bar("quit"),
        Action::<Self>::new("suspend", "ctrl-z", "Go to the shell; `fg` comes back.", |_, cx| {
            cx.request(Request::Terminal(TerminalRequest::Suspend))
        }),
        Action::<Self>::new("redraw", "ctrl-l", "Draw the screen again.", |_, cx| {
            cx.request(Request::Terminal(TerminalRequest::Redraw))
        }),
    ];
    const COMMANDS: &'static [Usage] = commands::EVERYWHERE;

    fn draw(&mut self, _: &mut Context, _: &mut Canvas<'_>, _: Rect) {}

    fn command(&mut self, cx: &mut Context, line: &str) -> Option<Reply> {
        let (word, rest) = text::first_word(line);
        let word = spelling(word);
        let (stem, is_forced) = (word.trim_end_matches('!'), word.ends_with('!'));
        Some(match stem {
            "w" => documents::save(cx, rest, is_forced),
            "wq" => {
                cx.after_saving = vec![Request::Quit];
                documents::save(cx, rest, is_forced)
            }
            "q" if is_forced => cx.request(Request::ForceQuit),
            "q" => cx.request(Request::Quit),
            "open" if rest.is_empty() => documents::browse(cx, ".".as_ref()),
            "open" => documents::open(cx, typed_path(rest)),
            "new" => home::begin(cx, rest),
            "graph" => documents::write_graph(cx),
            "example" => documents::example(cx, rest),
            "replay" => documents::replay(cx, rest),
            "recover" => documents::recover(cx),
            "tutorial" if rest.is_empty() || rest.parse::<usize>().is_ok() => {
                teach::tutorial(cx, rest.parse().ok())
            }
            "tutorial" | "lesson" => teach::lesson_command(cx, rest),
            "save-workbook" => teach::save_workbook(cx, rest),
            "drill" => teach::drill_command(cx, rest),
            "sandbox" => teach::sandbox(cx),
            "theme" => theme(cx, rest),
            "ascii" => {
                switch(rest, cx.theme.ascii).map(|on| Arc::make_mut(&mut cx.theme).ascii = on)
            }
            "animation" => switch(rest, cx.settings.animation).map(|on| {
                cx.settings.animation = on;
                cx.say(if on {
                    "Transitions are shown in motion."
                } else {
                    "Transitions are shown at once."
                });
            }),
            "mouse" => switch(rest, cx.settings.mouse).map(|on| {
                cx.settings.mouse = on;
                cx.say(if on {
                    "The mouse selects and scrolls."
                } else {
                    "The terminal has the mouse."
                });
            }),
            "help" => cx.request(Request::Help),
            _ => return None,
        })
    }
}

fn theme(cx: &mut Context, name: &str) -> Reply {
    if name.is_empty() {
        let choice = |name: String| {
            let about = cx
                .environment
                .theme(&name)
                .map_or_else(|why| Refusal::from(why).to_string(), |theme| theme.about);
            Choice::command(&name, format!("theme {name}")).about(about)
        };
        let menu = Menu::new("Themes", cx.environment.theme_names().into_iter().map(choice));
        cx.open(menu);
        return Ok(());
    }
    let mut theme: Theme = cx.environment.theme(name)?.fitted(cx.theme.depth);
    theme.ascii = cx.theme.ascii;
    if theme.depth == Depth::Colourless {
        cx.say("It is drawn without its colours, since NO_COLOR or TERM says that there are none.");
    } else if let Some(folder) = &cx.environment.config {
        let file = folder.join("settings.ron");
        cx.say(format!("To keep it, write `(theme: {:?})` in {}.", theme.name, file.display()));
    }
    cx.theme = Arc::new(theme);
    Ok(())
}
