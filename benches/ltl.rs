//! `safra prove` on a collection of LTL benchmarks, beside Spot's `ltlfilt` if that is on the path.
//! Each goal is a process with five seconds. An argument keeps the rows whose names hold it.
//!
//! It needs `ltl-benchmarks.tsv` in `SAFRA_CYCLIST_DATA`, and fails on a wrong verdict or a missed target.

use std::error::Error;
use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

const TIME: Duration = Duration::from_secs(5);
/// How many goals Safra may leave undecided.
const MISSES: usize = 10;

/// A program that reads a goal from its input, and exits with 0 if it is valid and 1 if it is not.
struct Tool {
    name: &'static str,
    command: &'static [&'static str],
    /// The seconds for each goal that it has decided.
    times: Vec<f64>,
}

impl Tool {
    /// Its verdict and its seconds, unless it gives none in time.
    fn run(&self, goal: &Path) -> Result<Option<(bool, f64)>, Box<dyn Error>> {
        let (mut command, start) = (Command::new(self.command[0]), Instant::now());
        command.args(&self.command[1..]).stdin(File::open(goal)?);
        let mut child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn()?;
        while start.elapsed() < TIME {
            if let Some(status) = child.try_wait()? {
                let verdict = status.code().filter(|&code| code <= 1);
                return Ok(verdict.map(|code| (code == 0, start.elapsed().as_secs_f64())));
            }
            std::thread::sleep(Duration::from_micros(500));
        }
        child.kill()?;
        child.wait()?;
        Ok(None)
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let Some(folder) = std::env::var_os("SAFRA_CYCLIST_DATA") else {
        println!("LTL benchmarks: skipped, since SAFRA_CYCLIST_DATA is not set");
        return Ok(());
    };
    let table = fs::read_to_string(Path::new(&folder).join("ltl-benchmarks.tsv"))?;
    let wanted: Vec<String> = std::env::args().skip(1).filter(|it| !it.starts_with("--")).collect();
    let mut rows: Vec<Vec<&str>> =
        table.lines().skip(1).map(|it| it.split('\t').collect()).collect();
    rows.retain(|row| wanted.is_empty() || wanted.iter().any(|name| row[0].contains(name)));

    let safra = &[env!("CARGO_BIN_EXE_safra"), "prove", "-", "--system", "ltl", "--json"];
    let mut tools = vec![Tool { name: "Safra", command: safra, times: Vec::new() }];
    if Command::new("ltlfilt").arg("--version").output().is_ok() {
        let command = &["ltlfilt", "--implied-by=1", "--quiet"];
        tools.push(Tool { name: "Spot", command, times: Vec::new() });
    }
    let goal = tempfile::NamedTempFile::new()?;
    for row in &rows {
        fs::write(&goal, row[3])?;
        print!("{:<52} {:<8}", row[0], row[1]);
        for tool in &mut tools {
            match tool.run(goal.path())? {
                Some((is_valid, _)) if is_valid != (row[1] == "valid") => {
                    return Err(format!("{}'s verdict on {} is wrong", tool.name, row[0]).into());
                }
                Some((_, seconds)) => {
                    print!(" {} {seconds:>6.3}", tool.name);
                    tool.times.push(seconds);
                }
                None => print!(" {} {:>6}", tool.name, "-"),
            }
        }
        println!();
    }
    for Tool { name, times, .. } in &mut tools {
        times.sort_by(f64::total_cmp);
        let (all, median) = (times.iter().sum::<f64>(), times.get(times.len() / 2).unwrap_or(&0.0));
        println!(
            "{name}: {} of {}, in {all:.1} s; the median is {median:.3} s",
            times.len(),
            rows.len()
        );
    }
    if tools[0].times.len() + MISSES < rows.len() {
        Err("the target is missed".into())
    } else {
        Ok(())
    }
}
