//! Finding a lesson's workbook. One that cannot be read whole is refused, and so never overwritten.

use std::cell::RefCell;
use std::path::Path;
use std::rc::Rc;
use std::time::Duration;

use crate::base::host::fs;
use crate::base::{Budget, Refusal};
use crate::explain::Sandbox;
use crate::lesson::{Check, Lesson, Position, StoredWorkbook, Workbook};
use crate::session::Session;
use crate::session::files::{self, Fingerprint, Source};
use crate::tui::state::action::require;
use crate::tui::state::context::Context;
use crate::tui::state::journal::Journal;
use crate::tui::state::progress::Left;
use crate::tui::state::workbooks::{OpenWorkbook, SharedWorkbook, WorkbookFile, whole_name};

/// The longest that reading a lesson, or a workbook, may hold the editor up.
const PATIENCE: Duration = Duration::from_secs(60);

fn budget() -> Budget {
    Budget::default().with_time(PATIENCE)
}

pub(super) fn read_file(path: &Path) -> Result<Source, Refusal> {
    // Reading a pipe might never end.
    let is_ordinary = fs::is_file(path) || !fs::exists(path);
    require(is_ordinary, &format!("{} is not an ordinary file", path.display()))?;
    Ok(Source::read(path)?)
}

pub(super) fn read_lesson(cx: &Context, source: &Source) -> Result<Rc<Lesson>, Refusal> {
    Ok(Lesson::read(&cx.catalogue, source, &budget())?.into())
}

/// The workbook in `source`, on `lesson` or else on its own copy.
fn read(cx: &Context, lesson: Option<Rc<Lesson>>, source: &Source) -> Result<Workbook, Refusal> {
    let stored = StoredWorkbook::read(source)?;
    let lesson = lesson.map_or_else(|| read_lesson(cx, &stored.lesson(source.name())), Ok)?;
    let book = Workbook::of(lesson, stored, &budget());
    let name = source.name();
    let damage =
        (1..).zip(book.pages()).find_map(|(task, page)| Some((task, page.damage.clone()?)));
    match damage {
        Some((task, why)) => Err(why.within(format!("{name} is damaged in task {task}"))),
        None => Ok(book),
    }
}

/// The workbook that the editor keeps for the lesson of this name.
pub(super) fn kept(
    cx: &mut Context,
    lesson: Rc<Lesson>,
    name: &str,
) -> Result<SharedWorkbook, Refusal> {
    if let Some(open) = reopened(cx, Some(&lesson), name) {
        return Ok(open);
    }
    let path = cx.teach.progress.workbook(name);
    let (book, seen) = match path.as_deref().filter(|path| fs::exists(path)) {
        Some(path) => read_kept(cx, lesson, path).map_err(|why| {
            Refusal::new(format!("{why}. It is left as it is; move it away to begin again"))
        })?,
        None => (carried_over(cx, lesson, name), None),
    };
    let file = path.map(|path| WorkbookFile { path, seen, is_chosen: false });
    Ok(shared(OpenWorkbook::new(book, name.to_owned(), file)))
}

/// Its lesson may have been rewritten beyond recognition, and the old work is kept all the same.
fn read_kept(
    cx: &Context,
    lesson: Rc<Lesson>,
    path: &Path,
) -> Result<(Workbook, Option<Fingerprint>), Refusal> {
    let source = read_file(path)?;
    let book = read(cx, Some(lesson), &source)?;
    Ok((book, Some(source.fingerprint())))
}

/// The workbook in a file that the user has named. With a `lesson`, it is begun if it is not there.
pub(super) fn chosen(
    cx: &mut Context,
    lesson: Option<Rc<Lesson>>,
    path: &Path,
) -> Result<SharedWorkbook, Refusal> {
    let name = whole_name(path);
    if let Some(open) = reopened(cx, lesson.as_ref(), &name) {
        return Ok(open);
    }
    let source = fs::exists(path).then(|| read_file(path)).transpose()?;
    match (source.filter(|source| !source.text().is_empty()), lesson) {
        (Some(source), lesson) => {
            let left = |why| Refusal::new(format!("{why}. The file is left as it is"));
            let book = read(cx, lesson, &source).map_err(left)?;
            let other = format!(
                "{} is the workbook on another lesson; choose another name",
                path.display()
            );
            require(book.fits_lesson, &other)?;
            let seen = Some(source.fingerprint());
            let file = WorkbookFile { path: path.to_owned(), seen, is_chosen: true };
            Ok(shared(OpenWorkbook::new(book, name, Some(file))))
        }
        (None, Some(lesson)) => {
            let book = Workbook::of(lesson, StoredWorkbook::default(), &budget());
            let mut open = OpenWorkbook::new(book, name, None);
            open.save_as(path).map(|()| shared(open))
        }
        (None, None) => Err(Refusal::new(format!("there is no workbook in {}", path.display()))),
    }
}

pub(super) fn recovered(
    cx: &Context,
    source: &Source,
    journal: Journal,
) -> Result<SharedWorkbook, Refusal> {
    Ok(shared(OpenWorkbook::recovered(read(cx, None, source)?, journal)))
}

fn shared(workbook: OpenWorkbook) -> SharedWorkbook {
    Rc::new(RefCell::new(workbook))
}

/// The workbook of this name, if it is open and its file has nothing newer.
fn reopened(cx: &Context, lesson: Option<&Rc<Lesson>>, name: &str) -> Option<SharedWorkbook> {
    let held = cx.teach.workbook(name)?;
    let mut open = held.borrow_mut();
    if open.is_on_disk() && !open.file.as_ref()?.is_unchanged() {
        return None;
    }
    match lesson.filter(|lesson| lesson.source.text() != open.book.lesson.source.text()) {
        Some(edited) => {
            let book = Workbook::of(edited.clone(), open.book.stored(), &budget());
            Some(shared(OpenWorkbook::succeed(book, &mut open)))
        }
        None => Some(held.clone()),
    }
}

/// A new workbook, with what a release without workbooks has recorded of its lesson.
fn carried_over(cx: &Context, lesson: Rc<Lesson>, name: &str) -> Workbook {
    let (old, budget) = (&cx.teach.progress.old, budget());
    let mut book = Workbook::of(lesson.clone(), StoredWorkbook::default(), &budget);
    if let Some(place) = old.place_in(name) {
        let left = place.start.as_ref().and_then(|left| restored(cx, &lesson, place.task, left));
        book.carry_over(place.task, left, &budget);
        book.place = place.task.min(lesson.tasks.len() - 1);
    }
    if old.is_finished(name) {
        book.carry_over(lesson.tasks.len(), None, &budget);
    }
    book
}

/// Reads back what was left to the task with this index, if that can have come from the lesson.
fn restored(cx: &Context, lesson: &Lesson, task: usize, left: &Left) -> Option<Position> {
    let task = lesson.tasks.get(task)?;
    match (&*task.given, left) {
        (Position::Proof(given, _), Left::Proof(text, selected)) => {
            let opened = files::open(cx.catalogue.clone(), &Source::new("progress", text));
            let session = opened.ok()?.whole().ok()?;
            let fits = session.origin() == given.origin() && *selected < session.proof().len();
            fits.then(|| Position::Proof(session.into(), *selected))
        }
        // The record has no transitions, so its board counts as set up by hand.
        (Position::Board(given), Left::Board(script))
            if !task.written.until.contains(&Check::NoSetUp) =>
        {
            let mut sandbox = given.clone();
            sandbox.replace(Sandbox::of(script.iter().map(String::as_str)).ok()?);
            Some(Position::Board(sandbox))
        }
        _ => None,
    }
}

/// A proof in a workbook.
pub(crate) struct HandedIn {
    /// Counted from 1.
    pub(crate) task: usize,
    pub(crate) wording: String,
    pub(crate) session: Session,
}

/// The proofs that a mark of this workbook would be about. The file is only read.
pub(crate) fn handed_in_proofs(cx: &Context, path: &Path) -> Result<Vec<HandedIn>, Refusal> {
    let source = read_file(path)?;
    let stored = StoredWorkbook::read(&source)?;
    let book = Workbook::of(read_lesson(cx, &stored.lesson(source.name()))?, stored, &budget());
    let pages = (1..).zip(book.pages().iter().zip(&book.lesson.tasks));
    let proofs = pages.filter_map(|(number, (page, task))| {
        let session = page.marked().filter(|_| task.written.ask.is_none())?.session()?.clone();
        Some(HandedIn { task: number, wording: task.written.task.clone(), session })
    });
    let proofs: Vec<HandedIn> = proofs.collect();
    require(!proofs.is_empty(), &format!("{} holds no proof", path.display())).map(|()| proofs)
}
