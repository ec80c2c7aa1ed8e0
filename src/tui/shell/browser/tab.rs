//! The editor of one tab: what the page tells it, and what it gives the page to show.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::Color;
use serde::{Deserialize, Serialize};

use super::paint;
use crate::base::Refusal;
use crate::base::host::fs;
use crate::base::host::store::{GIVEN, STATE};
use crate::lesson::LessonText;
use crate::session::files::{self, Source};
use crate::systems::Catalogue;
use crate::tui::Start;
use crate::tui::modes::command_line::CommandLine;
use crate::tui::modes::documents;
use crate::tui::shell::app::{App, Event, Input};
use crate::tui::state::action::Reply;
use crate::tui::state::context::TerminalRequest;
use crate::tui::state::mode::Mode;
use crate::tui::state::settings::Environment;
use crate::tui::state::workbooks::OpenWorkbook;
use crate::tui::widgets::key::{CTRL, Key, KeyCode, Pointer};
use crate::tui::widgets::theme::{Role, Theme};

/// What has happened in the page.
#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Message {
    /// A key, named as in `keys.ron`.
    Key(String),
    Paste(String),
    Click {
        x: u16,
        y: u16,
    },
    Wheel {
        x: u16,
        y: u16,
        notches: isize,
    },
    Resize {
        width: u16,
        height: u16,
    },
    /// Whether the user's system is set to dark.
    Dark(bool),
    /// A button that stands for a command.
    Command(String),
    Save,
    Open(PathBuf),
    /// Shows the files that came with the page.
    Given,
    /// The same, unless one of them is the lesson that was last worked on, which then goes on.
    Resume,
    /// Offers unsaved work, once what is being opened is open.
    OfferRecovery,
    Say(String),
    Complain(String),
    /// The time that the last frame asked for has passed.
    Wake,
    Progress(usize),
    /// The job has run.
    Finished,
    /// The worker could not run the job, for this reason.
    Failed(String),
}

/// What the page is to show and to do.
#[derive(Serialize)]
pub(super) struct Frame {
    rows: Vec<String>,
    cursor: Option<[u16; 2]>,
    /// The theme's own background, as red, green and blue.
    background: Option<[u8; 3]>,
    mouse: bool,
    /// Milliseconds until [`Message::Wake`] is due.
    patience: Option<u64>,
    /// The number of the job to run.
    job: Option<u64>,
    /// Whether the user is waiting for it.
    is_busy: bool,
    is_unsaved: bool,
}

pub(super) struct Tab {
    pub(super) app: App,
    finished: Receiver<Event>,
    area: Rect,
    /// The theme as it was after the last message.
    theme: String,
    /// Whether the user has chosen no theme, so that it is dark or light as the system is.
    follows_system: bool,
    offers_recovery: bool,
}

fn theme_file() -> PathBuf {
    Path::new(STATE).join("theme")
}

impl Tab {
    pub(super) fn new() -> Result<Self, Refusal> {
        let (sender, finished) = mpsc::channel();
        let mut app =
            App::new(Catalogue::standard().into(), Start::Home, Environment::of_user(), sender)?;
        let chosen = fs::read_to_string(theme_file()).ok();
        if let Some(theme) = chosen.and_then(|name| app.cx.environment.theme(&name).ok()) {
            set_theme(&mut app, theme);
        }
        let theme = app.cx.theme.name.to_string();
        let follows_system = theme == Theme::STANDARD;
        let area = Rect::new(0, 0, 80, 24);
        Ok(Self { app, finished, area, theme, follows_system, offers_recovery: false })
    }

    pub(super) fn receive(&mut self, message: Message) {
        if let Err(refusal) = self.obey(message) {
            self.app.cx.complain(&refusal);
        }
        let cx = &mut self.app.cx;
        if self.offers_recovery && !cx.is_busy() {
            self.offers_recovery = false;
            documents::offer_recovery(cx);
            self.app.conclude(Ok(()), None);
        }
        self.stand_in_for_terminal();
    }

    fn obey(&mut self, message: Message) -> Reply {
        match message {
            Message::Key(name) => self.press(name.parse()?)?,
            Message::Paste(text) => self.give(Input::Paste(text)),
            Message::Click { x, y } => self.give(Input::Pointer(Pointer::Click(Position { x, y }))),
            Message::Wheel { x, y, notches } => {
                self.give(Input::Pointer(Pointer::Wheel(Position { x, y }, notches)));
            }
            Message::Resize { width, height } => self.area = Rect::new(0, 0, width, height),
            Message::Dark(is_dark) if self.follows_system => {
                self.theme = if is_dark { "dark" } else { "light" }.to_owned();
                set_theme(&mut self.app, Theme::shipped(&self.theme)?);
            }
            Message::Dark(_) => {}
            Message::Command(line) => self.run(line),
            Message::Save => self.save()?,
            Message::Open(path) => self.open(&path),
            Message::Given => self.show_given()?,
            Message::Resume => self.resume()?,
            Message::OfferRecovery => self.offers_recovery = true,
            Message::Say(text) => self.app.cx.say(text),
            Message::Complain(text) => return Err(Refusal::new(text)),
            Message::Wake => self.app.wake(),
            Message::Progress(units) => {
                self.app.cx.jobs.most_urgent().inspect(|job| job.budget.report(units));
            }
            Message::Finished => self.finished.try_iter().for_each(|event| self.app.receive(event)),
            Message::Failed(why) => {
                self.app.cx.jobs.fail(Refusal::limit(why));
                self.obey(Message::Finished)?;
            }
        }
        Ok(())
    }

    fn give(&mut self, input: Input) {
        self.app.receive(Event::Input(input));
    }

    /// Ctrl+S is the button Save, except where the user is writing a text.
    fn press(&mut self, key: Key) -> Reply {
        let is_typing = self.app.stack.last().is_some_and(|top| top.mode.is_typing());
        if key == (Key { code: KeyCode::Char('s'), held: CTRL }) && !is_typing {
            return self.save();
        }
        self.give(Input::Key(key));
        Ok(())
    }

    fn run(&mut self, line: String) {
        self.app.interject(line);
    }

    /// Downloads the workbook if a lesson is under way. Other work is saved as by `:w`, under the
    /// name that this suggests.
    fn save(&mut self) -> Reply {
        if let Some(workbook) = self.app.panel.as_ref().and(self.app.cx.teach.workbooks.last()) {
            let name = download(&workbook.borrow())?;
            self.app.cx.say(format!("Your workbook has been downloaded as {name}."));
            return Ok(());
        }
        self.run("w".to_owned());
        let asks_name =
            self.app.stack.last().is_some_and(|top| top.table.name == CommandLine::NAME);
        if asks_name && self.app.cx.doc.is_some() {
            self.give(Input::Key(Key::plain(KeyCode::Enter)));
        }
        Ok(())
    }

    fn open(&mut self, path: &Path) {
        self.run(format!("open \"{}\"", path.display()));
    }

    fn resume(&mut self) -> Reply {
        let title =
            |path: &PathBuf| Some(Source::read(path).ok()?.parse::<LessonText>().ok()?.title);
        let place = self.app.cx.teach.progress.place();
        if !place
            .is_some_and(|place| given().iter().filter_map(title).any(|title| title == place.title))
        {
            return self.show_given();
        }
        self.run("lesson resume".to_owned());
        Ok(())
    }

    /// One file is opened, lessons are a course, and anything else is listed.
    fn show_given(&mut self) -> Reply {
        let paths = given();
        let is_lesson = |path: &PathBuf| Source::read(path).is_ok_and(|source| source.is_lesson());
        match &paths[..] {
            [path] => self.open(path),
            _ if paths.iter().all(is_lesson) => self.open(Path::new(GIVEN)),
            _ => {
                documents::browse(&mut self.app.cx, Path::new(GIVEN))?;
                self.app.conclude(Ok(()), None);
            }
        }
        Ok(())
    }

    /// Does what has to be done differently where there is no terminal and no disk.
    fn stand_in_for_terminal(&mut self) {
        let App { cx, terminal_request, has_quit, .. } = &mut self.app;
        if terminal_request.take() == Some(TerminalRequest::Suspend) {
            let undo = cx.key("proof", "undo");
            cx.say(format!("A browser has no shell to go to. In a proof, `{undo}` undoes a step."));
        }
        // Work that came with the page is saved as a file of the user's.
        cx.doc.iter_mut().for_each(|doc| _ = doc.file.take_if(|file| file.path.starts_with(GIVEN)));
        if cx.theme.name != self.theme {
            (self.theme, self.follows_system) = (cx.theme.name.to_string(), false);
            _ = fs::replace(&theme_file(), |out| out.write_all(self.theme.as_bytes()));
            cx.say("This browser will remember the theme.");
        }
        if *has_quit && let Ok(Self { mut app, finished, .. }) = Self::new() {
            app.cx.theme = cx.theme.clone();
            (self.app, self.finished) = (app, finished);
        }
    }

    pub(super) fn draw(&mut self) -> Frame {
        let mut buffer = Buffer::empty(self.area);
        let cursor = self.app.draw(&mut buffer);
        let patience = self.app.patience().map(|time| time.as_micros().div_ceil(1_000) as u64);
        let cx = &mut self.app.cx;
        Frame {
            rows: paint::rows(&buffer),
            cursor: cursor.map(|Position { x, y }| [x, y]),
            background: match cx.theme.style(Role::Text).bg {
                Some(Color::Rgb(r, g, b)) => Some([r, g, b]),
                _ => None,
            },
            mouse: cx.settings.mouse,
            patience,
            job: cx.jobs.most_urgent().map(|job| job.id),
            is_busy: cx.is_busy(),
            is_unsaved: self.app.panel.is_some()
                || cx.doc.as_ref().is_some_and(|doc| doc.is_unsaved()),
        }
    }
}

fn given() -> Vec<PathBuf> {
    let entries = fs::read_dir(GIVEN).into_iter().flatten().flatten();
    entries.map(|entry| entry.path()).filter(|path| fs::is_file(path)).collect()
}

/// Hands over a copy of a workbook, which stays where it is kept, and gives the copy's name.
fn download(workbook: &OpenWorkbook) -> Result<String, Refusal> {
    let stem = Path::new(&workbook.name).file_stem().unwrap_or_default().to_string_lossy();
    let is_named = workbook.file.as_ref().is_some_and(|file| file.is_chosen);
    let name = format!("{stem}{}.ron", if is_named { "" } else { "-workbook" });
    let (path, text) =
        (Path::new(STATE).join("copies").join(&name), workbook.book.stored().text()?);
    files::write_atomically(&path, |out| out.write_all(text.as_bytes()))?;
    fs::hand_over(&path);
    Ok(name)
}

fn set_theme(app: &mut App, mut theme: Theme) {
    theme.ascii = app.cx.theme.ascii;
    app.cx.theme = Arc::new(theme);
}
