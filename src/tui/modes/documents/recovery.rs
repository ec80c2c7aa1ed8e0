//! Keeping the live proof in its journal, and offering back what other editors left in theirs.

use std::io::{BufRead, BufReader, Read, Seek};
use std::path::PathBuf;
use std::time::Duration;

use super::graph_text::GraphText;
use crate::base::host::SystemTime;
use crate::base::host::fs::{self, File};
use crate::base::{Refusal, text};
use crate::session::files::{self, Opened, Source};
use crate::tui::modes::menu::{Choice, Menu};
use crate::tui::modes::teach;
use crate::tui::state::action::{Reply, require};
use crate::tui::state::context::Context;
use crate::tui::state::document::{Document, Holds, OnDisk};
use crate::tui::state::jobs::JobKind;
use crate::tui::state::journal::{self, Journal, Label, Owner};

fn label(doc: &Document) -> Label {
    let file = doc.file.as_ref().filter(|file| file.holds != Holds::Graph);
    let file = file.and_then(|file| fs::absolute(&file.path).ok()?.to_str().map(str::to_owned));
    Label { name: doc.name.clone(), file, is_draft: false }
}

/// Brings the journal up to date. This is called after everything that happens.
pub(crate) fn update_journal(cx: &mut Context) {
    let Some((folder, doc)) =
        cx.environment.journals().zip(cx.doc.as_mut()).filter(|(_, doc)| doc.is_worth_keeping())
    else {
        return;
    };
    let is_unsaved = doc.is_unsaved();
    let label = label(doc);
    let renamed = doc.journal.take_if(|journal| !is_unsaved && journal.label != label);
    renamed.into_iter().for_each(Journal::discard);
    let mut journal = doc.journal.take().unwrap_or_else(|| Journal::new(&folder, label, None));
    journal.follow(&doc.session, is_unsaved);
    let complaint = journal.complaint().map(|why| {
        Refusal::new(format!("unsaved work would not survive a crash, so save often: {why}"))
    });
    doc.journal = Some(journal);
    complaint.iter().for_each(|complaint| cx.complain(complaint));
}

/// Closes the live proof, which has been saved or given up.
pub(crate) fn close_document(cx: &mut Context) {
    cx.jobs.stop_all();
    cx.doc.take().and_then(|doc| doc.journal).into_iter().for_each(Journal::discard);
}

/// The journal of an editor that has ended, or may have. If it can be, it is locked while this lives.
struct Orphan {
    path: PathBuf,
    file: File,
    label: Label,
    age: Duration,
    has_ended: bool,
}

fn orphans(cx: &Context) -> Vec<Orphan> {
    let entries = cx.environment.journals().into_iter().flat_map(fs::read_dir).flatten().flatten();
    let mut orphans: Vec<Orphan> = entries.filter_map(|entry| orphan(entry.path())).collect();
    orphans.sort_by_key(|orphan| orphan.age);
    orphans
}

fn orphan(path: PathBuf) -> Option<Orphan> {
    // NFS locks a file only if it is open for writing.
    let open = || File::options().read(true).write(true).open(&path).or_else(|_| File::open(&path));
    let file = fs::is_file(&path).then(open)?.ok()?;
    let has_ended = match Owner::of(&path, file.try_lock()) {
        Owner::Running => return None,
        owner => owner == Owner::Ended,
    };
    let mut line = String::new();
    BufReader::new((&file).take(1 << 16)).read_line(&mut line).ok()?;
    if has_ended && journal::is_spent(&line) {
        _ = fs::remove_file(&path);
    }
    let label = serde_json::from_str(line.strip_prefix(journal::UNSAVED)?).ok()?;
    let age = SystemTime::now().duration_since(file.metadata().ok()?.modified().ok()?);
    Some(Orphan { path, file, label, age: age.unwrap_or_default(), has_ended })
}

/// At the start: offers what editors that have ended left behind.
pub(crate) fn offer_recovery(cx: &mut Context) {
    let orphans = orphans(cx);
    if orphans.iter().any(|orphan| orphan.has_ended) {
        offer(cx, orphans);
    } else if !orphans.is_empty() && cx.message.is_none() {
        cx.say(
            "Another editor, which may still be running, has unsaved work. `:recover` lists it.",
        );
    }
}

/// The command `recover`.
pub(crate) fn recover(cx: &mut Context) -> Reply {
    let orphans = orphans(cx);
    let none = match cx.teach.workbooks.is_empty() {
        true => "there is no unsaved work to recover",
        false => "there is no unsaved work to recover; open a lesson again to find your work on it",
    };
    require(!orphans.is_empty(), none)?;
    offer(cx, orphans);
    Ok(())
}

fn offer(cx: &mut Context, orphans: Vec<Orphan>) {
    let ended = orphans.iter().filter(|orphan| orphan.has_ended);
    let paths: Vec<PathBuf> = ended.map(|orphan| orphan.path.clone()).collect();
    let question = match orphans.iter().find(|orphan| !orphan.has_ended) {
        None => "Safra ended before this work was saved.".to_owned(),
        Some(orphan) => format!(
            "Locks do not work in {}, so Safra cannot tell whether an editor still runs. \
             It opens a copy of such work, and leaves it to you to delete the journal.",
            orphan.path.with_file_name("").display()
        ),
    };
    let choice = |orphan: Orphan| {
        let verb = if orphan.has_ended { "Recover" } else { "Open a copy of" };
        let label = format!("{verb} {}", orphan.label.name);
        Choice::new(label, |cx| restore(cx, orphan.path)).about(ago(orphan.age))
    };
    let mut choices: Vec<Choice> = orphans.into_iter().map(choice).collect();
    choices.push(Choice::new("Later", |_| Ok(())).about(":recover comes back here").key('l'));
    if !paths.is_empty() {
        choices.push(Choice::new("Delete it all…", |cx| confirm_deleting(cx, paths)).key('D'));
    }
    cx.open(Menu::new("Unsaved work", choices).asking(question));
}

fn confirm_deleting(cx: &mut Context, paths: Vec<PathBuf>) -> Reply {
    let question = format!("Delete {} for good?", text::count(paths.len(), "unsaved proof"));
    let delete = |_: &mut Context| {
        let mut unused = paths.into_iter().filter_map(orphan).filter(|orphan| orphan.has_ended);
        let deleted = unused.try_for_each(|orphan| fs::remove_file(orphan.path));
        deleted.map_err(|error| Refusal::new(format!("cannot delete it: {error}")))
    };
    let choices =
        [Choice::new("Keep it", |_| Ok(())).key('n'), Choice::new("Delete it", delete).key('y')];
    cx.open(Menu::new("Delete?", choices).asking(question));
    Ok(())
}

fn ago(age: Duration) -> String {
    let units = [(86_400, "day"), (3_600, "hour"), (60, "minute")];
    let unit = units.into_iter().find(|(seconds, _)| age.as_secs() >= *seconds);
    unit.map_or("just now".to_owned(), |(seconds, unit)| {
        text::count((age.as_secs() / seconds) as usize, unit) + " ago"
    })
}

fn restore(cx: &mut Context, path: PathBuf) -> Reply {
    cx.wait()?;
    let orphan =
        orphan(path).ok_or_else(|| Refusal::new("another editor has recovered it meanwhile"))?;
    let (mut file, mut bytes) = (&orphan.file, Vec::new());
    let read = file.rewind().and_then(|()| file.read_to_end(&mut bytes));
    read.map_err(|error| Refusal::new(format!("cannot read {}: {error}", orphan.path.display())))?;
    let text = String::from_utf8_lossy(&bytes).into_owned();
    if orphan.label.is_draft {
        let draft = text.split_once('\n').unwrap_or_default().1;
        let source = Source::new(&orphan.path.display().to_string(), draft);
        if source.is_workbook() {
            return teach::recover_workbook(cx, &source, orphan.succeed());
        }
        cx.open(GraphText::recovered(draft, orphan.succeed()));
        return Ok(());
    }
    let (catalogue, name) = (cx.catalogue.clone(), orphan.path.display().to_string());
    // A step that was being written when the editor ended is left out.
    let whole_steps = text.rsplit_once("\n\n").unwrap_or_default().0;
    let source = Source::new(&name, &format!("{whole_steps}\n{}", files::SESSION_TAIL));
    let open = move |_: &_| files::open(catalogue, &source);
    cx.jobs.start(JobKind::Task, "Recovering", open, |cx, opened| resume(cx, opened?, orphan))
}

fn resume(cx: &mut Context, opened: Opened, orphan: Orphan) -> Reply {
    let mut doc = Document::new(opened.session, &orphan.label.name);
    doc.file =
        orphan.label.file.as_ref().map(|file| OnDisk { path: file.into(), holds: Holds::Unknown });
    // A journal that cannot be followed to its end is left where it is.
    (doc.saved, doc.journal) = (None, opened.stopped.is_none().then(|| orphan.succeed()));
    let steps = text::count(doc.session.steps().len(), "step");
    cx.edit(doc);
    let warning = opened.warnings.first().map(|warning| format!(" Note: {warning}."));
    cx.say(format!("Recovered {steps}, still unsaved.{}", warning.unwrap_or_default()));
    opened.stopped.map_or(Ok(()), |error| {
        Err(Refusal::new(format!("only {steps} could be recovered: {error}")))
    })
}

impl Orphan {
    /// The journal that takes its place, or that stands beside it if its editor may still run.
    fn succeed(self) -> Journal {
        let folder = self.path.with_file_name("");
        Journal::new(&folder, self.label, self.has_ended.then_some((self.path, self.file)))
    }
}
