//! Languages over a and b, in which all words of more than three letters count as one.

use fastrand::Rng;

use super::Case;

/// A word is its letters as bits after a leading 1. The long word is 0.
type Language = u16;
const EMPTY_WORD: Language = 1 << 1;

fn concatenation(one: u32, other: u32) -> u32 {
    let word = other.checked_ilog2().map_or(0, |length| one << length | (other ^ 1 << length));
    if one == 0 || word > 15 { 0 } else { word }
}

fn words(language: Language) -> impl Iterator<Item = u32> {
    (0..16).filter(move |word| language >> word & 1 == 1)
}

fn product(one: Language, other: Language) -> Language {
    words(one)
        .flat_map(|u| words(other).map(move |v| 1 << concatenation(u, v)))
        .fold(0, |all, it| all | it)
}

fn those(is_member: impl Fn(Language) -> bool) -> Language {
    (0..16).map(|word| 1 << word).filter(|&it| is_member(it)).sum()
}

const MODELS: usize = 6;
type Meanings = [Language; MODELS];

fn expression(rng: &mut Rng, atoms: &[Meanings; 2], depth: u32) -> (String, Meanings) {
    if depth == 0 || rng.u8(..5) == 0 {
        return match rng.u8(..10) {
            0 => ("0".into(), [0; MODELS]),
            1..=2 => ("1".into(), [EMPTY_WORD; MODELS]),
            3..=4 => ("b".into(), atoms[1]),
            _ => ("a".into(), atoms[0]),
        };
    }
    let (e, left) = expression(rng, atoms, depth - 1);
    let (f, right) = expression(rng, atoms, depth - 1);
    let (text, operation): (String, fn(Language, Language) -> Language) = match rng.u8(..11) {
        0 => (format!("({e} . {f})"), product),
        1..=2 => (format!("({e} + {f})"), |e, f| e | f),
        3 => (format!("({e} & {f})"), |e, f| e & f),
        4 => (format!("({e} \\ {f})"), |e, f| those(|word| product(e, word) & !f == 0)),
        5 => (format!("({f} / {e})"), |e, f| those(|word| product(word, e) & !f == 0)),
        _ => (format!("({e})*"), |e, _| (0..5).fold(EMPTY_WORD, |star, _| star | product(e, star))),
    };
    (text, std::array::from_fn(|model| operation(left[model], right[model])))
}

pub fn case(rng: &mut Rng) -> Case {
    let atoms = [1 << 2, 1 << 3].map(|letter| {
        std::array::from_fn(|it| if it == 0 { letter } else { rng.u16(..) & rng.u16(..) })
    });
    let left: Vec<_> = (0..rng.usize(1..3))
        .map(|_| expression(rng, &atoms, 1 + u32::from(atoms[0][1] % 2)))
        .collect();
    let (right, meaning) = expression(rng, &atoms, 2);
    let fails = |model: usize| {
        left.iter().fold(EMPTY_WORD, |all, it| product(all, it.1[model])) & !meaning[model] != 0
    };
    let list: Vec<&str> = left.iter().map(|it| it.0.as_str()).collect();
    Case {
        goal: format!("{} |- {right}", list.join(", ")),
        definitions: Vec::new(),
        cut: expression(rng, &atoms, 1).0,
        is_false: (0..MODELS).any(fails),
    }
}
