//! A logic from outside the crate can have definitions and a rulebook.

use safra::base::{Budget, Refusal};
use safra::proof::{Calculus, Inference, Offer, Shown, Usage, Value, Verdict};
use safra::session::Session;
use safra::session::files::{self, Source};
use safra::systems::{Catalogue, Listing, Rulebook, Setup};
use safra::trace::Algebra;

/// A goal is a number, or a name that is defined as one. Only 0 has a proof.
struct Zero(Algebra, u32);

impl Calculus for Zero {
    type Sequent = u32;

    fn algebra(&self) -> &Algebra {
        &self.0
    }

    fn goal(&self) -> u32 {
        self.1
    }

    fn values(&self, _: &u32) -> Vec<Value> {
        Vec::new()
    }

    fn apply(&self, sequent: &u32, rule: &str) -> Result<Inference<u32>, Refusal> {
        if (*sequent, rule) != (0, "zero") {
            return Err(Refusal::new("this is not 0"));
        }
        Ok(Inference { rule: rule.into(), name: "0", principal: Vec::new(), premises: Vec::new() })
    }

    fn offers(&self, _: &u32) -> Vec<Offer> {
        Vec::new()
    }

    fn manual(&self) -> Vec<Usage> {
        vec![Usage { syntax: "zero", about: "Close 0." }]
    }

    fn show(&self, sequent: &u32) -> Shown {
        Shown::single(sequent.to_string())
    }
}

fn read(goal: &str, definitions: &[&str]) -> Result<Zero, Refusal> {
    let number = |text: &str| text.parse::<u32>().map_err(|_| Refusal::new("no number"));
    let mut named = None;
    for definition in definitions {
        let (name, value) = definition.split_once(" := ").ok_or(Refusal::new("no `:=`"))?;
        named = Some(number(value)?).filter(|_| name == goal).or(named);
    }
    Ok(Zero(Algebra::boolean(), named.map_or_else(|| number(goal), Ok)?))
}

fn catalogue() -> Catalogue {
    let listing = Listing { name: "zero", logic: "zero", plain: "zero", about: "", example: "0" };
    let mut catalogue = Catalogue::default();
    catalogue.add_with_definitions(listing, read);
    catalogue
        .add_rulebook("zero", || Ok(Rulebook::of_table("There are none.", "zero | Nought | 0")));
    catalogue
}

#[test]
fn its_definitions_are_admitted_used_and_saved() {
    let mut session = Session::new(catalogue(), Setup::new("zero", "1")).unwrap();
    assert!(session.run_all(["define none := x"]).unwrap_err().message().contains("no number"));
    session.run_all(["define one := 1", "define none := 0", "goal one"]).unwrap();
    assert!(session.run_all(["zero"]).is_err());
    session.run_all(["goal none", "zero"]).unwrap();
    assert!(session.run_all(["define none := 2"]).is_err());
    let saved = Source::new("f", &files::session_text(&session).unwrap());
    let loaded = files::open(catalogue(), &saved).unwrap().whole().unwrap();
    assert_eq!(loaded.catalogue().definitions(), ["one := 1", "none := 0"]);
    assert_eq!(loaded.proof().verdict(&Budget::default()).unwrap(), Verdict::ResetProof);
}

#[test]
fn its_rulebook_is_printed() {
    let folder = tempfile::tempdir().unwrap();
    let page = folder.path().join("rules.txt");
    safra::cli::run_with(catalogue(), ["safra", "rules", "zero", "-o", page.to_str().unwrap()]);
    let page = std::fs::read_to_string(page).unwrap();
    assert!(page.contains("Nought") && page.contains("There are none."), "{page}");
}

/// Its only sequent is an index into the goal, and it does not say so by `is_goal_of`.
struct Indexed(Zero);

impl Calculus for Indexed {
    type Sequent = ();

    fn algebra(&self) -> &Algebra {
        self.0.algebra()
    }

    fn goal(&self) {}

    fn values(&self, (): &()) -> Vec<Value> {
        Vec::new()
    }

    fn apply(&self, (): &(), rule: &str) -> Result<Inference<()>, Refusal> {
        let Inference { rule, name, principal, .. } = self.0.apply(&self.0.goal(), rule)?;
        Ok(Inference { rule, name, principal, premises: Vec::new() })
    }

    fn offers(&self, (): &()) -> Vec<Offer> {
        Vec::new()
    }

    fn manual(&self) -> Vec<Usage> {
        self.0.manual()
    }

    fn show(&self, (): &()) -> Shown {
        self.0.show(&self.0.goal())
    }
}

#[test]
fn equal_indices_into_different_goals_are_no_citation() {
    let listing =
        Listing { name: "index", logic: "index", plain: "index", about: "", example: "0" };
    let mut catalogue = Catalogue::default();
    catalogue.add(listing, |goal| read(goal, &[]).map(Indexed));
    for (goal, may_cite) in [("0", true), ("1", false)] {
        let mut session = Session::new(catalogue.clone(), Setup::new("index", goal)).unwrap();
        session.run_all(["lemma a 0", "zero", "theorem"]).unwrap();
        assert_eq!(session.run_all(["use a"]).is_ok(), may_cite, "{goal}");
    }
}
