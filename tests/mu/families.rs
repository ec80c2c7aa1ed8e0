//! Scalable formulas with known verdicts. No implication has the same text on both sides.

/// A formula for each size from 2 on.
pub struct Family {
    pub name: &'static str,
    pub is_valid: bool,
    /// The sizes that the benchmark takes.
    pub sizes: &'static [usize],
    pub formula: fn(usize) -> String,
}

const fn family(
    name: &'static str,
    is_valid: bool,
    sizes: &'static [usize],
    formula: fn(usize) -> String,
) -> Family {
    Family { name, is_valid, sizes, formula }
}

pub const FAMILIES: &[Family] = &[
    family("determinacy", true, &[4, 8, 12], |n| {
        format!("{} -> {} | {}", one_priority(n), wins(n, true), wins(n, false))
    }),
    family("one-winner", true, &[4, 8, 12], |n| {
        format!("{} -> !({} & {})", one_priority(n), wins(n, true), wins(n, false))
    }),
    family("game-to-path", true, &[4, 8, 12], |n| {
        format!("{} & {} -> {}", always("<>tt"), wins(n, true), parity_path(n))
    }),
    family("path-to-game", false, &[4, 8, 16], |n| {
        format!("{} & {} -> {}", one_priority(n), parity_path(n), wins(n, true))
    }),
    family("parity-to-rabin", true, &[4, 8, 12], |n| {
        format!("{} -> ({} <-> {})", one_priority(n), parity_path(n), rabin_path(n))
    }),
    family("fair-to-chain", true, &[4, 8, 16], |n| format!("{} -> {}", fair(n), fair_chain(n))),
    family("chain-to-fair", true, &[4, 8, 16], |n| format!("{} -> {}", fair_chain(n), fair(n))),
    family("each-to-fair", false, &[4, 8, 16], |n| {
        let each = all(1..=n, |i| format!("(nu V. mu W. <>(p{i} & V | W))"));
        format!("{each} -> {}", fair(n))
    }),
    family("response", true, &[4, 16, 64], |n| {
        format!("{} -> {}", all(1..n, |i| responds(i, i + 1)), responds(1, n))
    }),
    family("response-gap", false, &[4, 16, 64], |n| {
        let steps = all((1..n).filter(|&i| i != n / 2), |i| responds(i, i + 1));
        format!("{steps} -> {}", responds(1, n))
    }),
    family("all-stable", true, &[4, 8, 12], |n| {
        let stable = |goal: &str| inevitably(&always(goal));
        let each = all(1..=n, |i| stable(&format!("p{i}")));
        format!("{each} -> {}", stable(&all(1..=n, |i| format!("p{i}"))))
    }),
    family("counter", true, &[4, 8, 12], |n| {
        format!("{} -> {}", counter(n), always(&inevitably(&all(0..n, |i| format!("c{i}")))))
    }),
    family("counter-runs", false, &[4, 8, 12], |n| format!("{} -> mu X. []X", counter(n))),
    family("pigeons", true, &[4, 6, 8], |n| {
        let housed = all(0..=n, |i| format!("[]{}", any(0..n, |hole| format!("p{i}_{hole}"))));
        let pairs = |hole| any(1..=n, |i| any(0..i, |j| format!("p{i}_{hole} & p{j}_{hole}")));
        format!("{housed} -> []{}", any(0..n, pairs))
    }),
    family("some-recurs", true, &[4, 8, 12], |n| {
        let recurs = any(1..=n, |i| format!("(nu V. mu W. p{i} & <>V | <>W)"));
        format!("(nu X. {} & <>X) -> {recurs}", any(1..=n, |i| format!("p{i}")))
    }),
    family("nest-weakened", true, &[4, 8, 16], |n| {
        format!("{} -> {}", nest(n, "X", "ff"), nest(n, "Y", "r"))
    }),
    family("nest-strengthened", false, &[4, 8, 16], |n| {
        format!("{} -> {}", nest(n, "Y", "r"), nest(n, "X", "ff"))
    }),
    family("deep-choice", true, &[4, 6, 8], |n| {
        let choice = any(1..=n, |i| format!("[]X{i} & <>X{i}"));
        format!("{} -> {} {choice}", always("<>tt"), prefix(n, "X", 0))
    }),
    family("unguarded", true, &[4, 16, 64], |n| {
        let some = any(1..=n, |i| format!("X{i}"));
        let every = all(1..=n, |i| format!("X{i}"));
        format!("nu X0. {} {some} | <>{every} | [](X0 & p | X1 & !p) | X0 & q", prefix(n, "X", 1))
    }),
    family("branching", false, &[4, 8, 12], |n| {
        let level = |i| {
            let kept = all(0..i, |j| format!("(b{j} -> []b{j}) & (!b{j} -> []!b{j})"));
            format!("{}({kept} & <>b{i} & <>!b{i})", "[]".repeat(i))
        };
        format!("!{}", all(0..n, level))
    }),
];

fn join(parts: impl Iterator<Item = String>, connective: &str, empty: &str) -> String {
    let parts: Vec<String> = parts.map(|part| format!("({part})")).collect();
    if parts.is_empty() { empty.to_owned() } else { format!("({})", parts.join(connective)) }
}

fn all(range: impl Iterator<Item = usize>, part: impl Fn(usize) -> String) -> String {
    join(range.map(part), " & ", "tt")
}

fn any(range: impl Iterator<Item = usize>, part: impl Fn(usize) -> String) -> String {
    join(range.map(part), " | ", "ff")
}

fn always(goal: &str) -> String {
    format!("(nu G. ({goal}) & []G)")
}

fn inevitably(goal: &str) -> String {
    format!("(mu F. ({goal}) | []F)")
}

fn responds(request: usize, response: usize) -> String {
    always(&format!("p{request} -> {}", inevitably(&format!("p{response}"))))
}

/// Binders from n down to 1, with ν at the numbers that are `good` modulo 2.
fn prefix(n: usize, name: &str, good: usize) -> String {
    let binder = |i| format!("{} {name}{i}. ", if i % 2 == good { "nu" } else { "mu" });
    (1..=n).rev().map(binder).collect()
}

fn one_priority(n: usize) -> String {
    let only = |i| all(1..=n, |j| format!("{}q{j}", if i == j { "" } else { "!" }));
    always(&any(1..=n, only))
}

/// That a player wins the parity game in which `e` marks the positions of Even.
fn wins(n: usize, is_even: bool) -> String {
    let (name, own, good) = if is_even { ("X", "e", 0) } else { ("Y", "!e", 1) };
    let step = |modality| any(1..=n, |i| format!("q{i} & {modality}{name}{i}"));
    format!("({} {own} & {} | !{own} & {})", prefix(n, name, good), step("<>"), step("[]"))
}

fn parity_path(n: usize) -> String {
    format!("({} {})", prefix(n, "Z", 0), any(1..=n, |i| format!("q{i} & <>Z{i}")))
}

/// On some path, some even priority recurs and all higher ones stop.
fn rabin_path(n: usize) -> String {
    any((2..=n).step_by(2), |top| {
        let lower = any(1..top, |i| format!("q{i}"));
        format!("mu A. <>A | nu B. mu C. q{top} & <>B | {lower} & <>C")
    })
}

/// On some path every proposition recurs.
fn fair(n: usize) -> String {
    format!("(nu Z. {})", all(1..=n, |i| format!("<>(mu Y. p{i} & Z | <>Y)")))
}

/// The same, visiting them in turn.
fn fair_chain(n: usize) -> String {
    let visit = |rest, i| format!("(mu U{i}. <>U{i} | p{i} & <>{rest})");
    format!("(nu T. {})", (1..=n).rev().fold("T".to_owned(), visit))
}

/// A binary counter that begins at 0 and goes up by one at each step.
fn counter(n: usize) -> String {
    let bit = |i| {
        let next = format!("(c{i} <-> !{})", all(0..i, |j| format!("c{j}")));
        format!("({next} -> []c{i}) & (!{next} -> []!c{i})")
    };
    format!(
        "{} & {}",
        all(0..n, |i| format!("!c{i}")),
        always(&format!("<>tt & {}", all(0..n, bit)))
    )
}

/// Alternating binders over nested ◇, with `extra` as one more way out at each level.
fn nest(n: usize, name: &str, extra: &str) -> String {
    let level = |rest, i| format!("(q{i} | {extra} | <>({name}{i} & {rest}))");
    format!("({} {})", prefix(n, name, (n + 1) % 2), (1..=n).fold("tt".to_owned(), level))
}
