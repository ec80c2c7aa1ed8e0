//! Reading formulas and sequents by operator precedence. Operators wait on an explicit stack, so no input can
//! overflow the real one.

use super::{Grouping, Kind, Level, Name, Reader, Role, Sides, Symbol, Syntax, Token};
use crate::base::{Refusal, limits};

impl Reader<'_> {
    /// Adds the longest formula that comes next to `syntax`, with abbreviations written out, and gives its node.
    pub fn formula(&mut self, syntax: &mut Syntax) -> Result<usize, Refusal> {
        let (first, grammar) = (syntax.nodes.len(), self.grammar());
        let mut root = Parser::new(self, syntax, 0).run()?;
        syntax.resolve(grammar, first);
        if let Some(expander) = &mut self.expander {
            root = expander.expand(grammar, syntax, first)?;
        }
        syntax.free_actions(grammar, first);
        Ok(root)
    }

    /// The same for a term.
    pub(crate) fn term(&mut self, syntax: &mut Syntax) -> Result<usize, Refusal> {
        let floor = self.grammar().terms.unwrap_or(0);
        Parser::new(self, syntax, floor).run()
    }

    /// Reads `Γ ⊢ Δ`, or `Δ` alone, up to the end of the text.
    pub fn sequent(&mut self, syntax: &mut Syntax) -> Result<Sides, Refusal> {
        let arrow = self.arrow_like_turnstile();
        let first = self.formulas(syntax, self.sees_turnstile())?;
        let has_turnstile = self.sees_turnstile();
        let sides = if has_turnstile {
            self.advance();
            Sides { left: first, right: self.formulas(syntax, self.is_done())? }
        } else {
            Sides { left: Vec::new(), right: first }
        };
        if self.sees_turnstile() {
            return Err(self.refuse("a sequent has one turnstile; write `->` for an implication"));
        } else if self.sees(Symbol::Close) {
            return Err(self.refuse("this `)` closes nothing: remove it"));
        } else if !self.is_done() {
            return Err(self.expected("a connective, a comma or the end"));
        }
        // If the arrow is the main connective of the only formula, both readings mean the same.
        let is_implication = |&root: &usize| {
            matches!(syntax.nodes[root].kind, Kind::Binary(Symbol::Arrow | Symbol::DoubleArrow, _, right)
                if arrow.as_ref().is_some_and(|(_, at)| syntax.nodes[right].at > *at))
        };
        if let Some((typed, _)) = &arrow
            && !has_turnstile
            && (sides.right.len() > 1
                || (typed != "==>" && !sides.right.iter().all(is_implication)))
        {
            self.warn(format!(
                "`{typed}` is read as implication, within one formula; write `|-` for a turnstile, or `->` if \
                 implication is meant"
            ));
        }
        Ok(sides)
    }

    /// `=>` is a turnstile if the grammar has no other use for it, or if it lacks an operand.
    pub(crate) fn sees_turnstile(&self) -> bool {
        let is_alone = self.is_at_start() || *self.ahead(1) == Token::End;
        self.sees(Symbol::Turnstile)
            || (self.sees(Symbol::DoubleArrow)
                && (is_alone || self.grammar().after(Symbol::DoubleArrow).is_none()))
    }

    fn formulas(&mut self, syntax: &mut Syntax, none: bool) -> Result<Vec<usize>, Refusal> {
        let mut roots = Vec::new();
        while !none && (roots.is_empty() || self.take(Symbol::Comma)) {
            roots.push(self.formula(syntax)?);
        }
        Ok(roots)
    }

    /// The spelling and the byte of the first `=>` or `==>` outside brackets.
    fn arrow_like_turnstile(&self) -> Option<(String, usize)> {
        let mut depth = 0_isize;
        (0..).take_while(|&ahead| *self.ahead(ahead) != Token::End).find_map(|ahead| {
            let (Token::Symbol(symbol), typed) = (self.ahead(ahead), self.typed(ahead)) else {
                return None;
            };
            depth += isize::from(*symbol == Symbol::Open) - isize::from(*symbol == Symbol::Close);
            let is_doubtful = depth == 0 && (*symbol == Symbol::DoubleArrow || typed == "==>");
            is_doubtful.then(|| (typed.to_owned(), self.offset_of(ahead)))
        })
    }
}

/// What waits for the operand to its right.
enum Waiting {
    Bracket,
    /// The bracket after a name, and the arguments so far.
    Arguments(Name, Vec<usize>),
    /// The `[` of `[a]f`, with its closing symbol and its level.
    Modality(Symbol, Symbol, Level),
    /// An operator such as `A[f U g]`, and its parts so far.
    Mixfix(usize, Vec<usize>),
    Prefix(Symbol, Level),
    /// With its left operand.
    Infix(Symbol, Level, Grouping, usize),
    /// With its guard, and its level unless it is dotted.
    Binder(Symbol, Option<(Symbol, usize)>, Option<Level>),
}

impl Waiting {
    /// `None` for the brackets, which only their closing symbol ends.
    fn level(&self) -> Option<Level> {
        match *self {
            Self::Bracket | Self::Arguments(..) | Self::Modality(..) | Self::Mixfix(..) => None,
            Self::Prefix(_, level) | Self::Infix(_, level, ..) => Some(level),
            Self::Binder(_, _, level) => Some(level.unwrap_or(0)),
        }
    }
}

struct Parser<'r, 't> {
    reader: &'r mut Reader<'t>,
    syntax: &'r mut Syntax,
    /// Each with the byte at which its text begins.
    waiting: Vec<(Waiting, usize)>,
    open_binders: usize,
    /// The places of the brackets in `waiting`.
    open_brackets: Vec<usize>,
    /// The level below which no operator is read: above 0 for a term.
    floor: Level,
}

impl<'r, 't> Parser<'r, 't> {
    fn new(reader: &'r mut Reader<'t>, syntax: &'r mut Syntax, floor: Level) -> Self {
        Self {
            reader,
            syntax,
            waiting: Vec::new(),
            open_binders: 0,
            open_brackets: Vec::new(),
            floor,
        }
    }

    fn run(mut self) -> Result<usize, Refusal> {
        loop {
            if let Some(operand) = self.operand()?
                && let Some(whole) = self.operator(operand)?
            {
                return Ok(whole);
            }
        }
    }

    fn wait(&mut self, waiting: Waiting, at: usize) -> Result<(), Refusal> {
        self.open_binders += usize::from(matches!(waiting, Waiting::Binder(..)));
        self.open_brackets.extend(waiting.level().is_none().then_some(self.waiting.len()));
        self.waiting.push((waiting, at));
        // A logic with terms measures its formulas itself, and brackets add nothing to their depth.
        if self.open_binders > limits::NESTING
            || (self.open_brackets.len() > limits::NESTING && self.reader.grammar().terms.is_none())
        {
            let limit = limits::NESTING;
            return Err(Refusal::limit(format!(
                "brackets and binders may nest {limit} deep, and no deeper"
            ))
            .at(at));
        }
        Ok(())
    }

    fn pop_if(&mut self, is_done: impl FnOnce(&Waiting) -> bool) -> Option<(Waiting, usize)> {
        let (waiting, at) = self.waiting.pop_if(|(waiting, _)| is_done(waiting))?;
        self.open_binders -= usize::from(matches!(waiting, Waiting::Binder(..)));
        self.open_brackets.pop_if(|place| *place == self.waiting.len());
        Some((waiting, at))
    }

    /// Reads a name, a number or a constant, or gives `None` after something that must stand before one.
    fn operand(&mut self) -> Result<Option<usize>, Refusal> {
        let (at, grammar) = (self.reader.offset(), self.reader.grammar());
        if let Some(form) = self.opening_mixfix(0) {
            return self.mixfix(form, Vec::new(), at);
        }
        let waiting = match self.reader.peek().clone() {
            Token::Number(number) => return Ok(Some(self.leaf(Kind::Number(number)))),
            Token::Word(name) if self.has_arguments(&name) => {
                self.reader.advance();
                Waiting::Arguments(name, Vec::new())
            }
            Token::Word(name) => return Ok(Some(self.leaf(Kind::Name(name)))),
            Token::Symbol(Symbol::Open) => Waiting::Bracket,
            Token::Symbol(symbol) => match grammar.before(symbol) {
                Some(Role::Prefix(level)) if level >= self.floor => Waiting::Prefix(symbol, level),
                _ if self.floor > 0 => return Err(self.no_operand()),
                Some(Role::Constant) => return Ok(Some(self.leaf(Kind::Constant(symbol)))),
                Some(Role::Modality(close, level)) => Waiting::Modality(symbol, close, level),
                Some(Role::Binder(level)) => return self.binders(symbol, level).map(|()| None),
                _ => return Err(self.no_operand()),
            },
            _ => return Err(self.no_operand()),
        };
        self.reader.advance();
        self.wait(waiting, at).map(|()| None)
    }

    fn sees_all(&self, symbols: &[Symbol]) -> bool {
        symbols
            .iter()
            .enumerate()
            .all(|(ahead, &symbol)| *self.reader.ahead(ahead) == Token::Symbol(symbol))
    }

    /// The mixfix operator whose first symbols come next, and stand after so many of its parts.
    fn opening_mixfix(&self, parts: usize) -> Option<usize> {
        self.reader.grammar().mixfixes.iter().position(|pieces| {
            pieces.len() > parts
                && pieces[0].is_empty() == (parts > 0)
                && self.sees_all(&pieces[parts])
        })
    }

    /// Whether the symbols that end the present part of a mixfix operator come next.
    fn ends_mixfix_part(&self) -> bool {
        let innermost = self.open_brackets.last().map(|&place| &self.waiting[place].0);
        matches!(innermost, Some(Waiting::Mixfix(form, parts))
            if self.sees_all(&self.reader.grammar().mixfixes[*form][parts.len() + 1]))
    }

    /// Reads the symbols that follow these parts of a mixfix operator. Gives its node if they are its last.
    fn mixfix(
        &mut self,
        form: usize,
        parts: Vec<usize>,
        at: usize,
    ) -> Result<Option<usize>, Refusal> {
        let pieces = &self.reader.grammar().mixfixes[form];
        pieces[parts.len()].iter().try_for_each(|&symbol| self.close(symbol, at))?;
        if parts.len() + 1 == pieces.len() {
            return Ok(Some(self.syntax.add(Kind::Mixfix(form, parts.into()), at)));
        }
        self.wait(Waiting::Mixfix(form, parts), at).map(|()| None)
    }

    /// Whether a bracket follows the name and belongs to it. That in `∀x < y (…)` holds the body,
    /// and that in `a(b + c)` a factor.
    fn has_arguments(&self, name: &str) -> bool {
        let grammar = self.reader.grammar();
        *self.reader.ahead(1) == Token::Symbol(Symbol::Open)
            && match grammar.implicit {
                Some(_) => grammar.defined.contains_key(name),
                None => self.floor == 0 || grammar.is_function(name),
            }
    }

    /// The operator after an operand, with its role, and whether it is written.
    fn next_operator(&self) -> Option<(Symbol, Role, bool)> {
        let grammar = self.reader.grammar();
        let (symbol, is_written) = match *self.reader.peek() {
            _ if self.reader.sees_turnstile() || self.ends_mixfix_part() => return None,
            Token::Symbol(symbol) if grammar.after(symbol).is_some() => (symbol, true),
            Token::Symbol(next)
                if next != Symbol::Open
                    && grammar.before(next).is_none()
                    && self.opening_mixfix(0).is_none() =>
            {
                return None;
            }
            Token::Symbol(_) | Token::Word(_) | Token::Number(_) => (grammar.implicit?, false),
            Token::Stray(_) | Token::End => return None,
        };
        Some((symbol, grammar.after(symbol)?, is_written))
    }

    fn leaf(&mut self, kind: Kind) -> usize {
        let node = self.syntax.add(kind, self.reader.offset());
        self.reader.advance();
        node
    }

    fn no_operand(&self) -> Refusal {
        let grammar = self.reader.grammar();
        // Comparisons, whose operands are terms, stand one level below the operators that make terms.
        let wants_term = grammar.terms.is_some_and(|terms| match self.waiting.last() {
            Some((Waiting::Arguments(..), _)) => true,
            last => {
                self.floor > 0
                    || last.and_then(|it| it.0.level()).is_some_and(|level| level >= terms - 1)
            }
        });
        self.reader.expected(if wants_term { "a term" } else { grammar.noun })
    }

    /// Reads `∀x`, `∀x y.`, `∀x < t.`, the rest of `(∀x)`, and the like.
    fn binders(&mut self, symbol: Symbol, level: Level) -> Result<(), Refusal> {
        let at = self.reader.offset();
        self.reader.advance();
        let in_list = |ahead: &usize| {
            matches!(self.reader.ahead(*ahead), Token::Word(_) | Token::Symbol(Symbol::Comma))
        };
        let listed = (0..).take_while(in_list).count();
        let is_bracketed = matches!(self.waiting.last(), Some((Waiting::Bracket, _)));
        let goes_on = matches!(self.reader.ahead(listed + 1), Token::Word(_) | Token::Number(_))
            || matches!(*self.reader.ahead(listed + 1), Token::Symbol(next)
                if next == Symbol::Open || self.reader.grammar().before(next).is_some());
        let is_list = match self.reader.ahead(listed) {
            Token::Symbol(Symbol::Close) => is_bracketed && goes_on,
            end => *end == Token::Symbol(Symbol::Dot),
        };
        let mut guards = vec![self.variable()?];
        while is_list && !self.reader.sees(Symbol::Dot) && !self.reader.sees(Symbol::Close) {
            self.reader.take(Symbol::Comma);
            guards.push(self.variable()?);
        }
        let is_closed = is_bracketed && self.reader.take(Symbol::Close);
        self.pop_if(|_| is_closed);
        let has_terms = self.reader.grammar().terms.is_some();
        let dotted = self.reader.take(Symbol::Dot)
            || (has_terms && !is_closed && self.reader.take(Symbol::Comma));
        // Nothing would show how far the body of `νX p ∧ q` is meant to reach.
        let is_delimited = matches!(*self.reader.peek(), Token::Symbol(next)
            if next == Symbol::Open || matches!(self.reader.grammar().before(next), Some(Role::Binder(_))));
        if !(dotted || has_terms || is_closed || is_delimited) {
            return Err(self.reader.expected("a dot after the binder's variable"));
        }
        let level = (!dotted).then_some(level);
        guards
            .into_iter()
            .try_for_each(|guard| self.wait(Waiting::Binder(symbol, guard, level), at))
    }

    /// Opens the scope of the variable that comes next, and gives its guard.
    fn variable(&mut self) -> Result<Option<(Symbol, usize)>, Refusal> {
        let (at, Token::Word(name)) = (self.reader.offset(), self.reader.peek().clone()) else {
            return Err(self.reader.expected("a variable after the binder"));
        };
        self.reader.advance();
        let has_terms = self.reader.grammar().terms.is_some();
        let signs = [Symbol::Less, Symbol::AtMost, Symbol::Greater, Symbol::AtLeast];
        let sign = signs.into_iter().find(|&sign| has_terms && self.reader.take(sign));
        let guard = sign
            .map(|sign| Ok::<_, Refusal>((sign, self.reader.term(self.syntax)?)))
            .transpose()?;
        self.syntax.add(Kind::Variable(name), at);
        Ok(guard)
    }

    /// Reads what follows an operand. Gives the whole expression if it ends here, and `None` if an operand must follow.
    fn operator(&mut self, mut operand: usize) -> Result<Option<usize>, Refusal> {
        loop {
            if let Some(form) = self.opening_mixfix(1).filter(|_| !self.ends_mixfix_part()) {
                let at = self.syntax.nodes[operand].at;
                let Some(whole) = self.mixfix(form, vec![operand], at)? else { return Ok(None) };
                operand = whole;
                continue;
            }
            match self.next_operator() {
                Some((symbol, Role::Infix(level, grouping), is_written)) if level >= self.floor => {
                    self.infix(symbol, level, grouping, operand)?;
                    if is_written {
                        self.reader.advance();
                    }
                    return Ok(None);
                }
                Some((symbol, Role::Postfix(level), _)) if level >= self.floor => {
                    operand = self.reduce(operand, level);
                    operand = self
                        .syntax
                        .add(Kind::Unary(symbol, operand), self.syntax.nodes[operand].at);
                    self.reader.advance();
                    continue;
                }
                _ => operand = self.reduce(operand, 0),
            }
            match self.pop_if(|_| true) {
                None => return Ok(Some(operand)),
                Some((Waiting::Modality(open, close, level), at)) => {
                    self.close(close, at)?;
                    return self
                        .wait(Waiting::Infix(open, level, Grouping::Right, operand), at)
                        .map(|()| None);
                }
                Some((Waiting::Arguments(name, mut arguments), at)) => {
                    arguments.push(operand);
                    if self.reader.take(Symbol::Comma) {
                        return self.wait(Waiting::Arguments(name, arguments), at).map(|()| None);
                    }
                    self.close(Symbol::Close, at)?;
                    operand = self.syntax.add(Kind::Applied(name, arguments.into()), at);
                }
                Some((Waiting::Mixfix(form, mut parts), at)) => {
                    parts.push(operand);
                    let Some(whole) = self.mixfix(form, parts, at)? else { return Ok(None) };
                    operand = whole;
                }
                Some((_, at)) => self.close(Symbol::Close, at)?,
            }
        }
    }

    /// Reads the symbol that closes the bracket at the byte `at`.
    fn close(&mut self, symbol: Symbol, at: usize) -> Result<(), Refusal> {
        if self.reader.take(symbol) {
            return Ok(());
        }
        let spelling = self.reader.grammar().spelling(symbol);
        Err(if self.reader.is_done() || self.reader.sees(Symbol::Comma) {
            Refusal::new(format!("this bracket is never closed: add a `{spelling}`")).at(at)
        } else {
            self.reader.expected(&format!("an operator or `{spelling}`"))
        })
    }

    fn infix(
        &mut self,
        symbol: Symbol,
        level: Level,
        grouping: Grouping,
        operand: usize,
    ) -> Result<(), Refusal> {
        let mut left = self.reduce(operand, level.saturating_add(1));
        match (self.waiting.last(), grouping) {
            (Some(&(Waiting::Infix(_, same, other, _), _)), _)
                if same == level && other != grouping =>
            {
                let typed = self.reader.typed(0);
                return Err(self
                    .reader
                    .refuse(format!("`{typed}` and the operator before it need brackets")));
            }
            (Some(&(Waiting::Infix(previous, same, _, first), at)), Grouping::Chain)
                if same == level =>
            {
                self.waiting.pop();
                let link = self.syntax.add(Kind::Binary(previous, first, left), at);
                self.wait(Waiting::Infix(Symbol::And, level, grouping, link), at)?;
            }
            (_, Grouping::Left) => left = self.reduce(left, level),
            _ => {}
        }
        self.wait(Waiting::Infix(symbol, level, grouping, left), self.syntax.nodes[left].at)
    }

    /// Applies the waiting operators that bind at `level` or more tightly.
    fn reduce(&mut self, mut operand: usize, level: Level) -> usize {
        while let Some((waiting, at)) = self.pop_if(|waiting| waiting.level() >= Some(level)) {
            let kind = match waiting {
                Waiting::Prefix(symbol, _) => Kind::Unary(symbol, operand),
                Waiting::Infix(symbol, _, _, left) => Kind::Binary(symbol, left, operand),
                Waiting::Binder(symbol, guard, level) => {
                    Kind::Binder { symbol, guard, body: operand, dotted: level.is_none() }
                }
                Waiting::Bracket
                | Waiting::Arguments(..)
                | Waiting::Modality(..)
                | Waiting::Mixfix(..) => continue,
            };
            operand = self.syntax.add(kind, at);
        }
        operand
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::Grammar;

    /// The tree of `text` with every operator before its parts.
    fn prefixed(grammar: &Grammar, text: &str) -> String {
        let mut syntax = Syntax::default();
        let root = Reader::new(grammar, text).unwrap().sequent(&mut syntax).unwrap().right[0];
        let mut texts: Vec<String> = Vec::new();
        for node in &syntax.nodes {
            texts.push(match node.kind {
                Kind::Name(ref name) => name.to_string(),
                Kind::Unary(symbol, a) => format!("{}({})", grammar.spelling(symbol), texts[a]),
                Kind::Binary(symbol, a, b) => {
                    format!("{}({} {})", grammar.spelling(symbol), texts[a], texts[b])
                }
                _ => String::new(),
            });
        }
        texts.swap_remove(root)
    }

    #[test]
    fn a_grammar_made_at_run_time_has_words_modalities_and_postfix_operators() {
        let mut grammar = Grammar::new("a formula").with_connectives(6);
        for (spelling, role) in [
            ("G", Role::Prefix(6)),
            ("F", Role::Prefix(6)),
            ("U", Role::Infix(5, Grouping::Right)),
            ("[", Role::Modality(Symbol::CloseSquare, 6)),
            ("<", Role::Modality(Symbol::Greater, 6)),
            (";", Role::Infix(7, Grouping::Left)),
            ("*", Role::Postfix(8)),
            ("?", Role::Postfix(8)),
        ] {
            let symbol = grammar.symbol(spelling);
            grammar = grammar.with(symbol, role);
        }
        assert_eq!(prefixed(&grammar, "GFp U g ∧ Goal"), "&(U(G(F(p)) g) Goal)");
        assert_eq!(
            prefixed(&grammar, "[a;b*;(p|q)?]!<c>p -> q"),
            "->([(;(;(a *(b)) ?(|(p q))) !(<(c p))) q)"
        );
    }
}
