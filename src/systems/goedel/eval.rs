//! Running a proof as a program.
//!
//! The machine calls by value. It keeps its calls on the heap and frees closures in a loop, so
//! neither deep recursion nor long chains of functions touch the stack.

use std::cell::Cell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::rules::{RULES, Rule};
use super::syntax::Sequent;
use crate::base::{Budget, Refusal, text};
use crate::proof::{Node, NodeKey, Proof, Verdict};
use crate::systems::kit::Command;

/// A proof of Gödel's T that satisfies the trace condition, and so halts on all arguments.
#[derive(Clone, Debug)]
pub struct Program {
    goal: Sequent,
    /// The logical rules of the proof, in pre-order.
    code: Vec<Instruction>,
}

#[derive(Clone, Copy, Debug)]
struct Instruction {
    rule: Rule,
    /// The entry that Ex swaps with the next.
    entry: usize,
    premises: [usize; 2],
}

impl Program {
    /// The program of a proof in `goedel` or `rgt`. Refuses any other, and any that is no proof.
    pub fn new(proof: &Proof, budget: &Budget) -> Result<Self, Refusal> {
        let goal = proof.root().sequent().get::<Sequent>().map_err(|_| {
            let system = proof.system().name();
            Refusal::new(format!(
                "only proofs in `goedel` and `rgt` are programs, and this one is in `{system}`"
            ))
        })?;
        match proof.verdict(budget)? {
            Verdict::NotAProof(_) => Err(Refusal::new(
                "this preproof fails the trace condition, so it might run for ever",
            )),
            Verdict::Unfinished => {
                let open = text::count(proof.tally().open as usize, "open goal");
                Err(Refusal::new(format!(
                    "this proof is unfinished, with {open}, so it cannot be run"
                )))
            }
            Verdict::ResetProof | Verdict::CyclicProof => {
                Ok(Self { goal: goal.clone(), code: compile(proof)? })
            }
        }
    }

    /// Whether `count` numbers are all that it needs: one for each entry of the context, and then
    /// one for each argument of the type.
    pub fn accepts(&self, count: usize) -> Result<(), Refusal> {
        let parameters: Vec<_> =
            self.goal.context.iter().chain(self.goal.result.parameters()).collect();
        if let Some(place) = parameters.iter().position(|parameter| !parameter.is_number()) {
            return Err(Refusal::new(format!(
                "argument {} has type {}, but only numbers can be given; apply this proof to a function in another, with `use`",
                place + 1,
                parameters[place]
            )));
        }
        if parameters.len() != count {
            return Err(Refusal::new(format!(
                "this program takes {}, but got {count}",
                text::count(parameters.len(), "number")
            )));
        }
        Ok(())
    }

    /// Its result on `arguments`, if that takes at most `steps` rules and stays within `budget`.
    pub fn run(&self, arguments: &[u64], steps: u64, budget: &Budget) -> Result<u64, Refusal> {
        self.accepts(arguments.len())?;
        let (context, rest) = arguments.split_at(self.goal.context.len());
        let held = Cell::new(0);
        let frames = rest.iter().rev().map(|&number| Frame::Apply(Datum::Number(number))).collect();
        let context = context.iter().map(|&number| Datum::Number(number)).collect();
        let mut machine = Machine { code: &self.code, frames, context, held: &held };
        let (mut next, mut work) = (0, 0);
        for step in 0..steps {
            work += 1 + machine.context.len();
            if work > 1 << 16 {
                work = 0;
                budget.report(usize::try_from(step).unwrap_or(usize::MAX));
                budget.check_holding(held.get() + 2 * size_of_val(machine.frames.as_slice()))?;
            }
            match machine.step(next)? {
                Outcome::Continue(instruction) => next = instruction,
                Outcome::Halt(number) => return Ok(number),
            }
        }
        Err(Refusal::limit(format!(
            "gave up after {steps} steps; the program does halt, but it needs more"
        )))
    }

    /// Reads an argument.
    pub fn number(word: &str) -> Result<u64, Refusal> {
        if word.is_empty() || !word.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(Refusal::new(format!(
                "`{}` is not a natural number",
                text::printable(word)
            )));
        }
        word.parse().map_err(|_| too_large())
    }
}

fn too_large() -> Refusal {
    Refusal::limit(format!("numbers may be {} at most", u64::MAX))
}

/// The kernel has checked the types, so no proof leads here.
fn ill_typed() -> Refusal {
    Refusal::new("the program is not well typed")
}

fn compile(proof: &Proof) -> Result<Vec<Instruction>, Refusal> {
    let is_logical = |node: &Node<'_>| node.derivation().is_some() && !node.is_structural();
    // A node starts at the first logical rule from it on in pre-order, unless a bud comes first.
    let mut starts: FxHashMap<NodeKey, usize> = FxHashMap::default();
    let (mut waiting, mut instructions) = (Vec::new(), 0);
    for node in proof.nodes() {
        waiting.push(node.key());
        let start = match node.companion() {
            Some(companion) => *starts.get(&companion.key()).ok_or_else(ill_typed)?,
            None if is_logical(&node) => instructions,
            None => continue,
        };
        instructions += usize::from(is_logical(&node));
        starts.extend(waiting.drain(..).map(|key| (key, start)));
    }
    let instruction = |node: Node<'_>| {
        let inference = node.derivation()?.plain.first()?;
        let mut premises = [0; 2];
        for (premise, child) in premises.iter_mut().zip(node.children()) {
            *premise = *starts.get(&child.key())?;
        }
        let entry = inference.principal.first().copied().unwrap_or(0);
        Some(Instruction { rule: Command::find(RULES, &inference.rule)?.action, entry, premises })
    };
    proof.nodes().filter(is_logical).map(|node| instruction(node).ok_or_else(ill_typed)).collect()
}

#[derive(Clone)]
enum Datum<'m> {
    Number(u64),
    Function(Rc<Closure<'m>>),
}

/// An instruction that waits for the last entry of its context.
struct Closure<'m> {
    instruction: usize,
    context: Vec<Datum<'m>>,
    /// The bytes of all closures that are alive, and this one's share of them.
    held: &'m Cell<usize>,
    bytes: usize,
}

impl Drop for Closure<'_> {
    fn drop(&mut self) {
        self.held.set(self.held.get() - self.bytes);
        while let Some(datum) = self.context.pop() {
            if let Datum::Function(function) = datum
                && let Some(mut closure) = Rc::into_inner(function)
            {
                self.context.append(&mut closure.context);
            }
        }
    }
}

/// What is to be done with a value once it is computed.
enum Frame<'m> {
    /// Give it to this closure.
    Feed(Rc<Closure<'m>>),
    /// It is a function: apply it to this.
    Apply(Datum<'m>),
}

enum Outcome {
    Continue(usize),
    Halt(u64),
}

struct Machine<'m> {
    code: &'m [Instruction],
    frames: Vec<Frame<'m>>,
    context: Vec<Datum<'m>>,
    held: &'m Cell<usize>,
}

impl<'m> Machine<'m> {
    fn step(&mut self, instruction: usize) -> Result<Outcome, Refusal> {
        let Instruction { rule, entry, premises: [first, second] } = self.code[instruction];
        match rule {
            Rule::Id => return self.pop().and_then(|datum| self.give(datum)),
            Rule::Zero => return self.give(Datum::Number(0)),
            Rule::Succ => {
                let successor = self.pop_number()?.checked_add(1).ok_or_else(too_large)?;
                return self.give(Datum::Number(successor));
            }
            Rule::Right => return self.give(Datum::Function(self.suspend(first))),
            Rule::Cond => {
                if let Some(predecessor) = self.pop_number()?.checked_sub(1) {
                    self.context.push(Datum::Number(predecessor));
                    return Ok(Outcome::Continue(second));
                }
            }
            Rule::Left => {
                let Datum::Function(function) = self.pop()? else { return Err(ill_typed()) };
                self.frames.extend([Frame::Feed(self.suspend(second)), Frame::Feed(function)]);
            }
            Rule::Cut => self.frames.push(Frame::Feed(self.suspend(second))),
            Rule::Ex => self.context.swap(entry, entry + 1),
            Rule::Wk => drop(self.pop()?),
            Rule::Ctr => self.context.extend(self.context.last().cloned()),
        }
        Ok(Outcome::Continue(first))
    }

    fn pop(&mut self) -> Result<Datum<'m>, Refusal> {
        self.context.pop().ok_or_else(ill_typed)
    }

    fn pop_number(&mut self) -> Result<u64, Refusal> {
        match self.pop()? {
            Datum::Number(number) => Ok(number),
            Datum::Function(_) => Err(ill_typed()),
        }
    }

    fn suspend(&self, instruction: usize) -> Rc<Closure<'m>> {
        let bytes = 48 + size_of::<Closure<'_>>() + size_of_val(self.context.as_slice());
        self.held.set(self.held.get() + bytes);
        Rc::new(Closure { instruction, context: self.context.clone(), held: self.held, bytes })
    }

    /// Hands a computed value to whatever waits for it.
    fn give(&mut self, value: Datum<'m>) -> Result<Outcome, Refusal> {
        let (closure, argument) = match (self.frames.pop(), value) {
            (None, Datum::Number(number)) => return Ok(Outcome::Halt(number)),
            (Some(Frame::Feed(closure)), argument)
            | (Some(Frame::Apply(argument)), Datum::Function(closure)) => (closure, argument),
            _ => return Err(ill_typed()),
        };
        self.context.clone_from(&closure.context);
        self.context.push(argument);
        Ok(Outcome::Continue(closure.instruction))
    }
}
