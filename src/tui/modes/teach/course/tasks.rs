//! The list of a lesson's tasks.

use crate::base::text;
use crate::lesson::{Page, Position, Task};
use crate::tui::modes::menu::{Choice, Menu};
use crate::tui::state::workbooks::OpenWorkbook;

/// Characters of a task's wording in the list.
const WORDING: usize = 42;

/// The list, at the task with this index. `last` follows the tasks.
pub(super) fn menu(open: &OpenWorkbook, index: usize, last: Option<Choice>) -> Menu {
    let (book, tasks) = (&open.book, &open.book.lesson.tasks);
    let choice = |(number, (task, page)): (usize, (&Task, &Page))| {
        let tick = if page.is_done() { '✓' } else { ' ' };
        let wording = text::cut(&task.written.task.replace('`', ""), WORDING);
        let place = if tasks.len() > 9 { format!("{number:>2}. ") } else { String::new() };
        Choice::command(format!("{tick} {place}{wording}"), format!("task {number}"))
            .about(state(task, page))
    };
    let has_proof = tasks[index].written.ask.is_none()
        && book.pages()[index].finished().and_then(Position::session).is_some();
    let replay = has_proof.then(|| {
        let label = format!("Replay the finished proof of task {}", index + 1);
        Choice::command(label, "finished".to_owned()).key('r')
    });
    let choices = (1..).zip(tasks.iter().zip(book.pages())).map(choice).chain(replay).chain(last);
    let score = book.score();
    let first_tries = if score.answered > 0 { format!("; {score}") } else { String::new() };
    let kept = match &open.file {
        Some(file) if file.is_chosen => format!("The workbook is {}.", file.path.display()),
        _ => "`:save-workbook FILE` gives you a file to hand in.".to_owned(),
    };
    let summary = format!("{} of {} done{first_tries}. {kept}", score.done, tasks.len());
    Menu::new(format!("Tasks of “{}”", book.lesson.written.title), choices)
        .asking(summary)
        .starting_at(index)
}

fn state(task: &Task, page: &Page) -> String {
    let size = page.finished().and_then(Position::nodes).zip(task.written.aim);
    match (page.is_done(), page.tries, size) {
        (true, _, _) if task.is_sealed() => "answered".to_owned(),
        (true, 1, _) if page.was_hinted() => "done with a hint".to_owned(),
        (true, 1, _) => "done at the first try".to_owned(),
        (true, 0, Some((nodes, aim))) => format!("done in {nodes} nodes, aim {aim}"),
        (true, 0, None) => "done".to_owned(),
        (true, tries, _) => format!("done in {tries} tries"),
        (false, 0, _) if page.is_blank() => String::new(),
        (false, 0, _) => "begun".to_owned(),
        (false, tries, _) => text::count(tries, "wrong answer"),
    }
}
