//! Any text as LaTeX that prints it and does nothing else, and how wide it comes out.

use crate::board::Chip;
use crate::export::chip_colour;
use crate::export::picture::{Block, Font, Glyph, Sign, Underline};

/// About the widths of Computer Modern.
pub(super) const FONT: Font = Font { letter: width, tile: 0.86, digit: 0.42 };

/// Each character that is set in mathematics mode even in prose, with its width.
#[rustfmt::skip]
const SYMBOLS: &[(char, &str, f64)] = &[
    ('α', r"\alpha", 0.64), ('β', r"\beta", 0.62), ('γ', r"\gamma", 0.57), ('δ', r"\delta", 0.48),
    ('ε', r"\varepsilon", 0.47), ('ϵ', r"\epsilon", 0.41), ('ζ', r"\zeta", 0.51), ('η', r"\eta", 0.53),
    ('θ', r"\theta", 0.5), ('ι', r"\iota", 0.35), ('κ', r"\kappa", 0.58), ('λ', r"\lambda", 0.58),
    ('μ', r"\mu", 0.6), ('µ', r"\mu", 0.6), ('ν', r"\nu", 0.56), ('ξ', r"\xi", 0.48), ('ο', "o", 0.48),
    ('π', r"\pi", 0.61), ('ρ', r"\rho", 0.52), ('σ', r"\sigma", 0.61), ('ς', r"\varsigma", 0.44),
    ('τ', r"\tau", 0.55), ('υ', r"\upsilon", 0.58), ('φ', r"\varphi", 0.65), ('ϕ', r"\phi", 0.6),
    ('χ', r"\chi", 0.63), ('ψ', r"\psi", 0.69), ('ω', r"\omega", 0.66), ('Γ', r"\Gamma", 0.63),
    ('Δ', r"\Delta", 0.83), ('Θ', r"\Theta", 0.78), ('Λ', r"\Lambda", 0.69), ('Ξ', r"\Xi", 0.67),
    ('Π', r"\Pi", 0.75), ('Σ', r"\Sigma", 0.72), ('Υ', r"\Upsilon", 0.78), ('Φ', r"\Phi", 0.72),
    ('Ψ', r"\Psi", 0.78), ('Ω', r"\Omega", 0.72),
    ('¬', r"\neg", 0.67), ('∧', r"\wedge", 0.67), ('∨', r"\vee", 0.67), ('→', r"\to", 1.0),
    ('←', r"\leftarrow", 1.0), ('↔', r"\leftrightarrow", 1.0), ('⇒', r"\Rightarrow", 1.0),
    ('⇐', r"\Leftarrow", 1.0), ('⇔', r"\Leftrightarrow", 1.0), ('↦', r"\mapsto", 1.0),
    ('⊢', r"\vdash", 0.61), ('⊨', r"\vDash", 0.61), ('⊤', r"\top", 0.78), ('⊥', r"\bot", 0.78),
    ('□', r"\Box", 0.78), ('◇', r"\Diamond", 0.67), ('∀', r"\forall", 0.56), ('∃', r"\exists", 0.56),
    ('≠', r"\neq", 0.78), ('≤', r"\leq", 0.78), ('≥', r"\geq", 0.78), ('≮', r"\nless", 0.78),
    ('≔', "{:}{=}", 1.06), ('≡', r"\equiv", 0.78), ('≈', r"\approx", 0.78), ('∈', r"\in", 0.67),
    ('∉', r"\notin", 0.67), ('⊂', r"\subset", 0.78), ('⊆', r"\subseteq", 0.78), ('∪', r"\cup", 0.67),
    ('∩', r"\cap", 0.67), ('⊏', r"\sqsubset", 0.78), ('⊑', r"\sqsubseteq", 0.78),
    ('∅', r"\emptyset", 0.5), ('∞', r"\infty", 1.0), ('·', r"\cdot", 0.28), ('⋅', r"\cdot", 0.28),
    ('×', r"\times", 0.78), ('∘', r"\circ", 0.5), ('⊗', r"\otimes", 0.78), ('⊕', r"\oplus", 0.78),
    ('⊸', r"\multimap", 1.11), ('↾', r"\upharpoonright", 0.42), ('∣', r"\mid", 0.28),
    ('∖', r"\setminus", 0.5), ('∗', "*", 0.5), ('−', "-", 0.78), ('⟨', r"\langle", 0.39),
    ('⟩', r"\rangle", 0.39), ('⋯', r"\cdots", 0.9), ('…', r"\ldots", 0.9), ('′', r"{}^\prime", 0.28),
    ('ℕ', r"\mathbb{N}", 0.72), ('✓', r"\checkmark", 0.83), ('¹', "{}^1", 0.45), ('²', "{}^2", 0.45),
    ('⅋', r"\wp", 0.64), ('○', r"\bigcirc", 1.0), ('✗', r"\times", 0.78),
    ('³', "{}^3", 0.45), ('|', "|", 0.28),
    // Under babel's Spanish, a bare `<` or `>` would take what follows it as an argument.
    ('<', r"\string<", 0.78), ('>', r"\string>", 0.78),
    ('\\', r"\backslash", 0.5), ('{', r"\{", 0.5), ('}', r"\}", 0.5),
];

fn symbol(c: char) -> Option<(&'static str, f64)> {
    let known = || SYMBOLS.iter().find(|symbol| symbol.0 == c).map(|symbol| (symbol.1, symbol.2));
    (!c.is_ascii_alphanumeric() && c != ' ').then(known)?
}

/// Letters that pdfLaTeX has in the font encoding T1, but not in its default.
const T1: &str = "ÐÞðþĄąĐđĘęĮįŊŋŲų«»„";

/// Whether every LaTeX can set it in text as it stands, whatever the font encoding.
fn is_latin(c: char) -> bool {
    matches!(c, 'À'..='ž' | 'Ș'..='ț' | '‘' | '’' | '“' | '”' | '–' | '—' | '§' | '¡' | '¿')
        && !"×÷ĦħĸĿŀŉŦŧ".contains(c)
        && !T1.contains(c)
}

fn subscript(c: char) -> Option<u32> {
    ('₀'..='₉').contains(&c).then(|| u32::from(c) - u32::from('₀'))
}

fn width(c: char) -> f64 {
    match c {
        ' ' => 0.33,
        ',' | '.' | ';' | ':' | '!' | '[' | ']' | '\'' => 0.28,
        'i' | 'l' | 't' | '(' | ')' => 0.38,
        'I' => 0.52,
        'm' | 'M' | 'W' | '#' | '%' => 0.95,
        'w' | '+' | '-' | '=' | '&' | '@' => 0.77,
        'A'..='Z' => 0.82,
        '0'..='9' | '₀'..='₉' => 0.5,
        _ if c.is_ascii() => 0.54,
        _ => symbol(c)
            .map_or(if is_latin(c) || T1.contains(c) { 0.62 } else { 1.3 }, |(_, width)| width),
    }
}

/// A character in text mode.
fn letter(c: char, latex: &mut String) {
    match c {
        '_' | '%' | '#' | '$' | '&' => latex.extend(['\\', c]),
        '^' => latex.push_str(r"\textasciicircum{}"),
        '~' => latex.push_str(r"\textasciitilde{}"),
        '"' => latex.push_str(r"\texttt{\upshape\char34}"),
        // These would join their neighbours in a ligature.
        '-' | '\'' => latex.extend([c, '{', '}']),
        '`' => latex.push_str("{}`{}"),
        _ => match (symbol(c), subscript(c)) {
            (Some((name, _)), _) => latex.extend(["${", name, "}$"]),
            (_, Some(digit)) => *latex += &format!("$_{digit}$"),
            _ if c.is_ascii() || is_latin(c) => latex.push(c),
            _ if T1.contains(c) => {
                *latex += &format!("\\safralatin{{{:04X}}}{{{c}}}", u32::from(c))
            }
            _ => *latex += &format!("\\safrachar{{{:04X}}}{{{c}}}", u32::from(c)),
        },
    }
}

/// Stands for a space that is only in the source. No glyph is a control character otherwise.
const BLANK: char = '\t';

/// How a chip is written.
type ChipMacro = fn(Chip) -> String;

/// A chip in the macro of ebproof figures, which knows its colour.
fn short_chip(chip: Chip) -> String {
    match chip.to_string().split_at(1) {
        (letter, "") => format!("\\chip{{{letter}}}"),
        (letter, number) => format!("\\chip[{number}]{{{letter}}}"),
    }
}

fn chip(chip: Chip) -> String {
    let name = chip.to_string();
    let (letter, number) = name.split_at(1);
    let number = if number.is_empty() { String::new() } else { format!("_{{{number}}}") };
    format!("\\safrachip{{{}}}{{{letter}{number}}}", chip_colour(chip))
}

/// Any text, in text mode.
pub(super) fn sentence(text: &str) -> String {
    prose(&Block::prose(text, FONT, f64::INFINITY).lines.concat())
}

/// Words and chips in text mode.
pub(super) fn prose(glyphs: &[Glyph]) -> String {
    text(glyphs, chip)
}

/// The same for an ebproof figure.
pub(super) fn editable_prose(glyphs: &[Glyph]) -> String {
    text(glyphs, short_chip)
}

/// A line may break inside a very long word.
fn text(glyphs: &[Glyph], chip: ChipMacro) -> String {
    const WORD: usize = 24;
    let (mut latex, mut word) = (String::new(), 0);
    for glyph in glyphs {
        word = if glyph.sign == Sign::Char(' ') { 0 } else { word + 1 };
        match glyph.sign {
            Sign::Char(c) => letter(c, &mut latex),
            Sign::Chip(name) => latex += &chip(name),
        }
        if word > 0 && word % WORD == 0 {
            latex.push_str("\\allowbreak{}%\n");
        }
    }
    latex
}

/// A formula, for use in text mode.
pub(super) fn formula(glyphs: &[Glyph]) -> String {
    let mut latex = String::from("\\safraformula{");
    for run in glyphs.chunk_by(Glyph::is_set_like) {
        let math = math(&with_indices(run), "\\ ", |name| format!("\\mbox{{{}}}", chip(name)));
        let math = underlined(math, run[0].trace);
        latex +=
            &if run[0].raised { format!("{{}}^{{\\scalebox{{.72}}{{${math}$}}}}") } else { math };
    }
    latex + "}"
}

/// A formula in mathematics mode as one would type it, with TeX's own spacing around operators.
pub(super) fn editable(glyphs: &[Glyph]) -> String {
    const SPACED: &str = "∧∨→←↔⇒⇐⇔↦⊢⊨=≠<>≤≥≮≡≈∈∉⊂⊆∪∩⊏⊑·⋅×∘⊗⊕⊸+,;:";
    let sign = |at: usize| glyphs.get(at).map(|glyph| glyph.sign);
    let is_spaced = |at: usize| matches!(sign(at), Some(Sign::Char(c)) if SPACED.contains(c));
    let typed = |(at, &glyph): (usize, &Glyph)| match glyph.sign {
        Sign::Char(' ') if is_spaced(at + 1) || is_spaced(at.wrapping_sub(1)) => {
            Glyph { sign: Sign::Char(BLANK), ..glyph }
        }
        _ => glyph,
    };
    let glyphs: Vec<Glyph> = glyphs.iter().enumerate().map(typed).collect();
    let run = |run: &[Glyph]| match (run[0].raised, math(&with_indices(run), "\\,", short_chip)) {
        (true, math) => format!("\\raised{{{math}}}"),
        (false, math) => underlined(math, run[0].trace),
    };
    let latex: String = glyphs.chunk_by(Glyph::is_set_like).map(run).collect();
    let tidy = [
        ("  ", " "),
        (" ,", ","),
        (" _", "_"),
        (r"{.}\,", r".\,"),
        (r" \string< ", " < "),
        (r" \string> ", " > "),
    ];
    tidy.iter().fold(latex.trim_end().to_owned(), |latex, (from, to)| latex.replace(from, to))
}

fn underlined(math: String, trace: Underline) -> String {
    // The blank in `\ ` belongs to the command, which would otherwise take the closing brace.
    let inside = if math.ends_with("\\ ") { &math } else { math.trim_end() };
    match trace {
        Underline::None => math,
        Underline::Trace => format!("\\safratrace{{{inside}}}"),
        Underline::Progress => format!("\\safraprogress{{{inside}}}"),
    }
}

/// `x1` as x₁. After a capital a digit stays on the line, as in the numeral S0.
fn with_indices(glyphs: &[Glyph]) -> Vec<Glyph> {
    let mut takes_index = false;
    let lower = |&glyph: &Glyph| {
        let c = if let Sign::Char(c) = glyph.sign { c } else { ' ' };
        let digit = c.to_digit(10).filter(|_| takes_index);
        takes_index = digit.is_some() || c.is_ascii_lowercase();
        let index = digit.and_then(|digit| char::from_u32(u32::from('₀') + digit));
        Glyph { sign: index.map_or(glyph.sign, Sign::Char), ..glyph }
    };
    glyphs.iter().map(lower).collect()
}

fn math(glyphs: &[Glyph], space: &str, chip: ChipMacro) -> String {
    let is = |test: fn(char) -> bool, glyph: &Glyph| matches!(glyph.sign, Sign::Char(c) if test(c));
    let both = |test, a: &Glyph, b: &Glyph| is(test, a) && is(test, b);
    let joins = |a: &Glyph, b: &Glyph| {
        both(|c| c.is_ascii_alphabetic(), a, b) || both(|c| subscript(c).is_some(), a, b)
    };
    let mut latex = String::new();
    let mut follows_operand = false;
    for run in glyphs.chunk_by(joins) {
        let chars = run.iter().filter_map(|glyph| match glyph.sign {
            Sign::Char(c) => {
                Some(subscript(c).and_then(|it| char::from_digit(it, 10)).unwrap_or(c))
            }
            Sign::Chip(_) => None,
        });
        let text: String = chars.collect();
        let part = match run[0].sign {
            Sign::Chip(name) => chip(name),
            Sign::Char(' ') => space.to_owned(),
            Sign::Char('*') if follows_operand => "{}^{*}".to_owned(),
            Sign::Char(c) if subscript(c).is_some() => format!(
                "{}_{{{text}}}",
                if latex.trim_end().ends_with(char::is_alphabetic) && !latex.ends_with("\\ ") {
                    ""
                } else {
                    "{}"
                }
            ),
            Sign::Char(_) if run.len() > 1 => format!("\\mathit{{{text}}}"),
            Sign::Char(c) => math_char(c),
        };
        latex += &part;
        follows_operand = !matches!(run[0].sign, Sign::Char(' ' | BLANK));
    }
    latex
}

fn math_char(c: char) -> String {
    match (c, symbol(c)) {
        // Under babel's Spanish, a full stop before a digit would become a comma.
        ('.', _) => "{.}".to_owned(),
        (BLANK, _) => " ".to_owned(),
        ('\'', _) => "{}^\\prime ".to_owned(),
        (_, Some((name, _))) => format!("{name} "),
        _ if c.is_ascii_alphanumeric() || "()[]+-=*/,.;:!?".contains(c) => c.to_string(),
        _ => {
            let mut text = String::new();
            letter(c, &mut text);
            format!("\\mbox{{{}{text}}}", if c.is_alphabetic() { "\\itshape " } else { "" })
        }
    }
}
