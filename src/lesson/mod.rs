//! Lessons, and a student's work on them, apart from any screen.
//!
//! Start with `written`, which is a lesson's file, and `read`, which builds its proofs and boards.
//! `check` judges a task. A `workbook` holds the work on each task, and `stored` is its file. The
//! editor and `safra mark` both open it by `Workbook::of`, so they cannot disagree. `review` finds
//! checks that can never hold, and `drill` writes lessons at random.

mod check;
pub(crate) mod drill;
mod pairing;
mod position;
mod read;
mod review;
mod stored;
mod tries;
mod workbook;
mod written;

pub(crate) use check::Check;
pub(crate) use position::{Position, read_board};
pub(crate) use read::{Lesson, Task, digest};
pub(crate) use review::Review;
pub(crate) use stored::{Score, StoredWorkbook};
pub(crate) use workbook::{Page, Workbook};
pub(crate) use written::{LessonText, TaskText};
