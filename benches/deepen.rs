//! The search by deepening on the Cyclist prover's first-order benchmarks, beside that prover's times.
//! It fails on a wrong verdict or a missed target.

use std::time::{Duration, Instant};

use safra::base::{Budget, Refusal};
use safra::session::Session;
use safra::systems::{Catalogue, Setup};
use safra::tactics::prover::Answer;

/// The time after which Cyclist was stopped too.
const TIMEOUT: Duration = Duration::from_secs(10);
const LEAST_PROOFS: usize = 11;

/// Whether a goal, with each definition after a `where`, has a proof that the kernel confirms.
fn decide(catalogue: &Catalogue, goal: &str) -> Result<bool, Refusal> {
    let parts: Vec<String> = goal.split(" where ").map(str::to_owned).collect();
    let catalogue = catalogue.with_definitions("clkid", &parts[1..]).map_err(|(_, why)| why)?;
    let session = Session::new(catalogue, Setup::new("clkid", &parts[0]))?;
    let budget = Budget::default().with_time(TIMEOUT);
    let (answer, _) =
        session.prover()?.decide_and_check(session.proof().root().sequent(), &budget)?;
    Ok(matches!(answer, Answer::Valid(_)))
}

fn main() -> Result<(), Refusal> {
    let catalogue = Catalogue::standard();
    let (mut proofs, mut safra_total, mut cyclist_total) = (0, 0.0, 0.0);
    println!("{:<20} {:>10} {:>8} {:>8}", "goal", "verdict", "seconds", "Cyclist");
    for line in include_str!("../tests/data/clkid.tsv").lines().skip(1) {
        let [name, wanted, cyclist, goal] = line.split('\t').collect::<Vec<_>>()[..] else {
            continue;
        };
        let start = Instant::now();
        let (answer, seconds) = (decide(&catalogue, goal), start.elapsed().as_secs_f64());
        let verdict = match answer {
            Ok(is_valid) if is_valid != (wanted == "valid") => {
                return Err(Refusal::new(format!("the verdict on {name} is wrong")));
            }
            Ok(true) => "valid",
            Ok(false) => "unprovable",
            Err(_) => "unknown",
        };
        proofs += usize::from(verdict == "valid");
        if let Ok(cyclist) = cyclist.parse::<f64>() {
            safra_total += if verdict == "valid" { seconds } else { TIMEOUT.as_secs_f64() };
            cyclist_total += cyclist;
        }
        println!("{name:<20} {verdict:>10} {seconds:>8.4} {cyclist:>8}");
    }
    println!(
        "{proofs} proofs; those that Cyclist finds take {safra_total:.3} s, and there {cyclist_total:.3} s"
    );
    if proofs < LEAST_PROOFS || safra_total > cyclist_total {
        return Err(Refusal::new("a target is missed"));
    }
    Ok(())
}
