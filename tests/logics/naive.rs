//! Formulas of the μ-calculus and of arithmetic as plain trees with named variables: abbreviations, a reader for what
//! Safra prints, and truth. It shares no code with the library.

use std::collections::BTreeMap;

use fastrand::Rng;

#[derive(Clone, Debug, PartialEq)]
pub enum Tree {
    Name(String),
    /// An operator, a predicate, a function or an abbreviation. The first part of `[` and `<` is an action.
    Apply(String, Vec<Tree>),
    Bind(String, String, Box<Tree>),
}

use Tree::*;

pub fn name(name: &str) -> Tree {
    Name(name.to_owned())
}

pub fn apply<const N: usize>(head: &str, parts: [Tree; N]) -> Tree {
    Apply(head.to_owned(), parts.into())
}

pub fn bind(binder: &str, variable: &str, body: Tree) -> Tree {
    Bind(binder.to_owned(), variable.to_owned(), body.into())
}

pub struct Abbreviation {
    pub name: String,
    pub parameters: Vec<&'static str>,
    pub body: Tree,
}

impl Abbreviation {
    pub fn typed(&self) -> String {
        let head = Apply(self.name.clone(), self.parameters.iter().map(|it| name(it)).collect());
        format!("{} := {}", head.typed(), self.body.typed())
    }
}

/// What a name stands for as a formula or a term, and as an action. No binder hides the second.
type Meanings = BTreeMap<String, [Tree; 2]>;

/// The infix operators from the loosest, as they are typed and as they are printed.
const INFIX: [&[(&str, &str)]; 7] = [
    &[("<->", "↔")],
    &[("->", "→")],
    &[("|", "∨"), ("|", "|")],
    &[("&", "∧"), ("&", "&")],
    &[("=", "="), ("lt", "<"), ("<=", "≤"), ("!=", "≠")],
    &[("+", "+")],
    &[("*", "·")],
];

impl Tree {
    /// With brackets around everything.
    pub fn typed(&self) -> String {
        let (head, parts) = match self {
            Name(name) => return name.clone(),
            Bind(binder, variable, body) => {
                return format!("({binder} {variable}. {})", body.typed());
            }
            Apply(head, parts) => (head.as_str(), Vec::from_iter(parts.iter().map(Self::typed))),
        };
        match (head, &parts[..]) {
            (_, []) => head.to_owned(),
            ("[", [action, body]) => format!("[{action}]{body}"),
            ("<", [action, body]) => format!("<{action}>{body}"),
            ("lt", [s, t]) => format!("({s} < {t})"),
            ("S", [t]) if t.starts_with(char::is_lowercase) => format!("S{t}"),
            (_, [left, right]) if !head.starts_with(char::is_alphabetic) => {
                format!("({left} {head} {right})")
            }
            _ => format!("{head}({})", parts.join(", ")),
        }
    }

    /// With the abbreviations written out, and a name of its own for every binder.
    pub fn expanded(&self, abbreviations: &[Abbreviation]) -> Self {
        self.expand(abbreviations, &Meanings::new(), &mut 0)
    }

    fn action(&self, meanings: &Meanings) -> Self {
        let Name(name) = self else { return self.clone() };
        meanings.get(name).map_or(self, |meaning| &meaning[1]).clone()
    }

    fn expand(&self, all: &[Abbreviation], meanings: &Meanings, binders: &mut usize) -> Self {
        match self {
            Name(name) => meanings.get(name).map_or(self, |meaning| &meaning[0]).clone(),
            Bind(binder, variable, body) => {
                *binders += 1;
                let (fresh, mut inner) = (format!("v{binders}"), meanings.clone());
                inner.insert(variable.clone(), [name(&fresh), name(variable).action(meanings)]);
                bind(binder, &fresh, body.expand(all, &inner, binders))
            }
            Apply(head, parts) if head == "[" || head == "<" => {
                apply(head, [parts[0].action(meanings), parts[1].expand(all, meanings, binders)])
            }
            Apply(head, parts) => {
                let new =
                    Vec::from_iter(parts.iter().map(|part| part.expand(all, meanings, binders)));
                let Some(abbreviation) = all.iter().find(|it| it.name == *head) else {
                    return Apply(head.clone(), new);
                };
                let arguments =
                    new.into_iter().zip(parts).map(|(new, old)| [new, old.action(meanings)]);
                let parameters = abbreviation.parameters.iter().map(ToString::to_string);
                abbreviation.body.expand(all, &parameters.zip(arguments).collect(), binders)
            }
        }
    }

    /// In negation normal form, without →, ↔, ≤ and ≠, and with each bound variable called after its binder's depth.
    pub fn normal(&self) -> Self {
        self.normalise(false, &[])
    }

    fn normalise(&self, negated: bool, scope: &[&str]) -> Self {
        let signed = |tree: Self| if negated { apply("!", [tree]) } else { tree };
        let turned = |head: &str| {
            let pairs = [("&", "|"), ("[", "<"), ("mu", "nu"), ("forall", "exists"), ("tt", "ff")];
            let mut both_ways = pairs.into_iter().flat_map(|(a, b)| [(a, b), (b, a)]);
            both_ways.find(|pair| pair.0 == head).map(|pair| if negated { pair.1 } else { pair.0 })
        };
        let (head, parts) = match self {
            // A fixed-point variable is negated along with its binder.
            Name(word) => {
                let depth = scope.iter().rposition(|bound| bound == word);
                return depth
                    .map_or_else(|| signed(self.clone()), |depth| name(&format!("#{depth}")));
            }
            Bind(binder, variable, body) => {
                let body = body.normalise(negated, &[scope, &[variable.as_str()]].concat());
                return bind(turned(binder).unwrap(), "", body);
            }
            Apply(head, parts) => (head.as_str(), parts),
        };
        let part = |place: usize| parts[place].clone();
        let other = match head {
            "!" => return parts[0].normalise(!negated, scope),
            "[" | "<" => {
                return apply(turned(head).unwrap(), [part(0), parts[1].normalise(negated, scope)]);
            }
            "->" => apply("|", [apply("!", [part(0)]), part(1)]),
            "<->" => apply("&", [apply("->", [part(0), part(1)]), apply("->", [part(1), part(0)])]),
            "<=" => apply("|", [apply("lt", [part(0), part(1)]), apply("=", [part(0), part(1)])]),
            "!=" => apply("!", [apply("=", [part(0), part(1)])]),
            _ => {
                let inner =
                    |negated| parts.iter().map(|part| part.normalise(negated, scope)).collect();
                return match turned(head) {
                    Some(head) => Apply(head.to_owned(), inner(negated)),
                    None => signed(Apply(head.to_owned(), inner(false))),
                };
            }
        };
        other.normalise(negated, scope)
    }

    /// Reads one formula as Safra writes it in full.
    pub fn read(text: &str) -> Self {
        let mut text = text.trim_start_matches('⇒');
        let tree = infix(&mut text, 0);
        assert_eq!(text, "");
        tree
    }

    /// The value of a term of arithmetic, or 1 for a true formula. Each quantifier must be guarded by `x < t`.
    pub fn number(&self, values: &BTreeMap<String, u64>) -> u64 {
        match self {
            Name(name) => values[name],
            Bind(binder, variable, body) => {
                let Apply(_, halves) = &**body else { panic!("{self:?}") };
                let Apply(_, guard) = &halves[0] else { panic!("{self:?}") };
                let mut instances = (0..guard[1].number(values)).map(|value| {
                    let mut values = values.clone();
                    values.insert(variable.clone(), value);
                    halves[1].number(&values) == 1
                });
                u64::from(if binder == "forall" {
                    instances.all(|it| it)
                } else {
                    instances.any(|it| it)
                })
            }
            Apply(head, parts) => {
                match (head.as_str(), &Vec::from_iter(parts.iter().map(|it| it.number(values)))[..])
                {
                    ("0" | "ff", _) => 0,
                    ("tt", _) => 1,
                    ("S", [n]) => n + 1,
                    ("double", [n]) => 2 * n,
                    ("!", [a]) => 1 - a,
                    ("+", [m, n]) => m + n,
                    ("*" | "&", [m, n]) => m * n,
                    ("|", [a, b]) => a | b,
                    ("=" | "<->", [m, n]) => u64::from(m == n),
                    ("!=", [m, n]) => u64::from(m != n),
                    ("lt", [m, n]) => u64::from(m < n),
                    ("<=" | "->", [m, n]) => u64::from(m <= n),
                    _ => panic!("{self:?}"),
                }
            }
        }
    }

    /// The states of a model at which a formula of the μ-calculus holds.
    pub fn states(&self, model: &mut Model) -> u8 {
        match self {
            Name(name) => *model.sets.entry(name.clone()).or_insert_with(|| model.rng.u8(0..=ALL)),
            Bind(binder, variable, body) => {
                let mut guess = if binder == "nu" { ALL } else { 0 };
                loop {
                    model.sets.insert(variable.clone(), guess);
                    let next = body.states(model);
                    if std::mem::replace(&mut guess, next) == next {
                        return next;
                    }
                }
            }
            Apply(head, parts) if head == "[" || head == "<" => {
                let body = parts[1].states(model);
                let random = || [(); 3].map(|()| model.rng.u8(0..=ALL) & model.rng.u8(0..=ALL));
                let successors = *model.actions.entry(parts[0].typed()).or_insert_with(random);
                let holds =
                    |next: u8| if head == "[" { next & !body == 0 } else { next & body != 0 };
                (0..3).map(|state| u8::from(holds(successors[state])) << state).sum()
            }
            Apply(head, parts) => {
                match (head.as_str(), &Vec::from_iter(parts.iter().map(|it| it.states(model)))[..])
                {
                    ("ff", _) => 0,
                    ("tt", _) => ALL,
                    ("!", [a]) => ALL & !a,
                    ("&", [a, b]) => a & b,
                    ("|", [a, b]) => a | b,
                    ("->", [a, b]) => ALL & !a | b,
                    _ => panic!("{self:?}"),
                }
            }
        }
    }
}

/// Every state of a [`Model`].
pub const ALL: u8 = 0b111;

/// Three states. A proposition or an action gets its meaning at random when it is first asked for.
pub struct Model {
    rng: Rng,
    sets: BTreeMap<String, u8>,
    actions: BTreeMap<String, [u8; 3]>,
}

impl Model {
    pub fn new(seed: u64) -> Self {
        Self { rng: Rng::with_seed(seed), sets: BTreeMap::new(), actions: BTreeMap::new() }
    }
}

fn eat(text: &mut &str, token: &str) -> bool {
    text.trim_start().strip_prefix(token).map(|rest| *text = rest).is_some()
}

fn word(text: &mut &str) -> String {
    let rest = text.trim_start();
    let (word, rest) =
        rest.split_at(rest.find(|c: char| !c.is_ascii_alphanumeric()).unwrap_or(rest.len()));
    assert!(!word.is_empty(), "{rest}");
    *text = rest;
    word.to_owned()
}

/// Sums and products group to the left, and connectives to the right.
fn infix(text: &mut &str, level: usize) -> Tree {
    let Some(signs) = INFIX.get(level) else { return operand(text) };
    let mut left = infix(text, level + 1);
    while let Some((head, _)) = signs.iter().find(|sign| eat(text, sign.1)) {
        left = apply(head, [left, infix(text, level + usize::from(level >= 4))]);
    }
    left
}

fn operand(text: &mut &str) -> Tree {
    for (sign, binder) in [("∀", "forall"), ("∃", "exists"), ("mu ", "mu"), ("nu ", "nu")] {
        if eat(text, sign) {
            let variable = word(text);
            let body = if eat(text, ".") { infix(text, 0) } else { operand(text) };
            return bind(binder, &variable, body);
        }
    }
    for (open, close) in [("[", "]"), ("<", ">")] {
        if eat(text, open) {
            let action = name(&word(text));
            assert!(eat(text, close));
            return apply(open, [action, operand(text)]);
        }
    }
    if let Some((_, head)) =
        [("¬", "!"), ("!", "!"), ("S", "S")].into_iter().find(|it| eat(text, it.0))
    {
        return apply(head, [operand(text)]);
    } else if let Some((_, head)) = [("⊤", "tt"), ("tt", "tt"), ("⊥", "ff"), ("ff", "ff")]
        .into_iter()
        .find(|it| eat(text, it.0))
    {
        return apply(head, []);
    }
    let head = if text.trim_start().starts_with('(') { String::new() } else { word(text) };
    let mut parts = Vec::new();
    if eat(text, "(") {
        while parts.is_empty() || eat(text, ",") {
            parts.push(infix(text, 0));
        }
        assert!(eat(text, ")"), "{text}");
    }
    match head.parse::<usize>() {
        Ok(number) => (0..number).fold(apply("0", []), |term, _| apply("S", [term])),
        Err(_) if head.is_empty() => parts.remove(0),
        Err(_) if parts.is_empty() => Name(head),
        Err(_) => Apply(head, parts),
    }
}
