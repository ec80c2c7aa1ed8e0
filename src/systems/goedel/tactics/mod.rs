//! Tactics: the rules on any entry of the context, and the common ways to write a program.

mod arrange;
mod lemma;
mod offers;

pub(super) use arrange::bridge;
use arrange::{arrange, exchanges};
pub(super) use lemma::use_lemma;
pub(super) use offers::offers;

use super::Goedel;
use super::rules::{RULES, Rule};
use super::syntax::{GRAMMAR, Sequent, Type};
use crate::base::Refusal;
use crate::calculus::Move;
use crate::syntax::{Reader, Symbol, Token};
use crate::systems::kit::{self, Command, Goal};

type Draft<'c> = kit::Draft<'c, Goedel>;
type Tactic = fn(&mut Draft<'_>, &mut Reader<'_>) -> Result<(), Refusal>;

pub(super) const TACTICS: &[Command<Tactic>] = &[
    Command::new(
        "",
        "intro",
        intro,
        "Take every argument of the function to be defined into the context.",
    ),
    Command::new(
        "",
        "pick K...",
        pick,
        "Make these entries the context, in this order: the arguments of a call by `link`.",
    ),
    Command::new(
        "",
        "call K J...",
        call,
        "Apply the function K to the entries J, and add the result as a new last entry.",
    ),
    Command::new("", "num NUMBER", numeral, "Return this number."),
    Command::new(
        "",
        "rec [K]",
        recurse,
        "Primitive recursion on the number K: the step gets the predecessor and the result for it.",
    ),
];

fn draft<'c>(calculus: &'c Goedel, sequent: &Sequent) -> Draft<'c> {
    Draft::new(calculus, sequent, |sequent| sequent.context.len())
}

pub(super) fn expand(
    calculus: &Goedel,
    sequent: &Sequent,
    line: &str,
) -> Option<Result<Vec<Move>, Refusal>> {
    let arguments = || Reader::arguments(&GRAMMAR, line);
    if let Some(tactic) = Command::find(TACTICS, line) {
        return Some(
            arguments().and_then(|reader| {
                draft(calculus, sequent).run(reader, tactic.usage, tactic.action)
            }),
        );
    }
    let rule = Command::find(RULES, line)
        .filter(|rule| !matches!(rule.action, Rule::Right | Rule::Ex | Rule::Cut))?;
    let tactic = |draft: &mut Draft<'_>, reader: &mut Reader<'_>| anywhere(draft, reader, rule);
    Some(arguments().and_then(|reader| draft(calculus, sequent).run(reader, rule.usage, tactic)))
}

/// The entries that a rule can act on, and what it needs of them.
fn fitting(rule: Rule, sequent: &Sequent) -> (Vec<usize>, String) {
    let those = |fits: &dyn Fn(&Type) -> bool| {
        (0..sequent.context.len()).filter(|&entry| fits(&sequent.context[entry])).collect()
    };
    match rule {
        Rule::Id => (
            those(&|entry| *entry == sequent.result),
            format!("an entry of type {}", sequent.result),
        ),
        Rule::Succ | Rule::Cond => (those(&Type::is_number), "an entry of type N".to_owned()),
        Rule::Left => (those(&|entry| !entry.is_number()), "a function in the context".to_owned()),
        _ => (those(&|_| true), "an entry in the context".to_owned()),
    }
}

fn choose(
    reader: &mut Reader<'_>,
    word: &str,
    rule: Rule,
    sequent: &Sequent,
) -> Result<usize, Refusal> {
    let (fitting, what) = fitting(rule, sequent);
    reader.choose(word, &what, (&fitting, sequent.context.len()), |entry| {
        let found = &sequent.context[entry];
        Refusal::new(format!("`{word}` needs {what}, but entry {} is {found}", entry + 1))
    })
}

fn require_number(word: &str, sequent: &Sequent) -> Result<(), Refusal> {
    if sequent.result.is_number() {
        return Ok(());
    }
    Err(Refusal::new(format!(
        "`{word}` needs N on the right, but that is {}; use `right` first",
        sequent.result
    )))
}

fn select(draft: &mut Draft<'_>, goal: Goal, entries: &[usize]) -> Result<Goal, Refusal> {
    draft.chain(goal, arrange(draft.sequent(goal).context.len(), entries)?)
}

/// Closes `goal` by an axiom on these entries.
fn close(draft: &mut Draft<'_>, goal: Goal, entries: &[usize], axiom: &str) -> Result<(), Refusal> {
    let goal = select(draft, goal, entries)?;
    draft.apply(goal, axiom).map(|[]| ())
}

/// Adds a copy of `entry` to the end of the context.
fn copy(draft: &mut Draft<'_>, entry: usize) -> Result<Goal, Refusal> {
    let entries: Vec<usize> = (0..draft.sequent(Goal::ROOT).context.len()).chain([entry]).collect();
    select(draft, Goal::ROOT, &entries)
}

/// L or Cond on any entry, which returns to its place: a link matches entries by their order.
fn in_place(draft: &mut Draft<'_>, entry: usize, word: &str) -> Result<Goal, Refusal> {
    let last = draft.sequent(Goal::ROOT).context.len() - 1;
    let goal = draft.chain(Goal::ROOT, exchanges(entry, last))?;
    let [_, second] = draft.apply(goal, word)?;
    draft.chain(second, exchanges(last, entry))
}

fn anywhere(
    draft: &mut Draft<'_>,
    reader: &mut Reader<'_>,
    rule: &Command<Rule>,
) -> Result<(), Refusal> {
    let (sequent, word) = (draft.sequent(Goal::ROOT), rule.word());
    if matches!(rule.action, Rule::Zero | Rule::Succ) {
        require_number(word, &sequent)?;
    }
    if rule.action == Rule::Zero {
        return close(draft, Goal::ROOT, &[], word);
    }
    let entry = choose(reader, word, rule.action, &sequent)?;
    match rule.action {
        Rule::Id | Rule::Succ => close(draft, Goal::ROOT, &[entry], word),
        Rule::Ctr => copy(draft, entry).map(drop),
        Rule::Wk => {
            reader.take(Symbol::Comma);
            let more = reader.positions(sequent.context.len())?;
            let kept: Vec<usize> = (0..sequent.context.len())
                .filter(|other| *other != entry && !more.contains(other))
                .collect();
            select(draft, Goal::ROOT, &kept).map(drop)
        }
        _ => in_place(draft, entry, word).map(drop),
    }
}

fn intro(draft: &mut Draft<'_>, _: &mut Reader<'_>) -> Result<(), Refusal> {
    let arguments = draft.sequent(Goal::ROOT).result.parameters().count();
    draft.chain(Goal::ROOT, vec!["right"; arguments.max(1)]).map(drop)
}

fn pick(draft: &mut Draft<'_>, reader: &mut Reader<'_>) -> Result<(), Refusal> {
    let entries = reader.positions(draft.sequent(Goal::ROOT).context.len())?;
    if entries.is_empty() {
        return Err(reader.expected("the positions of the entries to go on with"));
    }
    if select(draft, Goal::ROOT, &entries)? == Goal::ROOT {
        return Err(Refusal::new("the context is in this order already"));
    }
    Ok(())
}

/// Reads the position of an entry of type `wanted`.
fn argument(reader: &mut Reader<'_>, sequent: &Sequent, wanted: &Type) -> Result<usize, Refusal> {
    let at = reader.offset();
    let Some(entry) = reader.position(sequent.context.len())? else {
        return Err(reader.expected(&format!("the position of an argument of type {wanted}")));
    };
    reader.take(Symbol::Comma);
    match &sequent.context[entry] {
        found if found == wanted => Ok(entry),
        found => Err(Refusal::new(format!(
            "this argument must have type {wanted}, but entry {} is {found}",
            entry + 1
        ))
        .at(at)),
    }
}

fn call(draft: &mut Draft<'_>, reader: &mut Reader<'_>) -> Result<(), Refusal> {
    let sequent = draft.sequent(Goal::ROOT);
    let function = choose(reader, "call", Rule::Left, &sequent)?;
    let mut goal = copy(draft, function)?;
    for parameter in sequent.context[function].parameters() {
        let [given, rest] = draft.apply(goal, "left")?;
        close(draft, given, &[argument(reader, &sequent, parameter)?], "id")?;
        goal = rest;
        if reader.is_done() {
            break;
        }
    }
    Ok(())
}

fn numeral(draft: &mut Draft<'_>, reader: &mut Reader<'_>) -> Result<(), Refusal> {
    let Token::Number(number) = *reader.peek() else { return Err(reader.expected("a number")) };
    reader.advance();
    require_number("num", &draft.sequent(Goal::ROOT))?;
    let mut goal = select(draft, Goal::ROOT, &[])?;
    for _ in 0..number {
        let [predecessor, successor] = draft.apply(goal, "cut N")?;
        close(draft, successor, &[0], "succ")?;
        goal = predecessor;
    }
    close(draft, goal, &[], "zero")
}

/// The paper's Rec, derived by a cycle.
fn recurse(draft: &mut Draft<'_>, reader: &mut Reader<'_>) -> Result<(), Refusal> {
    let sequent = draft.sequent(Goal::ROOT);
    let is_last = reader.is_done() && sequent.context.last().is_some_and(Type::is_number);
    let entry = if is_last {
        sequent.context.len() - 1
    } else {
        choose(reader, "rec", Rule::Cond, &sequent)?
    };
    let step = in_place(draft, entry, "cond")?;
    let [smaller, _] = draft.apply(step, &format!("cut {}", sequent.result))?;
    draft.link(smaller, Goal::ROOT);
    Ok(())
}
