//! The start screen: type a goal, or choose something else to do.

use ratatui::layout::Rect;
use ratatui::text::Line;
use rustc_hash::FxHashSet;

use super::documents;
use crate::base::{Refusal, text};
use crate::session::Session;
use crate::systems::{Catalogue, Listing};
use crate::tui::state::action::{Action, Reply, require};
use crate::tui::state::context::Context;
use crate::tui::state::document::Document;
use crate::tui::state::mode::{Mode, Pointer, Typed};
use crate::tui::widgets::canvas::{self, Canvas};
use crate::tui::widgets::field::Field;
use crate::tui::widgets::theme::{Role, Theme};

const WIDEST: u16 = 100;

/// The name, the command and the description of each entry under the goal.
const ENTRIES: [(&str, &str, &str); 6] = [
    ("Tutorial", "tutorial", "Learn Safra boards, lesson by lesson"),
    ("Examples", "example", "Proofs with notes, and some tempting false ones"),
    ("Open a file", "open", "A session, a trace graph, or a graph from Cyclist"),
    ("Write a trace graph", "graph", "With any activation algebra"),
    ("Sandbox", "sandbox", "Play with a board and a trace map"),
    ("Drills", "drill", "Endless exercises, from easy to hard"),
];

pub(crate) struct Home {
    goal: Field,
    /// The system, once the user has chosen one. Opening a calculus chooses it. Until then it is
    /// the first that reads the goal.
    chosen: Option<Listing>,
    reading: Result<Session, Refusal>,
    /// The logics that read the goal, the default first.
    readers: Vec<Listing>,
    /// [`ENTRIES`], after the offer to go on with a lesson.
    entries: Vec<(&'static str, &'static str, String)>,
    /// The entry that is selected, if the goal is not.
    selected: Option<usize>,
    list: Rect,
}

/// Whether it is a calculus that the user has opened.
fn is_own(catalogue: &Catalogue, listing: &Listing) -> bool {
    catalogue.carried(listing.name).is_some()
}

/// The systems whose goals are typed.
fn systems(catalogue: &Catalogue) -> Vec<Listing> {
    let mut systems: Vec<Listing> =
        catalogue.listings().filter(|listing| listing.name != "graph").collect();
    systems.sort_by_key(|listing| (!is_own(catalogue, listing), listing.name != listing.plain));
    systems
}

/// The logics in the order in which they get a goal, which no name in it can change: the user's own,
/// then those in which every word is fixed, such as Gödel's T with its `N`, and then the others.
fn logics(catalogue: &Catalogue) -> Vec<Listing> {
    let mut logics = systems(catalogue);
    logics.retain(|listing| listing.name == listing.plain);
    logics
        .sort_by_key(|logic| (!is_own(catalogue, logic), catalogue.takes_definitions(logic.name)));
    let mut seen = FxHashSet::default();
    logics.retain(|listing| seen.insert(listing.logic));
    logics
}

/// The logics that read `goal`.
fn readers(cx: &Context, goal: &str) -> Vec<Listing> {
    let reads = |logic: &Listing| !goal.trim().is_empty() && read(cx, Some(*logic), goal).is_ok();
    logics(&cx.catalogue).into_iter().filter(reads).collect()
}

/// A session for `goal` in `system`, or else in the first logic that reads it. If none does, the
/// refusal is that of the logic that read furthest.
fn read(cx: &Context, system: Option<Listing>, goal: &str) -> Result<Session, Refusal> {
    let mut furthest: Option<(Listing, Refusal)> = None;
    let rank = |logic: Listing, refusal: &Refusal| {
        (refusal.offset(), cx.catalogue.takes_definitions(logic.name))
    };
    for listing in system.map_or_else(|| logics(&cx.catalogue), |system| vec![system]) {
        let refusal = match Session::with_where(cx.catalogue.clone(), listing.name, goal) {
            Ok(session) => return Ok(session),
            Err(refusal) => refusal,
        };
        if furthest.as_ref().is_none_or(|(old, why)| rank(*old, why) < rank(listing, &refusal)) {
            furthest = Some((listing, refusal));
        }
    }
    Err(furthest.map_or_else(|| Refusal::new("no system here takes a typed goal"), |(_, why)| why))
}

/// The command `new [SYSTEM] [GOAL]`.
pub(crate) fn begin(cx: &mut Context, arguments: &str) -> Reply {
    let (word, rest) = text::first_word(arguments);
    if arguments.is_empty() {
        cx.home();
        return Ok(());
    }
    let session = match cx.catalogue.listing(word) {
        Ok(listing) if listing.name == "graph" => return documents::new_graph(cx),
        Ok(listing) if rest.is_empty() => read(cx, Some(listing), listing.example),
        // `mu` is a system, and also the start of a formula.
        Ok(listing) => {
            read(cx, Some(listing), rest).or_else(|why| read(cx, None, arguments).or(Err(why)))
        }
        Err(_) => {
            start(cx, read(cx, None, arguments)?)?;
            if let [first, others @ ..] = &readers(cx, arguments)[..]
                && let Some(second) = others.first()
            {
                let others = text::list(others.iter().map(|other| other.name));
                let (first, second) = (first.name, second.name);
                cx.say(format!(
                    "Read in {first}. It is a goal of {others} too: `:new {second} GOAL`."
                ));
            }
            return Ok(());
        }
    };
    start(cx, session?)
}

fn start(cx: &mut Context, session: Session) -> Reply {
    let mut doc = Document::new(session, documents::UNTITLED);
    documents::adopt(cx, &mut doc);
    cx.edit(doc);
    Ok(())
}

impl Home {
    pub(crate) fn new(cx: &Context) -> Self {
        let (goal, reading) = (Field::line(""), read(cx, None, ""));
        let place = cx.teach.progress.place();
        let go_on = place.map(|place| {
            (
                "Go on",
                "lesson resume",
                format!("The lesson “{}”, at task {}", place.title, place.task.saturating_add(1)),
            )
        });
        let entries = go_on
            .into_iter()
            .chain(ENTRIES.map(|(name, command, about)| (name, command, about.to_owned())))
            .collect();
        let chosen = cx.catalogue.listings().find(|it| is_own(&cx.catalogue, it));
        Self {
            goal,
            chosen,
            reading,
            readers: Vec::new(),
            entries,
            selected: None,
            list: Rect::ZERO,
        }
    }

    fn system(&self, cx: &Context) -> Option<Listing> {
        let read = self.reading.as_ref().ok().filter(|_| !self.goal.is_empty());
        let read = read.and_then(|session| cx.catalogue.listing(&session.setup().system).ok());
        self.chosen.or(read).or_else(|| systems(&cx.catalogue).first().copied())
    }

    fn turn(&mut self, cx: &Context, by: isize) -> Reply {
        let now = self.system(cx);
        // The logics that read the goal come first.
        let others = systems(&cx.catalogue).into_iter().filter(|it| !self.readers.contains(it));
        let systems: Vec<Listing> = self.readers.iter().copied().chain(others).collect();
        let place = systems.iter().position(|&listing| Some(listing) == now).unwrap_or(0) as isize;
        let next = (place + by).checked_rem_euclid(systems.len() as isize);
        (self.chosen, self.selected) = (next.map(|next| systems[next as usize]), None);
        self.reading = read(cx, self.chosen, &self.goal.text());
        Ok(())
    }

    fn advance(&mut self, by: isize) -> Reply {
        let place = self.selected.map_or(0, |entry| entry + 1).saturating_add_signed(by);
        self.selected = place.min(self.entries.len()).checked_sub(1);
        Ok(())
    }

    fn choose(&mut self, cx: &mut Context) -> Reply {
        match (self.selected, self.system(cx)) {
            (Some(entry), _) => cx.run(self.entries[entry].1),
            (None, Some(system)) if self.goal.text().trim().is_empty() => {
                return start(cx, read(cx, Some(system), system.example)?);
            }
            _ => return start(cx, self.reading.clone()?),
        }
        Ok(())
    }

    /// The goal as it was read, or what is wrong with it.
    fn echo(&self, theme: &Theme) -> Line<'static> {
        match &self.reading {
            _ if self.goal.is_empty() => {
                theme.prose("Type a goal, or press `enter` for this one.", Role::Dim)
            }
            Ok(session) => {
                let shown =
                    crate::tui::widgets::view::sequent(session, session.proof().root(), 400);
                [theme.span("✓ ", Role::Good)]
                    .into_iter()
                    .chain(theme.sequent(&shown, &[]))
                    .collect()
            }
            Err(refusal) => theme.prose(format!("✗ {refusal}"), Role::Open),
        }
    }

    /// The logics that read the goal, with that of `system` marked.
    fn choice(&self, theme: &Theme, system: Listing) -> Line<'static> {
        let name = |reader: &Listing| match reader.logic == system.logic {
            true => theme.span(format!(" [{}]", reader.name), Role::Title),
            false => theme.span(format!(" {}", reader.name), Role::Text),
        };
        let start = [theme.span("A goal of", Role::Open)].into_iter();
        let end = theme.prose(" · `tab` chooses", Role::Open).spans;
        start.chain(self.readers.iter().map(name)).chain(end).collect()
    }

    fn draw_goal(&mut self, cx: &Context, canvas: &mut Canvas<'_>, area: Rect) {
        let (theme, has_keys) = (canvas.theme, self.selected.is_none());
        let inside = canvas::padded(canvas.pane_in(
            area,
            "New proof",
            if has_keys { Role::Key } else { Role::Border },
        ));
        let (labels, inside) = canvas::split_columns(inside, 8);
        canvas.line(labels, 0, &theme.line("System", Role::Dim));
        canvas.line(labels, 2, &theme.line("Goal", Role::Dim));
        if let Some(system) = self.system(cx) {
            let name = theme.span(format!("{}  ", system.name), Role::Title);
            let has_choice = self.readers.len() > 1;
            if has_choice {
                canvas.line(inside, 1, &self.choice(theme, system));
            }
            canvas.text_cut(
                canvas::split_rows(inside, 2 - usize::from(has_choice)).0,
                &[vec![name, theme.span(system.about, Role::Dim)].into()],
            );
            if self.goal.is_empty() {
                canvas.line(inside, 2, &theme.line(system.example, Role::Dim));
            }
        }
        let typed = self.goal.text();
        let offset = self.reading.as_ref().err().and_then(Refusal::offset);
        let offset = offset.map(|offset| offset + typed.len() - typed.trim_start().len());
        let fault = offset
            .filter(|_| !typed.is_empty())
            .and_then(|at| Some((0, typed.get(..at)?.chars().count())));
        self.goal.draw(canvas, canvas::row(inside, 2), fault);
        canvas.cursor.take_if(|_| !has_keys);
        let warnings = self
            .reading
            .iter()
            .filter(|_| !typed.is_empty())
            .flat_map(|session| session.proof().system().all_warnings());
        let warnings = warnings.map(|warning| theme.prose(warning, Role::Open));
        let lines: Vec<_> = [self.echo(theme)].into_iter().chain(warnings).collect();
        canvas.text_cut(canvas::below(inside, 3), &lines);
    }
}

impl Mode for Home {
    const NAME: &'static str = "start";
    const ACTIONS: &'static [Action<Self>] = &[
        Action::new(
            "choose",
            "enter",
            "Start the proof, or take the selected entry.",
            Self::choose,
        )
        .bar("go"),
        Action::<Self>::new("system", "tab", "The next system.", |m, cx| m.turn(cx, 1))
            .bar("system"),
        Action::<Self>::new("system-back", "shift-tab", "The system before.", |m, cx| {
            m.turn(cx, -1)
        }),
        Action::<Self>::new("down", "down j", "The next entry.", |m, _| m.advance(1)).bar("more"),
        Action::<Self>::new("up", "up k", "The entry before.", |m, _| m.advance(-1)),
        Action::<Self>::new(
            "clear",
            "esc",
            "Clear the goal, and keep it in the command line's history.",
            |m, cx| {
                if !m.goal.is_empty() {
                    cx.history.add(&format!("new {}", m.goal.text()));
                }
                (m.goal, m.selected) = (Field::line(""), None);
                m.readers.clear();
                Ok(())
            },
        )
        .when(|m, _| require(!m.goal.is_empty() || m.selected.is_some(), "`ctrl-c` quits")),
    ];

    fn draw(&mut self, cx: &mut Context, canvas: &mut Canvas<'_>, area: Rect) {
        let (theme, width) = (canvas.theme, area.width.min(WIDEST));
        let area = Rect { x: area.x + (area.width - width) / 2, width, ..area };
        let area = canvas::below(area, usize::from(area.height).saturating_sub(21) / 3);
        let (banner, rest) = canvas::split_rows(
            area,
            if usize::from(area.height) >= 13 + self.entries.len() { 5 } else { 0 },
        );
        let chips = [0, 1, 2].map(|chip| theme.tile(crate::board::Chip(chip), Default::default()));
        let name = chips.into_iter().chain([theme.span("  Safra", Role::Title)]);
        let banner = canvas::indent(banner, 2);
        canvas.line(banner, 1, &name.collect());
        let about = "Cyclic proofs with Safra boards, after Leigh and Wehr's From GTC to Reset.";
        canvas.line(banner, 3, &theme.line(about, Role::Dim));
        let (goal, rest) = canvas::split_rows(rest, 8);
        self.draw_goal(cx, canvas, goal);
        self.list =
            canvas::padded(canvas.pane(canvas::split_rows(rest, self.entries.len() + 2).0, ""));
        for (row, (name, _, about)) in self.entries.iter().enumerate() {
            let pointer = if self.selected == Some(row) { '›' } else { ' ' };
            let name = theme.span(format!("{pointer}{name:21}"), Role::Text);
            canvas.line(self.list, row, &vec![name, theme.span(about, Role::Dim)].into());
            if self.selected == Some(row) {
                canvas.select(canvas::row(self.list, row));
            }
        }
    }

    fn title(&self, _: &Context) -> Option<String> {
        Some(String::new())
    }

    fn is_typing(&self) -> bool {
        self.selected.is_none()
    }

    fn passes(&self, character: char) -> bool {
        self.goal.is_empty() && matches!(character, ':' | '?')
    }

    fn typed(&mut self, cx: &mut Context, typed: Typed<'_>) -> Option<Reply> {
        if matches!(typed, Typed::Key(_)) && self.selected.is_some() || !self.goal.take(typed) {
            return None;
        }
        (self.reading, self.selected) = (read(cx, self.chosen, &self.goal.text()), None);
        self.readers = readers(cx, &self.goal.text());
        Some(Ok(()))
    }

    fn pointer(&mut self, cx: &mut Context, pointer: Pointer) -> Reply {
        match pointer {
            Pointer::Wheel(_, notches) => self.advance(notches),
            Pointer::Click(at) if self.list.contains(at) => {
                self.selected = Some(usize::from(at.y - self.list.y));
                self.choose(cx)
            }
            Pointer::Click(at) => {
                self.selected = None;
                self.goal.click(at);
                Ok(())
            }
        }
    }
}
