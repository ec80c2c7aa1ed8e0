//! Help with hand work: the menu of rules, and commands that stand for several rules.

use super::closure::Closure;
use super::command::Command;
use super::rule::{Connective, Rule, Word, choose, complementary};
use super::sequent::Sequent;
use super::shape::{Formula, Shape};
use crate::base::{Budget, Refusal};
use crate::calculus::{Move, Offer};

/// Steps that `decompose` may make: each conjunction can double them.
const DECOMPOSED_STEPS: usize = 10_000;

/// The rules that apply: axioms, then those that lose nothing, then those that drop formulas.
pub(super) fn offers(closure: &Closure, formulas: &[Formula]) -> Vec<Offer> {
    let mut offers: Vec<Offer> = axiom(closure, formulas)
        .map(|(rule, _)| rule)
        .into_iter()
        .chain(logical_rules(closure, formulas))
        .map(|rule| Offer::ready(rule.to_string()))
        .collect();
    let is_box = |&at: &usize| matches!(closure.shape(formulas[at]), Shape::Box(..));
    match (0..formulas.len()).filter(is_box).collect::<Vec<usize>>().as_slice() {
        [_] => offers.push(Offer::ready("mod")),
        boxes => offers.extend(boxes.iter().map(|at| Offer::ready(format!("mod {}", at + 1)))),
    }
    if formulas.len() > 1 {
        offers.extend((0..formulas.len()).map(|at| Offer::ready(Rule::Wk(vec![at]).to_string())));
    }
    if !logical_rules(closure, formulas).is_empty() {
        offers.push(Offer::ready("decompose"));
    }
    if formulas.len() > 2 {
        offers.push(Offer::asking("only ", "the positions to keep"));
    }
    offers
}

/// Those that do not branch come first.
fn logical_rules(closure: &Closure, formulas: &[Formula]) -> Vec<Rule> {
    let mut found: Vec<(Connective, usize)> = (0..formulas.len())
        .filter_map(|position| Some((Connective::of(closure, formulas[position])?, position)))
        .collect();
    found.sort_unstable();
    let rule = |(connective, position)| Rule::Logical { connective, position, keep: false };
    found.into_iter().map(rule).collect()
}

/// An axiom that closes the goal, with the positions that it uses.
pub(crate) fn axiom(closure: &Closure, formulas: &[Formula]) -> Option<(Rule, Vec<usize>)> {
    match formulas.iter().position(|&formula| closure.shape(formula) == Shape::Constant(true)) {
        Some(position) => Some((Rule::Tt, vec![position])),
        None => complementary(closure, formulas).next().map(|pair| (Rule::Ax, pair.to_vec())),
    }
}

/// The weakening that leaves only the ascending positions `kept`, if it drops anything.
pub(crate) fn keep_only(length: usize, kept: &[usize]) -> Option<Rule> {
    let dropped: Vec<usize> = (0..length).filter(|at| kept.binary_search(at).is_err()).collect();
    (!dropped.is_empty()).then_some(Rule::Wk(dropped))
}

/// The rules that lead from one sequent to another: by weakening alone, and by renaming bound variables as well.
pub(super) fn bridges(closure: &Closure, from: &Sequent, to: &Sequent) -> Vec<Vec<String>> {
    let kept: Option<Vec<usize>> =
        to.formulas().iter().map(|&formula| from.position(formula)).collect();
    let weakening = kept.map(|kept| Vec::from_iter(keep_only(from.formulas().len(), &kept)));
    let spell = |rules: Vec<Rule>| rules.iter().map(Rule::to_string).collect();
    weakening.into_iter().chain(renaming(closure, from, to)).map(spell).collect()
}

/// A Wk and at least one α, by which each formula of `to` descends from all its variants that would otherwise be lost.
fn renaming(closure: &Closure, from: &Sequent, to: &Sequent) -> Option<Vec<Rule>> {
    const STEPS: usize = 200;
    let variants_in = |sequent: &Sequent, formula: Formula| -> Vec<(usize, Formula)> {
        let variants = closure.variants(formula).iter().copied().enumerate();
        variants.filter(|(_, variant)| sequent.position(*variant).is_some()).collect()
    };
    if to.formulas().iter().any(|&formula| variants_in(from, formula).is_empty()) {
        return None;
    }
    let kept: Vec<usize> = (0..from.formulas().len())
        .filter(|&at| !variants_in(to, from.formulas()[at]).is_empty())
        .collect();
    let mut rules = Vec::from_iter(keep_only(from.formulas().len(), &kept));
    let mut now: Sequent = kept.iter().map(|&at| from.formulas()[at]).collect();
    for source in kept.iter().map(|&at| from.formulas()[at]) {
        let stays = to.position(source).is_some();
        let mut targets = variants_in(to, source);
        targets.retain(|(_, target)| !stays || from.position(*target).is_none());
        while let Some((index, variant)) = targets.pop().filter(|_| rules.len() < STEPS) {
            let rule = Rule::Alpha {
                position: now.position(source)?,
                index,
                variant,
                keep: stays || !targets.is_empty(),
            };
            now = rule
                .premises(closure, now.formulas())
                .concat()
                .iter()
                .map(|it| it.formula)
                .collect();
            rules.push(rule);
        }
    }
    (now == *to && matches!(rules.last(), Some(Rule::Alpha { .. }))).then_some(rules)
}

fn moves(rules: impl IntoIterator<Item = Rule>) -> Vec<Move> {
    rules.into_iter().map(|rule| Move::Rule(rule.to_string())).collect()
}

/// Expands a command, unless it is a plain rule or nothing that is known.
pub(super) fn expand(
    closure: &Closure,
    sequent: &Sequent,
    command: &str,
) -> Option<Result<Vec<Move>, Refusal>> {
    let formulas = sequent.formulas();
    let word = Command::word(command).to_lowercase();
    let parsed = Command::parse(command, formulas.len());
    Some(match (word.as_str(), Word::parse(&word)) {
        (_, Some(word @ (Word::Ax | Word::Tt | Word::Mod))) => {
            let (rule, used) = Rule::with_sides(closure, formulas, word, parsed.ok()?).ok()?;
            Ok(moves([keep_only(formulas.len(), &used)?, rule]))
        }
        ("only", _) => parsed.and_then(|parsed| only(formulas, parsed)),
        ("unfold", _) => parsed.and_then(|parsed| unfold(closure, formulas, &parsed)),
        ("decompose", _) => parsed.and_then(|parsed| match parsed.without_keep()?.as_slice() {
            [] => decompose(closure, sequent),
            _ => Err(Refusal::new("`decompose` works on the whole sequent: give no position")),
        }),
        _ => return None,
    })
}

fn only(formulas: &[Formula], command: Command<'_>) -> Result<Vec<Move>, Refusal> {
    let kept = command.without_keep()?;
    if kept.is_empty() {
        return Err(Refusal::new("say which formulas to keep, as in `only 1 3`"));
    }
    let weakening = keep_only(formulas.len(), &kept);
    Ok(moves([weakening.ok_or_else(|| Refusal::new("that keeps every formula"))?]))
}

fn unfold(
    closure: &Closure,
    formulas: &[Formula],
    command: &Command<'_>,
) -> Result<Vec<Move>, Refusal> {
    let is_fix = |formula| matches!(closure.shape(formula), Shape::Fix(..));
    let position = choose(closure, formulas, &command.positions, "a fixed point", is_fix)?;
    let connective = Connective::of(closure, formulas[position]);
    Ok(moves(connective.map(|connective| Rule::Logical {
        connective,
        position,
        keep: command.keep,
    })))
}

/// Each branch unfolds a fixed point at most once, so unguarded formulas end too.
fn decompose(closure: &Closure, sequent: &Sequent) -> Result<Vec<Move>, Refusal> {
    let mut made: Vec<Move> = Vec::new();
    let mut goals: Vec<(Sequent, Vec<Formula>)> = vec![(sequent.clone(), Vec::new())];
    while let Some((goal, mut unfolded)) = goals.pop() {
        Budget::heed()?;
        if made.len() > DECOMPOSED_STEPS {
            return Err(Refusal::limit(format!(
                "that would take more than {DECOMPOSED_STEPS} steps: drop some formulas first"
            )));
        }
        let formulas = goal.formulas();
        if let Some((rule, used)) = axiom(closure, formulas) {
            made.extend(moves(keep_only(formulas.len(), &used).into_iter().chain([rule])));
            continue;
        }
        let principal = |rule: &Rule| formulas[rule.principal(formulas.len())[0]];
        let rules = logical_rules(closure, formulas);
        let Some(rule) = rules.into_iter().find(|rule| !unfolded.contains(&principal(rule))) else {
            made.push(Move::Leave);
            continue;
        };
        if matches!(closure.shape(principal(&rule)), Shape::Fix(..)) {
            unfolded.push(principal(&rule));
        }
        for premise in rule.premises(closure, formulas).into_iter().rev() {
            goals.push((premise.iter().map(|d| d.formula).collect(), unfolded.clone()));
        }
        made.push(Move::Rule(rule.to_string()));
    }
    if made == [Move::Leave] {
        return Err(Refusal::new("nothing here can be taken apart: try `mod`"));
    }
    Ok(made)
}

/// Weakens to the formulas of a lemma, which are told by their full text.
pub(super) fn use_lemma(
    closure: &Closure,
    formulas: &[Formula],
    lemma: &str,
) -> Result<Vec<Move>, Refusal> {
    let written: Vec<String> =
        formulas.iter().map(|&formula| closure.write(&[formula])).collect::<Result<_, _>>()?;
    let find = |needed: &str| {
        written.iter().position(|text| text == needed).ok_or_else(|| {
            Refusal::new(format!(
                "the lemma needs the formula {needed:.200}, which this goal lacks"
            ))
        })
    };
    let mut kept: Vec<usize> = lemma.split(", ").map(find).collect::<Result<_, _>>()?;
    kept.sort_unstable();
    let mut made = moves(keep_only(formulas.len(), &kept));
    made.push(Move::Lemma);
    Ok(made)
}
