//! The guided course: lessons in which the student acts and the editor checks the result.
//!
//! This file has the ways to begin a lesson, `opening` finds its workbook, and `panel` leads
//! through its tasks. `contents` lists the lessons of a course, and `tasks` the tasks of one.

mod contents;
mod opening;
mod panel;
mod screen;
mod tasks;

use std::path::Path;
use std::rc::Rc;

pub(super) use contents::Contents;
pub(crate) use opening::{HandedIn, handed_in_proofs};
pub(super) use panel::Course;

use crate::base::Refusal;
use crate::base::host::fs;
use crate::lesson::drill::Round;
use crate::lesson::{Lesson, LessonText};
use crate::session::files::Source;
use crate::tui::state::action::{Reply, require};
use crate::tui::state::commands::typed_path;
use crate::tui::state::context::Context;
use crate::tui::state::journal::Journal;
use crate::tui::state::syllabus::Syllabus;
use crate::tui::state::workbooks::whole_name;

/// Shows the list of lessons.
fn list(cx: &mut Context) -> Reply {
    cx.open(Contents::new(cx));
    Ok(())
}

/// Ends a lesson, and shows the list.
fn leave(cx: &mut Context) -> Reply {
    cx.home();
    list(cx)
}

/// The number and the title of the lesson that follows this one. A course goes past its side
/// trips, and they lead only to each other.
fn lesson_after(cx: &Context, number: usize) -> Option<(usize, String)> {
    let read = |source: &Source| source.parse::<LessonText>().unwrap_or_default();
    let mut lessons = (1..).zip(&cx.teach.course.lessons).skip(number - 1);
    let is_side_trip = read(lessons.next()?.1).side_trip;
    let mut later = lessons.map(|(number, source)| (number, read(source)));
    let (number, lesson) = later.find(|(_, lesson)| lesson.side_trip == is_side_trip)?;
    Some((number, lesson.title))
}

/// Opens a lesson of the present course, counted from 1: at `task`, or where it was left.
fn begin_numbered(cx: &mut Context, number: usize, task: Option<usize>) -> Reply {
    let source = cx.teach.course.lesson(number)?.clone();
    let lesson = opening::read_lesson(cx, &source)?;
    let workbook = opening::kept(cx, lesson, source.name())?;
    Course::begin(cx, workbook, Some(number), task)
}

/// Opens the lesson or the workbook in a file.
fn begin_file(cx: &mut Context, path: &Path, task: Option<usize>) -> Reply {
    let source = opening::read_file(path)?;
    let workbook = match source.is_workbook() {
        true => opening::chosen(cx, None, path)?,
        false => {
            let lesson = opening::read_lesson(cx, &source)?;
            opening::kept(cx, lesson, &whole_name(path))?
        }
    };
    Course::begin(cx, workbook, None, task)
}

/// Goes on at the task at which the last lesson was left, in this run or an earlier one.
fn resume(cx: &mut Context) -> Reply {
    let place = cx.teach.progress.place().cloned();
    let place =
        place.ok_or_else(|| Refusal::new("no lesson is under way; `:tutorial` lists them"))?;
    let path = Path::new(&place.lesson);
    if !place.in_course {
        return begin_file(cx, path, Some(place.task));
    }
    // Only the lessons that are built in have no folder.
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    let course = folder.map_or_else(|| Ok(Syllabus::default()), Syllabus::of_folder)?;
    let index = course.lessons.iter().position(|source| source.name() == place.lesson);
    let number = 1 + index.ok_or_else(|| {
        Refusal::new(format!("the course no longer has the lesson {}", place.lesson))
    })?;
    cx.teach.course = course.into();
    begin_numbered(cx, number, Some(place.task))
}

/// Begins a lesson that is part of no course, at the task with this index.
pub(crate) fn begin_lesson(cx: &mut Context, lesson: Rc<Lesson>, task: usize) -> Reply {
    let name = lesson.source.name().to_owned();
    let workbook = opening::kept(cx, lesson, &name)?;
    Course::begin(cx, workbook, None, Some(task))
}

/// Opens the lesson or the workbook in a file, or lists the lessons in a folder.
pub(crate) fn open_lessons(cx: &mut Context, path: &Path) -> Reply {
    if fs::is_dir(path) {
        cx.teach.course = Syllabus::of_folder(path)?.into();
        return leave(cx);
    }
    begin_file(cx, path, None)
}

/// Begins a workbook on `lesson` in `file`, or goes on with it.
pub(crate) fn open_workbook(cx: &mut Context, lesson: &Path, file: &Path) -> Reply {
    require(!fs::is_dir(lesson), "a workbook is on one lesson; name its file, and not a folder")?;
    let lesson = opening::read_lesson(cx, &opening::read_file(lesson)?)?;
    let workbook = opening::chosen(cx, Some(lesson), file)?;
    Course::begin(cx, workbook, None, None)
}

/// Goes on with the workbook that an editor has left in its journal.
pub(crate) fn recover_workbook(cx: &mut Context, source: &Source, journal: Journal) -> Reply {
    let workbook = opening::recovered(cx, source, journal)?;
    cx.say("Recovered the workbook, still unsaved. `:save-workbook FILE` saves it.");
    Course::begin(cx, workbook, None, None)
}

/// Begins a lesson of the course that is built in, counted from 1, or lists them all.
pub(crate) fn tutorial(cx: &mut Context, lesson: Option<usize>) -> Reply {
    let shipped = Rc::<Syllabus>::default();
    if let Some(number) = lesson {
        shipped.lesson(number)?;
    }
    if shipped.title != cx.teach.course.title {
        // A lesson of the other course must not go on in this one.
        cx.home();
    }
    cx.teach.course = shipped;
    match lesson {
        Some(number) => begin_numbered(cx, number, None),
        None => list(cx),
    }
}

/// The command `lesson [NUMBER|FILE|FOLDER|resume]`.
pub(crate) fn lesson_command(cx: &mut Context, argument: &str) -> Reply {
    match argument.parse() {
        _ if argument.is_empty() => list(cx),
        Ok(number) => begin_numbered(cx, number, None),
        Err(_) if argument == "resume" => resume(cx),
        Err(_) => open_lessons(cx, &typed_path(argument)),
    }
}

/// The command `save-workbook FILE`. When it has succeeded, what waited for it goes ahead.
pub(crate) fn save_workbook(cx: &mut Context, typed: &str) -> Reply {
    cx.require_disk()?;
    let workbook = cx.teach.workbooks.last().cloned();
    let workbook = workbook.ok_or_else(|| Refusal::new("no lesson has been opened"))?;
    require(!typed.is_empty(), "name a file")?;
    let path = typed_path(typed);
    let is_its_own = workbook.borrow().name == whole_name(&path)
        && workbook.borrow().file.as_ref().is_some_and(|file| file.is_unchanged());
    let taken = format!("{} exists already; choose another name", path.display());
    require(is_its_own || !fs::exists(&path), &taken)?;
    workbook.borrow_mut().save_as(&path)?;
    fs::hand_over(&path);
    cx.say(format!("The workbook is now {}, and saves itself there.", path.display()));
    cx.requests.append(&mut cx.after_saving);
    Ok(())
}

fn begin_round(cx: &mut Context, round: Round) -> Reply {
    let source = round.source(&cx.catalogue)?;
    let lesson = opening::read_lesson(cx, &source)?;
    let workbook = opening::kept(cx, lesson, source.name())?;
    Course::begin(cx, workbook, None, None)
}

/// Begins a round of a drill, counted from 1. Without a seed, it takes one that is short enough to pass on.
pub(crate) fn drill(cx: &mut Context, seed: Option<u64>, round: u64, has_proofs: bool) -> Reply {
    let seed = seed.unwrap_or_else(|| fastrand::u64(..10_000));
    begin_round(cx, Round { seed, number: round.max(1), has_proofs })
}

/// The command `drill [proofs] [SEED [ROUND]]`.
pub(crate) fn drill_command(cx: &mut Context, arguments: &str) -> Reply {
    let mut words = arguments.split_whitespace().peekable();
    let has_proofs = words.next_if_eq(&"proofs").is_some();
    let numbers: Result<Vec<u64>, _> = words.map(str::parse).collect();
    match numbers.as_deref() {
        Ok([]) => drill(cx, None, 1, has_proofs),
        Ok(&[seed]) => drill(cx, Some(seed), 1, has_proofs),
        Ok(&[seed, round]) => drill(cx, Some(seed), round, has_proofs),
        _ => Err(Refusal::new(
            "`drill` takes a seed and a round, as in `drill 7 3` or `drill proofs 7 3`",
        )),
    }
}
