//! The one place where work is left.
//!
//! A mode cannot close a proof, a screen or the editor: it can only make a [`Request`]. Each request
//! comes here first, and waits for an answer if it would drop something that is unsaved.

#[cfg(test)]
mod tests;

use std::path::Path;

use super::App;
use crate::tui::modes::editor::Editor;
use crate::tui::modes::menu::{Choice, Menu};
use crate::tui::modes::teach;
use crate::tui::state::action::Reply;
use crate::tui::state::context::{Context, Request};
use crate::tui::state::mode::Mode;
use crate::tui::state::teaching::SharedSandbox;
use crate::tui::state::workbooks::{SharedWorkbook, free_name};

/// How much a request closes. Each takes in all those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Reach {
    Nothing,
    TopMode,
    ModesOverEditor,
    /// Every mode, the live proof and the lesson's panel.
    Screen,
    /// Also what outlives its screen: the sandbox's board, and workbooks.
    Editor,
}

impl Reach {
    /// There is no arm for the rest, so a new request has to say what it closes.
    fn of(request: &Request) -> Self {
        match request {
            Request::Close => Self::TopMode,
            Request::Return => Self::ModesOverEditor,
            Request::Edit(_) | Request::Home => Self::Screen,
            Request::Quit | Request::ForceQuit => Self::Editor,
            Request::Open(_)
            | Request::Attach(_)
            | Request::Command(_)
            | Request::Prompt(_)
            | Request::WithModes(_)
            | Request::Help
            | Request::Terminal(_) => Self::Nothing,
        }
    }
}

/// Work that is unsaved.
#[derive(Clone)]
enum Unsaved {
    /// The text in the mode at this place of the stack.
    Text(usize),
    /// The live proof, which has this name.
    Proof(String),
    Board(SharedSandbox),
    Workbook(SharedWorkbook),
}

impl App {
    /// Lets the lesson's panel put the work on the screen into its workbook.
    pub(super) fn keep_work(&mut self, is_leaving: bool) {
        if let Some(panel) = &mut self.panel {
            panel.mode.keep(&mut self.cx, is_leaving);
        }
    }

    /// What to ask before `request` is granted. The request then waits in `after_saving`.
    pub(super) fn question_before(&mut self, request: &Request) -> Option<Menu> {
        let reach = Reach::of(request);
        if reach >= Reach::Screen {
            self.keep_work(true);
        }
        if matches!(request, Request::ForceQuit) {
            self.cx.teach.workbooks.iter().for_each(|workbook| workbook.borrow_mut().abandon());
            return None;
        }
        self.unsaved_within(reach).map(Unsaved::question)
    }

    /// How many modes lie at or under the editor.
    pub(super) fn modes_up_to_editor(&self) -> usize {
        let editor = self.stack.iter().position(|layer| layer.table.name == Editor::NAME);
        editor.map_or(0, |place| place + 1)
    }

    fn unsaved_within(&self, reach: Reach) -> Option<Unsaved> {
        let kept = match reach {
            Reach::Nothing => self.stack.len(),
            Reach::TopMode => self.stack.len().saturating_sub(1),
            Reach::ModesOverEditor => self.modes_up_to_editor(),
            Reach::Screen | Reach::Editor => 0,
        };
        let text = (kept..self.stack.len()).rfind(|&place| self.stack[place].mode.is_unsaved());
        let proof = self.cx.doc.as_ref().filter(|doc| reach >= Reach::Screen && doc.is_unsaved());
        let teach = Some(&self.cx.teach).filter(|_| reach == Reach::Editor);
        (text.map(Unsaved::Text))
            .or_else(|| Some(Unsaved::Proof(proof?.name.clone())))
            .or_else(|| teach?.unsaved_workbook().map(Unsaved::Workbook))
            .or_else(|| teach?.unsaved_board().map(Unsaved::Board))
    }
}

impl Unsaved {
    fn question(self) -> Menu {
        let back = |label: &str| Choice::new(label, |_| Ok(())).at_once().key('b');
        let work = self.clone();
        let discard = |label: &str| Choice::new(label, |cx| work.discard(cx)).at_once().key('d');
        let (title, question, save) = match self {
            Self::Text(_) => {
                return Menu::new("Unsaved text", [back("Go on writing"), discard("Discard it")])
                    .asking("What you have written has not been used.");
            }
            Self::Proof(name) => (
                "Unsaved work",
                format!("{name} has unsaved changes."),
                Choice::command("Save them", "w".to_owned()),
            ),
            Self::Board(sandbox) => (
                "Unsaved board",
                "The board in the sandbox has unsaved changes.".to_owned(),
                Choice::new("Save them…", |cx| teach::offer_to_save_board(cx, sandbox)),
            ),
            Self::Workbook(workbook) => {
                let title = workbook.borrow().book.lesson.written.title.clone();
                let save = move |cx: &mut Context| {
                    cx.teach.hold(&workbook);
                    let name = free_name(Path::new("workbook.ron"));
                    cx.prompt(&format!("save-workbook {}", name.display()));
                    Ok(())
                };
                let question =
                    format!("The workbook of this lesson has unsaved changes:\n“{title}”");
                ("Unsaved workbook", question, Choice::new("Save them…", save))
            }
        };
        Menu::new(title, [save.key('s'), discard("Discard them"), back("Go back")]).asking(question)
    }

    /// Gives it up, and lets what has waited go ahead.
    fn discard(self, cx: &mut Context) -> Reply {
        match self {
            Self::Text(place) => cx.requests.push(Request::WithModes(Box::new(move |stack, _| {
                stack.get_mut(place).into_iter().for_each(|layer| layer.mode.abandon());
                Ok(())
            }))),
            Self::Proof(_) => {
                cx.doc.iter_mut().for_each(|doc| doc.saved = Some(doc.session.revision()));
            }
            Self::Board(sandbox) => cx.teach.mark_saved(&sandbox),
            Self::Workbook(workbook) => workbook.borrow_mut().abandon(),
        }
        cx.requests.append(&mut cx.after_saving);
        Ok(())
    }
}
