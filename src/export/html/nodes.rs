//! All that a page says about one node, in the editor's words.

use serde_json::{Value, json};

use super::pool::{Index, Pool, safe, trimmed};
use crate::base::Refusal;
use crate::calculus::{Piece, Usage};
use crate::explain::{self, Culprit, CycleState, Diagram, Judgement};
use crate::export::notation::{self, words};
use crate::proof::{Fold, Node};
use crate::session::Names;
use crate::tactics::fault::Fault;

/// What the nodes of one state of a proof are described with.
pub(super) struct Describer<'a> {
    /// The lowest node on the page.
    pub(super) root: Node<'a>,
    pub(super) names: &'a Names,
    pub(super) manual: &'a [Usage],
    pub(super) judgement: &'a Judgement,
}

/// The name of a state in the page's style.
pub(super) fn class(state: CycleState) -> &'static str {
    match state {
        CycleState::Invariant => "invariant",
        CycleState::Pending => "pending",
        CycleState::Undecided => "undecided",
        CycleState::Bad => "bad",
    }
}

impl Describer<'_> {
    pub(super) fn node(&self, node: Node<'_>, pool: &mut Pool) -> Result<Index, Refusal> {
        let axes = [node.parent().unwrap_or(node), node].map(|at| self.axes(at, pool));
        let arrival = explain::arrival(node)?.into_iter().map(|stage| {
            let sentence =
                pool.text(&[vec![stage.sentence.clone()], stage.consequences()].concat().join(" "));
            pool.stage(&stage, sentence, axes)
        });
        let arrival: Value = arrival.collect();
        let (derivation, fold) = (node.derivation(), node.rule().map(|rule| &rule.fold));
        let tactic = if let Some(Fold::Opens(title)) = fold { Some(&**title) } else { None };
        let value = json!({
            "sequent": self.sequent(node, pool),
            "board": pool.board(&Diagram::of(node), axes[1]),
            "arrival": arrival,
            "note": node.note().map(safe),
            "premises": node.children().len(),
            "rule": notation::rule(node).map(|rule| pool.pieces(&rule)),
            "help": derivation.map(|rule| self.help(&rule.rule, rule.principal.first().copied(), pool)),
            "lemma": node.lemma().map(|lemma| safe(lemma.name())),
            "isBookkeeping": node.is_structural(),
            "tactic": tactic.map(safe),
            "continues": fold == Some(&Fold::Continues),
            "leaf": derivation.is_none().then(|| pool.pieces(&self.leaf(node))),
            "cycle": node.companion().map(|companion| self.cycle(node, companion, pool)).transpose()?,
        });
        Ok(pool.add(value))
    }

    fn axes(&self, node: Node<'_>, pool: &mut Pool) -> Index {
        pool.axes(node, &self.names.abbreviate(node.show()))
    }

    /// Its formulas and what stands between them, each with its kind.
    fn sequent(&self, node: Node<'_>, pool: &mut Pool) -> Value {
        let principal = node.derivation().map_or(&[][..], |rule| &rule.principal);
        let shown = self.names.abbreviate(node.show());
        let runs = shown.spans.chunk_by(|a, b| a.item == b.item).map(|run| {
            let text = pool.pieces(run.iter().map(|span| &span.piece));
            match run[0].item {
                Some(item) if principal.contains(&item) => json!([text, "principal"]),
                Some(_) => json!([text, "side"]),
                None => json!([text]),
            }
        });
        runs.collect()
    }

    fn help(&self, command: &str, principal: Option<usize>, pool: &mut Pool) -> Value {
        let help = explain::help_on(self.manual, command, principal).unwrap_or_default();
        json!([safe(command), pool.text(&help.replace('`', ""))])
    }

    fn leaf(&self, node: Node<'_>) -> Vec<Piece> {
        if node.is_open() {
            return vec![words("? open")];
        }
        let state = self.judgement.of_bud(node);
        let chips = node.invariant().map(|chips| Piece::Chips(chips.to_vec()));
        [words(format!("{} {} ", state.mark(), state.words()))].into_iter().chain(chips).collect()
    }

    fn cycle(&self, bud: Node<'_>, companion: Node<'_>, pool: &mut Pool) -> Result<Value, Refusal> {
        let (state, faults) = (self.judgement.of_bud(bud), bud.faults());
        let mut about =
            |text: &str, named: &[Node<'_>]| pool.text_about(bud, text, named, self.root);
        let named = match faults.first() {
            Some(Fault::Leaves { node, .. } | Fault::NotReset { node, .. }) => {
                vec![bud.proof().node(*node)?]
            }
            _ => Vec::new(),
        };
        // A bad path belongs to the step, since it goes beyond this branch.
        let reasons =
            &self.judgement.reasons(bud, &faults)[usize::from(state == CycleState::Bad)..];
        let (title, reasons) =
            (about(&state.title(bud), &[companion, bud]), about(&reasons.join(" "), &named));
        let jump = explain::take_apart(bud, 0)?
            .pop()
            .map(|(_, jump)| (about(&jump.sentence, &[bud, companion]), jump));
        let axes = [bud, companion].map(|at| self.axes(at, pool));
        let culprit = faults
            .first()
            .filter(|fault| state.minds(fault))
            .map(|fault| culprit(bud, &Culprit::of(bud, fault), pool))
            .transpose()?;
        Ok(trimmed(json!({
            "below": bud.depth() - companion.depth(),
            "state": class(state),
            "title": title,
            "reasons": reasons,
            "invariant": bud.invariant().map(|chips| pool.chips(chips)),
            "culprit": culprit,
            "path": self.judgement.bad_path_number(bud),
            "jump": jump.map(|(sentence, jump)| pool.stage(&jump, sentence, axes)),
        })))
    }
}

fn culprit(bud: Node<'_>, culprit: &Culprit, pool: &mut Pool) -> Result<Value, Refusal> {
    let pieces = super::lettering::blame(culprit);
    let below = bud.depth() - bud.proof().node(culprit.node)?.depth();
    Ok(
        json!({"below": below, "chip": culprit.chip.map(|chip| chip.to_string()), "words": pool.pieces(&pieces)}),
    )
}
