//! Automata as DOT and in the Hanoi Omega-Automata format.
//!
//! Letter `i` is called `t`*i* in both, and a legend gives its map.

use std::collections::BTreeMap;
use std::io::{self, Write};

use crate::base::text;
use crate::board::Chip;
use crate::board::automata::{Acceptance, Alphabet, Automaton, Letter, State};

/// Up to this many letters, a HOA label lists every proposition. Beyond, it is an alias.
const SPELT_OUT: usize = 32;

/// The most lines in a DOT label, and the most characters in one of them.
const LABEL_LINES: usize = 40;
const LABEL_WIDTH: usize = 160;

/// Writes version 1 of the Hanoi Omega-Automata format.
///
/// Each letter has an atomic proposition of its own, and a label says that it alone holds. Rabin
/// pair `i` is `Fin(2i) & Inf(2i + 1)`. The names of the propositions are the legend.
pub fn write_hoa<S: State>(
    out: &mut dyn Write,
    automaton: &Automaton<S>,
    name: &str,
) -> io::Result<()> {
    let (alphabet, acceptance) = (automaton.alphabet(), automaton.acceptance());
    let letters = alphabet.letters().len();
    writeln!(out, "HOA: v1\nname: {}", hoa_string(name))?;
    writeln!(out, "tool: \"safra\" \"{}\"", env!("CARGO_PKG_VERSION"))?;
    writeln!(out, "States: {}", automaton.states().len())?;
    automaton.initial().try_for_each(|state| writeln!(out, "Start: {state}"))?;
    write!(out, "AP: {letters}")?;
    legend(alphabet).try_for_each(|entry| write!(out, " {}", hoa_string(&entry)))?;
    writeln!(out)?;
    let labels = write_aliases(out, letters)?;
    write_acceptance(out, acceptance)?;
    let promise = if acceptance == Acceptance::Buchi { "" } else { " deterministic" };
    writeln!(out, "properties: trans-labels explicit-labels state-acc{promise}\n--BODY--")?;
    for (number, state) in automaton.states().iter().enumerate() {
        write!(out, "State: {number} {}", hoa_string(&state.describe(alphabet).join("; ")))?;
        match acceptance_sets(state, acceptance).as_slice() {
            [] => writeln!(out)?,
            sets => writeln!(out, " {{{}}}", joined(sets.iter(), " "))?,
        }
        for step in automaton.transitions(number) {
            writeln!(out, "[{}] {}", labels[step.letter], step.to)?;
        }
    }
    writeln!(out, "--END--")
}

/// Defines what aliases are needed, and gives the label of each letter.
fn write_aliases(out: &mut dyn Write, letters: usize) -> io::Result<Vec<String>> {
    if letters <= SPELT_OUT {
        let literal =
            |own, other| if own == other { format!("{own}") } else { format!("!{other}") };
        let label = |own| joined((0..letters).map(|other| literal(own, other)), "&");
        return Ok((0..letters).map(label).collect());
    }
    // "None before" and "none after" grow one step at a time, which keeps the header linear.
    writeln!(out, "Alias: @before0 t\nAlias: @after{} t", letters - 1)?;
    for letter in 1..letters {
        let (earlier, later) = (letter - 1, letters - letter);
        writeln!(out, "Alias: @before{letter} @before{earlier}&!{earlier}")?;
        writeln!(out, "Alias: @after{} !{later}&@after{later}", later - 1)?;
    }
    (0..letters).try_for_each(|i| writeln!(out, "Alias: @t{i} @before{i}&{i}&@after{i}"))?;
    Ok((0..letters).map(|letter| format!("@t{letter}")).collect())
}

fn write_acceptance(out: &mut dyn Write, acceptance: Acceptance) -> io::Result<()> {
    let Acceptance::Rabin(pairs) = acceptance else {
        return writeln!(out, "acc-name: Buchi\nAcceptance: 1 Inf(0)");
    };
    let pair = |pair: usize| format!("Fin({})&Inf({})", 2 * pair, 2 * pair + 1);
    let condition = match pairs {
        0 => "f".to_owned(),
        1 => pair(0),
        _ => format!("({})", joined((0..pairs).map(pair), ")|(")),
    };
    writeln!(out, "acc-name: Rabin {pairs}\nAcceptance: {} {condition}", 2 * pairs)
}

fn acceptance_sets(state: &impl State, acceptance: Acceptance) -> Vec<usize> {
    let Acceptance::Rabin(pairs) = acceptance else { return state.good_for() };
    let bad = state.bad_for(pairs).into_iter().map(|pair| 2 * pair);
    let mut sets: Vec<_> =
        bad.chain(state.good_for().into_iter().map(|pair| 2 * pair + 1)).collect();
    sets.sort_unstable();
    sets
}

fn hoa_string(content: &str) -> String {
    format!("\"{}\"", escaped(content))
}

/// Writes a Graphviz digraph. A state that is good for some pair has a double border, and in the
/// Rabin automaton it names its covered chips. Very long labels are cut.
pub fn write_dot<S: State>(
    out: &mut dyn Write,
    automaton: &Automaton<S>,
    name: &str,
) -> io::Result<()> {
    let (alphabet, is_buchi) = (automaton.alphabet(), automaton.acceptance() == Acceptance::Buchi);
    let rule = if is_buchi {
        "Accepts if a state with a double border is met infinitely often."
    } else {
        "Accepts if some chip stays in the control for ever and is covered infinitely often."
    };
    let heading = [name, rule].map(str::to_owned).into_iter().chain(legend(alphabet));
    writeln!(out, "digraph automaton {{\n  rankdir=LR;\n  labelloc=t;\n  labeljust=l;")?;
    writeln!(out, "  label={};\n  node [shape=box, style=rounded];", dot_label(heading, "\\l"))?;
    for state in automaton.initial() {
        writeln!(out, "  start{state} [shape=point];\n  start{state} -> s{state};")?;
    }
    for (number, state) in automaton.states().iter().enumerate() {
        let (mut lines, good) = (state.describe(alphabet), state.good_for());
        if !is_buchi && !good.is_empty() {
            let chips = good.iter().map(|&pair| Chip(pair as u32));
            lines.insert(lines.len().min(2), format!("covered {}", Chip::write_run(chips)));
        }
        let border = if good.is_empty() { "" } else { ", peripheries=2" };
        writeln!(out, "  s{number} [label={}{border}];", dot_label(lines.into_iter(), "\\n"))?;
        let mut arrows: BTreeMap<usize, Vec<String>> = BTreeMap::new();
        for step in automaton.transitions(number) {
            arrows.entry(step.to).or_default().push(format!("t{}", step.letter));
        }
        for (to, letters) in arrows {
            let lines = letters.chunks(8).map(|letters| letters.join(", "));
            writeln!(out, "  s{number} -> s{to} [label={}];", dot_label(lines, "\\n"))?;
        }
    }
    writeln!(out, "}}")
}

/// A quoted label in which each line is followed by `ending`.
fn dot_label(lines: impl Iterator<Item = String>, ending: &str) -> String {
    let shown = lines.take(LABEL_LINES + 1).enumerate().map(|(place, line)| {
        let width = if place < LABEL_LINES { LABEL_WIDTH } else { 0 };
        // Graphviz reads `&lt;` and the like even in a plain label.
        escaped(&text::cut(&line, width)).replace('&', "&amp;") + ending
    });
    format!("\"{}\"", shown.collect::<String>())
}

/// Text for the inside of a C-like string, without control characters.
fn escaped(content: &str) -> String {
    text::printable(content).replace('\\', "\\\\").replace('"', "\\\"")
}

/// For each letter, its name, where it is from, and its triples.
fn legend(alphabet: &Alphabet) -> impl Iterator<Item = String> {
    alphabet.letters().enumerate().map(|(number, (Letter { from, map, to }, origin))| {
        let triples = map.traces().iter().map(|trace| {
            let (x, y) = (alphabet.value(*from, trace.from), alphabet.value(*to, trace.to));
            format!("({x}, {}, {y})", alphabet.algebra().name(trace.element))
        });
        format!("t{number} = {origin}: {{{}}}", joined(triples, ", "))
    })
}

fn joined(items: impl Iterator<Item = impl ToString>, between: &str) -> String {
    items.map(|item| item.to_string()).collect::<Vec<_>>().join(between)
}
