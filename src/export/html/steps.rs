//! The steps of a page: each as the run of nodes that it replaces, with the verdict after it.

use std::time::Duration;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::nodes::{Describer, class};
use super::pool::{Index, Pool, safe, trimmed};
use crate::base::host::Instant;
use crate::base::{Budget, Refusal, text};
use crate::explain::{self, CycleState, Judgement};
use crate::export::notation;
use crate::proof::{Node, NodeKey, Rule};
use crate::session::{Action, Names, Scenes, Session};

/// The most nodes that a page shows at once, the most steps, and the most data.
const NODES: usize = 5_000;
const STEPS: usize = 10_000;
const MEGABYTES: usize = 20;
/// For deciding the trace condition after all steps together. Later cycles are undecided.
const DECIDING: Duration = Duration::from_secs(30);

/// All that the description of a node depends on and that can change while the node lives.
#[derive(PartialEq)]
struct Version {
    rule: Option<Rule>,
    note: Option<String>,
    /// The companion, the state, the bad path, and whether there is one anywhere.
    cycle: Option<(NodeKey, CycleState, Option<usize>, bool)>,
}

/// The steps of one proof of the page: the theorem's, or a lemma's.
#[derive(Default)]
struct Recording {
    steps: Vec<Value>,
    /// The nodes after the last step, in pre-order.
    nodes: Vec<Index>,
    known: FxHashMap<NodeKey, (Version, Index)>,
    /// The system and the legend, once they are in the pool.
    about: Option<Index>,
}

/// What the proofs of a page share.
struct Page<'a> {
    pool: &'a mut Pool,
    /// How many indices the steps hold.
    written: usize,
    deadline: Instant,
    /// Whether it has a session's steps, and so could be made smaller by leaving them out.
    has_history: bool,
}

impl<'a> Page<'a> {
    fn new(pool: &'a mut Pool, has_history: bool) -> Self {
        Self { pool, written: 0, deadline: Instant::now() + DECIDING, has_history }
    }

    fn require(&self, count: usize, most: usize, noun: &str) -> Result<(), Refusal> {
        if count <= most {
            return Ok(());
        }
        let or = if self.has_history {
            " (`--node 0` is the finished proof, without its steps)"
        } else {
            ""
        };
        Err(Refusal::limit(format!(
            "a page may have {most} {noun} at most; export a subtree with `--node N`{or}"
        )))
    }
}

/// The theorem and its lemmas, each with a step for every scene of the replay that takes place in it.
pub(super) fn of_session(whole: &Session, pool: &mut Pool) -> Result<Vec<Value>, Refusal> {
    let (scenes, page) =
        (Scenes::new(whole.steps().cloned().collect()), &mut Page::new(pool, false));
    page.require(whole.proof().len(), NODES, "nodes")?;
    page.has_history = true;
    page.require(scenes.last(), STEPS, "steps")?;
    let mut session = Session::new(whole.first_catalogue().clone(), whole.origin().clone())?;
    let mut proofs: IndexMap<Option<String>, Recording> = IndexMap::new();
    for scene in 0..=scenes.last() {
        scenes.seek(&mut session, scene, &Budget::default())?;
        let mut actions = scenes.of(scene).iter().flat_map(|step| &step.actions);
        // A new name or goal changes how every node is written.
        if actions.any(|action| !matches!(action, Action::Edit(_) | Action::Select(_))) {
            proofs.values_mut().for_each(|proof| (proof.known, proof.about) = Default::default());
        }
        let proof = proofs.entry(session.selected().map(str::to_owned)).or_default();
        let mut step = proof.step(session.proof().root(), session.names(), page)?;
        step["label"] = safe(&text::cut(&scenes.label(scene), 200)).into();
        step["note"] = scenes
            .note(scene)
            .filter(|note| !note.is_empty())
            .map(|note| page.pool.text(note))
            .into();
        step["focus"] = scenes.focus(session.proof(), scene).number().into();
        proof.steps.push(trimmed(step));
    }
    // A step may change proofs besides the one in which it ends. The last verdicts also deserve
    // time of their own.
    page.deadline = Instant::now() + DECIDING;
    for name in whole.lemma_names().map(Some).chain([None]) {
        session.select(name)?;
        let proof = proofs.entry(name.map(str::to_owned)).or_default();
        let mut step = proof.step(session.proof().root(), session.names(), page)?;
        let is_same = |last: &Value| {
            last["verdict"] == step["verdict"] && step["removed"] == 0 && step["added"] == json!([])
        };
        if !proof.steps.last().is_some_and(is_same) {
            (step["label"], step["focus"]) = ("at the end of the session".into(), 0.into());
            proof.steps.push(trimmed(step));
        }
    }
    let proof = |(name, proof): (Option<String>, Recording)| {
        let name = name.as_deref().map(safe);
        json!({"name": name, "first": 0, "steps": proof.steps})
    };
    Ok(proofs.into_iter().map(proof).collect())
}

/// The subtree of `root` with the node `focus` selected, and the lemmas that it rests on: each as one step.
pub(super) fn of_tree(
    root: Node<'_>,
    focus: usize,
    names: &Names,
    pool: &mut Pool,
) -> Result<Vec<Value>, Refusal> {
    let cited = root
        .subtree()
        .filter_map(Node::lemma)
        .flat_map(|lemma| lemma.proof().rests_on().into_iter().chain([lemma]));
    let lemmas: IndexMap<_, _> = cited.map(|lemma| (lemma.name(), lemma.proof().root())).collect();
    let page = &mut Page::new(pool, false);
    let proof = |(name, root, focus): (Option<&str>, Node<'_>, usize)| {
        let mut step = Recording::default().step(root, names, page)?;
        let label = if root.parent().is_some() {
            format!("The subtree of node {}", root.number())
        } else {
            String::new()
        };
        (step["label"], step["focus"]) = (label.into(), focus.into());
        Ok(json!({"name": name.map(safe), "first": root.number(), "steps": [trimmed(step)]}))
    };
    [(None, root, focus)]
        .into_iter()
        .chain(lemmas.into_iter().map(|(name, root)| (Some(name), root, 0)))
        .map(proof)
        .collect()
}

impl Recording {
    /// The step that leads from the tree before to that of `root`.
    fn step(
        &mut self,
        root: Node<'_>,
        names: &Names,
        page: &mut Page<'_>,
    ) -> Result<Value, Refusal> {
        page.require(root.numbers().len(), NODES, "nodes")?;
        let system = root.proof().system();
        let manual = &[system.manual(), system.logic().manual()].concat();
        let judgement = &Judgement::within(
            root.proof(),
            page.deadline.saturating_duration_since(Instant::now()),
        );
        let describer = Describer { root, names, manual, judgement };
        let mut nodes = Vec::with_capacity(self.nodes.len() + 1);
        for node in root.subtree() {
            nodes.push(self.node(node, &describer, page.pool)?);
            page.require(
                (page.pool.bytes() + 5 * page.written).div_ceil(1 << 20),
                MEGABYTES,
                "MB of data",
            )?;
        }
        let old = std::mem::replace(&mut self.nodes, nodes);
        let at = old.iter().zip(&self.nodes).take_while(|(a, b)| a == b).count();
        let kept = old[at..]
            .iter()
            .rev()
            .zip(self.nodes[at..].iter().rev())
            .take_while(|(a, b)| a == b)
            .count();
        let added = self.nodes[at..self.nodes.len() - kept].to_vec();
        page.written += added.len();
        let (summary, open) = (judgement.summary(root.proof()), root.proof().tally().open as usize);
        let open = (open > 0).then(|| text::count(open, "open goal"));
        let verdict: Vec<String> =
            open.into_iter().chain(summary.iter().map(|(_, words)| words.clone())).collect();
        let paths: Vec<Index> = judgement
            .bad_paths()
            .map(|lasso| page.pool.text(&explain::no_reset_helps(lasso)))
            .collect();
        Ok(json!({
            "at": at, "removed": old.len() - at - kept, "added": added,
            "verdict": page.pool.text(&verdict.join(" · ")), "state": summary.map(|(state, _)| class(state)),
            "paths": paths, "about": self.about(root, names, page.pool),
        }))
    }

    fn node(
        &mut self,
        node: Node<'_>,
        describer: &Describer<'_>,
        pool: &mut Pool,
    ) -> Result<Index, Refusal> {
        let judgement = describer.judgement;
        let cycle = node.companion().map(|companion| {
            (
                companion.key(),
                judgement.of_bud(node),
                judgement.bad_path_number(node),
                judgement.bad_paths().next().is_some(),
            )
        });
        let is_current = |(version, _): &&(Version, Index)| {
            (version.rule.as_ref(), version.note.as_deref(), version.cycle)
                == (node.rule(), node.note(), cycle)
        };
        if let Some(&(_, index)) = self.known.get(&node.key()).filter(is_current) {
            return Ok(index);
        }
        let index = describer.node(node, pool)?;
        let version =
            Version { rule: node.rule().cloned(), note: node.note().map(str::to_owned), cycle };
        self.known.insert(node.key(), (version, index));
        Ok(index)
    }

    /// What holds for every node: the system, the legend and the warnings.
    fn about(&mut self, root: Node<'_>, names: &Names, pool: &mut Pool) -> Index {
        *self.about.get_or_insert_with(|| {
            let system = root.proof().system();
            let names = names.iter().map(|(name, text)| (format!("${name}"), text.to_owned()));
            let legend = names
                .chain(system.logic().legend())
                .map(|(name, meaning)| [safe(&name), safe(&meaning)]);
            let warnings: Vec<String> =
                notation::warnings(root).iter().map(|warning| safe(warning)).collect();
            let (system, legend) = (safe(&notation::system(root)), legend.collect::<Vec<_>>());
            pool.add(json!({"system": system, "legend": legend, "warnings": warnings}))
        })
    }
}
