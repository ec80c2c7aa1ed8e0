//! A goal is read as what it says on paper, or there is a warning or a refusal that says what to do.

use safra::session::files::{self, Source};
use safra::systems::Catalogue;

use crate::support::*;

fn warnings(system: &str, goal: &str) -> Vec<String> {
    read(system, goal).unwrap_or_else(|why| panic!("{goal}: {why}")).warnings()
}

#[test]
fn every_typed_goal_comes_to_what_the_table_wants() {
    let rows: Vec<Vec<&str>> = include_str!("../data/typed.tsv")
        .lines()
        .skip(1)
        .map(|row| row.split('\t').collect())
        .collect();
    assert_eq!(rows.len(), 47);
    for row in rows {
        let (system, want, typed) = (row[0], row[1], row[2]);
        match read(system, typed) {
            Err(why) => assert!(want.ends_with("-or-refuse"), "{typed}: {why}"),
            Ok(logic) if want == "warn-or-refuse" => {
                assert!(!logic.warnings().is_empty(), "{typed}")
            }
            Ok(logic) => {
                assert_eq!(written(system, typed), written(system, row[3]), "{typed}");
                assert_eq!(logic.warnings(), [""; 0], "{typed}");
            }
        }
    }
}

fn assert_same(system: &str, table: &[(&str, &str)]) {
    for (typed, plain) in table {
        assert_eq!(written(system, typed), written(system, plain), "{typed}");
        assert_eq!(warnings(system, typed), [""; 0], "{typed}");
    }
}

#[test]
fn a_spelling_that_works_in_one_logic_works_in_the_other() {
    let table = [
        ("NOT p Or (TRUE and False)", "!p | (tt & ff)"),
        ("p implies q IFF r", "p -> q <-> r"),
        ("p ⟶ q ⟺ ∼r ∣ s", "p -> q <-> !r | s"),
        (r"p \longrightarrow {q \Longleftrightarrow \sim r}", "p -> (q <-> !r)"),
        ("p ← q ⟸ r", "r -> q -> p"),
        ("p̅ ∨ ā ∨ q̄₁ ∨ r̄ēq̄", "!p | !a | !q1 | !req"),
        (
            r"\bar{p}_1 \lor \overline{p \land q} \lor \bar\phi_2 \lor \bar{\psi}",
            "!p_1 | !(p & q) | !φ_2 | !ψ",
        ),
        (
            r"$\left( \varphi' \wedge \Gamma_{1} \right) \text{ or } \mathit{safe}$",
            "(φ' & Γ_1) | safe",
        ),
        ("p // one\n | q # two\n | (* three *) r -- four", "p | q | r"),
        ("p, q ⊨ r", "p, q |- r"),
        (r"p \vdash", "p |-"),
        ("=> p", "p"),
        ("(_|_)->_|_|p", "ff -> ff | p"),
        ("a_|_b|_|_c", "a_ | _b | _ | _c"),
        ("p, q =>", "p, q |-"),
        ("Māori | _x", r#""Māori" | "_x""#),
    ];
    assert_same("mu", &table);
    assert_same("arithmetic", &table);
}

#[test]
fn binders_may_touch_what_follows_them() {
    assert_same(
        "mu",
        &[
            ("μX1νY2μZ.X1∧□Y2∨◇Z", "mu X1. nu Y2. mu Z. X1 & []Y2 | <>Z"),
            ("ναμβ.□α∨◇β", "nu α. mu β. []α | <>β"),
            ("NU X Mu Y: box X or diamond Y", "nu X. mu Y. []X | <>Y"),
            ("νX(□X) ∨ p", "(nu X. []X) | p"),
            ("nu XμY. []XμY", r#"nu "XμY". []"XμY""#),
            (r"\langle\rangle p, ⟨⟩q |- [ ]r", "[]!p, []!q, []r"),
        ],
    );
    assert_same(
        "arithmetic",
        &[
            ("∀x1Even(x1) ∨ ∃nφ(n)", "(forall x1. Even(x1)) | exists n. φ(n)"),
            (r"\forall xP(x)", "forall x. P(x)"),
            ("∀xS(x) > 0", "forall x. 0 < Sx"),
            ("∀xMax(xMax = 0)", "forall xMax. xMax = 0"),
            ("(∀x)(∃y)(x < y) → p", "(forall x. exists y. x < y) -> p"),
            ("(∀x, y)[x = y] ∧ (∃z < 2)P(z)", "(forall x y. x = y) & exists z < 2. P(z)"),
            ("(∀x p(x)) → q", "(forall x. p(x)) -> q"),
            ("∀x, y ∈ ℕ: x = y", "forall x y. x = y"),
            ("forall x y : nat, x = y", "forall x y. x = y"),
            ("forall x y, x = y", "forall x y. x = y"),
            ("forall x y, z. x = y + z", "forall x y z. x = y + z"),
            ("exists n in N. n = 0", "exists n. n = 0"),
            ("∀x∀y<x+1. ∃z>x. y<z", "forall x. forall y. y < x + 1 -> exists z. x < z & y < z"),
            ("∀x<2(x=0)", "forall x < 2. x = 0"),
        ],
    );
}

#[test]
fn numbers_multiply_what_they_touch_and_comparisons_chain() {
    assert_same(
        "arithmetic",
        &[
            ("2x + 3(y + 1) = 2Sx + 2S(y)", "2 * x + 3 * (y + 1) = 2 * Sx + 2 * Sy"),
            ("0 ≤ x < y = z", "0 <= x & x < y & y = z"),
            ("¬ 0 < x < y", "!(0 < x & x < y)"),
            ("P̄(x) | \\overline{P}(y)", "!P(x) | !P(y)"),
            ("x = x % a trivial case", "x = x"),
        ],
    );
    assert_premises(
        "arithmetic",
        &[("exists y. P(y)", "exR 2x", "⇒ P(2 · x)"), ("exists y. P(y)", "exR 1 x", "⇒ P(x)")],
    );
}

#[test]
fn a_doubtful_reading_gets_a_warning() {
    for (system, goal, said) in [
        ("mu", "nu X. []x", "`X` is never used"),
        ("mu", "νΧ. □X", "never used"),
        ("mu", "nu Xmu Y. []X & <>Y", "`Xmu` is never used"),
        ("mu", "p ⇒ q, r", "`⇒` is read as implication"),
        ("mu", "p <-> q => r", "`=>` is read as implication"),
        ("mu", "Bot -> p", "the constant is `ff`"),
        ("mu", "[true]false", "every action; write `[a]f & [b]f`"),
        ("mu", "nu X. <TRUE>true && [a]X", "every action"),
        ("mu", "notp | p", "not as `not p`"),
        ("mu", "AGp -> p", "not as `AG p`"),
        ("mu", "pq -> p & q", "not as `p q`"),
        ("mu", "or | !or", "read as `\"or\" | !\"or\"`"),
        ("mu", "nu FF. []FF", "is only a name"),
        ("arithmetic", "p, p ==> q", "`==>` is read as implication"),
        ("arithmetic", "top", "the constant is `tt`"),
        ("arithmetic", "forall x. P(y)", "`x` is never used"),
        ("arithmetic", "∀xp(x)", "`xp` is never used"),
        ("arithmetic", "∀x P(x) → Q(x)", "free after its quantifier"),
        ("arithmetic", "∀x(Px → Qx)", "write `P(x)`"),
        ("arithmetic", "ab = 0", "write `a * b`"),
        ("arithmetic", "kx = x", "write `k * x`"),
        ("arithmetic", "rs = sr", "write `r * s`"),
        ("arithmetic", "x1x2 = x1 * x2", "write `x1 * x2`"),
        ("arithmetic", "xSy = x * y + x", "write `x * Sy`"),
        ("arithmetic", "Sum = 0", "the successor of `um`"),
        ("arithmetic", "x | y => x < Sy", "read as a proposition"),
        ("arithmetic", "x̄ = 0", "is only a name"),
    ] {
        let found = read(system, goal).map(|logic| logic.warnings().join("\n"));
        assert!(found.as_ref().is_ok_and(|found| found.contains(said)), "{goal}: {found:?}");
    }
    for (system, goal) in [
        ("mu", "p & q => r"),
        ("mu", "(p ==> q) ==> p <==> q"),
        ("mu", "nu X. (request => mu Y. grant | []Y) & []X"),
        ("arithmetic", "acc + len = Sacc, P(x), Sorted => x1 < x11"),
    ] {
        assert_eq!(warnings(system, goal), [""; 0], "{goal}");
    }
}

#[test]
fn what_is_not_supported_is_refused_with_advice() {
    for (system, goal, advice) in [
        ("mu", "AG p", "nu X. f & []X"),
        ("mu", "EF(p)", "mu X. f | <>X"),
        ("mu", "E[p U q]", "mu X. g | (f & <>X)"),
        ("mu", "[a*]p", "nu X. f & [a]X"),
        ("mu", "[tt]ff", "every action"),
        ("mu", "<->tt", "every action"),
        ("mu", "[-]ff", "every action"),
        ("mu", "[!a]ff", "every other action"),
        ("mu", "nuX.[]X", "a blank between them"),
        ("mu", "p -> q <- r", "need brackets"),
        ("mu", "p /* q", "never closed"),
        ("mu", "|-", "the goal is empty"),
        ("arithmetic", "x^2 = 4", "`x * x`"),
        ("arithmetic", "x² = 4", "`x * x`"),
        ("arithmetic", "0 = x % 2", "begins a comment"),
        ("arithmetic", "x % n = 0", "begins a comment"),
        ("arithmetic", "1 = x // y", "begins a comment"),
        ("arithmetic", "x mod 2 = 0", "exists k."),
        ("arithmetic", "∃!x. x = 0", "no `∃!`"),
        ("arithmetic", r"\forall x \in \mathbb{Z}. x = x", "range over ℕ"),
        ("arithmetic", "1999 = 1999", "40 * 50"),
        ("arithmetic", "x = 5000", "40 * 50"),
        ("goedel", "N × N -> N", "A -> B -> C"),
    ] {
        let why = read(system, goal).err().expect(goal);
        assert!(why.message().contains(advice), "{goal}: {why}");
    }
}

#[test]
fn in_files_of_the_first_two_versions_the_bottom_sign_stays_two_names() {
    let sequents = |text: &str| {
        let opened = files::open(Catalogue::standard(), &Source::new("file", text)).unwrap();
        let warnings = opened.warnings.join("\n");
        let session = opened.whole().unwrap_or_else(|why| panic!("{text}: {why}"));
        let shown = Vec::from_iter(session.proof().nodes().map(|node| node.show().to_string()));
        (shown.join("; "), warnings, files::session_text(&session).unwrap())
    };
    for (version, system, fields, old) in [
        (1, "mu", r#"goal: "_|_ -> p", steps: ["or"]"#, "(¬_ ∧ ¬_) ∨ p; ¬_ ∧ ¬_, p"),
        (1, "ra", r#"goal: "p", steps: ["0: cut _|_"]"#, ""),
        (2, "mu", r#"goal: "_|_|_""#, "_ ∨ _ ∨ _"),
        (
            2,
            "mu",
            r#"definitions: ["A(f) := f & (_|_)"], goal: "A(p)", steps: ["and"]"#,
            "A(p); p; _ ∨ _",
        ),
        (2, "mu", r#"goal: "p", steps: [(edits: [Restart(system: "mu", goal: "_|_")])]"#, "_ ∨ _"),
        (2, "arithmetic", r#"goal: "p", steps: ["0: cut _|_"]"#, "⇒ p; _ ∨ _ ⇒ p; ⇒ _ ∨ _, p"),
        (1, "gl", r#"goal: "_|_""#, ""),
        (
            2,
            "mu",
            r#"lemmas: [(name: "l", goal: "_|_")], goal: "_ | _", steps: ["0: use l"]"#,
            "_ ∨ _",
        ),
    ] {
        let file = |version: u8| format!(r#"(version: {version}, system: "{system}", {fields})"#);
        let (shown, warnings, saved) = sequents(&file(version));
        assert!(shown.contains("_ ∨ _") || shown.contains("¬_"), "{fields}: {shown}");
        assert!(old.is_empty() || shown == old, "{fields}: {shown}");
        assert!(warnings.contains(&format!("version {version}")), "{fields}: {warnings}");
        assert_eq!(sequents(&saved).0, shown, "{saved}");
        assert!(fields.contains("lemmas") || sequents(&file(3)).0.contains(['⊥', '⊤']), "{fields}");
    }
    let noted = sequents(r#"(version: 2, system: "mu", goal: "p", steps: ["0: note _|_"])"#);
    assert!(noted.1.is_empty() && noted.2.contains("note _|_"), "{noted:?}");
}
