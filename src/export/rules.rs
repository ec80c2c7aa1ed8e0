//! The rules of a system and of its reset system, as text and as LaTeX.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use crate::base::{Refusal, text};
use crate::calculus::Usage;
use crate::proof::System;
use crate::systems::{Catalogue, Rulebook, Schema};
use crate::trace::Algebra;

/// The width to which sentences are wrapped.
const COLUMNS: usize = 100;

/// A part of the page.
pub(super) enum Entry {
    Heading(String),
    Sentences(String),
    Formula(String),
    Rule(Schema),
}

/// What `safra rules` prints.
pub(crate) struct Page {
    pub(super) title: String,
    pub(super) entries: Vec<Entry>,
}

impl Page {
    /// `system` is set up for any goal.
    pub(crate) fn of(catalogue: &Catalogue, system: &System) -> Result<Self, Refusal> {
        use Entry::*;
        let listing = catalogue.listing(system.name())?;
        let book = catalogue.rulebook(listing.name)?;
        let title =
            [listing.name, listing.about].join(": ").trim_end_matches([':', ' ']).to_owned();
        let mut entries = Vec::from_iter(system.caveat().map(Sentences));
        entries.extend(
            (!book.source.is_empty()).then(|| Sentences(format!("Source: {}", book.source))),
        );
        for (heading, lines) in [("Syntax", &book.syntax), ("Normal form", &book.normal_form)] {
            entries.extend((!lines.is_empty()).then(|| Heading(heading.to_owned())));
            entries.extend(lines.iter().cloned().map(Formula));
        }
        entries.push(Heading("Rules".to_owned()));
        entries.extend([algebra(system.logic().algebra()), book.traces.clone()].map(Sentences));
        entries.extend(book.rules.iter().cloned().map(Rule));
        let usages = |manual: Vec<Usage>| {
            manual.into_iter().map(|it| Sentences(format!("{}: {}", it.syntax, it.about)))
        };
        if book.rules.is_empty() {
            entries.extend(usages(system.logic().manual()));
        }
        entries.push(Heading("The reset system".to_owned()));
        if listing.plain == listing.name {
            entries.extend(generated(&book));
        } else {
            entries.push(Sentences(
                "It writes the control and the annotations into its sequents, \
                and adds or changes these rules."
                    .into(),
            ));
            entries.extend(usages(system.manual()));
        }
        entries.push(Sentences(
            "A finished proof is a reset proof if each bud equals its companion, annotations \
             included, and its cycle has an invariant: a prefix of the control that stands on the \
             whole cycle, and whose last chip is reset on it."
                .to_owned(),
        ));
        Ok(Self { title, entries })
    }

    pub(crate) fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut lines = vec![self.title.clone()];
        for (place, entry) in self.entries.iter().enumerate() {
            let goes_on = matches!(
                (entry, self.entries.get(place.wrapping_sub(1))),
                (Entry::Formula(_), Some(Entry::Formula(_)))
            );
            lines.extend((!goes_on).then(String::new));
            match entry {
                Entry::Heading(heading) => {
                    lines.extend([heading.clone(), "═".repeat(heading.width())])
                }
                Entry::Sentences(sentences) => lines.extend(wrap(sentences)),
                Entry::Formula(formula) => lines.push(format!("  {formula}")),
                Entry::Rule(schema) => lines.extend(draw(schema)),
            }
        }
        lines.iter().try_for_each(|line| writeln!(out, "{}", text::printable(line.trim_end())))
    }
}

fn algebra(algebra: &Algebra) -> String {
    let (name, elements) = (|element| algebra.name(element), algebra.elements());
    let pairs = elements
        .clone()
        .flat_map(|a| elements.clone().filter(move |&b| a.0 > 0 && a < b).map(move |b| (a, b)));
    let joins: Vec<String> = pairs
        .map(|(a, b)| format!("{} ∨ {} = {}", name(a), name(b), name(algebra.join(a, b))))
        .collect();
    let joins =
        if joins.is_empty() { String::new() } else { format!(", where {}", text::list(joins)) };
    let (kind, all, alpha) =
        (algebra.kind(), text::list(elements.clone().map(name)), name(algebra.alpha()));
    format!(
        "The algebra is the {kind} one, with the elements {all}{joins}. Progress is α = {alpha}."
    )
}

/// The paper's R(R).
fn generated(book: &Rulebook) -> impl Iterator<Item = Entry> {
    let about = "A sequent has a Safra board (Θ, σ), with a row for each trace value and a column for each element. \
        Its control Θ lists the chips from the oldest on, and σ puts stacks of chips on the squares. In each rule, the \
        board of a premise comes from moving the stacks along the traces to it. A stack that lands on α goes back to \
        column 0, and a new chip covers it.";
    let with_boards = |rule: &Schema| {
        let index = |number: usize| {
            number
                .to_string()
                .chars()
                .filter_map(|it| char::from_u32(0x2050 + it as u32))
                .collect::<String>()
        };
        let premises = (1..)
            .map(index)
            .zip(&rule.premises)
            .map(|(i, premise)| format!("{premise} ; (Θ{i}, σ{i})"));
        let conclusion = format!("{} ; (Θ, σ)", rule.conclusion);
        Schema { conclusion, premises: premises.collect(), remarks: Vec::new(), ..rule.clone() }
    };
    let structural = |(name, remark): (&str, &str)| Schema {
        name: name.to_owned(),
        word: name.to_lowercase(),
        conclusion: "Γ ; (Θ, σ)".to_owned(),
        premises: vec!["Γ ; (Θ′, σ′)".to_owned()],
        remarks: vec![remark.to_owned()],
    };
    let bookkeeping = [
        ("Weak", "some stacks are dropped, and with them the chips that are in no other"),
        ("Pop", "the empty stack is put in column 0 of some rows"),
        ("Reset", "a chip that is on top of no stack has all chips above it removed"),
    ];
    let rules = book.rules.iter().map(with_boards).chain(bookkeeping.map(structural));
    [Entry::Sentences(about.to_owned())].into_iter().chain(rules.map(Entry::Rule))
}

fn draw(Schema { name, word, conclusion, premises, remarks }: &Schema) -> Vec<String> {
    let premises = premises.join("     ");
    let width = premises.width().max(conclusion.width());
    let centred = |line: &str| format!("  {}{line}", " ".repeat((width - line.width()) / 2));
    let typed =
        if word.eq_ignore_ascii_case(name) { String::new() } else { format!("  (type {word})") };
    let figure =
        [centred(&premises), format!("  {} {name}{typed}", "─".repeat(width)), centred(conclusion)];
    let figure = figure.into_iter().skip(usize::from(premises.is_empty()));
    figure.chain(remarks.iter().map(|remark| format!("      {remark}"))).collect()
}

fn wrap(sentences: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in sentences.split_whitespace() {
        match lines.last_mut().filter(|line| line.width() + 1 + word.width() <= COLUMNS) {
            Some(line) => line.extend([" ", word]),
            None => lines.push(word.to_owned()),
        }
    }
    lines
}
