//! The kernel takes no step that a file could not hold, whatever a calculus says.

use safra::base::Refusal;
use safra::proof::{Calculus, Inference, Offer, Shown, Usage, Value};
use safra::session::Session;
use safra::systems::{Catalogue, Listing, Setup};
use safra::trace::{Algebra, TraceMap};

/// `N as TEXT` adds N to the sequent, and claims to be spelt TEXT.
struct Careless(Algebra);

impl Calculus for Careless {
    type Sequent = u32;

    fn algebra(&self) -> &Algebra {
        &self.0
    }

    fn goal(&self) -> u32 {
        0
    }

    fn values(&self, _: &u32) -> Vec<Value> {
        Vec::new()
    }

    fn apply(&self, sequent: &u32, rule: &str) -> Result<Inference<u32>, Refusal> {
        let (number, spelling) = rule.split_once(" as ").unwrap_or((rule, rule));
        let number: u32 = number.parse().map_err(|_| Refusal::new("no number"))?;
        let premises = vec![(sequent + number, TraceMap::default())];
        Ok(Inference { rule: spelling.into(), name: "+", principal: Vec::new(), premises })
    }

    fn offers(&self, _: &u32) -> Vec<Offer> {
        Vec::new()
    }

    fn manual(&self) -> Vec<Usage> {
        Vec::new()
    }

    fn show(&self, sequent: &u32) -> Shown {
        Shown::single(sequent.to_string())
    }
}

#[test]
fn a_spelling_must_give_the_same_step_again() {
    let listing = Listing { name: "sum", logic: "sum", plain: "sum", about: "", example: "" };
    let mut catalogue = Catalogue::default();
    catalogue.add(listing, |_| Ok(Careless(Algebra::boolean())));
    let mut session = Session::new(catalogue, Setup::new("sum", "")).unwrap();
    for (rule, reason) in [
        ("1 as 2", "does not read back"),
        ("1 as one", "does not read back"),
        ("1 as note", "is an edit"),
    ] {
        let refusal = session.run_all([rule]).unwrap_err();
        assert!(refusal.message().contains(reason), "{refusal}");
    }
    session.run_all(["01 as 1"]).unwrap();
    assert_eq!(session.proof().root().edits()[0].to_string(), "0: 1");
}
