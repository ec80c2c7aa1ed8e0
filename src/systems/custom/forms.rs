//! From the forms of a file's operators to a grammar.

use super::language::{Language, Operator, Range, Sign, Sort};
use super::notation::{Overload, Postfix};
use super::text::{Groups, OperatorText};
use crate::base::Key::{Field, Item};
use crate::base::{Misread, Refusal, text};
use crate::syntax::{Grouping, Level, Role, Symbol};

/// The highest `binds` that a file may give. An operator without one binds more tightly.
const TIGHTEST: u32 = 200;

/// The symbols that no operator may have.
const PUNCTUATION: [Symbol; 4] = [Symbol::Open, Symbol::Close, Symbol::Comma, Symbol::Turnstile];

/// How the usual binders are drawn.
const BINDERS: [(Symbol, &str); 4] =
    [(Symbol::Forall, "∀"), (Symbol::Exists, "∃"), (Symbol::Mu, "μ"), (Symbol::Nu, "ν")];

/// A form, cut at its letters.
struct Form<'t> {
    /// The text before, between and after them.
    pieces: Vec<String>,
    letters: Vec<(&'t str, Range)>,
}

impl Language {
    pub(super) fn add_operators(&mut self, operators: &[OperatorText]) -> Result<(), Misread> {
        let here = |place: usize| move |it: Misread| it.under(&[Field("operators"), Item(place)]);
        for (place, operator) in operators.iter().enumerate() {
            self.add_operator(operator).map_err(here(place))?;
        }
        self.add_synonyms();
        for (place, _) in operators.iter().enumerate().filter(|(_, text)| text.implicit) {
            let added = self.add_implicit(place);
            added.map_err(|why| here(place)(Misread::at(&[Field("implicit")], why)))?;
        }
        // These come last, since they may take a spelling that another operator has by default.
        for (place, operator) in operators.iter().enumerate() {
            for (item, spelling) in operator.also.iter().enumerate().rev() {
                let added = self.add_spelling(place, spelling, item == 0);
                added.map_err(|why| here(place)(Misread::at(&[Field("also"), Item(item)], why)))?;
            }
        }
        Ok(())
    }

    fn add_operator(&mut self, text: &OperatorText) -> Result<(), Misread> {
        let at = |field| move |why| Misread::at(&[Field(field)], why);
        let sort =
            if text.sort.is_empty() { 0 } else { self.sort(&text.sort).map_err(at("sort"))? };
        if text.binds > TIGHTEST {
            return Err(at("binds")(Refusal::new(format!("`binds` goes from 1 to {TIGHTEST}"))));
        }
        let Form { pieces: typed, mut letters } = self.split(text.form.trim());
        let signs: Vec<&str> = typed.iter().map(|piece| piece.trim()).collect();
        let is_binder = matches!(letters[..], [(_, Range::Variable(_)), _])
            && matches!(signs[..], [_, ".", ""]);
        let variable = is_binder.then(|| letters.remove(0).1.sort());
        let arguments: Vec<Sort> = letters.iter().map(|letter| letter.1.sort()).collect();
        let (sign, role) = self.classify(&signs, is_binder, text).map_err(at("form"))?;
        if text.contextual && !matches!(role, Some(Role::Infix(..))) {
            return Err(at("contextual")(Refusal::new("only an infix word can be `contextual`")));
        } else if text.fixed_point && (variable != Some(sort) || arguments != [sort]) {
            let cause = "a fixed point is like `mu X. A`, where X, A and the whole have one sort, \
                         and X is among the `variables` of that sort";
            return Err(at("fixed_point")(Refusal::new(cause)));
        }
        let negates = negated(&sign, &letters, &text.negates).map_err(at("negates"))?;
        let drawn = if text.exact { typed.clone() } else { self.drawn(&typed, role) };
        let is_fixed_point = text.fixed_point;
        let operator =
            Operator { sort, arguments, variable, is_fixed_point, negates, role, typed, drawn };
        self.add_notation(&sign, &operator, text);
        if self.signs.insert(sign, self.operators.len()).is_some() {
            return Err(at("form")(ambiguous(operator.typed.concat().trim())));
        }
        self.operators.push(operator);
        Ok(())
    }

    fn drawn(&mut self, typed: &[String], role: Option<Role>) -> Vec<String> {
        let piece = |piece: &String| {
            let sign = piece.trim();
            if role.is_none() || sign.is_empty() {
                return piece.clone();
            }
            let symbol = self.grammar.symbol(sign);
            let unicode = match (role, sign) {
                (Some(Role::Modality(..)), "<") => Some("⟨"),
                (Some(Role::Modality(..)), ">") => Some("⟩"),
                (Some(Role::Binder(_)), _) => {
                    BINDERS.iter().find(|it| it.0 == symbol).map(|it| it.1)
                }
                _ => symbol.drawn(),
            };
            piece.replace(sign, unicode.unwrap_or(sign))
        };
        typed.iter().map(piece).collect()
    }

    fn split<'t>(&self, mut form: &'t str) -> Form<'t> {
        let (mut pieces, mut piece, mut letters) = (Vec::new(), String::new(), Vec::new());
        while let Some(first) = form.chars().next() {
            let end = form.find(|c| !in_word(c)).unwrap_or(form.len()).max(first.len_utf8());
            match self.range(&form[..end]) {
                None | Some(Range::Context) => piece.push_str(&form[..end]),
                Some(range) => {
                    pieces.push(std::mem::take(&mut piece));
                    letters.push((&form[..end], range));
                }
            }
            form = &form[end..];
        }
        pieces.push(piece);
        Form { pieces, letters }
    }

    /// Tells the kind of an operator from where its signs stand, and adds it to the grammar.
    fn classify(
        &mut self,
        signs: &[&str],
        is_binder: bool,
        text: &OperatorText,
    ) -> Result<(Sign, Option<Role>), Refusal> {
        let level =
            |unless_given: u32| if text.binds == 0 { unless_given } else { text.binds } as Level;
        let is_sign = |sign: &str| !sign.is_empty() && !sign.contains(char::is_whitespace);
        if let [number] = signs
            && let Ok(number) = number.parse()
        {
            return Ok((Sign::Number(number), None));
        } else if let [first, commas @ .., ")"] = signs
            && let Some(name) = first.strip_suffix('(').filter(|name| is_sign(name))
            && commas.iter().all(|&comma| comma == ",")
        {
            return Ok((Sign::Function(name.into()), None));
        }
        let (typed, role) = match *signs {
            [sign, ..] if is_binder && is_sign(sign) => (sign, Role::Binder(level(TIGHTEST + 1))),
            [sign] if is_sign(sign) => (sign, Role::Constant),
            [sign, ""] if is_sign(sign) => (sign, Role::Prefix(level(TIGHTEST + 1))),
            ["", sign] if is_sign(sign) => (sign, Role::Postfix(level(TIGHTEST + 2))),
            ["", sign, ""] if is_sign(sign) && text.binds == 0 => {
                return Err(Refusal::new(format!(
                    "the grammar is ambiguous: nothing says how tightly `{sign}` binds; add `binds: 1`, \
                     or a higher number to bind more tightly"
                )));
            }
            ["", sign, ""] if is_sign(sign) => {
                let grouping =
                    if text.groups == Groups::Left { Grouping::Left } else { Grouping::Right };
                (sign, Role::Infix(level(0), grouping))
            }
            [open, close, ""] if is_sign(open) && is_sign(close) => {
                let closing = self.grammar.symbol(close);
                self.claim(closing, close, true)?;
                (open, Role::Modality(closing, level(TIGHTEST + 1)))
            }
            [_, _, ..] if !signs.contains(&"") => return Ok((self.add_brackets(signs)?, None)),
            _ => {
                let letters = text::list(
                    self.letters.iter().filter(|it| it.1 != Range::Context).map(|it| &it.0),
                );
                return Err(Refusal::new(format!(
                    "a form is like `tt`, `!A`, `A*`, `A & B`, `[A]B`, `f(A, B)`, `E[A U B]` or `forall x. A`, \
                     with a blank between a word and a letter; the letters are {letters}"
                )));
            }
        };
        // The lexer skips blanks, so it never finds the symbol of a contextual word by itself.
        let symbol =
            self.grammar.symbol(&format!("{}{typed}", if text.contextual { " " } else { "" }));
        self.notation.contextual.extend(text.contextual.then(|| (typed.to_owned(), symbol)));
        self.claim(symbol, typed, is_after(role))?;
        self.grammar.add(symbol, role);
        let sign =
            if is_binder { Sign::Binder(symbol) } else { Sign::Symbol(symbol, signs.len() - 1) };
        Ok((sign, Some(role)))
    }

    /// A symbol may have one role before an operand and one after, or the parser could not choose.
    pub(super) fn claim(
        &mut self,
        symbol: Symbol,
        typed: &str,
        is_after: bool,
    ) -> Result<(), Refusal> {
        if PUNCTUATION.contains(&symbol) {
            return Err(Refusal::new(format!(
                "the grammar is ambiguous: `{typed}` is read as a bracket, a comma or a turnstile; choose another sign"
            )));
        }
        check_sign(typed)?;
        if self.taken.insert((symbol, is_after)) { Ok(()) } else { Err(ambiguous(typed)) }
    }

    /// Reads `p̄`, `q <- p` and `p => q` as every logic does, unless the file has a use for them.
    fn add_synonyms(&mut self) {
        let role = |symbol, arguments| {
            self.operators[*self.signs.get(&Sign::Symbol(symbol, arguments))?].role
        };
        let mut synonyms = Vec::new();
        if let Some(Role::Prefix(_)) = role(Symbol::Not, 1) {
            synonyms.push((Symbol::Bar, Role::Prefix(Level::MAX)));
        }
        if let Some(arrow @ Role::Infix(level, _)) = role(Symbol::Arrow, 2) {
            synonyms.push((Symbol::BackArrow, Role::Infix(level, Grouping::Left)));
            synonyms.extend(self.turnstile.is_none().then_some((Symbol::DoubleArrow, arrow)));
        }
        for (symbol, role) in synonyms {
            if !self.taken.iter().any(|taken| taken.0 == symbol) {
                self.grammar.add(symbol, role);
            }
        }
    }

    /// `A[f U g]`: signs at both ends, and between each two arguments.
    fn add_brackets(&mut self, signs: &[&str]) -> Result<Sign, Refusal> {
        let mut pieces = Vec::new();
        for sign in signs {
            tokens(sign).try_for_each(check_sign)?;
            pieces.push(Vec::from_iter(tokens(sign).map(|it| self.grammar.symbol(it))));
        }
        self.notation.beginnings.extend(pieces.first().and_then(|first| first.first()));
        self.notation.closings.extend(pieces.last().and_then(|last| last.last()));
        Ok(Sign::Brackets(self.grammar.add_mixfix(pieces)))
    }

    fn add_notation(&mut self, sign: &Sign, operator: &Operator, text: &OperatorText) {
        let (&(Sign::Symbol(symbol, _) | Sign::Binder(symbol)), Some(role)) = (sign, operator.role)
        else {
            return;
        };
        let (notation, result) = (&mut self.notation, operator.sort);
        let argument = operator.arguments.first().copied().unwrap_or(result);
        notation.beginnings.extend((!is_after(role)).then_some(symbol));
        match role {
            Role::Constant => notation.constants.extend([symbol]),
            Role::Infix(..) => notation.infixes.extend([(symbol, argument)]),
            Role::Postfix(_) => notation.postfixes.extend([(symbol, Postfix { argument, result })]),
            Role::Modality(close, _) => notation.modalities.extend([(close, (symbol, argument))]),
            _ => {}
        }
        if text.exact {
            let spellings = text.also.iter().cloned().chain([first_sign(operator).to_owned()]);
            notation.exact.entry(symbol).or_default().extend(spellings);
        }
    }

    /// The symbol of an operator's first sign.
    fn symbol_of(&self, operator: usize) -> Option<Symbol> {
        self.signs.iter().find_map(|(sign, &place)| match *sign {
            Sign::Symbol(symbol, _) | Sign::Binder(symbol) if place == operator => Some(symbol),
            _ => None,
        })
    }

    fn add_implicit(&mut self, operator: usize) -> Result<(), Refusal> {
        let has_functions = self.notation.has_calls
            || self.signs.keys().any(|sign| matches!(sign, Sign::Function(_)));
        let is_infix = matches!(self.operators[operator].role, Some(Role::Infix(..)));
        let is_possible = is_infix && !has_functions && self.implicit.replace(operator).is_none();
        let symbol = self.symbol_of(operator).filter(|_| is_possible).ok_or_else(|| {
            Refusal::new(
                "only one operator can be `implicit`; it must be infix, and the calculus can then have no functions",
            )
        })?;
        self.grammar.imply(symbol);
        Ok(())
    }

    /// The first, unless it is ASCII, is also how the operator is drawn.
    fn add_spelling(
        &mut self,
        operator: usize,
        spelling: &str,
        is_first: bool,
    ) -> Result<(), Refusal> {
        let is_modality = matches!(self.operators[operator].role, Some(Role::Modality(..)));
        let Some(symbol) = self.symbol_of(operator).filter(|_| !is_modality) else {
            return Err(Refusal::new(
                "only an operator with one sign that is no number can have other spellings",
            ));
        };
        if spelling.is_empty()
            || spelling.contains(|c: char| c.is_whitespace() || "@#$%\"(),".contains(c))
        {
            return Err(Refusal::new(
                "a spelling is the sign alone, such as \"○\", with no blank, comma or bracket",
            ));
        }
        let spelt = self.grammar.symbol(spelling);
        let signs = self.operators.iter().flat_map(|other| other.typed.iter().chain(&other.drawn));
        if signs.chain(self.turnstile.iter().flatten()).any(|sign| sign.trim() == spelling) {
            return self.add_overload(operator, symbol, spelt).ok_or_else(|| ambiguous(spelling));
        }
        if is_first && !spelling.is_ascii() {
            let Operator { typed, .. } = &self.operators[operator];
            let sign = first_sign(&self.operators[operator]);
            let drawn = typed.iter().map(|piece| piece.replace(sign, spelling)).collect();
            self.operators[operator].drawn = drawn;
        }
        let is_free =
            !PUNCTUATION.contains(&spelt) && !self.taken.iter().any(|taken| taken.0 == spelt);
        match is_free {
            true => self.grammar.read_as(spelt, symbol),
            false => self.grammar.spell(spelling.to_owned(), symbol),
        }
        Ok(())
    }

    /// Lets an infix operator share the sign of one of another sort. That needs a grammar in which the
    /// sort at each place can be told from what follows it.
    fn add_overload(&mut self, operator: usize, meaning: Symbol, sign: Symbol) -> Option<()> {
        let sort = self.operators[operator].sort;
        let other = &self.operators[*self.signs.get(&Sign::Symbol(sign, 2))?];
        let is_infix = |it: &Operator| matches!(it.role, Some(Role::Infix(..)));
        let keeps_sort = |it: &Operator| match it.role {
            Some(Role::Postfix(_)) => true,
            Some(Role::Modality(..)) => it.arguments[1] == it.sort,
            _ => it.arguments.iter().all(|&argument| argument == it.sort),
        };
        let is_clear = is_infix(other)
            && is_infix(&self.operators[operator])
            && other.sort != sort
            && !self.notation.has_calls
            && self.operators.iter().all(keeps_sort);
        is_clear.then(|| self.notation.overloads.push(Overload { sign, sort, meaning }))
    }
}

/// The places of the arguments that `negates` lists. `!A` and `A -> B` need not say.
fn negated(sign: &Sign, letters: &[(&str, Range)], negates: &str) -> Result<Vec<usize>, Refusal> {
    let place = |letter: &str| {
        letters.iter().position(|known| known.0 == letter).ok_or_else(|| {
            Refusal::new(format!("`{letter}` is no argument in this operator's `form`"))
        })
    };
    match (negates, sign) {
        ("", Sign::Symbol(Symbol::Not | Symbol::Arrow, 1..)) => Ok(vec![0]),
        _ => text::words(negates).map(place).collect(),
    }
}

fn first_sign(operator: &Operator) -> &str {
    operator.typed.iter().map(|piece| piece.trim()).find(|sign| !sign.is_empty()).unwrap_or("")
}

fn in_word(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '\'' | '\\')
}

/// The words, brackets and other signs in a piece of a form, each with the blanks after it.
pub(super) fn spaced_tokens(mut piece: &str) -> impl Iterator<Item = &str> {
    let kind = |c: char| (in_word(c), c.is_whitespace(), "([{}]),".contains(c));
    std::iter::from_fn(move || {
        let token = piece.trim_start();
        let first = token.chars().next()?;
        let rest = token[first.len_utf8()..]
            .trim_start_matches(|c: char| kind(c) == kind(first) && !kind(c).2)
            .trim_start();
        let next = &piece[..piece.len() - rest.len()];
        piece = rest;
        Some(next)
    })
}

fn tokens(piece: &str) -> impl Iterator<Item = &str> {
    spaced_tokens(piece).map(str::trim)
}

fn check_sign(typed: &str) -> Result<(), Refusal> {
    if typed.contains(['@', '#', '$', '%', '"']) || typed.starts_with(|c: char| c.is_ascii_digit())
    {
        return Err(Refusal::new(format!(
            "`{typed}` cannot be a sign: it may not begin with a digit, or hold @, #, $, % or a quote"
        )));
    }
    Ok(())
}

fn is_after(role: Role) -> bool {
    matches!(role, Role::Infix(..) | Role::Postfix(_))
}

fn ambiguous(sign: &str) -> Refusal {
    Refusal::new(format!(
        "the grammar is ambiguous: `{sign}`, or another spelling of it, already has a meaning in this place; \
         choose another sign"
    ))
}
