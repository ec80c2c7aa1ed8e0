//! Reading a goal. Operators wait on an explicit stack, so no input can overflow the real one.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::lexer::{Infix, Lexer, Prefix, Token};
use super::shape::{Name, Sign};
use crate::base::{Refusal, limits};

/// A formula as it was written. Its parts stand earlier in [`Syntax::nodes`].
#[derive(Clone, Copy, Debug)]
pub(super) enum Written {
    Constant(bool),
    Proposition(Name),
    /// With the number of binders between it and its own.
    Variable {
        name: Name,
        distance: usize,
        at: usize,
    },
    Prefix(Prefix, usize),
    Infix(Infix, usize, usize),
    Fix(Sign, Name, usize),
}

/// A list of formulas in which every variable is positive and no name is both bound and free.
#[derive(Debug, Default)]
pub(super) struct Syntax {
    pub(super) names: IndexSet<String>,
    pub(super) nodes: Vec<Written>,
    pub(super) roots: Vec<usize>,
}

/// An operator that waits for the formula to its right.
#[derive(Clone, Copy)]
enum Waiting {
    Bracket { at: usize },
    Prefix(Prefix),
    Infix(Infix, usize),
    Fix(Sign, Name),
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    syntax: Syntax,
    waiting: Vec<Waiting>,
    brackets: usize,
    scope: Vec<Name>,
    /// Where each name first stood free.
    free: FxHashMap<Name, usize>,
}

pub(super) fn parse(source: &str) -> Result<Syntax, Refusal> {
    let mut parser = Parser {
        lexer: Lexer::new(source),
        syntax: Syntax::default(),
        waiting: Vec::new(),
        brackets: 0,
        scope: Vec::new(),
        free: FxHashMap::default(),
    };
    loop {
        let operand = parser.operand()?;
        if !parser.operator(operand)? {
            break;
        }
    }
    parser.check_names()?;
    parser.syntax.check_polarity()?;
    Ok(parser.syntax)
}

impl Parser<'_> {
    /// Reads up to the next name or constant.
    fn operand(&mut self) -> Result<usize, Refusal> {
        loop {
            let (token, at) = self.lexer.next()?;
            let waiting = match token {
                Token::Constant(value) => return Ok(self.add(Written::Constant(value))),
                Token::Name(name) => return Ok(self.atom(name, at)),
                Token::Prefix(prefix) => Waiting::Prefix(prefix),
                Token::Binder(sign) => Waiting::Fix(sign, self.binder()?),
                Token::Open => {
                    self.brackets += 1;
                    Waiting::Bracket { at }
                }
                Token::End if self.syntax.nodes.is_empty() && self.waiting.is_empty() => {
                    let message = "the goal is empty: type a formula, such as `nu X. []X`";
                    return Err(Refusal::new(message).at(at));
                }
                _ => return Err(self.expected("a formula", at)),
            };
            self.waiting.push(waiting);
            self.check_size(at)?;
        }
    }

    /// Reads what follows a formula, and says whether another formula must follow that.
    fn operator(&mut self, mut operand: usize) -> Result<bool, Refusal> {
        loop {
            let (token, at) = self.lexer.next()?;
            self.check_size(at)?;
            match token {
                Token::Infix(infix) => {
                    let left = self.reduce(operand, Some(infix));
                    self.waiting.push(Waiting::Infix(infix, left));
                    return Ok(true);
                }
                Token::Close => {
                    operand = self.reduce(operand, None);
                    if self.waiting.pop().is_none() {
                        return Err(Refusal::new("this `)` closes nothing: remove it").at(at));
                    }
                    self.brackets -= 1;
                }
                Token::Comma | Token::End => {
                    let root = self.reduce(operand, None);
                    if let Some(&Waiting::Bracket { at }) = self.waiting.last() {
                        return Err(Refusal::new("this `(` is never closed: add a `)`").at(at));
                    }
                    self.syntax.roots.push(root);
                    return Ok(token == Token::Comma);
                }
                Token::Dot => {
                    let message = "a dot belongs after a binder and its variable, as in `nu X. f`";
                    return Err(Refusal::new(message).at(at));
                }
                _ => {
                    let wanted = "a connective (&, |, ->, <->), or `mu` or `nu` before a variable";
                    return Err(self.expected(wanted, at));
                }
            }
        }
    }

    /// Applies the waiting operators that bind tighter than `next`; without one, all up to a bracket.
    fn reduce(&mut self, mut operand: usize, next: Option<Infix>) -> usize {
        while let Some(&waiting) = self.waiting.last() {
            let node = match waiting {
                Waiting::Prefix(prefix) => Written::Prefix(prefix, operand),
                Waiting::Infix(infix, left) if Some(infix) > next => {
                    Written::Infix(infix, left, operand)
                }
                Waiting::Fix(sign, name) if next.is_none() => {
                    self.scope.pop();
                    Written::Fix(sign, name, operand)
                }
                _ => break,
            };
            self.waiting.pop();
            operand = self.add(node);
        }
        operand
    }

    fn binder(&mut self) -> Result<Name, Refusal> {
        let name = match self.lexer.next()? {
            (Token::Name(name), _) => self.name(name),
            (_, at) => return Err(self.expected("a variable after the binder", at)),
        };
        match self.lexer.next()? {
            (Token::Dot, _) => self.scope.push(name),
            (_, at) => return Err(self.expected("a dot after the binder's variable", at)),
        }
        Ok(name)
    }

    fn atom(&mut self, name: String, at: usize) -> usize {
        let name = self.name(name);
        match self.scope.iter().rev().position(|&bound| bound == name) {
            Some(distance) => self.add(Written::Variable { name, distance, at }),
            None => {
                self.free.entry(name).or_insert(at);
                self.add(Written::Proposition(name))
            }
        }
    }

    fn name(&mut self, name: String) -> Name {
        Name(self.syntax.names.insert_full(name).0 as u32)
    }

    fn add(&mut self, node: Written) -> usize {
        self.syntax.nodes.push(node);
        self.syntax.nodes.len() - 1
    }

    fn expected(&self, wanted: &str, at: usize) -> Refusal {
        Refusal::new(format!("expected {wanted}, but found {}", self.lexer.since(at))).at(at)
    }

    fn check_size(&self, at: usize) -> Result<(), Refusal> {
        // Repeated subformulas are shared later, so the text may have more than the closure.
        let symbols = limits::SEQUENT_BYTES;
        let message = if self.brackets.max(self.scope.len()) > limits::NESTING {
            format!("brackets and binders may nest {} deep, and no deeper", limits::NESTING)
        } else if self.syntax.nodes.len() + self.waiting.len() > symbols {
            format!("a goal may have {symbols} symbols, and no more")
        } else {
            return Ok(());
        };
        Err(Refusal::limit(message).at(at))
    }

    fn check_names(&self) -> Result<(), Refusal> {
        let clashes = self.syntax.nodes.iter().filter_map(|node| match node {
            Written::Fix(_, name, _) => Some((*self.free.get(name)?, *name)),
            _ => None,
        });
        let Some((at, name)) = clashes.min() else { return Ok(()) };
        let name = &self.syntax.names[name.0 as usize];
        let message = format!(
            "`{name}` is free here and bound elsewhere: check the brackets, or rename one of them"
        );
        Err(Refusal::new(message).at(at))
    }
}

/// The negations and equivalences that a subformula stands under.
#[derive(Clone, Copy, Default)]
struct Context {
    negated: bool,
    equivalences: usize,
}

impl Syntax {
    fn check_polarity(&self) -> Result<(), Refusal> {
        let mut binders: Vec<Context> = Vec::new();
        let mut stack: Vec<(usize, Context, usize)> =
            self.roots.iter().rev().map(|&root| (root, Context::default(), 0)).collect();
        while let Some((node, context, depth)) = stack.pop() {
            binders.truncate(depth);
            let negated = Context { negated: !context.negated, ..context };
            match self.nodes[node] {
                Written::Constant(_) | Written::Proposition(_) => {}
                Written::Variable { name, distance, at } => {
                    let name = &self.names[name.0 as usize];
                    check_variable(name, binders[depth - 1 - distance], context)
                        .map_err(|refusal| refusal.at(at))?;
                }
                Written::Prefix(Prefix::Not, part) => stack.push((part, negated, depth)),
                Written::Prefix(_, part) => stack.push((part, context, depth)),
                Written::Infix(infix, left, right) => {
                    let both = Context { equivalences: context.equivalences + 1, ..context };
                    let (on_left, on_right) = match infix {
                        Infix::Iff => (both, both),
                        Infix::Implies => (negated, context),
                        Infix::And | Infix::Or => (context, context),
                    };
                    stack.extend([(right, on_right, depth), (left, on_left, depth)]);
                }
                Written::Fix(_, _, body) => {
                    binders.push(context);
                    stack.push((body, context, depth + 1));
                }
            }
        }
        Ok(())
    }
}

fn check_variable(name: &str, binder: Context, here: Context) -> Result<(), Refusal> {
    let fault = if here.equivalences != binder.equivalences {
        "a `<->`, which negates both of its sides"
    } else if here.negated != binder.negated {
        "an odd number of negations (the left side of `->` counts as one)"
    } else {
        return Ok(());
    };
    Err(Refusal::new(format!(
        "the variable `{name}` stands under {fault}, so its fixed point need not exist"
    )))
}
