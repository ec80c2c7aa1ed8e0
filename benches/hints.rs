//! The time for a hint on every shipped session: as it is, stripped, and after each of its steps.
//!
//! It fails if one takes more than 100 ms. In the middle of a proof in CLKID, μMALL or the Lambek
//! calculus a hint is a search that may not end, which the editor runs as a job. That is cut off, and
//! only reported.

use std::error::Error;
use std::path::Path;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use safra::base::Budget;
use safra::session::{Session, files};
use safra::systems::Catalogue;

const LIMIT: Duration = Duration::from_millis(100);

/// The best of three, so that a busy machine matters less. Giving up counts as an answer.
fn time(session: &Session) -> Duration {
    let mut best = Duration::MAX;
    for _ in 0..3 {
        let start = Instant::now();
        drop(session.advise(None, &Budget::default().with_time(2 * LIMIT)));
        best = best.min(start.elapsed());
    }
    best
}

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("sessions");
    let mut paths = Vec::new();
    for folder in root.read_dir()? {
        for file in folder?.path().read_dir()? {
            paths.push(file?.path());
        }
    }
    paths.sort();
    let mut worst = Duration::ZERO;
    println!("{:<40} {:>10} {:>10} {:>12}", "session", "as it is", "stripped", "worst step");
    for path in paths {
        let mut session = files::load(Catalogue::standard(), &path)?;
        let mut stripped = session.clone();
        stripped.strip()?;
        let mut times = [time(&session), time(&stripped), Duration::ZERO];
        while session.undo().is_ok() {
            times[2] = times[2].max(time(&session));
        }
        let [whole, plain, step] = times;
        println!(
            "{:<40} {whole:>10.1?} {plain:>10.1?} {step:>12.1?}",
            path.strip_prefix(&root)?.display()
        );
        let may_not_end = ["clkid", "mumall", "lambek"].contains(&&*session.setup().system);
        worst = times.into_iter().take(if may_not_end { 2 } else { 3 }).fold(worst, Duration::max);
    }
    println!("worst: {worst:.1?}");
    Ok(if worst <= LIMIT { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
