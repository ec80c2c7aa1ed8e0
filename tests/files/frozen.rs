//! The files in tests/frozen were saved by a release, so every later one must open them. Never
//! change one; when the format grows, add more.

use std::fs;
use std::path::PathBuf;

use safra::base::Budget;
use safra::proof::Verdict;
use safra::systems::Catalogue;

use crate::load;

fn folder() -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("tests/frozen")
}

/// Each file's name and text, and what its proof must be.
fn listed() -> Vec<(String, String, String)> {
    let read = |name: &str| fs::read_to_string(folder().join(name)).unwrap();
    let table = read("proofs.tsv");
    let rows = table.lines().skip(1).map(|row| row.split_once('\t').unwrap());
    rows.map(|(name, facts)| (name.to_owned(), read(name), facts.to_owned())).collect()
}

pub fn files() -> impl Iterator<Item = String> {
    listed().into_iter().map(|(_, text, _)| text)
}

#[test]
fn each_is_still_the_same_reset_proof() {
    for (name, text, expected) in listed() {
        let session = load(text);
        let (proof, tally) = (session.proof(), session.proof().tally());
        assert_eq!(proof.verdict(&Budget::default()), Ok(Verdict::ResetProof), "{name}");
        let facts = [session.steps().len() as u32, tally.nodes, tally.buds, tally.resets];
        let facts = facts.map(|fact| fact.to_string()).join("\t");
        assert_eq!(format!("{}\t{facts}", session.setup().system), expected, "{name}");
    }
}

#[test]
fn every_system_has_one() {
    let systems = Vec::from_iter(files().map(|text| load(text).setup().system.clone()));
    for listing in Catalogue::standard().listings() {
        assert!(systems.iter().any(|system| system == listing.name), "{}", listing.name);
    }
    assert_eq!(fs::read_dir(folder()).unwrap().count(), systems.len() + 1);
}
