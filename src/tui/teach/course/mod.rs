//! The guided course: lessons in which the learner acts and the editor checks the result.

mod check;
mod contents;
mod lesson;
mod panel;

pub(super) use contents::Contents;
use lesson::Lesson;
pub(super) use panel::Course;

use crate::base::Refusal;
use crate::proof::Usage;
use crate::session::files::Source;
use crate::tui::action::Reply;
use crate::tui::desk::Desk;
use crate::tui::documents;
use crate::tui::shipped::LESSONS;

const LESSON: Usage = Usage {
    syntax: "lesson [NUMBER|FILE]",
    about: "Begin a lesson of the course or one from a file, or list the lessons.",
};

/// The files of the course, in order.
fn shipped() -> impl Iterator<Item = Source> {
    let lessons = LESSONS.iter().filter(|(name, _)| !name.contains('/'));
    lessons.map(|(name, text)| Source::new(name, text))
}

/// Shows the list of lessons.
pub(super) fn list(desk: &mut Desk) -> Reply {
    let contents = Contents::new(desk)?;
    desk.open(contents);
    Ok(())
}

/// Ends a lesson, and shows the list.
pub(super) fn leave(desk: &mut Desk) -> Reply {
    desk.home();
    list(desk)
}

/// Begins a lesson of the course, counted from 1.
pub(super) fn begin_shipped(desk: &mut Desk, number: usize) -> Reply {
    let source = number.checked_sub(1).and_then(|index| shipped().nth(index)).ok_or_else(|| {
        Refusal::new(format!(
            "there is no lesson {number}; the course has 1 to {}",
            shipped().count()
        ))
    })?;
    let lesson = Lesson::read(&desk.catalogue, &source)?;
    Course::begin(desk, lesson, Some(number))
}

/// The command [`LESSON`].
fn command(desk: &mut Desk, argument: &str) -> Reply {
    match argument.parse() {
        _ if argument.is_empty() => list(desk),
        Ok(number) => begin_shipped(desk, number),
        Err(_) => {
            let lesson = Lesson::read(&desk.catalogue, &Source::read(&documents::path(argument))?)?;
            Course::begin(desk, lesson, None)
        }
    }
}
