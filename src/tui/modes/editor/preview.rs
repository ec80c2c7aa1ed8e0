//! What a command would do at the selected node, shown before it is chosen.

use ratatui::text::{Line, Span};

use super::{board_moves, editing};
use crate::base::{Refusal, text};
use crate::board::Chip;
use crate::explain;
use crate::proof::{Node, Rule, System};
use crate::session::Session;
use crate::tactics::fault::Fault;
use crate::tui::modes::menu::Choice;
use crate::tui::state::context::Context;
use crate::tui::state::document::Document;
use crate::tui::widgets::theme::{Role, Theme};
use crate::tui::widgets::view;

/// The most premises that are shown.
const PREMISES: usize = 12;
/// A tactic with more steps than this is not tried.
const TRIED: usize = 400;

/// What the manual says about the rule or command that `line` begins with.
pub(super) fn usage(cx: &Context, line: &str) -> Option<Line<'static>> {
    let (word, rest) = text::first_word(line);
    let word = if ["insert", "replace"].contains(&word) { text::first_word(rest).0 } else { word };
    // The help on `link` speaks of bookkeeping.
    let doc = cx.doc().ok().filter(|doc| !doc.view.hides_chips || word != "link")?;
    let manual = doc.session.manual();
    let usage = manual.iter().find(|usage| usage.word().eq_ignore_ascii_case(word))?;
    Some(cx.theme.prose(usage.about, Role::Dim))
}

pub(super) fn previewed(choice: Choice, line: String) -> Choice {
    choice.preview(move |cx, width| {
        let theme = cx.theme.clone();
        let tried = cx.doc_mut().and_then(|doc| try_out(doc, &theme, &line, width));
        let mut lines =
            tried.unwrap_or_else(|refusal| vec![theme.prose(format!("✗ {refusal}"), Role::Bad)]);
        if let Ok(node) = cx.doc().map(Document::node)
            && is_bookkeeping(node, &line)
        {
            let board =
                board_moves::result(&theme, node, line.strip_prefix("insert ").unwrap_or(&line));
            let words = theme.span("The board then: ", Role::Dim);
            lines.extend(board.map(|board| [words].into_iter().chain(board).collect::<Line<'_>>()));
        }
        lines.extend(usage(cx, &line));
        lines
    })
}

/// Whether `line` changes only the board, in a system whose sequents do not show that.
fn is_bookkeeping(node: Node<'_>, line: &str) -> bool {
    let word = text::first_word(line.strip_prefix("insert ").unwrap_or(line)).0;
    ["pop", "reset", "weak", "thin"].contains(&word) && !node.proof().system().shows_annotations()
}

/// What `line` would make of the selected node, as an inference. The session is left as it was.
fn try_out(
    doc: &mut Document,
    theme: &Theme,
    line: &str,
    width: usize,
) -> Result<Vec<Line<'static>>, Refusal> {
    let (node, context) = (doc.node(), editing::context(doc));
    let (number, system) = (node.number(), node.proof().system());
    let conclusion = sequent(theme, &doc.session, node, width);
    if !node.is_open() {
        // Trying it would give the nodes above new identities, and so lose their folds and marks.
        let rule = line.strip_prefix("insert ").or(line.strip_prefix("replace ")).unwrap_or(line);
        let rule = explain::rows_by_number(node, rule).unwrap_or_else(|| rule.to_owned());
        let derived =
            rule.parse::<Rule>().and_then(|rule| system.apply(node.annotated(), &rule.text));
        return Ok(derived.map_or_else(
            |_| Vec::new(),
            |derivation| {
                let premises = derivation.premises.iter().take(PREMISES).map(|premise| {
                    let shown = doc.session.names().abbreviate(system.show(&premise.annotated));
                    annotated(
                        theme,
                        system,
                        premise.annotated.board.control(),
                        theme.sequent(&shown, &[]),
                    )
                });
                inference(
                    theme,
                    premises.collect(),
                    view::rule_name(theme, &derivation),
                    conclusion,
                    width,
                )
            },
        ));
    }
    let moves = system.logic().tactic(node.sequent(), line).and_then(Result::ok);
    if let Some(moves) = moves.filter(|moves| moves.len() > TRIED) {
        return Ok(vec![theme.line(format!("This makes {} steps.", moves.len()), Role::Text)]);
    }
    let shows_chips = !doc.view.hides_chips;
    doc.session.preview(|session| {
        session.run(number, line, &context)?;
        let node = session.proof().node(number)?;
        let leaves = node.subtree().filter(|leaf| leaf.derivation().is_none());
        let mut premises: Vec<_> = leaves
            .take(PREMISES + 1)
            .map(|leaf| premise(theme, session, leaf, width, shows_chips))
            .collect();
        premises.iter_mut().skip(PREMISES).for_each(|line| *line = theme.line("…", Role::Dim));
        let steps: Vec<_> = node.subtree().filter_map(Node::derivation).collect();
        // A plain proof has no chips, so there is nothing to learn from that.
        let bud = node.subtree().last().filter(|leaf| !leaf.board().stacks().is_empty());
        let faults = bud.map(Node::faults).unwrap_or_default();
        let reason =
            faults.first().map(Fault::to_string).map(|fault| theme.line(fault, Role::Open));
        let name = match steps.len() {
            0 => return Ok(premises.into_iter().chain(reason).collect()),
            1..=4 => steps
                .iter()
                .map(|step| view::rule_name(theme, step))
                .collect::<Vec<_>>()
                .join(&Span::raw(", ")),
            count => vec![theme.span(format!("{count} steps"), Role::Rule)],
        };
        premises.extend(premises.is_empty().then(|| theme.line("✓ closes the goal", Role::Good)));
        let inserted = explain::inserted(node).filter(|_| text::first_word(line).0 == "link");
        let inserted =
            inserted.map(|steps| theme.prose(format!("This inserts {steps}."), Role::Open));
        let inference = inference(theme, premises, name, conclusion, width);
        Ok(inserted.into_iter().chain(inference).chain(reason).collect())
    })
}

fn inference(
    theme: &Theme,
    mut lines: Vec<Line<'static>>,
    name: Vec<Span<'static>>,
    conclusion: Line<'static>,
    width: usize,
) -> Vec<Line<'static>> {
    let room = width.saturating_sub(name.iter().map(Span::width).sum::<usize>() + 1);
    let length = lines.iter().chain([&conclusion]).map(Line::width).max().unwrap_or(0).min(room);
    lines.push(
        [theme.span("─".repeat(length) + " ", Role::Border)].into_iter().chain(name).collect(),
    );
    lines.extend([conclusion, Line::default()]);
    lines
}

fn annotated(
    theme: &Theme,
    system: &System,
    control: &[Chip],
    sequent: Vec<Span<'static>>,
) -> Line<'static> {
    let mut line = Line::default();
    if !control.is_empty() && !system.shows_annotations() {
        line.extend(theme.run(control));
        line.push_span(theme.span(" ⊢ ", Role::Dim));
    }
    line.extend(sequent);
    line
}

fn sequent(theme: &Theme, session: &Session, node: Node<'_>, width: usize) -> Line<'static> {
    let spans = theme.sequent(&view::sequent(session, node, 3 * width), &[]);
    annotated(theme, node.proof().system(), node.board().control(), spans)
}

fn premise(
    theme: &Theme,
    session: &Session,
    leaf: Node<'_>,
    width: usize,
    shows_chips: bool,
) -> Line<'static> {
    let mut line = sequent(theme, session, leaf, width);
    line.extend(
        leaf.companion()
            .map(|companion| theme.span(format!("  ↺ {}", companion.number()), Role::Dim)),
    );
    line.extend(
        (shows_chips && leaf.is_faulty()).then(|| theme.span(", no invariant yet", Role::Pending)),
    );
    if let Some(chips) = leaf.invariant() {
        line.push_span(theme.span(", invariant ", Role::Good));
        line.extend(theme.run(chips));
    }
    line
}
