//! Why a rule is the right one, in terms of the board at hand.

use fixedbitset::FixedBitSet;

use crate::base::text;
use crate::board::{Board, Chip, Stack};
use crate::explain::Diagram;
use crate::explain::words::{agree, few, run};
use crate::proof::{Derivation, Kind, Node, Premise};

/// How far down a branch an earlier lap is sought.
const LOOKED_BACK: usize = 2_000;

/// A rule, tried at a node.
#[derive(Clone, Copy)]
pub(super) struct Move<'a> {
    pub(super) at: Node<'a>,
    pub(super) derivation: &'a Derivation,
}

/// What a rule does to the board.
enum Effect {
    Logical,
    Reset(Chip),
    Pop,
    Weak,
    /// It makes two copies of a formula one.
    Merge,
    /// It is bookkeeping that makes a chip, as <L is.
    Progress,
}

impl Move<'_> {
    fn after(&self) -> &Board {
        self.derivation.premises.first().map_or(self.at.board(), |premise| &premise.annotated.board)
    }

    fn effect(&self) -> Effect {
        match self.derivation.kind {
            Kind::Logical => Effect::Logical,
            Kind::Reset(chip) => Effect::Reset(chip),
            _ if self.at.annotated().copies.is_some() => Effect::Merge,
            _ if !self.after().born_since(self.at.board()).is_empty() => Effect::Progress,
            _ if self.after().stacks().len() > self.at.board().stacks().len() => Effect::Pop,
            _ => Effect::Weak,
        }
    }

    /// The labels of the rows that gain a stack.
    fn gaining(&self) -> Vec<String> {
        let before = Diagram::of(self.at);
        let after = before.with(self.after().clone());
        after
            .stacks_not_in(&before)
            .map(|stack| before.row(stack.square.value).to_owned())
            .collect()
    }

    fn dropped(&self) -> Vec<Stack> {
        let before = Diagram::of(self.at);
        before.stacks_not_in(&before.with(self.after().clone())).cloned().collect()
    }

    /// "the stack a on (x, 0)", for each of these.
    fn name(&self, stacks: &[Stack]) -> String {
        let diagram = Diagram::of(self.at);
        let named = |stack: &Stack| {
            format!("{} on {}", run(&diagram.chips(stack)), diagram.place(stack.square))
        };
        format!("the {} {}", agree(stacks.len(), "stack", "stacks"), few(stacks.iter().map(named)))
    }

    /// ", and it keeps a from being covered", if this Weak leaves a chip covered.
    fn uncovering(&self, stacks: usize) -> String {
        let (before, after) = (self.at.board().covered(), self.after().covered());
        let chip = after.into_iter().find(|chip| !before.contains(chip));
        chip.map_or_else(String::new, |chip| {
            format!(", and {} {chip} from being covered", agree(stacks, "it keeps", "they keep"))
        })
    }

    /// The chips that this Reset takes off the board.
    fn cleared(&self) -> Vec<Chip> {
        let control = self.at.board().control().iter().copied();
        control.filter(|&chip| self.after().place(chip).is_none()).collect()
    }

    pub(super) fn why_populate(&self) -> String {
        let rows = self.gaining();
        match rows.len() {
            1 => format!("row {} has no stack, so its progress would leave no chip.", rows[0]),
            _ => {
                format!("rows {} have no stack, so their progress would leave no chip.", few(rows))
            }
        }
    }

    /// A question that leads to this bookkeeping on the way to the board of `companion`, and its reason.
    pub(super) fn towards(&self, companion: Node<'_>) -> (&'static str, String) {
        let there = companion.number();
        match self.effect() {
            Effect::Reset(chip) => self.reset_towards(chip, companion),
            Effect::Pop => (
                "Which row has an empty stack only there?",
                format!(
                    "node {there} has the empty stack on {}, and this board does not.",
                    few(self.gaining())
                ),
            ),
            Effect::Weak => {
                let dropped = self.dropped();
                let (stacks, chip) = (self.name(&dropped), self.uncovering(dropped.len()));
                (
                    "Which stack is one too many?",
                    format!("node {there} has nothing for {stacks}{chip}."),
                )
            }
            Effect::Merge => {
                ("Which formula stands twice?", format!("node {there} has one copy fewer."))
            }
            Effect::Progress | Effect::Logical => {
                ("Which inequality is still unused?", self.why_progress())
            }
        }
    }

    fn reset_towards(&self, chip: Chip, companion: Node<'_>) -> (&'static str, String) {
        let (there, system) = (companion.number(), self.at.proof().system());
        let lasting = self.at.standings().lasting(companion.depth() as u32);
        let is_too_deep = |other: &Chip| {
            let board = self.at.board().reset(*other, system.reset_rule());
            *other != chip
                && board.is_ok_and(|board| {
                    !board.control().starts_with(&self.at.board().control()[..lasting])
                })
        };
        let wrong: Vec<Chip> =
            system.resettable(self.at.annotated()).into_iter().filter(is_too_deep).collect();
        let warning = match wrong.as_slice() {
            [] => String::new(),
            chips => format!(
                " Resetting {} would clear chips that node {there} still has.",
                few(chips).replace(" and ", " or ")
            ),
        };
        if self.at.board().place(chip).is_some_and(|place| place < lasting) {
            let reason = format!("{chip} has lasted since node {there} and is covered.{warning}");
            return ("Which covered chip has lasted since?", reason);
        }
        (
            "Which stack is too high?",
            format!("node {there} has nothing above the chip in the place of {chip}.{warning}"),
        )
    }

    fn why_progress(&self) -> String {
        format!(
            "{} is less than a term that has a stack, and only this rule turns that into a chip.",
            few(self.gaining())
        )
    }

    /// The three parts of a hint for the first step of a plan of so many `nodes`.
    pub(super) fn planned(&self, nodes: usize, useful: &FixedBitSet) -> [String; 3] {
        let owned = |kind: &str, place: &str, reason: String| [kind.into(), place.into(), reason];
        match self.effect() {
            Effect::Logical => self.logical(nodes),
            Effect::Pop => owned(
                "A trace has to be started before the next rule.",
                "Look for a row that is going to progress, and has no stack.",
                self.why_populate(),
            ),
            Effect::Reset(chip) => {
                let cleared = self.cleared();
                let what =
                    if cleared.is_empty() { "what lies on it".to_owned() } else { few(cleared) };
                owned(
                    "The board needs a Reset before you go on.",
                    "Look for the oldest chip that is covered.",
                    format!(
                        "{chip} is covered. Clearing {what} keeps the stacks low, so that a board can come again."
                    ),
                )
            }
            Effect::Weak => {
                let (place, reason) = self.why_weaken(useful);
                owned("The board has more stacks than it needs.", place, reason)
            }
            Effect::Merge => owned(
                "The annotations need tidying before you go on.",
                "Look for a formula that stands twice.",
                "one copy is enough, and the one with the older chips has progressed more.".into(),
            ),
            Effect::Progress => owned(
                "Some progress is not on the board yet.",
                "Look on the left for s < t, where t has a stack.",
                self.why_progress(),
            ),
        }
    }

    fn why_weaken(&self, useful: &FixedBitSet) -> (&'static str, String) {
        let (board, algebra) = (self.at.board(), self.at.proof().system().logic().algebra());
        let dropped = self.dropped();
        let is_stuck = |stack: &&Stack| {
            !algebra.is_below_alpha(stack.square.element)
                || !useful.contains(stack.square.value as usize)
        };
        let is_outdone = |stack: &&Stack| {
            !self.after().on(stack.square).is_empty() && board.on(stack.square).len() > 1
        };
        let stuck: Vec<Stack> = dropped.iter().filter(is_stuck).cloned().collect();
        let outdone: Vec<Stack> = dropped.iter().filter(is_outdone).cloned().collect();
        let chip = self.uncovering(dropped.len());
        if !stuck.is_empty() {
            let reason = format!("{} can never progress for long{chip}.", self.name(&stuck));
            ("Look for a stack whose trace has failed, or leads nowhere.", reason)
        } else if !outdone.is_empty() {
            let verb = agree(outdone.len(), "shares its square", "share their squares");
            let reason =
                format!("{} {verb} with one that has progressed more{chip}.", self.name(&outdone));
            ("Look for a square with several stacks. Thin keeps the least.", reason)
        } else {
            let reason = format!("the cycles ahead can do without {}{chip}.", self.name(&dropped));
            ("Which stacks do the cycles ahead need? Fewer make a board come again sooner.", reason)
        }
    }

    /// ", and this rule earns row x a chip", if it does.
    fn progress(&self) -> String {
        let system = self.at.proof().system();
        let earning = self.derivation.premises.iter().find_map(|Premise { annotated, .. }| {
            let place =
                annotated.board.place(*annotated.board.born_since(self.at.board()).first()?);
            let stack = annotated.board.stacks().iter().find(|stack| stack.pile.top() == place)?;
            system.rows(annotated).into_iter().nth(stack.square.value as usize)
        });
        earning.map_or_else(String::new, |row| {
            format!(", and this rule earns row {} a chip", text::cut(&row.name, 30))
        })
    }

    fn logical(&self, nodes: usize) -> [String; 3] {
        let items = self.at.show().items();
        let principal = match self.derivation.principal.as_slice() {
            [item] if items.len() > 1 => {
                items.get(*item).map(|text| (item + 1, text::cut(text.trim(), 60)))
            }
            _ => None,
        };
        let left = format!("This goal takes {} in all.", text::count(nodes, "node"));
        let place = principal.map(|(number, text)| format!("Look at formula {number}, {text}."));
        if self.derivation.premises.is_empty() {
            let place = place.unwrap_or_else(|| "Look for a rule without premises.".into());
            return ["This goal needs no cycle.".into(), place, "that closes it.".into()];
        }
        match earlier_lap(self.at) {
            Some(_) => [
                "This goal cannot close yet, and needs a logical rule.".into(),
                compare(self.at),
                format!("{} {left}", go_round(self.at)),
            ],
            None => [
                "The next move is a logical rule: the board is ready for it.".into(),
                place.unwrap_or_else(|| format!("The rule is {}.", self.derivation.name)),
                format!(
                    "no ancestor has this sequent, so there is nothing to link to yet{}. {left}",
                    self.progress()
                ),
            ],
        }
    }
}

/// The companion of a bud, or the nearest ancestor that a goal repeats.
pub(super) fn earlier_lap(leaf: Node<'_>) -> Option<Node<'_>> {
    let earlier = leaf.ancestors().skip_while(|node| node.is_structural());
    leaf.companion()
        .or_else(|| earlier.take(LOOKED_BACK).find(|node| node.sequent() == leaf.sequent()))
}

pub(super) fn compare(leaf: Node<'_>) -> String {
    let number = earlier_lap(leaf).map_or(0, Node::number);
    format!("Node {number} has the same sequent. Has a chip of its board lasted, and been covered?")
}

/// Why `leaf` cannot close where its lap began.
pub(super) fn go_round(leaf: Node<'_>) -> String {
    let Some(companion) = earlier_lap(leaf) else { return "go on.".to_owned() };
    let (there, depth) = (companion.number(), companion.depth() as u32);
    let lasting = &leaf.board().control()[..leaf.standings().lasting(depth)];
    let is_covered = leaf.board().covered().iter().any(|chip| lasting.contains(chip));
    let since = match (companion.board().control().first(), lasting) {
        (None, _) => format!("the companion {there} has no chip yet"),
        (Some(oldest), []) => format!("{oldest}, the oldest chip of node {there}, has not lasted"),
        _ if is_covered || leaf.standings().invariant(depth).is_some() => {
            format!("no bookkeeping gives this goal the board of node {there} with an invariant")
        }
        (_, chips) => format!(
            "{} {} lasted from node {there}, but {} not covered",
            few(chips),
            agree(chips.len(), "has", "have"),
            agree(chips.len(), "is", "are")
        ),
    };
    // A chip that has lasted may yet close the goal part of the way round.
    format!(
        "{}, since {since}.",
        if lasting.is_empty() || !leaf.is_open() { "go round once more" } else { "go on" }
    )
}
