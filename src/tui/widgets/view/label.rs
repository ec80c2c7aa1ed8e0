//! What both views write beside a sequent: its rule or its state, and what is folded into its line.

use std::ops::Range;

use ratatui::text::{Line, Span};

use super::proof_view::ProofView;
use super::sequent::cut;
use super::strokes::role_of;
use crate::base::text;
use crate::explain::CycleState;
use crate::layout::buds::{NEARBY_BUDS, buds_from};
use crate::proof::{Derivation, Kind, Lemma, Node};
use crate::tui::widgets::theme::{Role, Theme};

/// How many of the Resets, and of the companions, in a folded line are named.
const NAMED: usize = 3;
/// The steps in a line with more premises than this are not looked into.
const PREMISES: usize = 64;

/// A rule's name in print.
pub(crate) fn rule_name(theme: &Theme, derivation: &Derivation) -> Vec<Span<'static>> {
    match derivation.kind {
        Kind::Logical => {
            let lemma =
                Lemma::name_in(&derivation.rule).map(|name| format!(" {}", text::cut(name, 30)));
            vec![
                theme.span(format!("{}{}", derivation.name, lemma.unwrap_or_default()), Role::Rule),
            ]
        }
        Kind::Reset(chip) => vec![theme.span("Reset ", Role::Structural), theme.chip(chip)],
        Kind::Structural if text::first_word(&derivation.rule).0 == "thin" => {
            vec![theme.span("Thin", Role::Structural)]
        }
        Kind::Structural => vec![theme.span(derivation.name, Role::Structural)],
    }
}

/// What was done at a node, or what is missing there.
pub(super) struct Label {
    name: Line<'static>,
    /// What is folded into the line, and the sign of a note. It outlasts the name.
    extra: Line<'static>,
}

impl Label {
    pub(super) fn width(&self) -> usize {
        self.name.width() + self.extra.width()
    }

    /// With its name cut short if it would be wider than `width`.
    pub(super) fn within(&self, theme: &Theme, width: usize) -> Line<'static> {
        let room = width.saturating_sub(self.extra.width()).max(10);
        let name = match self.name.width() > room {
            true => cut(&self.name.spans, room, &theme.span("…", Role::Dim)),
            false => self.name.spans.clone(),
        };
        name.into_iter().chain(self.extra.spans.clone()).collect()
    }
}

impl ProofView {
    pub(super) fn label(&self, theme: &Theme, node: Node<'_>) -> Label {
        let hidden = self.hidden_in(node);
        let mut name: Line<'static> =
            self.changes.sign(theme, node.number(), &hidden).into_iter().collect();
        let mut extra = Line::default();
        match (node.derivation(), self.folding.tactic(node)) {
            _ if self.folding.is_folded(node) => {
                name.push_span(theme.span("▸ ", Role::Dim));
                name.extend(self.subtree(theme, node).spans);
            }
            (Some(_), Some(title)) => {
                name.push_span(theme.span(format!("▸ {title}"), Role::Rule));
                extra.extend(self.companions_in(theme, node, &hidden));
            }
            (Some(derivation), None) => {
                name.extend(rule_name(theme, derivation));
                name.extend(derivation.premises.is_empty().then(|| theme.span(" ✓", Role::Good)));
            }
            (None, _) => name.extend(self.leaf(theme, node)),
        }
        extra.extend(resets_in(theme, node, &hidden));
        extra.extend(node.note().map(|_| theme.span(" ¶", Role::Note)));
        Label { name, extra }
    }

    fn leaf(&self, theme: &Theme, node: Node<'_>) -> Vec<Span<'static>> {
        if node.is_open() {
            let is_false = self.refuted.contains_key(node.sequent());
            return vec![if is_false {
                theme.span(format!("✗ {}", self.refuted[node.sequent()]), Role::Bad)
            } else {
                theme.span("? open", Role::Open)
            }];
        }
        if let Some(companion) =
            node.companion().filter(|_| self.hides_verdicts || self.hides_chips)
        {
            return vec![theme.span(format!("bud of {}", companion.number()), Role::Text)];
        }
        let state = self.judgement().of_bud(node);
        let mut spans =
            vec![theme.span(format!("{} {}", state.mark(), state.words()), role_of(state))];
        spans.extend(
            node.invariant()
                .into_iter()
                .flat_map(|chips| [vec![Span::raw(" ")], theme.run(chips)].concat()),
        );
        spans
    }

    /// The size of the subtree of `node`, and its sign.
    pub(super) fn subtree(&self, theme: &Theme, node: Node<'_>) -> Line<'static> {
        let size = text::count(node.numbers().len(), "node");
        vec![theme.span(size + " ", Role::Dim), self.sign(theme, node)].into()
    }

    /// The worst of the cycles and open goals above `node`, in one character.
    pub(super) fn sign(&self, theme: &Theme, node: Node<'_>) -> Span<'static> {
        match self.judgement().above(node).unwrap_or(CycleState::Invariant) {
            CycleState::Invariant if node.proof().tally_of(node.numbers()).open > 0 => {
                theme.span("?", Role::Open)
            }
            state => theme.span(state.mark(), role_of(state)),
        }
    }

    /// An arrow at the node where the selected cycle goes wrong, with the chip and what is wrong.
    pub(super) fn blame(&self, theme: &Theme, node: Node<'_>) -> Option<Line<'static>> {
        let (culprit, role) = self.culprit(node.proof())?;
        let at = node.proof().node(culprit.node).ok()?;
        let is_here =
            at == node || self.hidden_in(node).iter().any(|range| range.contains(&culprit.node));
        is_here.then(|| {
            let mut line = theme.line(" ◀", role);
            line.push_span(" ");
            line.extend(
                culprit.chip.into_iter().flat_map(|chip| [theme.chip(chip), Span::raw(" ")]),
            );
            line.push_span(theme.span(&culprit.words, role));
            line.extend((at != node).then(|| theme.span(format!(" at {}", culprit.node), role)));
            line
        })
    }

    /// The numbers of the other nodes that the line of `node` stands for.
    fn hidden_in(&self, node: Node<'_>) -> Vec<Range<usize>> {
        let folding = &self.folding;
        if !(folding.is_folded(node) || folding.hides_bookkeeping || folding.tactic(node).is_some())
        {
            return Vec::new();
        }
        let (Range { start, end }, mut ranges) = (node.numbers(), Vec::new());
        let mut from = start + 1;
        for (count, premise) in folding.premises(node).map(Node::numbers).enumerate() {
            if count == PREMISES {
                return ranges;
            }
            ranges.extend((from < premise.start).then_some(from..premise.start));
            from = premise.end;
        }
        ranges.extend((from < end).then_some(from..end));
        ranges
    }

    /// `↺ 14` for each companion inside a tactic at which an arc from outside ends.
    fn companions_in(
        &self,
        theme: &Theme,
        node: Node<'_>,
        hidden: &[Range<usize>],
    ) -> Vec<Span<'static>> {
        let is_hidden = |number: usize| hidden.iter().any(|range| range.contains(&number));
        let on_cycles =
            self.folding.premises(node).take(PREMISES).filter(|premise| premise.is_on_cycle());
        let buds =
            on_cycles.flat_map(|premise| buds_from(premise.proof(), premise.numbers(), false));
        let ends = buds
            .take(NEARBY_BUDS)
            .filter_map(|bud| Some((bud.companion()?.number(), self.judgement().of_bud(bud))));
        let mut ends: Vec<_> = ends.filter(|&(companion, _)| is_hidden(companion)).collect();
        ends.sort_unstable_by_key(|&(companion, state)| (companion, std::cmp::Reverse(state)));
        ends.dedup_by_key(|(companion, _)| *companion);
        ends.iter()
            .take(NAMED)
            .map(|&(companion, state)| theme.span(format!(" ↺ {companion}"), role_of(state)))
            .collect()
    }
}

/// `Reset a b` for the Resets among these nodes, or their number if there are many.
fn resets_in(theme: &Theme, node: Node<'_>, hidden: &[Range<usize>]) -> Vec<Span<'static>> {
    let proof = node.proof();
    let next = |number: usize| proof.first_from(number, |tally| tally.resets);
    let resets = hidden.iter().flat_map(|range| {
        std::iter::successors(next(range.start), |reset| next(reset.number() + 1))
            .take_while(|reset| reset.number() < range.end)
    });
    let chip = |reset: Node<'_>| match reset.derivation()?.kind {
        Kind::Reset(chip) => Some([Span::raw(" "), theme.chip(chip)]),
        _ => None,
    };
    match hidden.iter().map(|range| proof.tally_of(range.clone()).resets as usize).sum() {
        0 => Vec::new(),
        1..=NAMED => [theme.span(" Reset", Role::Structural)]
            .into_iter()
            .chain(resets.filter_map(chip).flatten())
            .collect(),
        many => vec![theme.span(format!(" {many} Resets"), Role::Structural)],
    }
}
