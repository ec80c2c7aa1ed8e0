//! Short ways to read calculi, to set up sessions and to ask the search.

use safra::base::{Budget, Refusal};
use safra::proof::Verdict;
use safra::session::Session;
use safra::session::files::{self, FileError, Source};
use safra::systems::{Catalogue, Setup};
use safra::tactics::prover::Answer;

pub const GL: &str = include_str!("../../calculi/gl.ron");
pub const LTL: &str = include_str!("../../calculi/ltl.ron");
pub const PDL: &str = include_str!("../../calculi/pdl.ron");
pub const CLKID: &str = include_str!("../../calculi/clkid.ron");
pub const MUMALL: &str = include_str!("../../calculi/mumall.ron");
pub const KMU: &str = include_str!("../data/calculi/k-mu.ron");

pub const NAT: &str = "=> N(0); N(x) => N(s(x))";

/// How many times as long the property tests are to run.
pub fn rounds() -> usize {
    std::env::var("SAFRA_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap())
}

/// The calculus that the manual teaches with.
pub fn branching() -> &'static str {
    include_str!("../../docs/calculi.md")
        .split("```ron")
        .nth(1)
        .unwrap()
        .split("```")
        .next()
        .unwrap()
}

/// `file` with one passage replaced, which must be there.
pub fn changed(file: &str, old: &str, new: &str) -> String {
    assert!(file.contains(old), "{old}");
    file.replacen(old, new, 1)
}

/// A catalogue, and one of its systems.
pub struct Chosen(std::sync::Arc<Catalogue>, &'static str);

impl Chosen {
    pub fn shipped(name: &'static str) -> Self {
        Self(Catalogue::standard().into(), name)
    }

    pub fn read(file: &str) -> Result<Self, FileError> {
        let (catalogue, listing) =
            files::read_calculus(&Catalogue::standard(), &Source::new("own.ron", file))?;
        Ok(Self(catalogue.into(), listing.name))
    }

    pub fn file(file: &str) -> Self {
        Self::read(file).unwrap_or_else(|error| panic!("{error}"))
    }

    /// The same system with exactly these definitions.
    pub fn defining(&self, definitions: &[&str]) -> Self {
        let texts: Vec<String> = definitions.iter().map(|&it| it.to_owned()).collect();
        Self(self.0.with_definitions(self.1, &texts).unwrap().into(), self.1)
    }

    /// Why a command is refused.
    pub fn refusal(&self, goal: &str, command: &str) -> String {
        let mut session = self.session(goal, &[]).unwrap();
        session.run_all([command]).err().unwrap_or_else(|| panic!("{command} applies")).to_string()
    }

    pub fn session(&self, goal: &str, commands: &[&str]) -> Result<Session, Refusal> {
        let mut session = Session::new(self.0.clone(), Setup::new(self.1, goal))?;
        session.run_all(commands.iter().copied()).map(|()| session)
    }

    /// The open goals after some commands, as they are drawn.
    pub fn goals(&self, goal: &str, commands: &[&str]) -> Vec<String> {
        let session = self.session(goal, commands).unwrap_or_else(|why| panic!("{goal}: {why}"));
        let (proof, logic) = (session.proof(), session.proof().system().logic());
        proof
            .nodes()
            .filter(|node| node.is_open())
            .map(|node| logic.show(node.sequent()).to_string())
            .collect()
    }

    /// Whether the search finds a proof, which the kernel then has confirmed.
    pub fn decide(&self, goal: &str, budget: &Budget) -> Result<bool, Refusal> {
        let session = self.session(goal, &[])?;
        let (answer, checked) =
            session.prover()?.decide_and_check(session.proof().root().sequent(), budget)?;
        assert_eq!(matches!(answer, Answer::Valid(_)), checked, "{goal}");
        Ok(checked)
    }

    pub fn is_provable(&self, goal: &str) -> bool {
        self.decide(goal, &Budget::default()).unwrap_or_else(|why| panic!("{goal}: {why}"))
    }
}

pub fn verdict(session: &Session) -> Verdict {
    session.proof().verdict(&Budget::default()).unwrap()
}
