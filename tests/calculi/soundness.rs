//! Whatever random steps prove in `clkid`, `mumall` and `lambek` holds in models that know nothing of proofs.

use fastrand::Rng;
use safra::base::Budget;
use safra::proof::Verdict;
use safra::session::Session;

use crate::models::{Case, first_order, languages, linear};
use crate::support::*;

type Generator = fn(&mut Rng) -> Case;

/// Closes goals by random rules, arguments, splits and links, or gives up.
fn play(rng: &mut Rng, session: &mut Session, case: &Case) {
    for _ in 0..16 {
        let Some(node) = session.proof().next_open(0) else { return };
        let (logic, count) = (node.proof().system().logic(), node.show().items().len());
        let mut offers = logic.offers(node.sequent());
        let closes = |command: &str| {
            logic.apply(node.sequent(), command).is_ok_and(|it| it.premises.is_empty())
        };
        let mut commands: Vec<String> =
            offers.iter().map(|it| it.command.clone()).filter(|it| closes(it)).collect();
        commands.extend((rng.u8(..8) > 0).then(|| "link".to_owned()));
        // Rules that seldom help come last, but for now and then.
        rng.shuffle(&mut offers);
        let is_rare = |command: &str| {
            ["wk", "cut", "only", "subst", "rewrite"].iter().any(|it| command.starts_with(it))
        };
        if rng.u8(..6) > 0 {
            offers.sort_by_key(|offer| is_rare(&offer.command));
        }
        for offer in offers {
            let (first, mut command) = (rng.usize(..=count), offer.command);
            if command.ends_with("with ") {
                let listed = (first..count).take(rng.usize(..3)).map(|at| format!("{} ", at + 1));
                command += &Some(listed.collect::<String>())
                    .filter(|it| !it.is_empty())
                    .unwrap_or("none ".into());
            }
            if command.starts_with("cut") {
                command +=
                    &format!("{}{}", if command.contains("with") { ": " } else { "" }, case.cut);
            } else if offer.asks.is_some_and(|it| it.contains("term"))
                || (command.contains("allR") && rng.bool())
            {
                command += [" x", " y", " 0", " s(x)", " s(y)"][rng.usize(..5)];
            }
            commands.push(command);
        }
        if !commands.iter().any(|command| session.run_all([command.as_str()]).is_ok()) {
            return;
        }
    }
}

/// Also asks that the test has met enough cyclic proofs, and enough cycles that tempt to prove what is false.
fn assert_sound(system: &'static str, goals: usize, case: Generator) {
    let (mut rng, chosen) = (Rng::with_seed(27), Chosen::shipped(system));
    let (mut cyclic, mut tempting) = (0, 0);
    for _ in 0..goals * rounds() {
        let case = case(&mut rng);
        let definitions: Vec<&str> = case.definitions.iter().map(String::as_str).collect();
        let mut session = chosen.defining(&definitions).session(&case.goal, &[]).unwrap();
        play(&mut rng, &mut session, &case);
        let verdict = verdict(&session);
        let steps = || safra::session::files::session_text(&session).unwrap();
        assert!(!(verdict.is_proof() && case.is_false), "a false goal is proved:\n{}", steps());
        cyclic += usize::from(verdict == Verdict::CyclicProof);
        tempting += usize::from(matches!(verdict, Verdict::NotAProof(_)) && case.is_false);
    }
    assert!(cyclic >= 3 && tempting >= 3, "{cyclic} cyclic proofs, and {tempting} wrong ones");
}

#[test]
fn what_clkid_proves_holds_in_term_models() {
    assert_sound("clkid", 200, first_order::case);
}

#[test]
fn what_mumall_proves_holds_in_phase_spaces() {
    assert_sound("mumall", 150, linear::case);
}

#[test]
fn what_lambek_proves_holds_of_languages() {
    assert_sound("lambek", 250, languages::case);
}

/// The search reaches proofs that random steps do not, and the kernel has confirmed each.
#[test]
fn what_the_search_proves_holds_too() {
    let cases: [(_, Generator); 3] =
        [("clkid", first_order::case), ("mumall", linear::case), ("lambek", languages::case)];
    for (system, case) in cases {
        let (mut rng, chosen, mut verdicts) = (Rng::with_seed(28), Chosen::shipped(system), [0; 2]);
        for _ in 0..60 * rounds() {
            let case = case(&mut rng);
            let definitions: Vec<&str> = case.definitions.iter().map(String::as_str).collect();
            let chosen = chosen.defining(&definitions);
            match chosen.decide(&case.goal, &Budget::default().with_bytes(200_000)) {
                Ok(true) => assert!(!case.is_false, "{} where {definitions:?}", case.goal),
                Ok(false) => {
                    let mut session = chosen.session(&case.goal, &[]).unwrap();
                    play(&mut rng, &mut session, &case);
                    assert!(!verdict(&session).is_proof(), "{} where {definitions:?}", case.goal);
                }
                Err(refusal) => {
                    assert!(
                        refusal.is_limit() && !refusal.message().contains("defect"),
                        "{}: {refusal}",
                        case.goal
                    );
                    continue;
                }
            }
            verdicts[usize::from(case.is_false)] += 1;
        }
        assert!(verdicts.iter().all(|&count| count >= 5), "{system}: {verdicts:?}");
    }
}
