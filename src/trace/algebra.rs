//! Activation algebras: finite semilattices with a chosen element α.

use crate::base::{Refusal, limits};

/// An element of an [`Algebra`], by its place in the algebra's list.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Element(pub u8);

impl Element {
    /// The zero of every algebra.
    pub const ZERO: Self = Self(0);
    /// α in the Boolean and in the failure algebra.
    pub const PROGRESS: Self = Self(1);
    /// The top of the failure algebra.
    pub const FAILURE: Self = Self(2);

    /// Its place in the algebra's list.
    pub fn index(self) -> usize {
        usize::from(self.0)
    }
}

/// A finite semilattice with a zero and an activation element α other than zero.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Algebra {
    names: Vec<String>,
    join: Vec<Element>,
    alpha: Element,
}

impl Algebra {
    /// 0 < 1, with α = 1.
    pub fn boolean() -> Self {
        Self::chain(2)
    }

    /// 0 < 1 < 2, with α = 1: a trace must progress and must stop failing.
    pub fn failure() -> Self {
        Self::chain(3)
    }

    fn chain(size: u8) -> Self {
        Self {
            names: (0..size).map(|a| a.to_string()).collect(),
            join: (0..size).flat_map(|a| (0..size).map(move |b| Element(a.max(b)))).collect(),
            alpha: Element::PROGRESS,
        }
    }

    /// The algebra with this table of joins, if it obeys the laws. The first element is the zero.
    pub fn custom(names: Vec<String>, join: &[Vec<usize>], alpha: usize) -> Result<Self, Refusal> {
        check_shape(&names, join, alpha)?;
        let join = join.iter().flatten().map(|&c| Element(c as u8)).collect();
        let algebra = Self { names, join, alpha: Element(alpha as u8) };
        match algebra.broken_law() {
            Some(law) => Err(Refusal::new(format!("the join table is not a semilattice: {law}"))),
            None => Ok(algebra),
        }
    }

    fn broken_law(&self) -> Option<String> {
        let show = |a: Element, b: Element| {
            format!("{} ∨ {} is {}", self.name(a), self.name(b), self.name(self.join(a, b)))
        };
        for a in self.elements() {
            if self.join(a, a) != a {
                return Some(format!("{}, but join must be idempotent", show(a, a)));
            }
            if self.join(Element::ZERO, a) != a {
                return Some(format!(
                    "{}, but the first element must be the zero",
                    show(Element::ZERO, a)
                ));
            }
            if let Some(b) = self.elements().find(|&b| self.join(a, b) != self.join(b, a)) {
                return Some(format!(
                    "{} and {}, but join must be commutative",
                    show(a, b),
                    show(b, a)
                ));
            }
        }
        for (a, b) in self.elements().flat_map(|a| self.elements().map(move |b| (a, b))) {
            let differs =
                |&c: &Element| self.join(self.join(a, b), c) != self.join(a, self.join(b, c));
            if let Some(c) = self.elements().find(differs) {
                let [a, b, c] = [a, b, c].map(|element| self.name(element));
                return Some(format!(
                    "({a} ∨ {b}) ∨ {c} is not {a} ∨ ({b} ∨ {c}), but join must be associative"
                ));
            }
        }
        None
    }

    /// How many elements it has.
    pub fn size(&self) -> usize {
        self.names.len()
    }

    /// Its elements, zero first.
    pub fn elements(&self) -> impl Iterator<Item = Element> + Clone + use<> {
        (0..self.size() as u8).map(Element)
    }

    /// The activation element.
    pub fn alpha(&self) -> Element {
        self.alpha
    }

    /// a ∨ b, for two elements of this algebra.
    pub fn join(&self, a: Element, b: Element) -> Element {
        self.join.get(a.index() * self.size() + b.index()).copied().unwrap_or(a)
    }

    /// Whether a ≤ α. A trace that has met any other element can never activate.
    pub fn is_below_alpha(&self, a: Element) -> bool {
        self.join(a, self.alpha) == self.alpha
    }

    /// What the element is called.
    pub fn name(&self, element: Element) -> &str {
        self.names.get(element.index()).map_or("?", String::as_str)
    }

    /// The element of that name.
    pub fn element(&self, name: &str) -> Option<Element> {
        self.elements().find(|&element| self.name(element) == name)
    }

    /// "Boolean", "failure" or "custom".
    pub fn kind(&self) -> &'static str {
        if *self == Self::boolean() {
            "Boolean"
        } else if *self == Self::failure() {
            "failure"
        } else {
            "custom"
        }
    }
}

fn check_shape(names: &[String], join: &[Vec<usize>], alpha: usize) -> Result<(), Refusal> {
    let size = names.len();
    if size > limits::ELEMENTS {
        let limit = limits::ELEMENTS;
        return Err(Refusal::limit(format!(
            "the algebra has {size} elements, and the limit is {limit}"
        )));
    }
    if let Some(twice) = (0..size).find(|&a| names[..a].contains(&names[a])) {
        return Err(Refusal::new(format!(
            "the element `{}` is listed twice; rename one",
            names[twice]
        )));
    }
    if join.len() != size || join.iter().any(|row| row.len() != size) {
        return Err(Refusal::new(format!(
            "the join table needs {size} rows of {size} entries, one for each element"
        )));
    }
    if alpha >= size || join.iter().flatten().any(|&c| c >= size) {
        return Err(Refusal::new(
            "alpha and every entry of the join table must be elements of the algebra",
        ));
    }
    if alpha == 0 {
        return Err(Refusal::new("alpha must not be the first element, which is the zero"));
    }
    Ok(())
}
