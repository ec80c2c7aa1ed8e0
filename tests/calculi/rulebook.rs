//! The rules that `safra rules` prints for a calculus file are the rules that apply, with their progress.
//! Each is instantiated as text, at random.

use assert_cmd::cargo::cargo_bin_cmd;
use fastrand::Rng;

use crate::support::*;

/// The rules that are printed in words, and tested with what they mean.
const BUILT_IN: [&str; 6] = ["wk", "subst", "rewrite", "unify", "intro", "case"];

struct Printed {
    word: String,
    conclusion: String,
    premises: Vec<String>,
    progresses: bool,
}

fn printed_rules(system: &str) -> Vec<Printed> {
    let page = cargo_bin_cmd!("safra").args(["rules", system]).output().unwrap().stdout;
    let page = String::from_utf8(page).unwrap();
    let rule = |block: &str| {
        let lines: Vec<&str> = block.lines().map(str::trim).collect();
        let bar = lines.iter().position(|line| line.starts_with('─'))?;
        let premises =
            lines[..bar].iter().flat_map(|line| line.split("     ")).filter(|it| !it.is_empty());
        Some(Printed {
            word: lines[bar].split_whitespace().last()?.trim_end_matches(')').to_lowercase(),
            conclusion: lines[bar + 1].to_owned(),
            premises: premises.map(String::from).collect(),
            progresses: block.contains("with progress"),
        })
    };
    page.split("The reset system").next().unwrap().split("\n\n").filter_map(rule).collect()
}

/// Puts a text for each letter, and for each substitution before its letters.
fn instance(mut scheme: &str, letters: &[(String, String)]) -> String {
    let mut text = String::new();
    while let Some(next) = scheme.chars().next() {
        let ends_word = |rest: &str| !rest.starts_with(|c: char| c.is_ascii_alphabetic());
        let found = letters.iter().find(|it| scheme.strip_prefix(&it.0).is_some_and(ends_word));
        let (old, new) =
            found.map_or((next.len_utf8(), next.to_string()), |it| (it.0.len(), it.1.clone()));
        text += &new;
        scheme = &scheme[old..];
    }
    text
}

/// Each letter gets an expression with an atom of its own. In `A`, `@` is the bound variable.
fn letters(rng: &mut Rng, system: &str) -> Vec<(String, String)> {
    let forms: &[&str] = match system {
        "gl" => &["#", "(# & q)", "(# | []q)"],
        "ltl" => &["#", "(# U q)", "(G #)"],
        "pdl" => &["#", "(# & q)", "([b*]#)"],
        "kleene" => &["(# + b)", "(#*)"],
        "lambek" => &["#", "(# . b)", "(b \\ #*)"],
        "mumall" => &["(# * @)", "(mu Y. # + Y par @)"],
        _ => &["#(@)", "(exists z. #(z, @))"],
    };
    let mut letters: Vec<(String, String)> = Vec::new();
    for (number, letter) in ["A", "B", "e", "f", "g", "Γ", "Δ", "Σ"].into_iter().enumerate() {
        let form = forms[rng.usize(..forms.len())].replace('#', &format!("p{number}"));
        let bound = if system == "mumall" { "X" } else { "x" };
        if letter == "A" {
            let whole = form.replace('@', bound);
            let [least, greatest] = ["μ", "ν"].map(|sign| format!("({sign}X. {whole})"));
            let values =
                [("t/x", "s(z)"), ("y/x", "y"), ("μX. A/X", &least), ("νX. A/X", &greatest)];
            let apart = form.replace('z', "w");
            letters.extend(
                values.map(|(scheme, value)| (format!("A[{scheme}]"), apart.replace('@', value))),
            );
        }
        letters
            .push((letter.to_owned(), form.replace('@', if letter == "A" { bound } else { "k" })));
    }
    let others = [("α", "(b; c)"), ("β", "(c + d*)"), ("t", "s(z)")];
    letters.extend(others.map(|(letter, text)| (letter.to_owned(), text.to_owned())));
    letters
}

#[test]
fn each_printed_rule_applies_as_it_is_printed() {
    let mut rng = Rng::with_seed(20);
    for name in ["gl", "ltl", "pdl", "kleene", "clkid", "mumall", "lambek"] {
        let (system, mut rules) = (Chosen::shipped(name), printed_rules(name));
        rules.retain(|rule| !BUILT_IN.contains(&&*rule.word));
        let file =
            std::fs::read_to_string(format!("{}/calculi/{name}.ron", env!("CARGO_MANIFEST_DIR")))
                .unwrap();
        assert_eq!(rules.len(), file.matches("conclusion:").count(), "{name}");
        for Printed { word, conclusion, premises, progresses } in
            rules.iter().cycle().take(3 * rules.len())
        {
            let letters = letters(&mut rng, name);
            let goal = instance(conclusion, &letters);
            let session = system.session(&goal, &[]).unwrap_or_else(|why| panic!("{goal}: {why}"));
            let logic = session.proof().system().logic();
            let argument = match &**word {
                "cut" => instance(if name == "lambek" { "e" } else { "A" }, &letters),
                "alll" | "exr" => "s(z)".to_owned(),
                "allr" | "exl" => "y".to_owned(),
                _ => String::new(),
            };
            let splits = ["", "with 1:", "with 2:", "with 3:"];
            let offers = logic
                .offers(&logic.goal())
                .into_iter()
                .filter(|it| it.command.split(' ').next() == Some(word));
            let commands = offers.flat_map(|it| {
                splits.map(|split| {
                    format!("{} {split} {argument}", it.command.trim_end_matches("with "))
                })
            });
            // Bound names are compared as the first goal that has the formula spells them.
            let read = |text: &str| {
                system
                    .goals(text, &[])
                    .remove(0)
                    .replace("z1", "w")
                    .replace("∃z. ", "∃w. ")
                    .replace("(z, ", "(w, ")
            };
            let wanted: Vec<String> =
                premises.iter().map(|it| read(&instance(it, &letters))).collect();
            let is_printed =
                commands.filter_map(|it| logic.apply(&logic.goal(), &it).ok()).any(|inference| {
                    let mut traces = inference.premises.iter().flat_map(|(_, map)| map.traces());
                    inference
                        .premises
                        .iter()
                        .map(|(it, _)| read(&logic.write(it).unwrap()))
                        .eq(wanted.clone())
                        && traces.any(|trace| trace.element.0 == 1) == *progresses
                });
            assert!(is_printed, "{name}: `{word}` does not lead from {goal} to {wanted:?}");
        }
    }
}
