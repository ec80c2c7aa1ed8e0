//! Under a random grammar, a printed term reads back as that term, and no other term prints like it.

use std::collections::BTreeMap;

use fastrand::Rng;
use safra::proof::Logic;
use safra::session::files::{self, Source};
use safra::systems::{Catalogue, Setup};

use crate::support::rounds;

/// Signs that run into each other, into names, or into the beginning of a comment.
const SIGNS: [&str; 16] =
    ["+", "++", "-", "+-", "*", "/", "<", ">", "->", "<>", "!", "!!", "?", "G", "GG", "on"];

/// The text before, between and after the parts of an operator.
type Operator = Vec<&'static str>;

fn operator(rng: &mut Rng) -> Operator {
    let sign = rng.choice(SIGNS).unwrap();
    match rng.u8(..10) {
        0 => vec![sign],
        1..4 => vec![sign, ""],
        4..6 => vec!["", sign],
        6 => vec!["[", "]", ""],
        _ => vec!["", sign, ""],
    }
}

fn declaration(rng: &mut Rng, operator: &Operator) -> String {
    let is_word = operator.concat().starts_with(char::is_alphabetic);
    let pieces = operator.iter().zip(["A", "B", ""].iter().take(operator.len() - 1).chain(&[""]));
    let form = Vec::from_iter(pieces.flat_map(|(sign, letter)| [*sign, *letter]))
        .join(if is_word { " " } else { "" });
    let (binds, groups) = (rng.u8(1..4), rng.choice(["Left", "Right"]).unwrap());
    format!(r#"(form: "{}", binds: {binds}, groups: {groups})"#, form.trim())
}

/// A term with brackets around every part and blanks between all tokens, so that its text is its structure.
fn term(rng: &mut Rng, operators: &[Operator], depth: usize) -> String {
    if depth == 0 || rng.u8(..6) == 0 {
        return rng.choice(["p", "q"]).unwrap().to_owned();
    }
    let pieces = &operators[rng.usize(..operators.len())];
    let mut text = pieces[0].to_owned();
    pieces[1..]
        .iter()
        .for_each(|piece| text += &format!(" ( {} ) {piece}", term(rng, operators, depth - 1)));
    text
}

#[test]
fn printing_is_the_inverse_of_reading() {
    let (standard, mut grammars) = (Catalogue::standard(), 0);
    for seed in 0..100 * rounds() {
        let rng = &mut Rng::with_seed(seed);
        let operators = Vec::from_iter((0..5).map(|_| operator(rng)));
        let declared = Vec::from_iter(operators.iter().map(|it| declaration(rng, it))).join(", ");
        let file = format!(
            r#"(name: "c", example: "p", sorts: [(name: "formula", letters: "A B", atoms: "p")],
                operators: [{declared}], rules: [(name: "Loop", conclusion: "Γ, A", premises: ["Γ, A"], progress: ["A to A"])])"#
        );
        // A sign may not have two meanings in one place.
        let Ok((catalogue, listing)) = files::read_calculus(&standard, &Source::new("c", &file))
        else {
            continue;
        };
        let read = |goal: &str| -> Logic {
            let system = catalogue.open(&Setup::new(listing.name, goal));
            system.unwrap_or_else(|why| panic!("{declared}: {goal}: {why}")).logic().clone()
        };
        let mut printed_terms: BTreeMap<String, String> = BTreeMap::new();
        for _ in 0..15 {
            let term = term(rng, &operators, 3);
            let logic = read(&term);
            let printed = logic.write(&logic.goal()).unwrap();
            // A sequent is a set, so it has one formula just if the two are the same.
            let both = read(&format!("{term} , {printed}"));
            assert_eq!(both.show(&both.goal()).items().len(), 1, "{declared}: {term} as {printed}");
            assert_eq!(*printed_terms.entry(printed).or_insert(term.clone()), term, "{declared}");
        }
        grammars += 1;
    }
    assert!(grammars > 30, "{grammars}");
}
