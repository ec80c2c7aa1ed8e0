//! The time that `auto` takes on each goal of `tests/data/trivia.txt`, with the kernel's check: in a
//! new session, which has to prove the library's lemmas first, and in one that has them.

use std::time::Instant;

use safra::base::Refusal;
use safra::session::Session;
use safra::systems::{Catalogue, Setup};

/// The least of five runs, in milliseconds, and the session after it.
fn measure(session: &Session) -> Result<(f64, Session), Refusal> {
    let (mut least, mut done) = (f64::MAX, session.clone());
    for _ in 0..5 {
        done = session.clone();
        let start = Instant::now();
        done.run_all(["auto"])?;
        least = least.min(start.elapsed().as_secs_f64() * 1e3);
    }
    Ok((least, done))
}

fn main() -> Result<(), Refusal> {
    println!("{:>8} {:>8} {:>6} {:>6}  goal", "new, ms", "again", "nodes", "lemmas");
    for goal in include_str!("../tests/data/trivia.txt").lines() {
        let session = Session::new(Catalogue::standard(), Setup::new("arithmetic", goal))?;
        let (new, mut done) = measure(&session)?;
        let (nodes, lemmas) = (done.proof().len(), done.proof().lemmas().len());
        done.run_all(["0: prune"])?;
        println!("{new:>8.1} {:>8.1} {nodes:>6} {lemmas:>6}  {goal}", measure(&done)?.0);
    }
    Ok(())
}
