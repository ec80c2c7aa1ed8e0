//! The rules that `safra rules` prints are the rules that apply. Each is instantiated as text, at random.

use std::collections::BTreeSet;

use assert_cmd::cargo::cargo_bin_cmd;
use fastrand::Rng;
use safra::proof::{Logic, Sequent};

use crate::support::*;

struct Printed {
    name: String,
    word: String,
    conclusion: String,
    premises: Vec<String>,
}

fn printed_rules(system: &str) -> Vec<Printed> {
    let page = cargo_bin_cmd!("safra").args(["rules", system]).output().unwrap().stdout;
    let page = String::from_utf8(page).unwrap();
    let lines: Vec<&str> =
        page.lines().take_while(|line| *line != "The reset system").map(str::trim).collect();
    let rule = |lines: &[&str]| {
        let label: Vec<&str> = lines[1].split_whitespace().collect();
        Printed {
            name: label[1].to_owned(),
            word: label[label.len() - 1].trim_end_matches(')').to_lowercase(),
            conclusion: lines[2].to_owned(),
            premises: lines[0]
                .split("     ")
                .filter(|it| !it.is_empty())
                .map(String::from)
                .collect(),
        }
    };
    lines.windows(3).filter(|lines| lines[1].starts_with('─')).map(rule).collect()
}

/// What the letters of the rules stand for, each before the letters within it.
type Letters = Vec<(&'static str, String)>;

fn instance(mut scheme: &str, letters: &Letters) -> String {
    let mut text = String::new();
    while let Some(next) = scheme.chars().next() {
        let found = letters.iter().find(|(letter, _)| scheme.starts_with(letter));
        let (old, new) = found
            .map_or((next.len_utf8(), next.to_string()), |(old, new)| (old.len(), new.clone()));
        text += &new;
        scheme = &scheme[old..];
    }
    text
}

/// The letters, and the arguments that a rule may need after its position.
fn arithmetic(rng: &mut Rng, rule: &str) -> (Letters, Vec<String>) {
    let [s, t, u] = [(); 3].map(|()| format!("({})", random_term(rng, &["a", "b", "z"], 2)));
    let (s, t) = (format!("({s} + c)"), format!("({t} * d)"));
    // `@` is the variable. The inner binder would capture the `z` of a term.
    let mut formula = |predicate: &str| match rng.u8(..3) {
        0 => format!("{predicate}(@, a)"),
        1 => format!("(exists z. {predicate}(z, @))"),
        _ => format!("({predicate}(@, 0) -> @ < b)"),
    };
    let [phi, psi, left, right] = ["P", "Q", "L", "R"].map(&mut formula);
    let at = |formula: &str, term: &str| formula.replace('z', "w").replace('@', term);
    let side = if rule == "=L" { s.as_str() } else { "x" };
    let letters = vec![
        ("φ[t/x]", at(&phi, &t)),
        ("φ[y/x]", at(&phi, "y")),
        ("Γ[t/x]", at(&left, &t)),
        ("Δ[t/x]", at(&right, &t)),
        ("Γ′", if rule == "=L" { at(&left, &t) } else { "L(1, 1)".to_owned() }),
        ("Δ′", if rule == "=L" { at(&right, &t) } else { "R(1, 1)".to_owned() }),
        ("Γ", at(&left, side)),
        ("Δ", at(&right, side)),
        ("φ", phi.replace('@', "x")),
        ("ψ", psi.replace('@', "x")),
        ("s", s),
        ("t", t.clone()),
        ("u", u),
    ];
    let arguments = match rule {
        "Sub" => format!("x := {t}"),
        "Cut" => instance("φ", &letters),
        "∀L" | "∃R" => t,
        "∀R" | "∃L" | "S" => "y".to_owned(),
        _ => String::new(),
    };
    (letters, vec![arguments, rule.to_owned()])
}

fn mu(rng: &mut Rng, rule: &str) -> (Letters, Vec<String>) {
    let mut formula = |atom: &str| match rng.u8(..3) {
        0 => format!("({atom} & []@)"),
        1 => format!("(nu Y. <a>@ | {atom} & []Y)"),
        _ => format!("<>(@ | !{atom})"),
    };
    let [phi, psi, gamma, delta] = ["p", "q", "r", "s"].map(&mut formula);
    let closed = |formula: &str| formula.replace('@', "tt");
    let body = phi.replace('@', "X");
    let (phi_itself, variant) =
        (format!("(mu X. {body})"), format!("(mu Z. {})", phi.replace('@', "Z")));
    let letters = vec![
        ("φ[μX.φ/X]", phi.replace('@', &phi_itself)),
        ("φ[νX.φ/X]", phi.replace('@', &format!("(nu X. {body})"))),
        ("X.φ", format!("X. {body}")),
        ("φ′", variant.clone()),
        ("φ", phi_itself),
        ("ψ", closed(&psi)),
        // The variant has to be somewhere in the goal.
        ("Γ", if rule == "α" { format!("[]{variant}") } else { closed(&gamma) }),
        ("Δ", closed(&delta)),
    ];
    (letters, vec![String::new()])
}

fn goedel(rng: &mut Rng, _: &str) -> (Letters, Vec<String>) {
    let mut kind =
        || rng.choice(["N", "(N -> N)", "((N -> N) -> N)", "(N -> N -> N)"]).unwrap().to_owned();
    let letters: Letters = ["Γ′", "Γ", "A", "B", "C"].map(|letter| (letter, kind())).into();
    let cut = instance("B", &letters);
    (letters, vec![String::new(), cut])
}

/// A sequent in full, without the names that only the binders of arithmetic have. In the μ-calculus, each goal has
/// its own order of formulas.
fn canonical(system: &str, logic: &Logic, sequent: &Sequent) -> Vec<String> {
    let text = logic.write(sequent).unwrap();
    match system {
        "mu" => Vec::from_iter(BTreeSet::from_iter(text.split(", ").map(String::from))),
        _ if text.contains('∃') => vec![nameless(&text)],
        _ => vec![text],
    }
}

/// The inner binder of [`arithmetic`] and its one occurrence, which is the first argument of the next predicate.
fn nameless(text: &str) -> String {
    let rename = |after: &str| match after.split_once(". ") {
        Some((variable, body)) if variable.starts_with(['z', 'w']) => {
            format!("_. {}", body.replacen(&format!("({variable},"), "(_,", 1))
        }
        _ => after.to_owned(),
    };
    Vec::from_iter(text.split('∃').map(rename)).join("∃")
}

#[test]
fn each_printed_rule_applies_with_the_printed_premises_and_no_other_rule_exists() {
    type Instantiate = fn(&mut Rng, &str) -> (Letters, Vec<String>);
    for (system, instantiate) in
        [("arithmetic", arithmetic as Instantiate), ("mu", mu), ("goedel", goedel)]
    {
        let rules = printed_rules(system);
        for (rule, seed) in rules.iter().flat_map(|rule| (0..6).map(move |seed| (rule, seed))) {
            let (letters, arguments) = instantiate(&mut Rng::with_seed(seed), &rule.name);
            let logic = read(system, &instance(&rule.conclusion, &letters)).unwrap();
            let wanted = Vec::from_iter(rule.premises.iter().map(|premise| {
                let logic = read(system, &instance(premise, &letters)).unwrap();
                canonical(system, &logic, &logic.goal())
            }));
            let positions = ["", "1", "2", "3", "1 3", "1 4", "2 3", "2 4"];
            let lines = positions.iter().flat_map(|at| {
                arguments.iter().map(move |rest| format!("{} {at} {rest}", rule.word))
            });
            let found = Vec::from_iter(
                lines.filter_map(|line| logic.apply(&logic.goal(), line.trim()).ok()).map(
                    |inference| {
                        Vec::from_iter(
                            inference
                                .premises
                                .iter()
                                .map(|(premise, _)| canonical(system, &logic, premise)),
                        )
                    },
                ),
            );
            assert!(
                found.contains(&wanted),
                "{system} {}, seed {seed}: {wanted:?} is not in {found:?}",
                rule.name
            );
            if !rule.conclusion.contains('Γ') {
                let wider = format!(
                    "{}, {}",
                    instance("Γ", &letters),
                    instance(&rule.conclusion, &letters)
                );
                let logic = read(system, &wider.replace(", ⇒", " ⇒")).unwrap();
                assert!(
                    logic.apply(&logic.goal(), &rule.word).is_err(),
                    "{wider} by {}",
                    rule.name
                );
            }
        }
        // Every other word of the manual is a tactic's, of which the kernel knows nothing.
        let example = &rules[3];
        let logic = read(
            system,
            &instance(&example.conclusion, &instantiate(&mut Rng::with_seed(0), "").0),
        )
        .unwrap();
        for word in logic.manual().iter().filter_map(|usage| usage.syntax.split(' ').next()) {
            let is_printed = rules.iter().any(|rule| rule.word.eq_ignore_ascii_case(word));
            let is_tactic = logic.tactic(&logic.goal(), word).is_some()
                && logic.apply(&logic.goal(), word).is_err();
            assert!(is_printed || is_tactic, "{system}: {word}");
        }
    }
}
