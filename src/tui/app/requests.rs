//! Carrying out what modes have asked for. Nothing here closes unsaved work without asking.

use std::collections::VecDeque;

use super::App;
use crate::base::{Refusal, text};
use crate::proof::Usage;
use crate::tui::action::Reply;
use crate::tui::desk::Request;
use crate::tui::editor::Editor;
use crate::tui::home::Home;
use crate::tui::mode::{Deed, Layer, Mode};
use crate::tui::pager::Pager;
use crate::tui::{documents, help};

impl App {
    pub(super) fn carry_out(&mut self) {
        let mut requests: VecDeque<Request> = self.desk.requests.drain(..).collect();
        while let Some(request) = requests.pop_front() {
            let leaves = matches!(request, Request::Edit(_) | Request::Home | Request::Quit);
            if let Some(work) = self.desk.work.as_ref().filter(|work| leaves && work.is_unsaved()) {
                let question = Layer::new(documents::unsaved(work));
                requests.push_front(request);
                (self.desk.after_saving, self.desk.message) = (requests.into(), None);
                return self.grant(Request::Open(question));
            }
            self.grant(request);
        }
    }

    fn grant(&mut self, request: Request) {
        match request {
            Request::Open(layer) => {
                // A text is read and closed, and so may lie over a menu.
                if layer.floats && layer.table.context != Pager::CONTEXT {
                    self.close_floating();
                }
                self.stack.push(layer);
                self.desk.commands = self.commands();
            }
            Request::Close => self.close_above(self.stack.len().saturating_sub(1)),
            Request::Return => {
                let editor =
                    self.stack.iter().position(|layer| layer.table.context == Editor::NAME);
                self.close_above(editor.map_or(0, |place| place + 1));
            }
            Request::Abandon => {
                self.desk
                    .work
                    .iter_mut()
                    .for_each(|work| work.saved = Some(work.session.revision()));
            }
            Request::Attach(layer) => self.panel = Some(layer),
            Request::Edit(work) => {
                self.panel.take_if(|_| !work.is_scratch());
                documents::put_away(&mut self.desk);
                self.desk.work = Some(*work);
                documents::keep_safe(&mut self.desk);
                self.close_above(0);
                self.stack.push(Layer::new(Editor));
                self.ends_with_mode = false;
            }
            Request::Home => {
                documents::put_away(&mut self.desk);
                (self.stack, self.panel) = (vec![Layer::new(Home::new(&self.desk))], None);
            }
            Request::Quit => {
                documents::put_away(&mut self.desk);
                self.has_quit = true;
            }
            Request::Command(line) => {
                let deed = Deed { line: line.clone(), ..self.deed("command") };
                let reply = self.command(&line);
                self.deferred = self.desk.is_waiting.then_some(line);
                self.conclude(reply, Some(deed));
            }
            Request::Help => {
                let top = self.stack.last().filter(|top| top.floats);
                let layers =
                    top.into_iter().chain(&self.panel).chain(self.screen()).chain([&self.global]);
                let tables: Vec<_> = layers.map(|layer| layer.table.clone()).collect();
                self.stack.push(Layer::new(help::help(&self.desk, &tables)));
            }
            Request::Terminal(errand) => self.errand = Some(errand),
        }
    }

    fn close_above(&mut self, kept: usize) {
        self.stack.drain(kept..).for_each(|mut layer| layer.mode.closed());
    }

    pub(super) fn close_floating(&mut self) {
        while self.stack.pop_if(|top| top.floats).is_some() {}
    }

    /// Every command that could be typed now.
    fn commands(&self) -> Vec<Usage> {
        let layers = self.panel.iter().chain(self.screen()).chain([&self.global]);
        let own = layers.flat_map(|layer| layer.table.commands.iter().copied());
        let is_editing = self.screen().is_some_and(|layer| layer.table.context == Editor::NAME);
        let manual =
            self.desk.work.iter().filter(|_| is_editing).flat_map(|work| work.session.manual());
        manual.chain(own).collect()
    }

    fn command(&mut self, line: &str) -> Reply {
        let commands = self.commands();
        let screen = self.stack.iter_mut().rfind(|layer| !layer.floats);
        let mut layers = self.panel.iter_mut().chain(screen).chain([&mut self.global]);
        layers.find_map(|layer| layer.mode.command(&mut self.desk, line)).unwrap_or_else(|| {
            let word = text::first_word(line).0;
            let hint = text::suggestion(word, commands.iter().map(Usage::word));
            Err(Refusal::new(format!("there is no command `{word}` here{hint}")))
        })
    }
}
