//! The texts, boards, trace maps and stages of a page, each stored once.

use std::collections::BTreeSet;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use indexmap::IndexSet;
use serde_json::{Map, Value, json};

use super::lettering::Line;
use crate::base::text::{cut, printable};
use crate::board::{Chip, Square};
use crate::calculus::{Piece, Shown};
use crate::explain::{self, Diagram, Stage, Transition};
use crate::export::chip_colour;
use crate::export::panel::Panel;
use crate::export::picture::{Glyph, Sign, Tone, Underline};
use crate::proof::Node;
use crate::trace::{Element, Trace, TraceMap};

/// Characters of a row's name.
const ROW_NAME: usize = 200;

/// An index into the pool. It is never 0, which the script would take for false.
pub(super) type Index = usize;

pub(super) struct Pool {
    /// As JSON.
    values: IndexSet<String>,
    bytes: usize,
    chips: BTreeSet<Chip>,
}

/// `text` with control characters spelt out, but for its line breaks.
pub(super) fn safe(text: &str) -> String {
    text.lines().map(printable).collect::<Vec<_>>().join("\n")
}

/// An object without its fields that are null or false.
pub(super) fn trimmed(mut object: Value) -> Value {
    object.as_object_mut().into_iter().for_each(|fields| {
        fields.retain(|_, value| !matches!(value, Value::Null | Value::Bool(false)))
    });
    object
}

impl Pool {
    pub(super) fn new() -> Self {
        Self { values: IndexSet::from(["null".to_owned()]), bytes: 0, chips: BTreeSet::new() }
    }

    pub(super) fn add(&mut self, value: Value) -> Index {
        let json = trimmed(value).to_string();
        let length = json.len();
        let (index, is_new) = self.values.insert_full(json);
        self.bytes += if is_new { length } else { 0 };
        index
    }

    pub(super) fn bytes(&self) -> usize {
        self.bytes
    }

    /// All the data of a page. The pool repeats itself a great deal, so it is compressed.
    pub(super) fn with_proofs(&self, proofs: &[Value], address: &str) -> String {
        let colour = |&chip: &Chip| (chip.to_string(), chip_colour(chip).to_string().into());
        let chips: Value = self.chips.iter().map(colour).collect::<Map<_, _>>().into();
        let pool =
            format!("[{}]", Vec::from_iter(self.values.iter().map(String::as_str)).join(","));
        let pool = STANDARD.encode(miniz_oxide::deflate::compress_to_vec_zlib(pool.as_bytes(), 6));
        json!({"address": address, "chips": chips, "proofs": proofs, "pool": pool}).to_string()
    }

    /// Lines of a tree, as runs of letters or single chips, each with its classes.
    pub(super) fn lines(&mut self, lines: &[Line]) -> Index {
        let is_letter = |glyph: &Glyph| matches!(glyph.sign, Sign::Char(_));
        let mut run = |run: &[(Glyph, Tone)]| {
            let letters = run.iter().map(|(glyph, _)| match glyph.sign {
                Sign::Char(c) => c.to_string(),
                Sign::Chip(chip) => chip.to_string(),
            });
            let (first, tone) = run[0];
            let class = match (first.sign, tone) {
                (Sign::Chip(chip), _) => {
                    self.chips.insert(chip);
                    "chip"
                }
                (_, Tone::Plain) => "",
                (_, Tone::Principal) => "principal",
                (_, Tone::Shared) => "dim",
            };
            let raised = if first.raised { " raised" } else { "" };
            let trace = match first.trace {
                Underline::None => "",
                Underline::Trace => " trace",
                Underline::Progress => " trace progresses",
            };
            json!([letters.collect::<String>(), format!("{class}{raised}{trace}")])
        };
        let is_joined = |(a, one): &(Glyph, Tone), (b, other): &(Glyph, Tone)| {
            is_letter(a) && is_letter(b) && a.is_set_like(b) && one == other
        };
        let lines =
            lines.iter().map(|line| line.chunk_by(is_joined).map(&mut run).collect::<Value>());
        let lines = lines.collect();
        self.add(lines)
    }

    /// The names of these chips.
    pub(super) fn chips(&mut self, chips: &[Chip]) -> Value {
        self.chips.extend(chips);
        chips.iter().map(Chip::to_string).collect()
    }

    pub(super) fn pieces<'a>(&mut self, pieces: impl IntoIterator<Item = &'a Piece>) -> Index {
        let piece = |piece: &Piece| match piece {
            Piece::Text(text) | Piece::Traced { text, .. } => safe(text).into(),
            Piece::Chips(chips) => json!({"chips": self.chips(chips)}),
            Piece::Raised(chips) => json!({"chips": self.chips(chips), "raised": true}),
        };
        let pieces = pieces.into_iter().map(piece).collect();
        self.add(pieces)
    }

    pub(super) fn text(&mut self, text: &str) -> Index {
        self.add(json!([safe(text)]))
    }

    /// A text that gives the numbers of the nodes `named`, in this order. They lie below `node`, and
    /// are stored by how far, so that the text stays the same when the proof is renumbered. Those
    /// below `root` are not on the page, and keep their numbers.
    pub(super) fn text_about(
        &mut self,
        node: Node<'_>,
        text: &str,
        named: &[Node<'_>],
        root: Node<'_>,
    ) -> Index {
        let named = named.iter().filter(|other| other.depth() >= root.depth());
        let (mut pieces, mut words, mut named) = (Vec::new(), String::new(), named.peekable());
        for part in text.split_inclusive(|c: char| !c.is_alphanumeric()) {
            let word = part.trim_end_matches(|c: char| !c.is_alphanumeric());
            match named.next_if(|next| word.parse() == Ok(next.number())) {
                Some(other) => {
                    pieces.extend([
                        printable(&words).into(),
                        json!({"below": node.depth() - other.depth()}),
                    ]);
                    words = part[word.len()..].to_owned();
                }
                None => words += part,
            }
        }
        pieces.push(printable(&words).into());
        self.add(pieces.into())
    }

    /// The headings of the board of `node`, whose sequent is `shown`.
    pub(super) fn axes(&mut self, node: Node<'_>, shown: &Shown) -> Index {
        let panel = Panel::start(String::new(), node);
        let rows = panel.diagram.rows.iter().zip(explain::row_meanings(node, shown));
        let rows: Vec<_> = rows
            .map(|(name, meaning)| [name, &meaning].map(|text| self.text(&cut(text, ROW_NAME))))
            .collect();
        self.add(json!({"rows": rows, "columns": panel.columns().iter().map(|name| safe(name)).collect::<Value>()}))
    }

    pub(super) fn board(&mut self, diagram: &Diagram, axes: Index) -> Index {
        let board = &diagram.board;
        let stacks = board.stacks().iter().map(|stack| {
            let [row, column] = place(diagram, stack.square);
            json!([row, column, self.chips(&board.chips(&stack.pile))])
        });
        let stacks: Value = stacks.collect();
        let (control, covered) = (self.chips(board.control()), self.chips(&board.covered()));
        self.add(json!({"axes": axes, "control": control, "covered": covered, "stacks": stacks}))
    }

    fn map(&mut self, stage: &Stage, map: &TraceMap, [from, to]: [Index; 2]) -> Index {
        let algebra = &stage.before.algebra;
        let trace = |trace: &Trace| {
            let (kind, words) = match trace.element {
                Element::ZERO => return json!([trace.from, trace.to]),
                element if element == algebra.alpha() => ("progress", "progress"),
                element if algebra.is_below_alpha(element) => ("", algebra.name(element)),
                _ => ("failure", "✗ failure"),
            };
            json!([trace.from, trace.to, kind, safe(words)])
        };

        self.add(json!({"from": from, "to": to, "traces": map.traces().iter().map(trace).collect::<Value>()}))
    }

    /// A stage, whose `sentence` is in the pool already. `axes` are those of the conclusion and the premise.
    pub(super) fn stage(&mut self, stage: &Stage, sentence: Index, axes: [Index; 2]) -> Index {
        // The trace map moves no stack yet, and a jump makes no chip.
        let (diagram, own) = if stage.transition == Transition::Map {
            (&stage.before, axes[0])
        } else {
            (&stage.after, axes[1])
        };
        let born = if stage.transition == Transition::Jump { Vec::new() } else { stage.born() };
        let changed: Vec<_> =
            stage.changed().1.into_iter().map(|square| place(diagram, square)).collect();
        let (board, map) =
            (self.board(diagram, own), stage.map.as_ref().map(|map| self.map(stage, map, axes)));
        let name = safe(&stage.transition.to_string());
        let born = (!born.is_empty()).then(|| self.chips(&born));
        let changed = Some(changed).filter(|squares| !squares.is_empty());
        self.add(json!({
            "name": name, "sentence": sentence, "board": board, "map": map, "born": born, "changed": changed,
        }))
    }
}

/// The row and the column of a square.
fn place(diagram: &Diagram, square: Square) -> [usize; 2] {
    [
        square.value as usize,
        diagram.columns.iter().position(|&own| own == square.element).unwrap_or(0),
    ]
}
