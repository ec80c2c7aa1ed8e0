//! The time to decide scalable formulas. An argument keeps the rows whose names hold it, and
//! `--print` writes the formulas instead, for `safra prove` or another solver.

#[path = "../tests/mu/families.rs"]
mod families;

use std::time::{Duration, Instant};

use safra::base::{Budget, text};
use safra::tactics::prove::{Decision, Question};

const TIME: Duration = Duration::from_secs(20);

struct Row {
    name: String,
    is_valid: bool,
    /// MLSolver's seconds, if they were measured.
    other: &'static str,
    formula: String,
}

fn rows() -> Vec<Row> {
    let measured = include_str!("../tests/data/families.tsv").lines().skip(1).filter_map(|line| {
        let [name, verdict, other, formula] = line.split('\t').collect::<Vec<_>>()[..] else {
            return None;
        };
        Some(Row {
            name: name.into(),
            is_valid: verdict == "valid",
            other,
            formula: formula.into(),
        })
    });
    let generated = families::FAMILIES.iter().flat_map(|family| {
        family.sizes.iter().map(|&size| Row {
            name: format!("{}-{size}", family.name),
            is_valid: family.is_valid,
            other: "",
            formula: (family.formula)(size),
        })
    });
    measured.chain(generated).collect()
}

/// Prints the row's figures, and says whether its verdict is right or unknown.
fn measure(row: &Row) -> bool {
    let (start, budget) = (Instant::now(), Budget::default().with_time(TIME));
    let decision = Question::parse(&row.formula).and_then(|question| question.decide(&budget));
    let seconds = start.elapsed().as_secs_f64();
    let (verdict, is_right) = match decision {
        Ok(Decision::Valid(_)) => ("valid".to_owned(), row.is_valid),
        Ok(Decision::Invalid(model)) => (text::count(model.states().len(), "state"), !row.is_valid),
        Err(refusal) => (refusal.to_string(), true),
    };
    let Row { name, other, .. } = row;
    let wrong = if is_right { "" } else { "  WRONG" };
    println!("{name:<22} {seconds:>8.4} {other:>9}  {verdict}{wrong}");
    is_right
}

fn main() -> Result<(), &'static str> {
    let (flags, names): (Vec<String>, Vec<String>) =
        std::env::args().skip(1).partition(|argument| argument.starts_with("--"));
    let mut rows = rows();
    rows.retain(|row| names.is_empty() || names.iter().any(|name| row.name.contains(name)));
    if flags.iter().any(|flag| flag == "--print") {
        rows.iter().for_each(|row| println!("{}\t{}", row.name, row.formula));
        return Ok(());
    }
    println!("{:<22} {:>8} {:>9}  verdict or counter-model", "formula", "seconds", "MLSolver");
    match rows.iter().filter(|row| !measure(row)).count() {
        0 => Ok(()),
        _ => Err("a verdict is wrong"),
    }
}
