//! `safra differ`.

use std::path::Path;
use std::sync::Arc;

use serde_json::json;

use super::progress::{self, Limits};
use super::prove::{POSITIONS, WIDTH};
use super::{Exit, Failure, output};
use crate::base::{Budget, Refusal, limits, text};
use crate::proof::System;
use crate::session::files::{self, Source};
use crate::systems::{Catalogue, Setup};
use crate::tactics::prover::{Answer, Counterexample, Judgement, Refutation, defect};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  safra differ ltl mine.ron
  safra differ k4.ron gl --max-size 8 --atoms 1

The exit code is 1 if they differ, 0 if they agree up to --max-size, and 3 at a limit.")]
#[command(mut_arg("timeout", |arg| arg.default_value("20").help("Stop after this long")))]
#[command(mut_arg("max_memory", |arg| arg.help("Stop rather than use more memory")))]
pub(super) struct Args {
    /// A calculus: its file, or the name of one that comes with Safra
    first: String,
    /// Another. Goals are made of the operators that both have
    second: String,
    /// Try only goals with at most this many symbols [default: as many as there is time for]
    #[arg(long, value_name = "N")]
    max_size: Option<usize>,
    /// How many atoms of each sort a goal may have
    #[arg(long, value_name = "N", default_value_t = 2)]
    atoms: usize,
    /// Print the result as one line of JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    limits: Limits,
}

/// One of the two calculi.
struct Side<'a> {
    /// What the user called it.
    name: &'a str,
    catalogue: Catalogue,
    system: &'static str,
    example: &'static str,
}

impl<'a> Side<'a> {
    fn read(catalogue: &Catalogue, name: &'a str) -> Result<Self, Failure> {
        let (catalogue, listing) = match catalogue.listing(name) {
            Ok(listing) => (catalogue.clone(), listing),
            Err(unknown) if !name.contains(['.', '/']) && !Path::new(name).exists() => {
                return Err(unknown.into());
            }
            Err(_) => files::read_calculus(catalogue, &Source::read(Path::new(name))?)?,
        };
        Ok(Self { name, catalogue, system: listing.name, example: listing.example })
    }

    fn open(&self, goal: &str) -> Result<System, Refusal> {
        self.catalogue.open(&Setup::new(self.system, goal))
    }

    fn judge(&self, goal: &str, budget: &Budget) -> Result<(System, Judgement), Refusal> {
        let system = self.open(goal)?;
        let prover = self.catalogue.prover(&system);
        let prover = prover.ok_or_else(|| self.catalogue.no_prover(self.system))?;
        let judgement = prover.judge(&system.logic().goal(), budget)?;
        Ok((system, judgement))
    }

    /// The nodes of a proof that the kernel has confirmed.
    fn proof(&self, goal: &str, budget: &Budget) -> Result<Vec<Node>, Refusal> {
        let (system, Judgement { answer: Answer::Valid(witness), .. }) =
            self.judge(goal, budget)?
        else {
            return Err(defect("a goal has two verdicts"));
        };
        let (logic, root) = (system.logic(), system.logic().goal());
        let short = witness.short_graph(&system, limits::ANNOTATED_NODES, budget)?;
        let graph = short.map_or_else(|| witness.graph(budget), Ok)?;
        let derived = graph.derive(logic, &root, budget)?.into_iter().zip(graph.nodes());
        let nodes = derived.map(|((sequent, inference), (_, premises))| Node {
            sequent: logic.show(&sequent).to_string(),
            rule: inference.name,
            premises: premises.clone(),
        });
        Ok(nodes.collect())
    }

    fn refutation(&self, goal: &str, budget: &Budget) -> Result<Refutation, Refusal> {
        self.judge(goal, budget)?.1.refutation.ok_or_else(|| defect("a refutation is missing"))
    }
}

#[derive(serde::Serialize)]
struct Node {
    sequent: String,
    rule: &'static str,
    premises: Vec<usize>,
}

pub(super) fn run(catalogue: &Arc<Catalogue>, args: &Args) -> Result<Exit, Failure> {
    let sides = [Side::read(catalogue, &args.first)?, Side::read(catalogue, &args.second)?];
    let systems = [sides[0].open(sides[0].example)?, sides[1].open(sides[1].example)?];
    let (budget, most) = (args.limits.budget(), args.max_size.unwrap_or(usize::MAX));
    let comparison = progress::watch("comparing", "goals", &budget, || {
        Catalogue::differ(systems.each_ref().map(System::logic), args.atoms, most, &budget)
    })?;
    if let Some(first) = &comparison.first_unknown {
        let count = text::count(comparison.unknown, "goal");
        output::remark(&format!("{count} got no verdict in one of the two; the first is {first}"));
    }
    let mut report = json!({
        "verdict": "agree", "size": comparison.size, "goals": comparison.goals,
        "unknown": comparison.unknown,
    });
    let Some((goal, prover)) = &comparison.difference else {
        let is_complete = comparison.limit.is_none() && comparison.unknown == 0;
        if args.json {
            report["verdict"] = if is_complete { "agree" } else { "unknown" }.into();
            output::print_json(&report)?;
        } else {
            let (goals, size) =
                (text::count(comparison.goals, "goal"), text::count(comparison.size, "symbol"));
            output::print(&format!("No difference in {goals}, among them all with up to {size}."))?;
        }
        let exit = if is_complete { Exit::Yes } else { Exit::Limit };
        return comparison.limit.map_or(Ok(exit), |limit| Err(limit.into()));
    };
    let (proving, refuting, budget) = (&sides[*prover], &sides[1 - prover], args.limits.budget());
    let (proof, refutation) = (proving.proof(goal, &budget)?, refuting.refutation(goal, &budget)?);
    if args.json {
        (report["verdict"], report["goal"]) = (json!("differ"), json!(goal));
        (report["proved_by"], report["proof"]) = (json!(proving.name), json!(proof));
        report["refutation"] = refutation.json();
        match refutation.counterexample() {
            Some(Counterexample::Model(model)) => report["model"] = json!(model),
            Some(Counterexample::Word(letters)) => report["word"] = json!(letters),
            None => {}
        }
        output::print_json(&report)?;
    } else {
        output::print(&format!(
            "They differ on {goal}\n\n{} proves it:\n{}\n\n{} does not. {}",
            proving.name,
            lines(&proof),
            refuting.name,
            refutation.report(POSITIONS, WIDTH)
        ))?;
    }
    Ok(Exit::No)
}

fn lines(proof: &[Node]) -> String {
    let margin = proof.len().saturating_sub(1).to_string().len();
    let line = |(number, Node { sequent, rule, premises }): (usize, &Node)| {
        let from = if premises.is_empty() { "" } else { " from " };
        let sequent = text::cut(sequent, WIDTH);
        format!("{number:>margin$}  {sequent}    by {rule}{from}{}", text::list(premises))
    };
    proof.iter().enumerate().map(line).collect::<Vec<_>>().join("\n")
}
