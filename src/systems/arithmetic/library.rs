//! The laws of +, · and < that are no axioms of CA, with their proofs. `ring` and `auto` cite them.

use super::syntax::{GRAMMAR, Operator, Sequent, read_sequent};
use crate::base::Refusal;
use crate::calculus::LibraryLemma;
use crate::syntax::Reader;

/// A lemma of the [`LIBRARY`].
#[derive(Clone, Copy)]
pub(super) enum Law {
    ZeroPlus,
    SuccessorPlus,
    ZeroTimes,
    SuccessorTimes,
    Distributes,
    Commutes(Operator),
    Associates(Operator),
    /// x + (y + z) = y + (x + z), and the same for ·.
    Swaps(Operator),
    PlusGrows,
    BoundsAdd,
    TimesMonotone,
}

impl Law {
    pub(super) fn lemma(self) -> &'static LibraryLemma {
        match self {
            Self::ZeroPlus => &ZERO_PLUS,
            Self::SuccessorPlus => &SUCCESSOR_PLUS,
            Self::ZeroTimes => &ZERO_TIMES,
            Self::SuccessorTimes => &SUCCESSOR_TIMES,
            Self::Distributes => &DISTRIBUTES,
            Self::Commutes(Operator::Plus) => &PLUS_COMMUTES,
            Self::Commutes(Operator::Times) => &TIMES_COMMUTES,
            Self::Associates(Operator::Plus) => &PLUS_ASSOCIATES,
            Self::Associates(Operator::Times) => &TIMES_ASSOCIATES,
            Self::Swaps(Operator::Plus) => &PLUS_SWAPS,
            Self::Swaps(Operator::Times) => &TIMES_SWAPS,
            Self::PlusGrows => &PLUS_GROWS,
            Self::BoundsAdd => &BOUNDS_ADD,
            Self::TimesMonotone => &TIMES_MONOTONE,
        }
    }

    pub(super) fn statement(self) -> Result<Sequent, Refusal> {
        read_sequent(&mut Reader::new(&GRAMMAR, self.lemma().goal)?)
    }
}

/// Each lemma uses only those before it.
pub(super) const LIBRARY: &[LibraryLemma] = &[
    ZERO_PLUS,
    SUCCESSOR_PLUS,
    PLUS_COMMUTES,
    PLUS_ASSOCIATES,
    PLUS_SWAPS,
    ZERO_TIMES,
    SUCCESSOR_TIMES,
    TIMES_COMMUTES,
    DISTRIBUTES,
    TIMES_ASSOCIATES,
    TIMES_SWAPS,
    PLUS_CANCELS,
    PLUS_GROWS,
    PLUS_MONOTONE,
    BOUNDS_ADD,
    TIMES_MONOTONE,
];

const ZERO_PLUS: LibraryLemma =
    LibraryLemma::new("zero-plus", "0 + x = x", &["cases x n", "close", "simp", "cong", "link"]);

const SUCCESSOR_PLUS: LibraryLemma = LibraryLemma::new(
    "successor-plus",
    "Sx + y = S(x + y)",
    &["cases y n", "close", "simp", "cong", "link"],
);

const PLUS_COMMUTES: LibraryLemma = LibraryLemma::new(
    "plus-commutes",
    "x + y = y + x",
    &[
        "cases y n",
        "simp",
        "use zero-plus",
        "simp",
        "use successor-plus",
        "rewrite",
        "cong",
        "link",
    ],
);

const PLUS_ASSOCIATES: LibraryLemma = LibraryLemma::new(
    "plus-associates",
    "x + y + z = x + (y + z)",
    &["cases z n", "close", "simp", "cong", "link"],
);

const PLUS_SWAPS: LibraryLemma = LibraryLemma::new(
    "plus-swaps",
    "x + (y + z) = y + (x + z)",
    &[
        "use plus-associates x := x, y := y, z := z",
        "rewrite back",
        "use plus-commutes x := x, y := y",
        "rewrite",
        "use plus-associates",
    ],
);

const ZERO_TIMES: LibraryLemma =
    LibraryLemma::new("zero-times", "0 * x = 0", &["cases x n", "close", "simp", "link"]);

const SUCCESSOR_TIMES: LibraryLemma = LibraryLemma::new(
    "successor-times",
    "Sx * y = x * y + y",
    &[
        "cases y n",
        "close",
        "simp",
        "cong",
        "use 0 y := n",
        "rewrite",
        "use plus-commutes x := x * n + n, y := x",
        "rewrite",
        "use plus-swaps x := x, y := x * n, z := n",
        "rewrite",
        "use plus-associates",
    ],
);

const TIMES_COMMUTES: LibraryLemma = LibraryLemma::new(
    "times-commutes",
    "x * y = y * x",
    &[
        "cases y n",
        "simp",
        "use zero-times",
        "simp",
        "use successor-times",
        "rewrite",
        "cong",
        "link",
    ],
);

const DISTRIBUTES: LibraryLemma = LibraryLemma::new(
    "distributes",
    "x * (y + z) = x * y + x * z",
    &["cases z n", "close", "simp", "use 0 z := n", "rewrite", "use plus-associates"],
);

const TIMES_ASSOCIATES: LibraryLemma = LibraryLemma::new(
    "times-associates",
    "x * y * z = x * (y * z)",
    &["cases z n", "close", "simp", "use distributes", "rewrite", "cong", "link"],
);

const TIMES_SWAPS: LibraryLemma = LibraryLemma::new(
    "times-swaps",
    "x * (y * z) = y * (x * z)",
    &[
        "use times-associates x := x, y := y, z := z",
        "rewrite back",
        "use times-commutes x := x, y := y",
        "rewrite",
        "use times-associates",
    ],
);

const PLUS_CANCELS: LibraryLemma = LibraryLemma::new(
    "plus-cancels",
    "x + z = y + z => x = y",
    &["cases z n", "close", "simp", "link"],
);

const PLUS_GROWS: LibraryLemma = LibraryLemma::new(
    "plus-grows",
    "x < S(x + y)",
    &["cases y n", "close", "simp", "use 0 y := n", "cut S(x + n) < SS(x + n)", "close", "close"],
);

const PLUS_MONOTONE: LibraryLemma = LibraryLemma::new(
    "plus-monotone",
    "x < y => x + z < y + z",
    &["cases z n", "close", "simp", "use 0 z := n"],
);

const BOUNDS_ADD: LibraryLemma = LibraryLemma::new(
    "bounds-add",
    "x < Sy, u < Sv => x + u < S(y + v)",
    &[
        "cases u m",
        "use plus-grows x := y, y := v",
        "close",
        "cases v n",
        "close",
        "simp",
        "use 0 u := m, v := n",
        "close",
    ],
);

const TIMES_MONOTONE: LibraryLemma = LibraryLemma::new(
    "times-monotone",
    "x < Sy => x * z < S(y * z)",
    &["cases z n", "close", "simp", "use 0 z := n", "use bounds-add"],
);
