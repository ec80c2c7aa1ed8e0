//! A lesson's sheet in LaTeX.

use std::io::{self, Write};

use super::PACKAGES;
use super::document::{Document, Wrapping};
use super::letters::sentence;
use crate::export::sheet::{Part, Sheet, with_keys};

/// A column with a longer cell than this is broken into lines.
const SHORT: usize = 24;

impl Sheet {
    pub(crate) fn write_latex(&self, out: &mut dyn Write) -> io::Result<()> {
        let packages = &format!("{PACKAGES},longtable");
        let document = Document {
            class: Document::ARTICLE,
            packages,
            macros: "",
            wrapping: Wrapping::Document,
        };
        document.write(out, |out| {
            writeln!(out, "\\setlength{{\\parindent}}{{0pt}}\\setlength{{\\parskip}}{{0.6em}}")?;
            writeln!(out, "\\raggedright{{\\Large\\bfseries {}}}\\par", sentence(&self.title))?;
            self.parts.iter().try_for_each(|part| writeln!(out, "{}", set(part)))
        })
    }
}

fn prose(text: &str) -> String {
    let plain = |part: &str| Vec::from_iter(part.split('\n').map(sentence)).join("\\endgraf ");
    with_keys(text, plain, |key| format!("\\texttt{{{}}}", sentence(key)))
}

fn set(part: &Part) -> String {
    match part {
        Part::Heading(text) => format!("\\subsection*{{{}}}", sentence(text)),
        Part::Prose(text) => format!("{}\\par", prose(text)),
        Part::Task(text) => format!("{{\\bfseries {}\\par}}", prose(text)),
        Part::Choices(choices) => {
            let items = choices.iter().map(|choice| format!("\\item{{}} {}\n", prose(choice)));
            format!("\\begin{{enumerate}}\n{}\\end{{enumerate}}", items.collect::<String>())
        }
        Part::Table(rows) => table(rows),
    }
}

fn table(rows: &[Vec<String>]) -> String {
    let is_long = |column: usize| rows.iter().any(|row| row[column].chars().count() > SHORT);
    let columns = 0..rows.first().map_or(0, Vec::len);
    let share = 0.6 / columns.clone().filter(|&column| is_long(column)).count().max(1) as f64;
    let layout = |column| match is_long(column) {
        true => format!("p{{{share:.2}\\linewidth}}|"),
        false => "l|".to_owned(),
    };
    let line = |row: &Vec<String>| {
        let cells = Vec::from_iter(row.iter().map(|cell| format!("{{}}{}", sentence(cell))));
        format!("{}\\tabularnewline\\hline\n", cells.join(" & "))
    };
    format!(
        "\\begin{{longtable}}[l]{{|{}}}\\hline\n{}\\end{{longtable}}",
        columns.map(layout).collect::<String>(),
        rows.iter().map(line).collect::<String>()
    )
}
