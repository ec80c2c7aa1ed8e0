//! Tactics: each expands into rules of CA, which the kernel then checks.

mod apply;
mod auto;
mod cases;
mod close;
mod instance;
mod offers;
mod order;
mod pick;
mod polynomial;
mod rewrite;
mod ring;
mod symmetry;

pub(super) use instance::{bridges, use_lemma};
pub(super) use offers::offers;

use super::Arithmetic;
use super::logical::Logical;
use super::rules::{RULES, Rule};
use super::syntax::{Formula, Sequent, Side};
use crate::base::Refusal;
use crate::calculus::{Calculus, Move};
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
    Command::new(
        "",
        "auto",
        auto::auto,
        "Close a goal that follows by propositional reasoning, congruence and linear arithmetic, or show numbers that refute it.",
    ),
    Command::new(
        "",
        "intro [NAME... | all]",
        cases::intro,
        "Use →R, ∧L, ∨R, ∀R and ∃L as long as one applies. An abbreviation stays whole unless it is named.",
    ),
    Command::new(
        "",
        "split",
        cases::split,
        "As `intro all`, with the branching rules ∧R, ∨L and →L as well.",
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
    let (rule, tactic) = (Command::find(RULES, line), Command::find(TACTICS, line));
    let usage = tactic.map(|tactic| tactic.usage).or(rule.map(|rule| rule.usage))?;
    let run = |line: &str, tactic: Tactic| {
        let reader = Reader::arguments(&calculus.grammar, line)?;
        draft(calculus, sequent).run(reader, usage, tactic)
    };
    let expansion = |line: &str| match rule.map(|rule| rule.action) {
        None => Some(run(line, tactic?.action)),
        Some(Rule::Axiom) => Some(run(line, close::axiom)),
        Some(Rule::On(rule)) if rule.takes_term() && calculus.apply(sequent, line).is_ok() => None,
        Some(Rule::On(Logical::ExR)) => Some(run(line, apply::witnesses)),
        Some(Rule::On(Logical::AllL)) => Some(run(line, apply::instances)),
        Some(_) => None,
    };
    let takes_positions = usage.syntax.split(|c: char| !c.is_alphabetic()).any(|word| word == "N");
    let picked =
        takes_positions.then(|| pick::by_position(&calculus.grammar, sequent, line)).flatten();
    let Some(picked) = picked else { return expansion(line) };
    Some(picked.and_then(|line| {
        let as_rule = || Ok(vec![Move::Rule(calculus.apply(sequent, &line)?.rule)]);
        // The offset would be in a text that the user never typed.
        expansion(&line).unwrap_or_else(as_rule).map_err(Refusal::nowhere)
    }))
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
