//! The transitions, on the paper's worked example with its corrections.

use safra::board::{Board, Chip, Pile, ResetRule, Square};
use safra::trace::{Algebra, Element};

use crate::support::map;

/// A board from its control and its stacks, each as (row, column, chips).
fn board(control: &str, stacks: &[(u32, u8, &str)]) -> Board {
    let stack = |&(value, element, chips)| {
        (Square { value, element: Element(element) }, Chip::parse_run(chips).unwrap())
    };
    Board::of_chips(
        &Chip::parse_run(control).unwrap(),
        &stacks.iter().map(stack).collect::<Vec<_>>(),
    )
    .unwrap()
}

fn chip(name: &str) -> Chip {
    name.parse().unwrap()
}

#[test]
fn the_worked_example() {
    let (algebra, [w, x, y, z]) = (Algebra::failure(), [0, 1, 2, 3]);
    let start = board("abcde", &[(w, 0, "a"), (x, 0, "b"), (y, 0, "cd"), (z, 0, "e")]);
    let tau = map(&[(1, 1, 1), (1, 1, 2), (2, 0, 2), (2, 1, 2), (3, 2, 3)]);
    let moved = start.moved(&tau, &algebra).unwrap();
    assert_eq!(
        moved,
        board("bcde", &[(x, 1, "b"), (y, 0, "cd"), (y, 1, "b"), (y, 1, "cd"), (z, 2, "e")])
    );

    let successor = start.successor(&tau, &algebra).unwrap();
    assert_eq!(
        Chip::write_run(successor.control().iter().copied()),
        "bcdefg",
        "a has left, but is not fresh"
    );
    let successor = successor.renamed(&Chip::parse_run("bcdegh").unwrap()).unwrap();
    assert_eq!(
        successor,
        board("bcdegh", &[(x, 0, "bg"), (y, 0, "cd"), (y, 0, "bh"), (y, 0, "cdh"), (z, 2, "e")])
    );

    let thin = successor.thin();
    assert_eq!(thin, board("begh", &[(x, 0, "bg"), (y, 0, "bh"), (z, 2, "e")]));
    assert_eq!(thin.covered(), [chip("b")]);
    for bare in ["e", "g", "h", "a"] {
        assert!(thin.reset(chip(bare), ResetRule::Standard).is_err());
    }
    let reset = thin.reset(chip("b"), ResetRule::Standard).unwrap();
    assert_eq!(reset, board("be", &[(x, 0, "b"), (y, 0, "b"), (z, 2, "e")]));
    assert_eq!(
        reset.populate([0, 1]),
        board("be", &[(w, 0, ""), (x, 0, "b"), (x, 0, ""), (y, 0, "b"), (z, 2, "e")])
    );
}

#[test]
fn the_longer_stack_is_less_and_the_empty_one_greatest() {
    let pile = |places: &[usize]| places.iter().copied().collect::<Pile>();
    assert!(
        [pile(&[0, 5]), pile(&[1, 2, 5]), pile(&[1, 2]), pile(&[1]), pile(&[])]
            .is_sorted_by(|a, b| a < b)
    );
}

#[test]
fn a_reset_can_leave_another_chip_covered_and_greedy_resets_go_on() {
    // b is on top only of ab; resetting a takes it from there, and leaves it under c.
    let start = board("abc", &[(0, 0, "ab"), (0, 0, "bc")]);
    assert_eq!(start.covered(), [chip("a")]);
    let resets = start.greedy_resets(ResetRule::Standard).unwrap();
    assert_eq!(resets.iter().map(|(chip, _)| chip.to_string()).collect::<Vec<_>>(), ["a", "b"]);
    assert_eq!(resets[1].1, board("ab", &[(0, 0, "a"), (0, 0, "b")]));
}

#[test]
fn greedy_resets_descend_and_their_chips_are_not_reused_at_once() {
    let step = board("abc", &[(0, 0, "abc")])
        .greedy(1, &map(&[(0, 1, 0)]), &Algebra::boolean(), ResetRule::Standard)
        .unwrap();
    assert_eq!(
        step.resets.iter().map(|(chip, _)| chip.to_string()).collect::<Vec<_>>(),
        ["b", "a"]
    );
    assert_eq!(step.result, board("ad", &[(0, 0, "ad")]));
}

#[test]
fn the_variant_removes_only_covered_children() {
    let start = board("abcd", &[(0, 0, "abc"), (1, 0, "abd")]);
    assert_eq!(start.resettable(ResetRule::Variant), [chip("a")]);
    assert_eq!(
        start.reset(chip("a"), ResetRule::Variant).unwrap(),
        board("acd", &[(0, 0, "ac"), (1, 0, "ad")])
    );
    let refusal = start.reset(chip("b"), ResetRule::Variant).unwrap_err();
    assert!(refusal.message().contains("fails for c and d"), "{refusal}");
}

#[test]
fn chip_names_read_back() {
    for number in [0, 25, 26, 27, 700, u32::MAX] {
        assert_eq!(Chip(number).to_string().parse(), Ok(Chip(number)));
    }
    assert_eq!(Chip::parse_run("ab1 c").unwrap(), [Chip(0), Chip(27), Chip(2)]);
    for bad in ["", "1", "ab", "a0", "a+1", "é", "a99999999999"] {
        assert!(bad.parse::<Chip>().is_err(), "{bad}");
    }
}
