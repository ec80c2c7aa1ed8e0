//! Inductive predicates: a session's productions, and the rules that are made of them.
//!
//! The predicates are the least that are closed under all productions together. Each is the union of
//! its approximants, and a trace follows the least approximant in which an atom on the left holds.

use super::command::{read_name, read_term};
use super::description::Description;
use super::equality::Solution;
use super::inference::Sequent;
use super::instance::Formula;
use super::language::Range;
use super::pattern::{Letters, Pattern, Side};
use super::terms::{Head, Term, Terms};
use super::values::Premise;
use super::variables::{Fresh, Substitution};
use crate::base::{Refusal, limits, text};
use crate::proof::Inference;
use crate::syntax::{Definition, Grammar, Name, Reader, Symbol, Token};
use crate::trace::{Element, TraceMap};

/// If all atoms of the body hold, so does the head.
#[derive(Clone, Debug)]
pub(super) struct Production {
    pub(super) head: Term,
    pub(super) body: Vec<Term>,
    /// Those of the head first.
    pub(super) variables: Vec<Term>,
}

/// A production as a definition keeps it, apart from any pool.
struct Written {
    letters: Letters,
    head: Pattern,
    body: Vec<Pattern>,
}

impl Written {
    fn build(&self, terms: &mut Terms) -> Result<Production, Refusal> {
        let bindings = terms.themselves(&self.letters);
        let head = terms.build(&self.head, &bindings)?;
        let body: Vec<Term> =
            self.body.iter().map(|it| terms.build(it, &bindings)).collect::<Result<_, _>>()?;
        Ok(Production {
            variables: terms.variables([head].into_iter().chain(body.clone())),
            head,
            body,
        })
    }
}

impl Terms {
    /// Takes in the productions of its grammar's definitions, and gives the warnings about them.
    pub(super) fn load_productions(&mut self) -> Result<Vec<String>, Refusal> {
        let grammar = self.grammar.clone();
        let written: Vec<&Written> = grammar.meanings::<Vec<Written>>().flatten().collect();
        self.productions = written.iter().map(|it| it.build(self)).collect::<Result<_, _>>()?;
        let mut warnings: Vec<String> =
            written.iter().flat_map(|it| it.letters.warnings()).collect();
        warnings.dedup();
        Ok(warnings)
    }

    /// The productions of the predicate that `formula` begins with.
    pub(super) fn productions_of(&self, formula: Term) -> impl Iterator<Item = &Production> {
        let predicate = move |term: Term| (self.node(term).0, self.pool.parts(term).len());
        self.productions.iter().filter(move |it| predicate(it.head) == predicate(formula))
    }

    pub(super) fn is_inductive(&self, formula: Term) -> bool {
        self.productions_of(formula).next().is_some()
    }

    /// Each production of a formula's predicate whose head fits it: its number, and how it fits.
    pub(super) fn fitting_productions(
        &self,
        formula: Term,
    ) -> Vec<(usize, Production, Substitution)> {
        let fit = |(number, production): (usize, &Production)| {
            let mut substitution = Substitution::new();
            self.generalises(production.head, formula, &mut substitution)
                .then(|| (number, production.clone(), substitution))
        };
        self.productions_of(formula).enumerate().filter_map(fit).collect()
    }

    fn is_predicate(&self, formula: Term) -> bool {
        matches!(self.node(formula).0, Head::Atom(_) | Head::Call(..))
    }
}

impl Description {
    /// Adds productions with `;` between them, each like `N(x) => N(s(x))`.
    pub(super) fn define_inductively(
        &self,
        grammar: &mut Grammar,
        text: &str,
    ) -> Result<(), Refusal> {
        let whole = Reader::new(grammar, text)?;
        let ends = whole
            .lexemes()
            .filter(|it| matches!(it.0, Token::Symbol(Symbol::Semicolon) | Token::End));
        let (mut terms, mut start) = (self.terms.clone(), 0);
        let (mut written, mut predicates, mut legend) =
            (Vec::new(), Vec::<(Name, Term)>::new(), Vec::new());
        for (_, sign, end) in ends {
            let mut reader = Reader::within(grammar, text, &text[start..end])?;
            start = end + sign.len();
            if reader.is_done() && !written.is_empty() {
                continue;
            }
            let at = reader.offset();
            let (next, production) = self.read_production(&mut terms, &mut reader)?;
            let name = terms.name(production.head).cloned().unwrap_or_default();
            let shape = |term: Term| (terms.node(term).0, terms.pool.parts(term).len());
            match predicates.iter().find(|known| known.0 == name) {
                Some(known) if shape(known.1) != shape(production.head) => {
                    let cause = format!(
                        "`{name}` has another number of arguments in an earlier production"
                    );
                    return Err(Refusal::new(cause).at(at));
                }
                Some(_) => {}
                None => {
                    grammar.require_new(&name).map_err(|why| why.at(at))?;
                    predicates.push((name, production.head));
                }
            }
            legend.push(show(&terms, &production));
            written.push(next);
        }
        if grammar.meanings::<Vec<Written>>().flatten().count() + written.len() > limits::EQUATIONS
        {
            return Err(Refusal::limit(format!(
                "a session may have {} productions",
                limits::EQUATIONS
            )));
        }
        let names: Vec<Name> = predicates.into_iter().map(|(name, _)| name).collect();
        let legend = vec![(names.join(", "), legend.join("; "))];
        grammar.define(Definition { names, legend, abbreviation: None, meaning: Box::new(written) })
    }

    fn read_production(
        &self,
        terms: &mut Terms,
        reader: &mut Reader<'_>,
    ) -> Result<(Written, Production), Refusal> {
        let (start, mut letters) = (reader.offset(), Letters::atoms());
        let mut placed = self.terms.language.sequent(reader, &mut letters)?;
        let refuse = |cause: &str, at: usize| Err(Refusal::new(cause).at(at));
        let head = placed.pop().filter(|last| last.side == Side::Right);
        let Some(head) = head.filter(|_| placed.iter().all(|it| it.side == Side::Left)) else {
            return refuse(
                "a production has one atom after its arrow, as in `N(x) => N(s(x))`",
                start,
            );
        };
        let body = placed.iter().map(|it| it.pattern.clone()).collect();
        let written = Written { letters, head: head.pattern, body };
        let production = written.build(terms)?;
        let is_atom =
            |&term: &Term| terms.is_predicate(term) || self.as_equation(terms, term).is_some();
        if !terms.is_predicate(production.head) {
            refuse(
                "a production ends in a predicate, as in `N(x) => N(s(x))`; an abbreviation is `NAME := FORMULA`",
                head.at,
            )
        } else if let Some(place) = production.body.iter().position(|term| !is_atom(term)) {
            refuse(
                "before its arrow, a production has only predicates and equations, with commas between them",
                placed[place].at,
            )
        } else {
            Ok((written, production))
        }
    }

    /// The position that `reader` names among the inductive atoms of a side, or else the only one of `likely`.
    fn choose_atom(
        terms: &Terms,
        reader: &mut Reader<'_>,
        sequent: &Sequent,
        side: Side,
    ) -> Result<usize, Refusal> {
        let (word, what) = match side {
            Side::Left => ("case", "an inductive predicate on the left"),
            Side::Right => ("intro", "an inductive predicate on the right"),
        };
        let misfit = |at: usize| {
            Refusal::new(format!(
                "formula {} is not {what}; `define` gives a predicate its productions",
                at + 1
            ))
        };
        let fitting = sequent.positions(side, |term| terms.is_inductive(term));
        reader.choose(word, what, (&fitting, sequent.0.len()), misfit)
    }

    pub(super) fn intro(
        &self,
        terms: &mut Terms,
        sequent: &Sequent,
        line: &str,
    ) -> Result<Inference<Sequent>, Refusal> {
        let grammar = terms.grammar.clone();
        let mut reader = Reader::arguments(&grammar, line)?;
        let position = Self::choose_atom(terms, &mut reader, sequent, Side::Right)?;
        let atom = sequent.0[position].term;
        let wanted = reader.position(terms.productions_of(atom).count())?;
        let (number, production, mut substitution) =
            choose_production(terms, atom, position, wanted)?;
        let (keep, mut arguments) = (reader.take_word("keep"), Vec::new());
        for &variable in &production.variables[substitution.len()..] {
            if reader.is_done() || !(arguments.is_empty() || reader.take(Symbol::Comma)) {
                let (name, shown) = (terms.draw(variable, 80), show(terms, &production));
                return Err(reader.expected(&format!("a term for {name} in {shown}")));
            }
            let range = Range::Any(terms.sort(variable).unwrap_or(0));
            let term = read_term(terms, &mut reader, range)?;
            arguments.push(terms.write(term)?);
            substitution.push((variable, term));
        }
        reader.finish("intro [N] [K] [keep] [TERMS]")?;
        let mut premises = Vec::new();
        for &condition in &production.body {
            let mut premise = self.solved(terms, sequent, position, keep, Solution::default())?;
            premise.add(
                Formula { side: Side::Right, term: terms.substitute(condition, &substitution)? },
                [],
            );
            premises.push(self.finish(terms, sequent, &premise)?);
        }
        let keep = if keep && !premises.is_empty() { " keep" } else { "" };
        let rule = format!("intro {} {}{keep} {}", position + 1, number + 1, arguments.join(", "));
        let name =
            text::intern(&format!("{:.40}R{}", terms.name(atom).map_or("", |it| it), number + 1))?;
        Ok(Inference {
            rule: rule.trim_end().to_owned(),
            name,
            principal: vec![position],
            premises,
        })
    }

    pub(super) fn case(
        &self,
        terms: &mut Terms,
        sequent: &Sequent,
        line: &str,
    ) -> Result<Inference<Sequent>, Refusal> {
        let grammar = terms.grammar.clone();
        let mut reader = Reader::arguments(&grammar, line)?;
        let position = Self::choose_atom(terms, &mut reader, sequent, Side::Left)?;
        let mut case =
            Case { position, keep: reader.take_word("keep"), names: Vec::new(), used: 0 };
        while !reader.is_done() {
            case.names.push(read_name(&mut reader)?);
            reader.take(Symbol::Comma);
        }
        let atom = sequent.0[position].term;
        let mut premises = Vec::new();
        for production in Vec::from_iter(terms.productions_of(atom).cloned()) {
            premises.extend(self.one_case(terms, sequent, &production, &mut case)?);
        }
        if case.used < case.names.len() {
            let count = text::count(case.used, "new variable");
            return Err(Refusal::new(format!(
                "these cases have {count}, so give no more names than that"
            )));
        }
        let names: Vec<_> = case.names.iter().map(|name| grammar.quoted(name)).collect();
        let rule = format!(
            "case {}{} {}",
            position + 1,
            if case.keep { " keep" } else { "" },
            names.join(", ")
        );
        let name = text::intern(&format!("Case {:.40}", terms.name(atom).map_or("", |it| it)))?;
        Ok(Inference {
            rule: rule.trim_end().to_owned(),
            name,
            principal: vec![position],
            premises,
        })
    }

    /// The premise for one production: the atom equals its head, and its body holds. The equations are
    /// solved at once, and there is no premise if they have no solution.
    fn one_case(
        &self,
        terms: &mut Terms,
        sequent: &Sequent,
        production: &Production,
        case: &mut Case,
    ) -> Result<Option<(Sequent, TraceMap)>, Refusal> {
        // A name with a blank is in no sequent, so these variables are new.
        let stand_in = |&variable: &Term| {
            let (sort, name) = (terms.sort(variable).unwrap_or(0), terms.draw(variable, 80));
            terms
                .pool
                .apply(Head::Variable(sort, format!(" {} {name}", variable.index()).into()), [])
        };
        let new: Vec<Term> = production.variables.iter().map(stand_in).collect();
        let apart: Substitution = production.variables.iter().copied().zip(new.clone()).collect();
        let (atom, head) = (sequent.0[case.position].term, terms.replace(production.head, &apart));
        let equations =
            terms.pool.parts(atom).iter().copied().zip(terms.pool.parts(head).iter().copied());
        let Some(mut solution) = terms.solve(self.equated(), equations.collect(), &new)? else {
            return Ok(None);
        };
        let (mut fresh, mut named) = (Fresh::avoiding(terms, sequent.terms()), Substitution::new());
        for &(variable, stand_in) in &apart {
            if solution.substitution.iter().all(|pair| pair.0 != stand_in) {
                // If y becomes s(…), the new variable is called after y.
                let is_made_of = |pair: &&(Term, Term)| {
                    !new.contains(&pair.0) && terms.variables([pair.1]) == [stand_in]
                };
                let model =
                    solution.substitution.iter().find(is_made_of).map_or(variable, |pair| pair.0);
                let (sort, hint) = (
                    terms.sort(variable).unwrap_or(0),
                    terms.name(model).cloned().unwrap_or_default(),
                );
                let variable = fresh.variable(terms, sort, case.names.get(case.used), &hint)?;
                case.names.extend(
                    terms.name(variable).filter(|_| case.names.len() == case.used).cloned(),
                );
                case.used += 1;
                named.push((stand_in, variable));
            }
        }
        for (_, term) in &mut solution.substitution {
            *term = terms.replace(*term, &named);
        }
        for (left, right) in &mut solution.unsolved {
            (*left, *right) = (terms.replace(*left, &named), terms.replace(*right, &named));
        }
        named.extend(solution.substitution.clone());
        let mut premise: Premise =
            self.solved(terms, sequent, case.position, case.keep, solution)?;
        for &condition in &production.body {
            let condition = terms.replace(condition, &apart);
            let term = terms.substitute(condition, &named)?;
            let element: Option<Element> = terms.is_inductive(term).then(|| self.algebra.alpha());
            premise.add(Formula { side: Side::Left, term }, element.map(|it| (case.position, it)));
        }
        self.finish(terms, sequent, &premise).map(Some)
    }
}

/// A use of the case rule.
struct Case {
    position: usize,
    keep: bool,
    /// For the new variables of all premises, in their order.
    names: Vec<Name>,
    /// How many of them the premises so far have.
    used: usize,
}

fn choose_production(
    terms: &Terms,
    atom: Term,
    position: usize,
    wanted: Option<usize>,
) -> Result<(usize, Production, Substitution), Refusal> {
    let mut fitting = terms.fitting_productions(atom);
    fitting.retain(|fit| wanted.is_none_or(|number| number == fit.0));
    if fitting.len() == 1 {
        return Ok(fitting.swap_remove(0));
    }
    let ways = fitting.iter().take(8).map(|(number, production, _)| {
        format!("`intro {} {}` for {}", position + 1, number + 1, show(terms, production))
    });
    let atom = terms.draw(atom, 80);
    Err(Refusal::new(match (fitting.is_empty(), wanted) {
        (false, _) => format!("several productions fit: choose among {}", text::list(ways)),
        (true, Some(number)) => format!("production {} does not end in {atom}", number + 1),
        (true, None) => {
            format!("no production ends in {atom}; `case` on the left may say more of its terms")
        }
    }))
}

/// "N(x) ⇒ N(s(x))".
fn show(terms: &Terms, production: &Production) -> String {
    let body: Vec<String> = production.body.iter().map(|&atom| terms.draw(atom, 200)).collect();
    format!("{} ⇒ {}", body.join(", "), terms.draw(production.head, 200)).trim_start().to_owned()
}
