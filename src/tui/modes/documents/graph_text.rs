//! A text area for a trace graph and its algebra, which is read again at every key.

use std::sync::Arc;

use ratatui::layout::Rect;
use ratatui::text::Line;

use crate::base::{Refusal, text};
use crate::session::Session;
use crate::session::files::{self, FileError, Source};
use crate::systems::{Goal, Setup};
use crate::trace::NamedGraph;
use crate::tui::modes::editor;
use crate::tui::state::action::{Action, Reply};
use crate::tui::state::context::{Context, Request};
use crate::tui::state::document::Document;
use crate::tui::state::jobs::JobKind;
use crate::tui::state::journal::{Journal, Label};
use crate::tui::state::mode::{Mode, Pointer, Typed};
use crate::tui::widgets::canvas::{self, Canvas};
use crate::tui::widgets::field::Field;
use crate::tui::widgets::theme::{Role, Theme};

const TEMPLATE: &str = r#"// A trace is (value here, element of the algebra, value there).
// The algebra is Boolean, Failure, or a table whose first element is zero:
//   Custom(elements: ["0", "1"], join: [["0", "1"], ["1", "1"]], alpha: "1")
(
    algebra: Boolean,
    nodes: [
        (name: "f", values: ["m", "n"], edges: [
            (to: "f", traces: [("m", "1", "m")]),
            (to: "f", traces: [("m", "0", "m"), ("n", "1", "n")]),
        ]),
    ],
)"#;

/// Longer texts are read off the drawing thread.
const QUICK_BYTES: usize = 50_000;

type Reading = Result<Arc<NamedGraph>, FileError>;

pub(crate) struct GraphText {
    field: Field,
    /// The text as it was first and as it was last seen.
    first: String,
    last: String,
    /// Filled when `last` has been read.
    reading: Arc<std::sync::OnceLock<Reading>>,
    /// Whether it is the graph of the live proof.
    is_live: bool,
    journal: Option<Journal>,
    /// Whether the last thing done was to use or leave it. If it is closed otherwise, it is kept.
    is_released: bool,
}

fn read(text: &str) -> Reading {
    files::read_graph(&Source::new("graph", text)).map(Arc::new)
}

/// The command `graph`.
pub(crate) fn write_graph(cx: &mut Context) -> Reply {
    match cx.doc.as_ref().map(|doc| &doc.session.setup().goal) {
        Some(Goal::Graph(graph)) => {
            let text = GraphText { is_live: true, ..GraphText::new(&files::graph_text(graph)?) };
            cx.open(text);
            Ok(())
        }
        _ => new_graph(cx),
    }
}

pub(crate) fn new_graph(cx: &mut Context) -> Reply {
    cx.open(GraphText::new(TEMPLATE));
    Ok(())
}

impl GraphText {
    fn new(text: &str) -> Self {
        let field = Field::area(text);
        let (first, reading) = (field.text(), Arc::new(read(text).into()));
        Self {
            field,
            last: first.clone(),
            first,
            reading,
            is_live: false,
            is_released: false,
            journal: None,
        }
    }

    pub(super) fn recovered(text: &str, mut journal: Journal) -> Self {
        journal.follow_text(text.to_owned());
        Self { first: String::new(), journal: Some(journal), ..Self::new(text) }
    }

    fn changed(&mut self, cx: &mut Context) -> Reply {
        let text = self.field.text();
        if text == self.last {
            return Ok(());
        }
        self.last.clone_from(&text);
        self.is_released = false;
        if let Some(folder) = cx.environment.journals() {
            let label =
                Label { name: "the text of a trace graph".to_owned(), file: None, is_draft: true };
            self.journal
                .get_or_insert_with(|| Journal::new(&folder, label, None))
                .follow_text(text.clone());
        }
        self.reading = Arc::default();
        let (reading, is_quick) = (self.reading.clone(), text.len() < QUICK_BYTES);
        let doc = move || _ = reading.set(read(&text));
        if is_quick {
            doc();
            return Ok(());
        }
        cx.jobs.start(JobKind::Reading, "Reading", move |_| doc(), |_, ()| Ok(()))
    }

    fn accept(&mut self, cx: &mut Context) -> Reply {
        cx.wait()?;
        let graph = self.reading.get_or_init(|| read(&self.last)).clone().map_err(|error| {
            error
                .position()
                .into_iter()
                .for_each(|(line, column)| self.field.jump(line - 1, column - 1));
            Refusal::new(error.cause())
        })?;
        self.is_released = true;
        let is_own = |line: &&str| !TEMPLATE.contains(line);
        if Source::new("graph", &Vec::from_iter(self.last.lines().filter(is_own)).join("\n"))
            .has_comments()
        {
            cx.say("A session keeps the graph without its comments. Notes on nodes are kept.");
        }
        if !self.is_live {
            let mut doc = Document::new(
                Session::new(cx.catalogue.clone(), Setup::graph(graph))?,
                super::UNTITLED,
            );
            doc.saved = None;
            super::adopt(cx, &mut doc);
            cx.edit(doc);
            return Ok(());
        }
        // If the proof cannot be carried over, the text must still be here.
        let doc = cx.doc_mut()?;
        let setup = Setup { goal: Goal::Graph(graph), ..doc.session.setup().clone() };
        if setup == *doc.session.setup() {
            return cx.request(Request::Close);
        }
        let outcome = doc.session.restart("edit the graph", setup)?;
        cx.request(Request::Return)?;
        editor::report(cx, outcome)
    }

    fn leave(&mut self, cx: &mut Context) -> Reply {
        self.is_released = self.last == self.first;
        cx.request(Request::Close)
    }

    fn status(&self, theme: &Theme) -> (Line<'static>, Role) {
        match self.reading.get() {
            None => (theme.line("Reading…", Role::Dim), Role::Border),
            Some(Err(error)) => {
                let place = error
                    .position()
                    .map(|(line, column)| format!("Line {line}, column {column}: "));
                (
                    theme.prose(
                        format!("✗ {}{}", place.unwrap_or_default(), error.cause()),
                        Role::Bad,
                    ),
                    Role::Bad,
                )
            }
            Some(Ok(named)) => {
                let graph = named.graph();

                let (nodes, edges) = (
                    text::count(graph.node_count(), "node"),
                    text::count(graph.edge_count(), "edge"),
                );
                let elements = text::count(graph.algebra().elements().count(), "element");
                (
                    theme.line(
                        format!("✓ {nodes} and {edges}, over an algebra of {elements}."),
                        Role::Good,
                    ),
                    Role::Border,
                )
            }
        }
    }
}

impl Mode for GraphText {
    const NAME: &'static str = "graph";
    const ACTIONS: &'static [Action<Self>] = &[
        Action::new(
            "accept",
            "ctrl-s f2",
            "Prove this graph, keeping what still applies of its proof. Or go to the error.",
            Self::accept,
        )
        .bar("use it"),
        Action::new(
            "close",
            "esc ctrl-c ctrl-q",
            "Leave, asking first if the text was changed.",
            Self::leave,
        )
        .bar("leave"),
        Action::<Self>::new("undo", "ctrl-z", "Undo typing.", |m, cx| {
            m.field.undo();
            m.changed(cx)
        })
        .bar("undo"),
        Action::<Self>::new("redo", "ctrl-r", "Redo it.", |m, cx| {
            m.field.redo();
            m.changed(cx)
        }),
    ];

    fn draw(&mut self, _: &mut Context, canvas: &mut Canvas<'_>, area: Rect) {
        let theme = canvas.theme;
        let (text, verdict) = canvas::split_rows(area, usize::from(area.height).saturating_sub(5));
        let (status, role) = self.status(theme);
        let inside = canvas.pane_in(verdict, "", role);
        canvas.text_cut(canvas::padded(inside), &[status]);
        let fault = self.reading.get().and_then(|reading| reading.as_ref().err()?.position());
        let digits = self.field.lines().1.to_string().len().max(2);
        let (gutter, inside) = canvas::split_columns(canvas.pane(text, "Trace graph"), digits + 2);
        self.field.draw(canvas, inside, fault.map(|(line, column)| (line - 1, column - 1)));
        let (first, count) = self.field.lines();
        for (row, number) in (first + 1..=count).take(gutter.height.into()).enumerate() {
            let is_wrong = fault.is_some_and(|(line, _)| line == number);
            let (mark, role) = if is_wrong { ('✗', Role::Bad) } else { (' ', Role::Dim) };
            canvas.line(gutter, row, &theme.line(format!("{mark}{number:digits$}"), role));
        }
    }

    fn title(&self, _: &Context) -> Option<String> {
        (!self.is_live).then(|| "A new trace graph".to_owned())
    }

    fn is_typing(&self) -> bool {
        true
    }

    fn typed(&mut self, cx: &mut Context, typed: Typed<'_>) -> Option<Reply> {
        self.field.take(typed).then(|| self.changed(cx))
    }

    fn pointer(&mut self, _: &mut Context, pointer: Pointer) -> Reply {
        match pointer {
            Pointer::Click(at) => self.field.click(at),
            Pointer::Wheel(_, notches) => self.field.advance(notches.saturating_mul(3)),
        }
        Ok(())
    }

    fn is_unsaved(&self) -> bool {
        !self.is_released && self.last != self.first
    }

    fn abandon(&mut self) {
        self.is_released = true;
    }

    fn closed(&mut self, _: &mut Context) {
        self.journal.take_if(|_| self.is_released).into_iter().for_each(Journal::discard);
    }
}
