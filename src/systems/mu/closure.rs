//! The closure of a goal: every formula that a proof of it can meet, each stored once.
//!
//! A subformula stands for the closed formula that it becomes when each free variable is replaced
//! by its fixed point. So unfolding is a step along an edge, and no substitution is ever made.

use std::sync::{Arc, OnceLock};

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::abbreviations::Instance;
use super::normal::{FixedPoint, Subformulas};
use super::parser::{self, GRAMMAR, Goal};
use super::sequent::Sequent;
use super::shape::{Action, Formula, Head, Name, Shape, Sign, Term, Variable};
use super::variants::Variants;
use crate::base::Refusal;
use crate::syntax::pool::{self, Pool};
use crate::syntax::{self, Grammar, Reader, Sides, Syntax};

/// The formulas and the binders of one goal.
#[derive(Debug)]
pub(crate) struct Closure {
    pub(super) names: IndexSet<String>,
    /// Each name as it is printed.
    pub(super) spellings: Vec<String>,
    pub(super) warnings: Vec<String>,
    /// With the abbreviations that screens show by name.
    pub(super) grammar: Arc<Grammar>,
    pub(super) terms: Vec<Subformula>,
    pub(super) binders: Vec<Binder>,
    formulas: Vec<Entry>,
    goal: Sequent,
    /// The goal with indices for its variables.
    pub(super) pool: Pool<Head>,
    pub(super) variants: OnceLock<Variants>,
    /// If there are abbreviations, how each subformula and its negation are shown.
    pub(super) instances: Vec<[OnceLock<Option<Instance>>; 2]>,
}

#[derive(Debug)]
pub(super) struct Subformula {
    pub(super) term: Term,
    pub(super) pooled: pool::Term,
    pub(super) closed: bool,
    /// The closed formula that it stands for.
    pub(super) formula: Formula,
    /// The ν-binders in it as it stands, and in that closed formula. Both saturate.
    pub(super) own_addresses: usize,
    pub(super) addresses: usize,
}

#[derive(Debug)]
pub(super) struct Binder {
    pub(super) sign: Sign,
    pub(super) name: Name,
    /// Its name with a subscript if an earlier binder has the same.
    pub(super) label: String,
    pub(super) term: usize,
    /// The innermost binder around it.
    pub(super) outer: Option<Variable>,
    /// The innermost variable that is free in it. The others are free in that one's binder too.
    parent: Option<Variable>,
    guarded: bool,
}

#[derive(Debug)]
struct Entry {
    shape: Shape,
    /// The subformula by which it is shown.
    term: usize,
    nu_variables: OnceLock<Box<[Variable]>>,
}

/// What one meets in a fixed point, reading from left to right.
#[derive(Clone, Copy)]
pub(super) enum Landmark {
    /// This many ν-binders.
    Addresses(usize),
    /// Its own variable.
    Recursion { guarded: bool },
    /// A variable that is free in it.
    Outer(Variable),
}

impl Closure {
    /// Reads a goal: formulas separated by commas.
    pub(crate) fn parse(goal: &str) -> Result<Self, Refusal> {
        Self::read(&GRAMMAR, goal)
    }

    /// The same in a grammar that may have definitions.
    pub(super) fn read(grammar: &Arc<Grammar>, goal: &str) -> Result<Self, Refusal> {
        let (written, warnings) = syntax::read_goal(grammar, goal, parser::parse)?;
        Self::of(grammar, written, warnings)
    }

    /// The closure of the one formula that `syntax` is.
    pub(super) fn of_syntax(grammar: &Arc<Grammar>, syntax: &Syntax) -> Result<Self, Refusal> {
        let sides = Sides { left: Vec::new(), right: vec![syntax.nodes.len() - 1] };
        Self::of(
            grammar,
            parser::resolve(syntax, sides, &mut Reader::new(grammar, "")?)?,
            Vec::new(),
        )
    }

    fn of(grammar: &Arc<Grammar>, written: Goal, warnings: Vec<String>) -> Result<Self, Refusal> {
        let subformulas = Subformulas::of(&written)?;
        let (formula_of, formulas) = number_formulas(&subformulas);
        let mut closure = Self {
            binders: label_binders(&subformulas, &written.names),
            spellings: written.names.iter().map(|name| GRAMMAR.quoted(name).into_owned()).collect(),
            names: written.names,
            warnings,
            grammar: grammar.clone(),
            terms: Vec::with_capacity(formula_of.len()),
            goal: subformulas.roots.iter().map(|&root| formula_of[root]).collect(),
            formulas,
            pool: written.pool,
            variants: OnceLock::new(),
            instances: grammar
                .definitions()
                .next()
                .map(|_| vec![Default::default(); formula_of.len()])
                .unwrap_or_default(),
        };
        for (id, &term) in subformulas.terms.iter().enumerate() {
            let own_addresses = match term {
                Term::Var(_) => 0,
                Term::Compound(shape) => shape
                    .parts()
                    .map(|part| closure.terms[part].own_addresses)
                    .fold(usize::from(closure.is_nu(shape)), usize::saturating_add),
            };
            let (pooled, formula) = (subformulas.pooled[id], formula_of[id]);
            let closed = closure.pool.reach(pooled) == 0;
            closure.terms.push(Subformula {
                term,
                pooled,
                closed,
                formula,
                own_addresses,
                addresses: 0,
            });
        }
        closure.survey_binders();
        closure.count_addresses();
        Ok(closure)
    }

    /// Finds each binder's parent, guardedness and ν-addresses, outer binders first.
    fn survey_binders(&mut self) {
        for variable in self.variables() {
            let (mut parent, mut guarded, mut addresses) = (None, true, 0_usize);
            for landmark in self.landmarks(variable) {
                addresses = addresses.saturating_add(match landmark {
                    Landmark::Addresses(count) => count,
                    Landmark::Recursion { guarded: here } => {
                        guarded &= here;
                        0
                    }
                    Landmark::Outer(outer) => {
                        parent = parent.max(Some(outer));
                        self.terms[self.binders[outer.index()].term].addresses
                    }
                });
            }
            let binder = &mut self.binders[variable.index()];
            (binder.parent, binder.guarded) = (parent, guarded);
            self.terms[binder.term].addresses = addresses;
        }
    }

    fn count_addresses(&mut self) {
        for id in 0..self.terms.len() {
            self.terms[id].addresses = match self.terms[id].term {
                Term::Var(bound) | Term::Compound(Shape::Fix(bound, _)) => {
                    self.terms[self.binders[bound.index()].term].addresses
                }
                Term::Compound(shape) => {
                    shape.parts().map(|p| self.terms[p].addresses).fold(0, usize::saturating_add)
                }
            };
        }
    }

    /// Walks a fixed point. Only closed subformulas are shared by `<->`, and it does not enter those.
    pub(super) fn landmarks(&self, variable: Variable) -> Vec<Landmark> {
        let root = self.binders[variable.index()].term;
        let mut landmarks = Vec::new();
        let mut stack = vec![(root, false)];
        while let Some((id, guarded)) = stack.pop() {
            let Subformula { term, closed, own_addresses, .. } = self.terms[id];
            match term {
                Term::Var(bound) if bound == variable => {
                    landmarks.push(Landmark::Recursion { guarded });
                }
                Term::Var(bound) if self.is_free_in(bound, root) => {
                    landmarks.push(Landmark::Outer(bound));
                }
                Term::Var(_) => {}
                _ if closed && id != root => landmarks.push(Landmark::Addresses(own_addresses)),
                Term::Compound(shape) => {
                    if self.is_nu(shape) {
                        landmarks.push(Landmark::Addresses(1));
                    }
                    let guarded = guarded || matches!(shape, Shape::Box(..) | Shape::Diamond(..));
                    stack.extend(shape.parts().rev().map(|part| (part, guarded)));
                }
            }
        }
        landmarks
    }

    /// Whether a variable that occurs in a subformula is free there: parts precede the whole.
    pub(super) fn is_free_in(&self, variable: Variable, term: usize) -> bool {
        self.binders[variable.index()].term > term
    }

    pub(super) fn is_nu<Part>(&self, shape: Shape<Part>) -> bool {
        matches!(shape, Shape::Fix(variable, _) if self.sign(variable) == Sign::Nu)
    }

    pub(super) fn term_of(&self, formula: Formula) -> usize {
        self.formulas[formula.index()].term
    }

    /// The goal.
    pub(crate) fn goal(&self) -> &Sequent {
        &self.goal
    }

    /// Every formula, in order.
    pub(crate) fn formulas(&self) -> impl ExactSizeIterator<Item = Formula> + use<> {
        (0..self.formulas.len() as u32).map(Formula)
    }

    /// Every variable, in a linear order that extends subsumption.
    pub(crate) fn variables(&self) -> impl ExactSizeIterator<Item = Variable> + use<> {
        (0..self.binders.len() as u32).map(Variable)
    }

    /// The main connective of a formula and its parts.
    pub(crate) fn shape(&self, formula: Formula) -> Shape {
        self.formulas[formula.index()].shape
    }

    /// Whether Mod on the □-formula `boxed` takes `formula` along: it is a ◇ of the same action.
    pub(crate) fn goes_with(&self, boxed: Formula, formula: Formula) -> bool {
        matches!(
            (self.shape(boxed), self.shape(formula)),
            (Shape::Box(action, _), Shape::Diamond(own, _)) if own == action
        )
    }

    /// The actions of its modalities, in order.
    pub(crate) fn actions(&self) -> Vec<Action> {
        let actions = self.formulas().filter_map(|formula| self.shape(formula).action());
        Vec::from_iter(std::collections::BTreeSet::from_iter(actions))
    }

    /// Whether μ or ν binds the variable.
    pub(crate) fn sign(&self, variable: Variable) -> Sign {
        self.binders[variable.index()].sign
    }

    /// The closed fixed point that the variable stands for.
    pub(crate) fn fixed_point(&self, variable: Variable) -> Formula {
        self.terms[self.binders[variable.index()].term].formula
    }

    /// What the variable is called on screen, where no two have the same name.
    pub(crate) fn label(&self, variable: Variable) -> &str {
        &self.binders[variable.index()].label
    }

    /// How a proposition or an action is spelt.
    pub(crate) fn name(&self, name: Name) -> &str {
        &self.names[name.0 as usize]
    }

    /// The variables that subsume this one, innermost first.
    pub(crate) fn subsumers(&self, variable: Variable) -> impl Iterator<Item = Variable> {
        let parent = |variable: &Variable| self.binders[variable.index()].parent;
        std::iter::successors(parent(&variable), parent)
    }

    /// x < y in the transitive closure of "x is free in the fixed point of y".
    pub(crate) fn subsumes(&self, x: Variable, y: Variable) -> bool {
        self.subsumers(y).find(|&outer| outer <= x) == Some(x)
    }

    /// The first variable that can be reached from its binder without passing a modality.
    pub(crate) fn unguarded(&self) -> Option<Variable> {
        self.variables().find(|variable| !self.binders[variable.index()].guarded)
    }

    /// How many ν-binders the formula has when it is written in full. The count saturates.
    pub(crate) fn address_count(&self, formula: Formula) -> usize {
        self.terms[self.term_of(formula)].addresses
    }

    /// V_ν: the variables that ν binds anywhere in the formula, in order.
    pub(crate) fn nu_variables(&self, formula: Formula) -> &[Variable] {
        self.formulas[formula.index()].nu_variables.get_or_init(|| {
            let mut found = Vec::new();
            let mut seen = FxHashSet::default();
            let mut stack = vec![formula];
            while let Some(next) = stack.pop() {
                if self.address_count(next) == 0 || !seen.insert(next) {
                    continue;
                }
                match (self.formulas[next.index()].nu_variables.get(), self.shape(next)) {
                    (Some(known), _) => found.extend_from_slice(known),
                    (None, shape @ Shape::Fix(variable, body)) if self.is_nu(shape) => {
                        found.push(variable);
                        stack.push(body);
                    }
                    (None, shape) => stack.extend(shape.parts()),
                }
            }
            found.sort_unstable();
            found.dedup();
            found.into()
        })
    }
}

/// Numbers the closed formulas in reading order. Subformulas that differ only in having a variable
/// for its fixed point, like □X and □νX.□X, are one formula.
fn number_formulas(subformulas: &Subformulas) -> (Vec<Formula>, Vec<Entry>) {
    let mut classes: IndexSet<Shape<usize>, FxBuildHasher> = IndexSet::default();
    let mut class_of: Vec<usize> = Vec::with_capacity(subformulas.terms.len());
    for &term in &subformulas.terms {
        let key = match term {
            Term::Var(bound) | Term::Compound(Shape::Fix(bound, _)) => Shape::Fix(bound, 0),
            Term::Compound(shape) => shape.map(|bound| bound, |part| class_of[part]),
        };
        class_of.push(classes.insert_full(key).0);
    }
    let mut number: Vec<Option<Formula>> = vec![None; classes.len()];
    let mut first: Vec<(usize, Shape<usize>)> = Vec::with_capacity(classes.len());
    let mut seen = vec![false; class_of.len()];
    let mut stack: Vec<usize> = subformulas.roots.iter().rev().copied().collect();
    while let Some(id) = stack.pop() {
        let Term::Compound(shape) = subformulas.terms[id] else { continue };
        if !std::mem::replace(&mut seen[id], true) {
            number[class_of[id]].get_or_insert_with(|| {
                first.push((id, shape));
                Formula(first.len() as u32 - 1)
            });
            stack.extend(shape.parts().rev());
        }
    }
    let formula_of: Vec<Formula> = class_of.iter().filter_map(|&class| number[class]).collect();
    let entry = |(term, shape): (usize, Shape<usize>)| Entry {
        shape: shape.map(|bound| bound, |part| formula_of[part]),
        term,
        nu_variables: OnceLock::new(),
    };
    let mut entries: Vec<Entry> = first.into_iter().map(entry).collect();
    // The goal is never abbreviated.
    for &root in &subformulas.roots {
        entries[formula_of[root].index()].term = root;
    }
    (formula_of, entries)
}

fn label_binders(subformulas: &Subformulas, names: &IndexSet<String>) -> Vec<Binder> {
    let subscript = |digit: char| char::from_u32(digit as u32 - '0' as u32 + '₀' as u32);
    let mut copies: FxHashMap<Name, usize> = FxHashMap::default();
    let label = |&FixedPoint { sign, name, term, outer }: &FixedPoint| {
        let mut label = names[name.0 as usize].clone();
        let copy = copies.entry(name).or_default();
        *copy += 1;
        if *copy > 1 {
            // A subscript reads as a digit, so X₂ must not be mistaken for an X2 of the goal.
            while names.contains(&format!("{label}{copy}")) {
                *copy += 1;
            }
            label.extend(copy.to_string().chars().filter_map(subscript));
        }
        Binder { sign, name, label, term, outer, parent: None, guarded: true }
    };
    subformulas.binders.iter().map(label).collect()
}
