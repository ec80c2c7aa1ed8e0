//! The page of `safra rules` in LaTeX. Each rule is one line, to be copied into a paper.

use std::io::{self, Write};

use super::PACKAGES;
use super::document::{Document, Wrapping};
use super::letters::{FONT, formula, sentence};
use crate::export::picture::Block;
use crate::export::rules::{Entry, Page};
use crate::systems::Schema;

const MACROS: &str = r"% \safrarule{name}{premises}{conclusion} is a rule.
\providecommand{\safrarule}[3]{\safrafit{\linewidth}{%
  $\displaystyle\frac{\hbox{\strut@2}}{\hbox{\strut@3}}$\,{\small@1}}}%
";

impl Page {
    pub(crate) fn write_latex(&self, is_fragment: bool, out: &mut dyn Write) -> io::Result<()> {
        let math = |text: &String| formula(&Block::prose(text, FONT, f64::INFINITY).lines.concat());
        let heading = |text: &str| {
            format!("\\par\\bigskip\\noindent\\textbf{{{}}}\\par\\nopagebreak", sentence(text))
        };
        let line = |entry: &Entry| match entry {
            Entry::Heading(text) => heading(text),
            Entry::Sentences(text) => format!("\\smallskip\\noindent {}\\par", sentence(text)),
            Entry::Formula(text) => {
                format!("\\noindent\\safrafit{{\\linewidth}}{{\\strut{}}}\\par", math(text))
            }
            Entry::Rule(Schema { name, conclusion, premises, remarks, .. }) => {
                let premises = premises.iter().map(math).collect::<Vec<_>>().join("\\qquad ");
                let (name, conclusion, remarks) =
                    (sentence(name), math(conclusion), sentence(&remarks.join("; ")));
                format!(
                    "\\medskip\\noindent\\safrarule{{{name}}}{{{premises}}}{{{conclusion}}}\
                     \\qquad{{\\small {remarks}}}\\par"
                )
            }
        };
        let wrapping = if is_fragment { Wrapping::Fragment } else { Wrapping::Document };
        Document { class: Document::ARTICLE, packages: PACKAGES, macros: MACROS, wrapping }.write(
            out,
            |out| {
                writeln!(out, "\\raggedright{}", heading(&self.title))?;
                self.entries.iter().try_for_each(|entry| writeln!(out, "{}", line(entry)))
            },
        )
    }
}
