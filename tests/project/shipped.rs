//! Every shipped session replays to its verdict, and each sound one annotates in every system.

use safra::base::Budget;
use safra::proof::Verdict;
use safra::session::files;
use safra::systems::Catalogue;
use safra::tactics::{Options, Unannotated};

use crate::{files_under, root};

/// The sessions that show a wrong proof. All others must be proofs.
const REFUTED: &[&str] = &[
    "mu/refuted-least.ron",
    "mu/refuted-alternation.ron",
    "arithmetic/two-descents.ron",
    "goedel/loop.ron",
    "graph/refuted-mix.ron",
    "gl/refuted-reflection.ron",
    "ltl/refuted-eventually.ron",
    "pdl/refuted-test.ron",
    "kleene/refuted-right-star.ron",
    "clkid/refuted-growing.ron",
    "mumall/refuted-stream.ron",
    "lambek/refuted-right-star.ron",
];

#[test]
fn shipped_sessions_replay_check_and_annotate() {
    let (folder, catalogue) = (root().join("sessions"), Catalogue::standard());
    let mut unseen: Vec<&str> =
        catalogue.listings().map(|listing| listing.name).chain(REFUTED.iter().copied()).collect();
    for path in files_under(&folder, "ron") {
        let name = path.strip_prefix(&folder).unwrap().to_str().unwrap().replace('\\', "/");
        let mut session =
            files::load(catalogue.clone(), &path).unwrap_or_else(|error| panic!("{error}"));
        unseen.retain(|&other| other != name && other != session.setup().system);
        let (edits, steps) = (session.proof().root().edits(), session.steps().len());
        session.seek(0).and_then(|()| session.seek(steps)).unwrap();
        assert_eq!(session.proof().root().edits(), edits, "{name}");
        assert!(session.proof().nodes().any(|node| node.note().is_some()), "{name} has no notes");

        let verdict = session.proof().verdict(&Budget::default()).unwrap();
        if REFUTED.contains(&name.as_str()) {
            assert!(matches!(verdict, Verdict::NotAProof(_)), "{name}");
            assert!(
                matches!(
                    session.annotate(None, &Options::default()),
                    Err(Unannotated::NotAProof(_))
                ),
                "{name}"
            );
            continue;
        }
        assert!(verdict.is_proof(), "{name} is {}", verdict.name());
        let logic = catalogue.listing(&session.setup().system).unwrap().logic;
        for system in catalogue
            .listings()
            .filter(|listing| listing.logic == logic)
            .map(|listing| listing.name)
        {
            let mut annotated = session.clone();
            annotated
                .annotate(Some(system), &Options::default())
                .unwrap_or_else(|why| panic!("{name} in {system}: {why}"));
            assert_eq!(
                annotated.proof().verdict(&Budget::default()),
                Ok(Verdict::ResetProof),
                "{name} in {system}"
            );
            annotated.strip().unwrap();
            assert!(
                annotated.proof().verdict(&Budget::default()).unwrap().is_proof(),
                "{name} from {system}"
            );
        }
    }
    assert_eq!(unseen, [""; 0], "systems without a session, or listed sessions that do not exist");
}
