//! Tactics: each expands into rules of CA, which the kernel then checks.

mod apply;
mod cases;
mod close;
mod instance;
mod offers;
mod order;
mod polynomial;
mod rewrite;
mod ring;
mod symmetry;

pub(super) use instance::{bridges, use_lemma};
pub(super) use offers::offers;

use super::Arithmetic;
use super::rules::{RULES, Rule};
use super::syntax::{Formula, Sequent, Side};
use crate::base::Refusal;
use crate::calculus::Move;
use crate::syntax::{Reader, positions};
use crate::systems::kit::{self, Command, Goal};

type Draft<'c> = kit::Draft<'c, Arithmetic>;
type Tactic = fn(&mut Draft<'_>, &mut Reader<'_>) -> Result<(), Refusal>;

pub(super) const TACTICS: &[Command<Tactic>] = &[
    Command::new(
        "",
        "close",
        close::close,
        "Close a goal that is an axiom up to side formulas, or follows by computing and by the laws of <.",
    ),
    Command::new("", "intro", cases::intro, "Use →R, ∧L, ∨R, ∀R and ∃L as long as one applies."),
    Command::new(
        "",
        "split",
        cases::split,
        "As `intro`, with the branching rules ∧R, ∨L and →L as well.",
    ),
    Command::new(
        "",
        "cases TERM [VARIABLE]",
        cases::cases,
        "Split into the cases 0 and Sy, the second with y < Sy, on which a trace can progress.",
    ),
    Command::new(
        "",
        "total TERM, TERM",
        cases::total,
        "Split into the cases s < t, s = t and t < s.",
    ),
    Command::new(
        "",
        "simp",
        rewrite::simplify,
        "Rewrite with the defining equations of +, · and your own functions, \
         and cancel S in the equations on the left.",
    ),
    Command::new(
        "",
        "rewrite [N] [back] [in N...] [keep]",
        rewrite::rewrite,
        "Rewrite with an equation on the left, which may be universally quantified.",
    ),
    Command::new(
        "",
        "cong [N]",
        rewrite::congruence,
        "Reduce an equation on the right to the one place where its sides differ.",
    ),
    Command::new(
        "",
        "ring [N | TERM = TERM]",
        ring::ring,
        "Prove an equation of sums, products and numerals: one on the right, or one to rewrite the goal with.",
    ),
    Command::new(
        "",
        "sym [N]",
        symmetry::sym,
        "Turn an equation s = t into t = s: the one on the right, unless N names another.",
    ),
    Command::new(
        "",
        "apply [N] [TERM, ...] [keep]",
        apply::apply,
        "Use a hypothesis ∀x. φ → ψ, finding its terms by matching: prove φ, then assume ψ if that is not the goal.",
    ),
];

fn draft<'c>(calculus: &'c Arithmetic, sequent: &Sequent) -> Draft<'c> {
    Draft::new(calculus, sequent, Sequent::size)
}

pub(super) fn expand(
    calculus: &Arithmetic,
    sequent: &Sequent,
    line: &str,
) -> Option<Result<Vec<Move>, Refusal>> {
    let axiom = || {
        Command::find(RULES, line)
            .filter(|rule| rule.action == Rule::Axiom)
            .map(|rule| (rule.usage, close::axiom as Tactic))
    };
    let (usage, tactic) =
        Command::find(TACTICS, line).map(|tactic| (tactic.usage, tactic.action)).or_else(axiom)?;
    Some(
        Reader::arguments(&calculus.grammar, line)
            .and_then(|reader| draft(calculus, sequent).run(reader, usage, tactic)),
    )
}

/// The rule `word` on `formula`, wherever that stands by now, followed by `rest`.
fn rule_on(
    draft: &Draft<'_>,
    goal: Goal,
    word: &str,
    (side, formula): (Side, &Formula),
    rest: &str,
) -> Result<String, Refusal> {
    let item = draft
        .sequent(goal)
        .find(side, formula)
        .ok_or_else(|| Refusal::new(format!("the tactic needs {formula}, which is gone")))?;
    Ok(format!("{word} {} {rest}", item + 1))
}

/// Applies the rule `word` to a hypothesis.
fn on_left<const N: usize>(
    draft: &mut Draft<'_>,
    goal: Goal,
    word: &str,
    formula: &Formula,
    rest: &str,
) -> Result<[Goal; N], Refusal> {
    let rule = rule_on(draft, goal, word, (Side::Left, formula), rest)?;
    draft.apply(goal, &rule)
}

/// "keep" if the user's own goal has this hypothesis: a tactic uses up only what it made.
fn keep_given(draft: &Draft<'_>, formula: &Formula) -> &'static str {
    if draft.sequent(Goal::ROOT).has(Side::Left, formula) { "keep" } else { "" }
}

/// The Wk that drops every formula that `stays` refuses, if there is one.
fn weakening(sequent: &Sequent, stays: impl Fn(Side, &Formula) -> bool) -> Option<String> {
    let dropped = sequent.sided().enumerate().filter(|(_, (side, formula))| !stays(*side, formula));
    let dropped: Vec<usize> = dropped.map(|(item, _)| item).collect();
    (!dropped.is_empty()).then(|| format!("wk{}", positions(&dropped)))
}

fn weaken(
    draft: &mut Draft<'_>,
    goal: Goal,
    stays: impl Fn(Side, &Formula) -> bool,
) -> Result<Goal, Refusal> {
    draft.chain(goal, weakening(&draft.sequent(goal), stays))
}

/// Cuts `formula`: the goal that assumes it, and the goal that proves it.
fn cut(draft: &mut Draft<'_>, goal: Goal, formula: &Formula) -> Result<[Goal; 2], Refusal> {
    draft.apply(goal, &format!("cut {formula}"))
}

/// Adds a hypothesis that follows at once from the others.
fn derive(draft: &mut Draft<'_>, goal: Goal, formula: &Formula) -> Result<Goal, Refusal> {
    let [assumed, proved] = cut(draft, goal, formula)?;
    close::require(draft, proved).map(|()| assumed)
}

/// =L with `equation`, which adds `new` beside the formula on that side that it comes from.
fn conclude(
    draft: &mut Draft<'_>,
    goal: Goal,
    equation: &Formula,
    new: (Side, Formula),
) -> Result<Goal, Refusal> {
    let premise = draft.sequent(goal).changed(&[], [new])?;
    on_left(draft, goal, "eqL", equation, &format!("to {premise}")).map(|[premise]| premise)
}

/// The formula that a position names or the only one that `fits`, for a tactic that needs `what`.
fn choose(
    reader: &mut Reader<'_>,
    sequent: &Sequent,
    word: &str,
    what: &str,
    fitting: &[usize],
) -> Result<usize, Refusal> {
    let misfit = |item| super::logical::misfit(word, what, sequent, item);
    reader.choose(word, what, (fitting, sequent.formulas().len()), misfit)
}
