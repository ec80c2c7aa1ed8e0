//! Carrying out what modes have asked for. `leaving` sees each request first.

use std::collections::VecDeque;

use super::App;
use crate::base::{Refusal, text};
use crate::calculus::Usage;
use crate::tui::modes::command_line::CommandLine;
use crate::tui::modes::editor::Editor;
use crate::tui::modes::home::Home;
use crate::tui::modes::pager::Pager;
use crate::tui::modes::{documents, help};
use crate::tui::state::action::Reply;
use crate::tui::state::context::{Layer, Request};
use crate::tui::state::mode::{Activity, Mode};

impl App {
    pub(super) fn carry_out(&mut self) {
        self.keep_work(false);
        let mut requests: VecDeque<Request> = self.cx.requests.drain(..).collect();
        while let Some(request) = requests.pop_front() {
            if let Some(question) = self.question_before(&request).map(Layer::new) {
                requests.push_front(request);
                (self.cx.after_saving, self.cx.message) = (requests.into(), None);
                return self.grant(Request::Open(question));
            }
            self.grant(request);
        }
        self.keep_work(false);
    }

    fn grant(&mut self, request: Request) {
        match request {
            Request::Open(layer) => {
                // A text is read and closed, and so may lie over a menu.
                if layer.floats && layer.table.name != Pager::NAME {
                    self.close_floating();
                }
                self.stack.push(layer);
                self.cx.commands = self.commands();
            }
            Request::Close => self.close_above(self.stack.len().saturating_sub(1)),
            Request::Return => self.close_above(self.modes_up_to_editor()),
            Request::Attach(layer) => self.panel = Some(layer),
            Request::Edit(doc) => {
                self.panel = None;
                documents::close_document(&mut self.cx);
                self.cx.doc = Some(*doc);
                documents::update_journal(&mut self.cx);
                self.close_above(0);
                self.stack.push(Layer::new(Editor));
                self.ends_with_mode = false;
            }
            Request::Home => {
                documents::close_document(&mut self.cx);
                self.close_floating();
                (self.stack, self.panel) = (vec![Layer::new(Home::new(&self.cx))], None);
            }
            Request::Quit | Request::ForceQuit => {
                documents::close_document(&mut self.cx);
                (self.panel, self.has_quit) = (None, true);
            }
            Request::Command(line) => {
                let activity = Activity { line: line.clone(), ..self.activity("command") };
                let reply = self.command(&line);
                self.deferred = self.cx.is_waiting.then_some(line);
                self.conclude(reply, Some(activity));
            }
            Request::Prompt(text) => self.grant(Request::Open(Layer::new(CommandLine::new(&text)))),
            Request::WithModes(run) => {
                let reply = run(&mut self.stack, &mut self.cx);
                self.conclude(reply, None);
            }
            Request::Help => {
                let top = self.stack.last().filter(|top| top.floats);
                let layers =
                    top.into_iter().chain(&self.panel).chain(self.screen()).chain([&self.global]);
                let tables: Vec<_> = layers.map(|layer| layer.table.clone()).collect();
                self.stack.push(Layer::new(help::help(&self.cx, &tables)));
            }
            Request::Terminal(terminal_request) => self.terminal_request = Some(terminal_request),
        }
    }

    fn close_above(&mut self, kept: usize) {
        self.stack.drain(kept..).for_each(|mut layer| layer.mode.closed(&mut self.cx));
    }

    pub(super) fn close_floating(&mut self) {
        self.close_above(
            self.stack.iter().rposition(|layer| !layer.floats).map_or(0, |screen| screen + 1),
        );
    }

    /// Every command that could be typed now.
    fn commands(&self) -> Vec<Usage> {
        let layers = self.panel.iter().chain(self.screen()).chain([&self.global]);
        let own = layers.flat_map(|layer| layer.table.commands.iter().copied());
        let is_editing = self.screen().is_some_and(|layer| layer.table.name == Editor::NAME);
        let manual = self.cx.doc.iter().filter(|_| is_editing).flat_map(|doc| doc.session.manual());
        manual.chain(own).collect()
    }

    fn command(&mut self, line: &str) -> Reply {
        let commands = self.commands();
        let screen = self.stack.iter_mut().rfind(|layer| !layer.floats);
        let mut layers = self.panel.iter_mut().chain(screen).chain([&mut self.global]);
        layers.find_map(|layer| layer.mode.command(&mut self.cx, line)).unwrap_or_else(|| {
            let word = text::first_word(line).0;
            let hint = text::suggestion(word, commands.iter().map(Usage::word));
            Err(Refusal::new(format!("there is no command `{word}` here{hint}")))
        })
    }
}
