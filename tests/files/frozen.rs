//! The files in tests/frozen were saved by a release, so every later one must open them. Never
//! change one; when the format grows, add a folder.

use std::fs;
use std::path::PathBuf;

use safra::base::Budget;
use safra::proof::Verdict;
use safra::systems::Catalogue;

use crate::load;

/// The folder of each version of the format.
fn folders() -> [PathBuf; 4] {
    let first = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("tests/frozen");
    ["", "version-2", "version-3/calculi", "version-3/history"].map(|folder| first.join(folder))
}

/// Each file's name and text, and what its proof must be.
fn listed() -> Vec<(String, String, String)> {
    let in_folder = |folder: PathBuf| {
        let read = |name: &str| fs::read_to_string(folder.join(name)).unwrap();
        let table = read("proofs.tsv");
        let rows = table.lines().skip(1).map(|row| row.split_once('\t').unwrap());
        Vec::from_iter(rows.map(|(name, facts)| (name.to_owned(), read(name), facts.to_owned())))
    };
    folders().into_iter().flat_map(in_folder).collect()
}

pub fn files() -> impl Iterator<Item = String> {
    listed().into_iter().map(|(_, text, _)| text)
}

#[test]
fn each_is_still_the_same_reset_proof() {
    let (mut found, mut expected) = (Vec::new(), Vec::new());
    for (name, text, row) in listed() {
        let session = load(text);
        let (proof, tally) = (session.proof(), session.proof().tally());
        assert_eq!(proof.verdict(&Budget::default()), Ok(Verdict::ResetProof), "{name}");
        let facts = [session.steps().len() as u32, tally.nodes, tally.buds, tally.resets];
        let facts = facts.map(|fact| fact.to_string()).join("\t");
        found.push(format!("{name}\t{}\t{facts}", session.setup().system));
        expected.push(format!("{name}\t{row}"));
    }
    assert_eq!(found, expected);
}

#[test]
fn every_system_has_one_and_every_file_is_listed() {
    let systems = Vec::from_iter(files().map(|text| load(text).setup().system.clone()));
    for listing in Catalogue::standard().listings() {
        assert!(systems.iter().any(|system| system == listing.name), "{}", listing.name);
    }
    let entries = folders().into_iter().flat_map(|folder| fs::read_dir(folder).unwrap());
    let is_session = |path: &PathBuf| path.extension().is_some_and(|it| it == "ron");
    assert_eq!(entries.map(|it| it.unwrap().path()).filter(is_session).count(), systems.len());
}
