//! Why a cycle lacks an invariant, and what a verdict is due to, in words.

use std::fmt;

use super::link;
use super::rename::first_with;
use crate::base::text;
use crate::board::{Chip, Square};
use crate::proof::{Node, Proof, Weakest};
use crate::trace;

/// One reason that a cycle lacks an invariant. It displays as a sentence or two.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// The companion's control is empty.
    NoChip,
    /// The companion's oldest chip does not last, so no prefix does.
    Leaves {
        /// That chip.
        chip: Chip,
        /// The first node without it.
        node: usize,
    },
    /// These chips last, but Reset applies to none of them anywhere on the cycle.
    NeverCovered(Vec<Chip>),
    /// A chip lasts and is covered, but this system's Reset asks for more.
    NeverResettable(Chip),
    /// A chip lasts and could be reset, but is not.
    NotReset {
        /// That chip.
        chip: Chip,
        /// A node at which Reset applies to it: the last, unless only an earlier one gives an invariant.
        node: usize,
    },
    /// The boards of bud and companion differ on these squares, which are named in the text.
    BoardsDiffer(Vec<Square>, String),
    /// The boards are the same but for names: the companion's control, and the bud's.
    NamesDiffer(Vec<Chip>, Vec<Chip>),
    /// The two have the same formulas, but not the same number of annotated copies of each.
    CopiesDiffer,
    /// A chip lasts on a trace that progresses, but it is on top of another stack of the bud.
    Uncovered {
        /// That chip.
        chip: Chip,
        /// The name of that stack's row.
        row: String,
    },
    /// A chip is on a trace that progresses, but it is born on the cycle.
    BornLate {
        /// That chip.
        chip: Chip,
        /// The first node with it.
        node: usize,
    },
    /// The trace through the row of this name progresses, but it carries no chip.
    Unfollowed(String),
}

/// How many places for a missing Reset are tried out.
const TRIED: usize = 16;

impl Proof {
    /// Whether some cycle lacks an invariant, here or in a lemma that it rests on.
    pub(crate) fn lacks_an_invariant(&self) -> bool {
        self.tally().faulty > 0 || self.rests_on().iter().any(|it| it.proof().tally().faulty > 0)
    }
}

impl Node<'_> {
    /// Why its cycle lacks an invariant; nothing unless it is a faulty bud. This walks the cycle.
    pub fn faults(self) -> Vec<Fault> {
        let Some(companion) = self.companion().filter(|_| self.is_faulty()) else {
            return Vec::new();
        };
        self.chip_fault(companion).into_iter().chain(self.board_fault(companion)).collect()
    }

    fn chip_fault(self, companion: Self) -> Option<Fault> {
        let depth = companion.depth() as u32;
        if self.standings().invariant(depth).is_some() {
            return None;
        }
        let Some(&oldest) = companion.board().control().first() else { return Some(Fault::NoChip) };
        let path = || {
            [self].into_iter().chain(self.ancestors()).take(self.depth() - companion.depth() + 1)
        };
        let lasting = &self.board().control()[..self.standings().lasting(depth)];
        if lasting.is_empty() {
            let gone =
                path().filter(|node| node.board().control().first() != Some(&oldest)).last()?;
            return Some(Fault::Leaves { chip: oldest, node: gone.number() });
        }
        let last_of = |chips: Vec<Chip>| chips.into_iter().rfind(|chip| lasting.contains(chip));
        let system = self.proof().system();
        let missed = |node: Self| {
            Some(Fault::NotReset {
                chip: last_of(system.resettable(node.annotated()))?,
                node: node.number(),
            })
        };
        let barred = |node: Self| last_of(node.board().covered()).map(Fault::NeverResettable);
        // In JS a Reset also cuts off the names of inner variables, so the last chance may be too late.
        let mends = |fault: &Fault| self.is_mended_by(fault);
        let prospect = self.prospect();
        if let Some(Fault::NotReset { .. }) = prospect {
            return prospect;
        }
        path()
            .filter_map(missed)
            .take(if system.shows_annotations() { TRIED } else { 0 })
            .find(mends)
            .or_else(|| path().find_map(missed))
            .or_else(|| path().find_map(barred))
            .or(prospect)
            .or(Some(Fault::NeverCovered(lasting.to_vec())))
    }

    /// A chip that could give this bud's cycle its invariant, and what it lacks. There is none
    /// unless some trace progresses on the cycle.
    pub(crate) fn prospect(self) -> Option<Fault> {
        let (system, companion) = (self.proof().system(), self.companion()?);
        let depth = companion.depth() as u32;
        let closing = link::option(self, companion).and_then(|option| option.invariant?.pop());
        if let Some(chip) =
            closing.filter(|chip| system.resettable(self.annotated()).contains(chip))
        {
            return Some(Fault::NotReset { chip, node: self.number() });
        }
        let (board, values) =
            (system.as_board(self.annotated())?, system.logic().values(self.sequent()));
        let useful = trace::useful_values(&link::lap(self, companion.number(), &[])?).pop()?;
        let progressing = board.stacks().iter().filter(|stack| {
            useful.contains(stack.square.value as usize)
                && system.logic().algebra().is_below_alpha(stack.square.element)
        });
        let places = progressing.flat_map(|stack| stack.pile.places());
        let lasting = self.standings().lasting(depth);
        let place = closing
            .and_then(|chip| board.place(chip))
            .or_else(|| places.clone().filter(|&place| place < lasting).max())
            .or_else(|| places.min());
        let Some(place) = place else {
            return Some(Fault::Unfollowed(values.get(useful.minimum()?)?.name.clone()));
        };
        let chip = board.control()[place];
        if place >= lasting {
            let born = first_with(self, chip).filter(|born| born.depth() > companion.depth());
            return born.map(|born| Fault::BornLate { chip, node: born.number() });
        }
        let is_under_another = board.stacks().iter().any(|stack| stack.pile.above(place).is_some());
        Some(match board.stacks().iter().find(|stack| stack.pile.top() == Some(place)) {
            Some(stack) if is_under_another => Fault::Uncovered {
                chip,
                row: values.get(stack.square.value as usize)?.name.clone(),
            },
            _ => Fault::NeverCovered(vec![chip]),
        })
    }

    /// Whether the Reset or the renaming that `fault` asks for would give this bud its companion's annotations.
    pub(crate) fn is_mended_by(self, fault: &Fault) -> bool {
        let system = self.proof().system();
        let Some(companion) = self.companion() else { return false };
        let with_reset = |chip: Chip, number: usize| {
            let mut path: Vec<Self> = [self]
                .into_iter()
                .chain(self.ancestors())
                .take_while(|it| it.number() >= number)
                .collect();
            let reset = system.apply(path.pop()?.annotated(), &format!("reset {chip}")).ok()?;
            path.iter().rev().try_fold(reset.premises.first()?.annotated.clone(), |at, next| {
                let derivation = system.apply(&at, &next.parent()?.derivation()?.rule).ok()?;
                Some(derivation.premises.get(next.premise())?.annotated.clone())
            })
        };
        let end = match *fault {
            Fault::NotReset { chip, node } => with_reset(chip, node),
            Fault::NamesDiffer(..) => Some(self.annotated().clone()),
            _ => None,
        };
        end.is_some_and(|end| {
            let mut chips = end.board.control().iter().zip(companion.board().control());
            end.same_up_to_names(companion.annotated())
                && chips.all(|(here, there)| system.same_sort(*here, *there))
        })
    }

    fn board_fault(self, companion: Self) -> Option<Fault> {
        let (here, there) = (self.board(), companion.board());
        if self.annotated().copies != companion.annotated().copies {
            return Some(Fault::CopiesDiffer);
        }
        if here == there {
            return None;
        }
        let squares = here.differences(there);
        if here.same_up_to_names(there) || squares.is_empty() {
            return Some(Fault::NamesDiffer(there.control().to_vec(), here.control().to_vec()));
        }
        const NAMED: usize = 4;
        let system = self.proof().system();
        let rows = system.rows(self.annotated());
        let name = |square: &Square| {
            let row = rows.get(square.value as usize).map_or("?", |row| row.name.as_str());
            format!("({row}, {})", system.logic().algebra().name(square.element))
        };
        let more = squares
            .len()
            .checked_sub(NAMED)
            .filter(|&more| more > 0)
            .map(|more| format!("{more} more"));
        let names = text::list(squares.iter().take(NAMED).map(name).chain(more));
        Some(Fault::BoardsDiffer(squares, names))
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let run = |chips: &[Chip]| Chip::write_run(chips.iter().copied());
        match self {
            Self::NoChip => write!(f, "The companion has no chip, so no chip can last the cycle."),
            Self::Leaves { chip, node } => write!(
                f,
                "Chip {chip} leaves at node {node}, so no prefix of the control lasts the cycle."
            ),
            Self::NeverCovered(chips) => match chips.as_slice() {
                [chip] => write!(f, "Chip {chip} lasts the whole cycle but is never covered."),
                _ => write!(
                    f,
                    "Chips {} last the whole cycle, but none is ever covered.",
                    text::list(chips)
                ),
            },
            Self::NeverResettable(chip) => write!(
                f,
                "Chip {chip} lasts and is covered, but the chips on it never let this system's Reset apply."
            ),
            Self::NotReset { chip, node } => write!(
                f,
                "Chip {chip} lasts the whole cycle and is covered at node {node}, but it is not reset."
            ),
            Self::BoardsDiffer(_, names) => {
                write!(f, "The boards of bud and companion differ at {names}.")
            }
            Self::NamesDiffer(companion, bud) => write!(
                f,
                "The boards differ only in their chips' names or order: {} at the companion, {} at the bud.",
                run(companion),
                run(bud)
            ),
            Self::Uncovered { chip, row } => write!(
                f,
                "Chip {chip} lasts the whole cycle and could be reset, but a stack on row {row} keeps it from being covered."
            ),
            Self::BornLate { chip, node } => write!(
                f,
                "Chip {chip} is on a trace that progresses, but it is only born at node {node}, so it needs another lap."
            ),
            Self::Unfollowed(row) => {
                write!(
                    f,
                    "The trace through {row} progresses, but no chip follows it round the cycle."
                )
            }
            Self::CopiesDiffer => write!(
                f,
                "Bud and companion do not have the same number of copies of each formula."
            ),
        }
    }
}

impl fmt::Display for Weakest {
    /// As in "unfinished, because of the lemma `add-comm`".
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.verdict.as_ref().map_or("unknown", |it| it.name()).replace('-', " "))?;
        self.lemma.iter().try_for_each(|it| write!(f, ", because of the lemma `{}`", it.name()))
    }
}
