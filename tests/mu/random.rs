//! Random formulas over p and q, with shadowed binders and any alternation.

use fastrand::Rng;

const NAMES: [&str; 4] = ["X", "Y", "Z", "W"];

/// The seeds of a property test. `SAFRA_ROUNDS` multiplies their number, for a long run.
pub fn seeds(count: u64) -> impl Iterator<Item = Rng> {
    let rounds = std::env::var("SAFRA_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap());
    (0..count * rounds).map(Rng::with_seed)
}

/// The variables in scope, each with whether it may be used here.
type Scope = Vec<(&'static str, bool)>;

struct Generator<'a> {
    rng: &'a mut Rng,
    is_guarded: bool,
}

pub fn formula(rng: &mut Rng, size: usize, is_guarded: bool) -> String {
    let binders = rng.usize(..=size.min(16) / 4);
    Generator { rng, is_guarded }.formula(size, binders, &Vec::new())
}

/// A goal that is valid about as often as not: most are implications between near copies.
pub fn goal(rng: &mut Rng, size: usize, is_guarded: bool) -> String {
    let size = rng.usize(3..=size);
    let left = formula(rng, size, is_guarded);
    match rng.u8(..8) {
        0 => left,
        1 => format!("{left}, {}", formula(rng, size, is_guarded)),
        2 => format!("{left} <-> {}", mutated(rng, &left)),
        3 => {
            let other = formula(rng, size / 2, is_guarded);
            format!("{} | {other} -> {} | {left}", mutated(rng, &left), mutated(rng, &other))
        }
        _ => format!("{} -> {}", mutated(rng, &left), mutated(rng, &left)),
    }
}

/// The formula with one symbol changed, and perhaps with other names for its variables.
fn mutated(rng: &mut Rng, formula: &str) -> String {
    let pairs = [("mu", "nu"), ("mu", "nu"), ("&", "|"), ("[]", "<>"), ("p", "q"), ("q", "tt")];
    let (one, other) = pairs[rng.usize(..pairs.len())];
    let (old, new) = if rng.bool() { (one, other) } else { (other, one) };
    let mut formula = formula.to_owned();
    if let Some(at) = rng.choice(formula.match_indices(old).map(|it| it.0).collect::<Vec<_>>()) {
        formula.replace_range(at..at + old.len(), new);
    }
    if rng.bool() { formula.replace('X', "A").replace('Y', "B") } else { formula }
}

impl Generator<'_> {
    /// It begins with at least `binders` binders.
    fn formula(&mut self, size: usize, binders: usize, scope: &Scope) -> String {
        match if binders > 0 { 0 } else { self.rng.u8(..10) } {
            _ if size <= 1 => self.atom(scope),
            0..=1 => {
                let name = NAMES[self.rng.usize(..NAMES.len())];
                let mut inner = scope.clone();
                inner.retain(|entry| entry.0 != name);
                inner.push((name, !self.is_guarded));
                let sign = if self.rng.bool() { "mu" } else { "nu" };
                let body = self.formula(size - 1, binders.saturating_sub(1), &inner);
                format!("({sign} {name}. {body})")
            }
            choice if choice <= 4 || size == 2 => {
                let inner = scope.iter().map(|entry| (entry.0, true)).collect();
                let modality = if self.rng.bool() { "[]" } else { "<>" };
                format!("{modality}{}", self.formula(size - 1, 0, &inner))
            }
            _ => {
                let share = self.rng.usize(1..size - 1);
                let [left, right] =
                    [share, size - 1 - share].map(|size| self.formula(size, 0, scope));
                format!("({left} {} {right})", if self.rng.bool() { "&" } else { "|" })
            }
        }
    }

    fn atom(&mut self, scope: &Scope) -> String {
        let usable: Vec<&str> = scope.iter().filter(|entry| entry.1).map(|entry| entry.0).collect();
        let atoms = ["p", "!p", "p", "!p", "q", "!q", "tt", "ff"];
        let variable = self.rng.choice(usable).filter(|_| self.rng.u8(..4) > 0);
        variable.unwrap_or_else(|| atoms[self.rng.usize(..atoms.len())]).to_owned()
    }
}
