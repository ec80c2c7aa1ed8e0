//! What the editor says about the selected node: what is missing there, and what would help.

use std::time::Duration;

use ratatui::text::Line;

use super::{comparing, lemmas, prover, versus};
use crate::base::Refusal;
use crate::base::text::{self, cut};
use crate::board::Chip;
use crate::explain::{self, CycleState, Judgement};
use crate::proof::{Node, Verdict};
use crate::session::{Assistance, Session};
use crate::tactics::LinkOption;
use crate::tactics::fault::Fault;
use crate::trace::Lasso;
use crate::tui::modes::pager::Pager;
use crate::tui::state::action::Reply;
use crate::tui::state::checks::AskedHint;
use crate::tui::state::context::Context;
use crate::tui::state::document::Document;
use crate::tui::state::jobs::JobKind;
use crate::tui::widgets::theme::{Role, Theme};
use crate::tui::widgets::view;

/// The depth up to which the names of items are worked out at each key, along the whole branch.
const NAMED_DEPTH: usize = 5_000;

/// Entries of the legend that are looked through at each key.
const LEGEND: usize = 200;
/// A longer entry has a line to itself.
const SHORT_ENTRY: usize = 32;
/// Ancestors of a false goal among which the last good one is sought.
const LOOKED_BACK: usize = 50;

pub(super) struct Remarks {
    pub(super) title: String,
    pub(super) role: Role,
    pub(super) lines: Vec<Line<'static>>,
}

pub(super) fn of(cx: &Context, doc: &Document) -> Remarks {
    let (theme, node) = (&*cx.theme, doc.node());
    let mut remarks = about(cx, doc);
    if let Some(asked) = doc.checks.hint_on(&doc.session, node.number()) {
        let lines =
            hint(cx, doc, asked).into_iter().map(|sentence| theme.prose(sentence, Role::Text));
        return Remarks { lines: lines.collect(), role: Role::Key, ..remarks };
    }
    if let Some(sizes) = versus::remark(cx, doc) {
        remarks.lines.insert(0, theme.prose(sizes, Role::Good));
    }
    if let Some(note) = node.note() {
        let note: String = note.chars().take(2_000).collect();
        // Only what is wrong with this very leaf comes before the author's words.
        let is_wrong = node.is_faulty() || node.is_open() && remarks.role == Role::Bad;
        let place = if is_wrong { remarks.lines.len() } else { 0 };
        remarks
            .lines
            .insert(place, theme.line(format!("¶ {}", note.replace('\n', " ")), Role::Note));
    }
    let shown = view::sequent(&doc.session, node, 1_000);
    let items = shown.items();
    if node.is_open() && items.len() > 1 {
        // Rules name formulas by these numbers, or by these names.
        let names = if node.depth() <= NAMED_DEPTH {
            doc.session.catalogue().item_names(node)
        } else {
            Vec::new()
        };
        let key = |number: usize| {
            names.get(number - 1).map_or(format!("{number} "), |name| format!("{number} {name}: "))
        };
        let numbered = items
            .iter()
            .zip(1..)
            .map(|(item, number): (_, usize)| (key(number), cut(item, 60).to_string()));
        remarks.lines.extend(entries(theme, numbered));
    }
    let shown = shown.to_string();
    let split = |text| str::split(text, |c: char| !(c.is_alphanumeric() || "_'′$".contains(c)));
    let (mut words, mut used): (Vec<&str>, Vec<_>) = (split(shown.as_str()).collect(), Vec::new());
    // Outer variables come first, so one pass from the end finds those that meanings mention.
    for (name, meaning) in meanings(doc).take(LEGEND).collect::<Vec<_>>().into_iter().rev() {
        if used.len() < 8
            && name
                .split('(')
                .next()
                .is_some_and(|head| words.iter().any(|word| is_use(word, head)))
        {
            words.extend(split(meaning).take(200));
            used.insert(0, (name, format!(" = {}", cut(meaning, 200))));
        }
    }
    remarks.lines.extend(entries(theme, used));
    remarks.lines.extend(step(theme, doc));
    remarks
}

/// The sentences of a hint so far, and what its key does next.
fn hint(cx: &Context, doc: &Document, AskedHint { hint, shown, .. }: &AskedHint) -> Vec<String> {
    let (key, mut sentences) = (cx.key("proof", "hint"), hint.sentences[..*shown].to_vec());
    let next = match (hint.sentences.len() - shown, &hint.step) {
        (0, None) => String::new(),
        (0, Some(_)) => format!(" `{key}` takes this step."),
        (1, _) if hint.companion.is_some() && comparing::pair(doc).is_ok() => {
            format!(
                " `{}` shows both boards, and `{key}` the step.",
                cx.key("proof", "differences")
            )
        }
        (1, _) => format!(" `{key}` gives the step."),
        _ => format!(" `{key}` says more."),
    };
    sentences.last_mut().into_iter().for_each(|last| last.push_str(&next));
    sentences
}

/// Whether a word of a sequent is `name`, or its successor as in `Sf(x)`.
fn is_use(word: &str, name: &str) -> bool {
    word.strip_suffix(name).is_some_and(|before| before.bytes().all(|letter| letter == b'S'))
}

/// Terms with their texts. Short ones share a line, with a bar between them.
fn entries(
    theme: &Theme,
    entries: impl IntoIterator<Item = (String, String)>,
) -> Vec<Line<'static>> {
    let is_short =
        |(term, text): &(String, String)| term.chars().chain(text.chars()).count() <= SHORT_ENTRY;
    let entries: Vec<_> = entries.into_iter().collect();
    let spans = |entry @ (term, text): &(String, String)| {
        let unbroken = |text: &String| {
            if is_short(entry) { text.replace(' ', "\u{a0}") } else { text.clone() }
        };
        vec![theme.span(unbroken(term), Role::Key), theme.span(unbroken(text), Role::Text)]
    };
    let line = |run: &[(String, String)]| {
        run.iter().map(spans).collect::<Vec<_>>().join(&theme.span("\u{a0}│ ", Role::Border))
    };
    entries.chunk_by(|a, b| is_short(a) && is_short(b)).map(|run| line(run).into()).collect()
}

/// The user's names and the logic's abbreviations.
fn meanings(doc: &Document) -> impl Iterator<Item = (String, &str)> {
    let names = doc.session.names().iter().map(|(name, text)| (format!("${name}"), text));
    names.chain(doc.panes.legend.iter().map(|(name, text)| (name.clone(), text.as_str())))
}

fn about(cx: &Context, doc: &Document) -> Remarks {
    let node = doc.node();
    let cited = lemmas::citation(node).map(|(_, lemma)| lemmas::remarks(cx, lemma));
    let (title, role, sentences) = cited.unwrap_or_else(|| {
        match (doc.view.bud(node.proof()), doc.view.judgement().first_bad_path()) {
            _ if node.is_open() => goal(cx, doc),
            (Some(bud), None) if doc.view.hides_chips => {
                let companion = bud.companion().map_or(0, Node::number);
                let words =
                    format!("Node {} is a bud, and {companion} its companion.", bud.number());
                (format!("Cycle {companion} → {}", bud.number()), Role::Border, vec![words])
            }
            (Some(bud), _) if !doc.view.hides_chips => cycle(cx, doc, bud),
            (_, Some(_)) if doc.view.hides_chips => {
                let key = cx.key("proof", "walk");
                let words =
                    format!("An infinite path has no good trace. Press `{key}` to walk it.");
                ("✗ Not a proof".to_owned(), Role::Bad, vec![words])
            }
            (_, Some(lasso)) => ("✗ Not a proof".to_owned(), Role::Bad, vec![bad_path(cx, lasso)]),
            (_, None) => (format!("Node {}", node.number()), Role::Border, Vec::new()),
        }
    });
    let mut lines: Vec<_> =
        sentences.iter().map(|sentence| cx.theme.prose(sentence, Role::Text)).collect();
    let warnings = doc.panes.warnings.iter().filter(|_| node.parent().is_none());
    lines.extend(warnings.map(|warning| cx.theme.prose(format!("Note: {warning}"), Role::Open)));

    Remarks { title, role, lines }
}

fn goal(cx: &Context, doc: &Document) -> (String, Role, Vec<String>) {
    let (number, key) = (doc.view.selected(), |action| cx.key("proof", action));
    if let Some(refutation) = prover::refutation(doc) {
        let (title, mut text) = match refutation.model {
            Some(_) => (
                "False",
                format!(
                    "This goal is false, so it has no proof. Press `{}` for a counter-model.",
                    key("model")
                ),
            ),
            None => (
                "Unprovable",
                format!("This goal has no proof. Press `{}` for the reason.", key("model")),
            ),
        };
        let was_fine =
            |node: &Node<'_>| doc.checks.tried.get(node.sequent()).is_some_and(Option::is_none);
        if let Some(fine) = doc.node().ancestors().take(LOOKED_BACK).find(was_fine) {
            text += &format!(
                " Goal {} was not found {}, so a step since then has lost the proof.",
                fine.number(),
                refutation.word()
            );
        }
        return (format!("{title} goal {number}"), Role::Bad, vec![text]);
    }
    let may_annotate = doc.allow(Assistance::Annotate).is_ok();
    let (role, advice) = advice(cx, doc);
    let whole = match (doc.verdict(), doc.checks.of_graph(&doc.session)) {
        (Some(Verdict::NotAProof(lasso)), _) => Some(bad_path(cx, lasso)),
        _ if !doc.session.is_bare_graph() => None,
        (_, Some(Ok(None))) if !may_annotate => None,
        (_, Some(Ok(None))) => Some(format!(
            "The graph satisfies the trace condition. Press `{}` for a reset proof of it.",
            key("annotate")
        )),
        (_, Some(Ok(Some(lasso)))) => Some(bad_graph(doc, lasso)),
        (_, verdict) => Some(undecided(cx, verdict.and_then(Result::err))),
    };
    (
        format!("Open goal {number}"),
        role,
        going_nowhere(cx, doc).into_iter().chain([advice]).chain(whole).collect(),
    )
}

/// Whether the selected goal closes, and which keys to press.
fn advice(cx: &Context, doc: &Document) -> (Role, String) {
    let (goal, findings) = (doc.node(), &doc.checks.findings);
    let (link, rules) = (cx.key("proof", "link"), cx.key("proof", "rules"));
    let for_rules = format!("Press `{rules}` for the rules that apply, or `:` to type one.");
    let Some(option @ LinkOption { companion, invariant, .. }) = &findings.link else {
        return (Role::Border, for_rules);
    };
    let or_hint = match doc.allow(Assistance::Hint) {
        Ok(()) => format!("`{}` for a hint", cx.key("proof", "hint")),
        Err(_) => format!("`{rules}` for the rules"),
    };
    let advice = match (invariant, explain::bookkeeping(goal, &option.steps)) {
        // An exercise without advice may ask for the companion.
        _ if !doc.gives_advice => {
            format!("Press `{rules}` for the rules, or `{link}` to link this goal.")
        }
        (Some(_), Some(_)) if doc.session.is_strict() => {
            format!(
                "It can close at {companion} after some bookkeeping, which a strict link leaves to you. Press {or_hint}."
            )
        }
        (Some(chips), steps) => {
            let chips = Chip::write_run(chips.iter().copied());
            let (after, insert) = steps.map_or_else(Default::default, |steps| {
                (format!(" after {steps}"), "insert that and ")
            });
            let advice = format!(
                "It closes{after}: as a bud of {companion} it has the invariant {chips}. Press `{link}` to {insert}link it."
            );
            return (Role::Good, advice);
        }
        // Weakening and substitution make many a goal match an ancestor that nobody had in mind.
        (None, _) if !findings.is_promising && option.logical_steps() > 0 => for_rules,
        (None, _) if !findings.is_promising => {
            format!(
                "It matches {companion}, but that cycle would have no good trace. Press `{rules}` for the rules."
            )
        }
        (None, _) if !goal.board().stacks().is_empty() => format!(
            "It matches {companion}, but with no invariant yet, whatever is dropped or reset. Go on, or press {or_hint}."
        ),
        (None, _) => format!(
            "It matches {companion}. Press `{link}` to link it, or `{rules}` for the rules."
        ),
    };
    (Role::Border, advice)
}

/// A warning, if the branch keeps coming back to the selected goal's sequent with a growing board.
fn going_nowhere(cx: &Context, doc: &Document) -> Option<String> {
    const LAPS: usize = 3;
    const CHIPS: usize = 7;
    let (goal, closes) = (
        doc.node(),
        doc.checks.findings.link.as_ref().is_some_and(|link| link.invariant.is_some()),
    );
    let (chips, rows) = (goal.board().control().len(), goal.sequent().value_count());
    let repeats = |node: &Node<'_>| node.sequent() == goal.sequent() && !node.is_structural();
    let laps = || goal.ancestors().take(NAMED_DEPTH).filter(repeats).count();
    let is_crowded = chips >= CHIPS.max(2 * rows + 1) || chips > rows && laps() > LAPS;
    (is_crowded && !closes && doc.allow(Assistance::Hint).is_ok()).then(|| {
        let key = cx.key("proof", "hint");
        format!("The board has grown to {chips} chips, so this may be going nowhere. `{key}` says whether to go back.")
    })
}

fn cycle(cx: &Context, doc: &Document, bud: Node<'_>) -> (String, Role, Vec<String>) {
    let (judgement, faults) = (doc.view.judgement(), doc.view.faults());
    let (state, mut sentences) = (judgement.of_bud(bud), judgement.reasons(bud, faults));
    // Without Weak and Pop, nothing makes up for a step that misses the companion's annotations.
    let misleads = |fault| bud.proof().system().shows_annotations() && !bud.is_mended_by(fault);
    let by_hand = match faults.first() {
        Some(fault @ (Fault::NotReset { .. } | Fault::NamesDiffer(..))) if misleads(fault) => {
            String::new()
        }
        Some(Fault::NotReset { chip, node }) if *node == doc.view.selected() => {
            format!(", or `{}` to reset {chip} here", cx.key("proof", "reset"))
        }
        Some(Fault::NotReset { chip, node }) => format!(", or type `:{node}: reset {chip}`"),
        Some(Fault::BoardsDiffer(..)) => {
            format!(", or `{}` to compare the boards", cx.key("proof", "differences"))
        }
        Some(Fault::NamesDiffer(..)) => ", or use `:rename`".to_owned(),
        _ if doc.allow(Assistance::Hint).is_ok() => {
            format!(", or `{}` for a hint", cx.key("proof", "hint"))
        }
        _ => String::new(),
    };
    // That the oldest chip is missing or leaves does not say which chip could work.
    if matches!(faults.first(), Some(Fault::NoChip | Fault::Leaves { .. }))
        && !bud.board().control().is_empty()
    {
        let prospect = bud.prospect().filter(|_| state == CycleState::Pending);
        sentences.splice(1..1, prospect.as_ref().map(Fault::to_string));
    }
    sentences.extend(match (judgement.first_bad_path(), state) {
        _ if judgement.bad_path(bud).is_some() => {
            Some(format!("Press `{}` to walk a bad path.", cx.key("proof", "walk")))
        }
        (Some(lasso), _) => Some(format!("But this is not a proof. {}", bad_path(cx, lasso))),
        // The lesson says what to do.
        (None, CycleState::Pending) if doc.is_scratch() => None,
        (None, CycleState::Pending) if doc.session.is_strict() => Some(format!(
            "Press `{}` to compare the boards, or `{}` for a hint.",
            cx.key("proof", "differences"),
            cx.key("proof", "hint")
        )),
        (None, CycleState::Pending) => Some(format!(
            "Press `{}` to insert what is missing{by_hand}.",
            cx.key("proof", "annotate")
        )),
        (None, CycleState::Undecided) => {
            Some(undecided(cx, doc.checks.verdict(&doc.session).and_then(Result::err)))
        }
        (None, _) => None,
    });
    (state.title(bud), view::role_of(state), vec![sentences.join(" ")])
}

fn undecided(cx: &Context, why: Option<&Refusal>) -> String {
    match (why, cx.jobs.get(JobKind::Verdict).map(|job| job.age().as_secs())) {
        (Some(why), _) => format!(
            "Whether the trace condition holds is unknown ({why}). `:check on` tries again."
        ),
        (None, Some(seconds @ 1..)) => {
            format!("Checking the trace condition… {seconds} s. Press `esc` to stop.")
        }
        (None, _) => "Checking the trace condition…".to_owned(),
    }
}

pub(super) fn bad_path(cx: &Context, lasso: &Lasso) -> String {
    format!("{} Press `{}` to walk it.", explain::no_reset_helps(lasso), cx.key("proof", "walk"))
}

fn bad_graph(doc: &Document, lasso: &Lasso) -> String {
    let Some(named) = doc.session.setup().goal.graph() else { return String::new() };
    let route =
        explain::route(lasso, |&(node, edge)| format!("{}[{edge}]", named.names()[node].name));
    format!(
        "The graph fails the trace condition: {route} (edges are counted from 0). `:explore` unfolds it into a tree."
    )
}

/// The rule at the selected node as it is typed, and what it does.
fn step(theme: &Theme, doc: &Document) -> Option<Line<'static>> {
    let node = doc.node();
    let derivation = node.derivation()?;
    let (rule, principal) = match doc.view.folding.tactic(node) {
        Some(title) => (title, None),
        None => (&*derivation.rule, derivation.principal.first().copied()),
    };
    let mut line =
        theme.line(format!("{}  ", cut(&explain::rows_by_label(node, rule), 200)), Role::Rule);
    let help = explain::help_on(&doc.session.manual(), rule, principal);
    line.extend(help.into_iter().flat_map(|help| theme.prose(help, Role::Dim)));
    Some(line)
}

/// All about the selected node, with nothing cut short.
pub(super) fn details(cx: &mut Context) -> Reply {
    let (theme, doc) = (&*cx.theme, cx.doc()?);
    let (node, remarks) = (doc.node(), about(cx, doc));
    let mut pager = Pager::new(format!("Node {}", node.number()));
    let shown = view::sequent(&doc.session, node, usize::MAX);
    pager.paragraph(theme.sequent(&shown, &[]).into());
    let items = shown.items();
    for (item, number) in items.iter().zip(1..).filter(|_| items.len() > 1) {
        pager.entry(theme.line(format!("{number}"), Role::Dim), theme.line(item, Role::Text));
    }
    pager.heading(theme, &remarks.title);
    remarks.lines.into_iter().for_each(|line| pager.paragraph(line));
    node.note()
        .unwrap_or_default()
        .lines()
        .for_each(|line| pager.paragraph(theme.line(line, Role::Note)));

    step(theme, doc).into_iter().for_each(|line| pager.paragraph(line));
    for (place, (name, meaning)) in meanings(doc).enumerate() {
        if place == 0 {
            pager.heading(theme, "Legend");
        }
        pager.entry(theme.line(name, Role::Key), theme.line(cut(meaning, 5_000), Role::Text));
    }
    cx.open(pager);
    Ok(())
}

/// A session in a few lines: its goal, its size, its verdict and its first note.
pub(crate) fn summary(theme: &Theme, session: &Session) -> Vec<Line<'static>> {
    let proof = session.proof();
    let lemmas = (!proof.lemmas().is_empty())
        .then(|| format!(", {}", text::count(proof.lemmas().len(), "lemma")));
    let size = format!(
        "{}, {}{}",
        session.setup().system,
        text::count(proof.len(), "node"),
        lemmas.unwrap_or_default()
    );
    let mut lines = vec![
        theme.sequent(&view::sequent(session, proof.root(), 200), &[]).into(),
        theme.line(size, Role::Dim),
    ];
    let verdict = Judgement::within(proof, Duration::from_secs(1)).summary(proof);
    lines.extend(verdict.map(|(state, words)| theme.line(words, view::role_of(state))));
    lines.extend(
        proof.nodes().find_map(Node::note).map(|note| theme.line(cut(note, 600), Role::Note)),
    );
    lines
}
