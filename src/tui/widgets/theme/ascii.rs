//! ASCII in place of symbols and of the characters that lines are drawn with.

/// The one character that stands for a part of a drawing.
pub(super) fn drawn(c: char) -> Option<char> {
    Some(match c {
        '─' | '━' | '╌' | '┄' | '–' | '—' | '−' => '-',
        '═' => '=',
        '┊' => '.',
        '│' | '║' | '▏' | '▌' => '|',
        '┃' => '!',
        '┆' | '╎' | '⋮' => ':',
        '╭' | '╮' => '.',
        '╰' | '╯' => '\'',
        '└' => '`',
        '\u{2500}'..='\u{257f}' => '+',
        '░' | '·' => '.',
        '\u{2580}'..='\u{259f}' | '■' => '#',
        '▶' | '▸' | '›' | '»' => '>',
        '◀' | '◂' | '‹' | '«' => '<',
        '▲' | '▴' => '^',
        '▼' | '▾' => 'v',
        '●' | '•' | '◆' => '*',
        '○' | '↺' => 'o',
        '✓' => '+',
        '✗' | '×' => 'x',
        '…' => '~',
        '↵' => '$',
        '‘' | '’' | '′' => '\'',
        '“' | '”' | '¶' => '"',
        _ => return None,
    })
}

fn symbol(c: char) -> Option<&'static str> {
    Some(match c {
        '□' => "[]",
        '◇' => "<>",
        '¬' => "!",
        '∧' => "&",
        '∨' => "|",
        '→' => "->",
        '←' => "<-",
        '↔' => "<->",
        '↦' => "|->",
        '⇒' => "=>",
        '⊢' => "|-",
        '⊨' => "|=",
        '≤' => "<=",
        '≥' => ">=",
        '≠' => "!=",
        '⊤' => "tt",
        '⊥' => "ff",
        'ε' => "-",
        '∅' => "{}",
        '·' | '⋅' => "*",
        '…' => "...",
        '↑' => "up",
        '↓' => "down",
        '∞' => "inf",
        '✓' => "ok",
        _ => return None,
    })
}

fn word(c: char) -> Option<&'static str> {
    Some(match c {
        'μ' => "mu",
        'ν' => "nu",
        '∀' => "forall",
        '∃' => "exists",
        '∈' => "in",
        'α' => "alpha",
        'κ' => "kappa",
        'σ' => "sigma",
        'φ' => "phi",
        'ψ' => "psi",
        'ω' => "omega",
        'Γ' => "Gamma",
        'Δ' => "Delta",
        'Θ' => "Theta",
        'ö' => "oe",
        _ => return None,
    })
}

/// `text` in ASCII. A character without a usual spelling is given by its number, so none is lost.
pub(crate) fn spell(text: &str) -> String {
    let mut spelt = String::with_capacity(text.len());
    let mut chars = text.chars().peekable();
    while let Some(c) = chars.next() {
        if c.is_ascii() || c == '\u{a0}' {
            spelt.push(c);
        } else if let Some(word) = word(c) {
            spelt.push_str(word);
            let runs_on = c != 'ö' && chars.peek().is_some_and(|next| next.is_alphanumeric());
            spelt.extend(runs_on.then_some(' '));
        } else if let Some(symbol) = symbol(c) {
            spelt.push_str(symbol);
        } else if let Some(digit) = "₀₁₂₃₄₅₆₇₈₉".chars().position(|other| other == c)
        {
            spelt.push_str(&format!("_{digit}"));
        } else {
            match drawn(c) {
                Some(c) => spelt.push(c),
                None => spelt.extend(c.escape_unicode()),
            }
        }
    }
    spelt
}

#[cfg(test)]
mod tests {
    #[test]
    fn formulas_are_spelt_as_they_are_typed() {
        assert_eq!(super::spell("νX.□X ∨ ¬é"), "nu X.[]X | !\\u{e9}");
    }
}
