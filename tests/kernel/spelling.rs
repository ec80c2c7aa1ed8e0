//! The kernel takes no step that a file could not hold, whatever a calculus says.

use safra::base::{Refusal, text};
use safra::proof::{Calculus, Inference, Offer, Shown, Usage, Value};
use safra::session::Session;
use safra::systems::{Catalogue, Listing, Setup};
use safra::trace::{Algebra, TraceMap};

/// `N as TEXT` adds N to the sequent, and claims to be spelt TEXT; `note` is 1. Its manual has the given line.
struct Careless(Algebra, Usage);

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
        let number = if number == "note" { "1" } else { number };
        let number: u32 = number.parse().map_err(|_| Refusal::new("no number"))?;
        let premises = vec![(sequent + number, TraceMap::default())];
        Ok(Inference { rule: spelling.into(), name: "+", principal: Vec::new(), premises })
    }

    fn offers(&self, _: &u32) -> Vec<Offer> {
        Vec::new()
    }

    fn manual(&self) -> Vec<Usage> {
        vec![self.1]
    }

    fn show(&self, sequent: &u32) -> Shown {
        Shown::single(sequent.to_string())
    }
}

/// A session in a calculus whose manual is made at run time.
fn open(syntax: &str) -> Result<Session, Refusal> {
    let listing = Listing { name: "sum", logic: "sum", plain: "sum", about: "", example: "" };
    let mut catalogue = Catalogue::default();
    catalogue.add(listing, |syntax| {
        Ok(Careless(Algebra::boolean(), Usage { syntax: text::intern(syntax)?, about: "" }))
    });
    Session::new(catalogue, Setup::new("sum", syntax))
}

/// The words that the second release kept from rules. More would lock out stored calculi.
const RESERVED: &str = "pop reset thin weak define undefine extract forget import inline lemma \
    lemmas theorem annotate compare decide embed goal hint insert let link note prove prune remove \
    rename repeat replace strip use variant animation ascii check compact drill e eval example \
    export find go graph greedy help lesson mouse new open q qa quit recover redo replay sandbox \
    save theme tutorial undo w wq write x";

#[test]
fn a_rule_cannot_have_the_name_of_a_command() {
    let own = open("add N").unwrap().manual();
    assert_eq!(own[0].syntax, "add N");
    let page = include_str!("../../docs/editor.md");
    let documented = page.split("\n| `:").skip(1).map(|row| row.split('`').next().unwrap());
    let commands = own[1..].iter().map(|usage| usage.syntax).chain(documented);
    let words = commands.map(|syntax| text::first_word(syntax).0).chain(["X", "Weak", "quit"]);
    for word in words.filter(|word| !word.is_empty()) {
        let is_reserved = RESERVED.split(' ').any(|reserved| reserved.eq_ignore_ascii_case(word));
        match open(&format!("{word} N")) {
            Err(refusal) => {
                assert!(is_reserved, "a released calculus may have a rule `{word}`");
                assert!(refusal.message().contains(&format!("the rule `{word}`")), "{refusal}");
            }
            // A later command gives way to the rule, which is what refuses this argument.
            Ok(mut session) => {
                assert!(!is_reserved, "{word}");
                let refusal = session.run_all([&*format!("{word} 1")]).unwrap_err();
                assert!(refusal.message().contains("no number"), "{word}: {refusal}");
            }
        }
    }
}

#[test]
fn a_spelling_must_give_the_same_step_again() {
    let mut session = open("add N").unwrap();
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
