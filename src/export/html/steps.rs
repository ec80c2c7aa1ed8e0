//! The moments of a page: each with its words, the run of nodes that it replaces, and the verdict.
//!
//! While a tree only grows, its moments share the sheets of the last of them. So nodes keep their
//! places, and the page grows with the moments plus the nodes.

use std::time::Duration;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::nodes::{Describer, class};
use super::pool::{Index, Pool, safe, trimmed};
use super::sheets;
use crate::base::host::Instant;
use crate::base::{Refusal, text};
use crate::explain::{self, CycleState, Judgement};
use crate::export::{Look, notation};
use crate::proof::{Node, NodeKey, Proof, Rule};
use crate::session::{Action, Moment, Names, Scenes, Session, heading};

/// The most nodes that a page shows at once, the most steps, and the most data.
const NODES: usize = 5_000;
const STEPS: usize = 10_000;
const MEGABYTES: usize = 20;
/// With more data than this, an unfinished tree is laid out only around the node of its moment.
const FRUGAL: usize = 8 << 20;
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

/// The tree of the last moment, which has not been laid out yet.
struct Latest {
    proof: Proof,
    root: usize,
    focus: usize,
    names: Names,
    judgement: Judgement,
}

/// One telling of one proof of the page.
#[derive(Default)]
struct Recording {
    moments: Vec<Value>,
    /// The nodes after the last moment, in pre-order, and how many of them are no open goals.
    nodes: Vec<Index>,
    closed: usize,
    known: FxHashMap<NodeKey, (Version, Index)>,
    /// The system and the legend, once they are in the pool.
    about: Option<Index>,
    latest: Option<Latest>,
}

/// What the proofs of a page share.
struct Page<'a> {
    pool: &'a mut Pool,
    look: Look,
    deadline: Instant,
    /// Whether it has a session's steps, and so could be made smaller by leaving them out.
    has_history: bool,
    /// The sheets of each tree that has been laid out in full.
    sheets: FxHashMap<Vec<Index>, Index>,
}

impl<'a> Page<'a> {
    fn new(pool: &'a mut Pool, look: Look) -> Self {
        let deadline = Instant::now() + DECIDING;
        Self { pool, look, deadline, has_history: false, sheets: FxHashMap::default() }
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

/// The selected proof and the lemmas, each with its history and told in order. The theorem has all
/// lemmas with it, and a lemma those that it rests on.
pub(super) fn of_session(
    whole: &Session,
    look: Look,
    pool: &mut Pool,
) -> Result<Vec<Value>, Refusal> {
    let ((scenes, mut session), page) = (Scenes::history(whole)?, &mut Page::new(pool, look));
    page.require(whole.proof().len(), NODES, "nodes")?;
    page.has_history = true;
    page.require(scenes.last(), STEPS, "steps")?;
    let lemmas: Vec<&str> = match whole.selected() {
        Some(_) => whole.proof().rests_on().iter().map(|lemma| lemma.name()).collect(),
        None => whole.lemma_names().collect(),
    };
    let names = [whole.selected()].into_iter().chain(lemmas.into_iter().map(Some));
    let mut proofs: IndexMap<_, _> = names.map(|name| (name, Recording::default())).collect();
    scenes.play(&mut session, &mut |moment| {
        let steps = scenes.of(moment.scene).iter().filter(|_| moment.beat == 0);
        for action in steps.flat_map(|step| &step.actions) {
            let changed = proofs.iter_mut().filter(|(name, _)| rewrites(action, **name));
            changed.for_each(|(_, proof)| (proof.known, proof.about) = Default::default());
        }
        let proof = proofs.iter_mut().find(|(name, _)| **name == moment.session.selected());
        proof.map_or(Ok(()), |(_, proof)| proof.tell(&scenes, &moment, page))
    })?;
    // The last verdicts deserve time of their own.
    page.deadline = Instant::now() + DECIDING;
    let finish = |(name, mut history): (Option<&str>, Recording)| {
        session.select(name)?;
        history.catch_up(&session, page)?;
        let (mut order, (scenes, mut start)) =
            (Recording::default(), Scenes::in_order(whole, name)?);
        scenes.play(&mut start, &mut |moment| order.tell(&scenes, &moment, page))?;
        let (steps, order) = (history.finish(page)?, order.finish(page)?);
        Ok(json!({"name": name.map(safe), "first": 0, "steps": steps, "order": order}))
    };
    proofs.into_iter().map(finish).collect()
}

/// Whether `action` changes how every node of the proof of this lemma is written, or begins it again.
fn rewrites(action: &Action, lemma: Option<&str>) -> bool {
    match action {
        Action::Edit(_) | Action::Select(_) | Action::Help(_) => false,
        Action::Lemma { name, .. } => lemma == Some(name),
        _ => true,
    }
}

/// The subtree of `root`, and the lemmas that it rests on: each as one moment.
pub(super) fn of_tree(
    root: Node<'_>,
    names: &Names,
    look: Look,
    pool: &mut Pool,
) -> Result<Vec<Value>, Refusal> {
    let cited = root
        .subtree()
        .filter_map(Node::lemma)
        .flat_map(|lemma| lemma.proof().rests_on().into_iter().chain([lemma]));
    let lemmas: IndexMap<_, _> = cited.map(|lemma| (lemma.name(), lemma.proof().root())).collect();
    let page = &mut Page::new(pool, look);
    let proof = |(name, root): (Option<&str>, Node<'_>)| {
        let mut recording = Recording::default();
        let words = root.parent().map(|_| format!("The subtree of node {}.", root.number()));
        recording.add(root, root.number(), names, json!({"words": words}), page)?;
        Ok(
            json!({"name": name.map(safe), "first": root.number(), "steps": recording.finish(page)?}),
        )
    };
    let lemmas = lemmas.into_iter().map(|(name, root)| (Some(name), root));
    [(None, root)].into_iter().chain(lemmas).map(proof).collect()
}

impl Recording {
    fn tell(
        &mut self,
        scenes: &Scenes,
        moment: &Moment<'_>,
        page: &mut Page<'_>,
    ) -> Result<(), Refusal> {
        let Moment { session, scene, story, beat } = *moment;
        let note = scenes.note(scene).filter(|note| !note.is_empty());
        let said = json!({
            "words": safe(&story.words(beat)), "note": note.map(safe), "goesOn": beat + 1 < story.beats.len(),
        });
        let focus = story.focus(beat, session.proof()).number();
        self.add(session.proof().root(), focus, session.names(), said, page)
    }

    /// Adds the finished proof, if steps that ended in other proofs have changed it.
    fn catch_up(&mut self, session: &Session, page: &mut Page<'_>) -> Result<(), Refusal> {
        let words = match session.selected().filter(|_| self.moments.is_empty()) {
            Some(name) => format!("The lemma {} came with its proof.", safe(name)),
            None => "This is the proof at the end of the session.".to_owned(),
        };
        let nodes = self.nodes.clone();
        self.add(session.proof().root(), 0, session.names(), json!({"words": words}), page)?;
        if let [.., before, last] = &self.moments[..]
            && before["verdict"] == last["verdict"]
            && nodes == self.nodes
        {
            self.moments.pop();
        }
        Ok(())
    }

    fn finish(mut self, page: &mut Page<'_>) -> Result<Vec<Value>, Refusal> {
        self.lay_out(true, page)?;
        Ok(self.moments)
    }

    /// Gives the last moment its sheets. They also serve those before it that have none.
    fn lay_out(&mut self, is_full: bool, page: &mut Page<'_>) -> Result<(), Refusal> {
        let (Some(latest), Some(moment)) = (self.latest.take(), self.moments.last_mut()) else {
            return Ok(());
        };
        let Latest { proof, root, focus, names, judgement } = &latest;
        let (root, look) = (proof.node(*root)?, &page.look.clone().naming(names, proof));
        let index = match page.sheets.get(&self.nodes) {
            Some(&index) => index,
            None if is_full => {
                let index = sheets::all(root, look, judgement, page.pool);
                *page.sheets.entry(self.nodes.clone()).or_insert(index)
            }
            None => sheets::few(root, proof.node(*focus)?, look, judgement, page.pool),
        };
        moment["sheets"] = index.into();
        Ok(())
    }

    /// Adds the moment at which the tree is that of `root`. `said` has its words.
    fn add(
        &mut self,
        root: Node<'_>,
        focus: usize,
        names: &Names,
        mut said: Value,
        page: &mut Page<'_>,
    ) -> Result<(), Refusal> {
        page.require(root.numbers().len(), NODES, "nodes")?;
        let is_frugal = page.pool.bytes() > FRUGAL;
        if is_frugal && !self.has(root) || !self.grows_into(root) {
            self.lay_out(!is_frugal, page)?;
        }
        let (proof, system) = (root.proof(), root.proof().system());
        let manual = &[system.manual(), system.logic().manual()].concat();
        let judgement =
            Judgement::within(proof, page.deadline.saturating_duration_since(Instant::now()));
        let describer = Describer { root, names, manual, judgement: &judgement };
        let mut nodes = Vec::with_capacity(self.nodes.len() + 1);
        for node in root.subtree() {
            nodes.push(self.node(node, &describer, page.pool)?);
            page.require(page.pool.bytes().div_ceil(1 << 20), MEGABYTES, "MB of data")?;
        }
        let old = std::mem::replace(&mut self.nodes, nodes);
        self.closed = self.nodes.len() - proof.tally_of(root.numbers()).open as usize;
        said["splice"] = page.pool.add(splice(&old, &self.nodes)).into();
        said["verdict"] = verdict(proof, &judgement, page.pool).into();
        said["about"] = self.about(root, names, page.pool).into();
        said["focus"] = focus.into();
        self.moments.push(trimmed(said));
        let (proof, root, names) = (proof.clone(), root.number(), names.clone());
        self.latest = Some(Latest { proof, root, focus, names, judgement });
        Ok(())
    }

    /// Whether the tree of `root` has every rule and link of the last moment's.
    fn grows_into(&self, root: Node<'_>) -> bool {
        let is_kept = |node: &Node<'_>| {
            self.known.get(&node.key()).filter(|_| !node.is_open()).is_some_and(|(version, _)| {
                let companion = version.cycle.map(|(companion, ..)| companion);
                version.rule.as_ref() == node.rule() && companion == node.companion().map(Node::key)
            })
        };
        self.about.is_some() && root.subtree().filter(is_kept).count() == self.closed
    }

    /// Whether a tree that the last moment's grows into is no larger.
    fn has(&self, root: Node<'_>) -> bool {
        let tally = root.proof().tally_of(root.numbers());
        (tally.nodes - tally.open) as usize == self.closed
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
            let named = names.iter().map(|(name, text)| (format!("${name}"), text.to_owned()));
            let legend = named
                .chain(system.logic().legend())
                .map(|(name, meaning)| [safe(&name), safe(&meaning)]);
            let warnings: Vec<String> =
                notation::warnings(root).iter().map(|warning| safe(warning)).collect();
            let (system, legend) = (safe(&notation::system(root)), legend.collect::<Vec<_>>());
            let heading = heading(root, names);
            pool.add(json!({"heading": heading.as_deref().map(safe), "system": system, "legend": legend, "warnings": warnings}))
        })
    }
}

/// Where `new` differs from `old`, how many entries it lacks there, and those that it has instead.
fn splice(old: &[Index], new: &[Index]) -> Value {
    let at = old.iter().zip(new).take_while(|(a, b)| a == b).count();
    let ends = old[at..].iter().rev().zip(new[at..].iter().rev());
    let kept = ends.take_while(|(a, b)| a == b).count();
    json!([at, old.len() - at - kept, new[at..new.len() - kept]])
}

fn verdict(proof: &Proof, judgement: &Judgement, pool: &mut Pool) -> Index {
    let (summary, open) = (judgement.summary(proof), proof.tally().open as usize);
    let open = (open > 0).then(|| text::count(open, "open goal"));
    let words: Vec<String> =
        open.into_iter().chain(summary.iter().map(|(_, words)| words.clone())).collect();
    let numbers = |steps: &[(usize, usize)]| Vec::from_iter(steps.iter().map(|&(node, _)| node));
    let paths = judgement.bad_paths().map(|lasso| {
        let words = explain::no_reset_helps(lasso);
        json!({"words": words, "stem": numbers(&lasso.stem), "loop": numbers(&lasso.cycle)})
    });
    let state = summary.map(|(state, _)| class(state));
    pool.add(json!({"words": safe(&words.join(" · ")), "state": state, "paths": paths.collect::<Value>()}))
}
