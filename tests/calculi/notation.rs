//! Goals in the notation of other tools are read as they are meant, or there is a warning or advice.

use crate::support::*;

fn warnings(system: &Chosen, goal: &str) -> Vec<String> {
    let session = system.session(goal, &[]).unwrap_or_else(|why| panic!("{goal}: {why}"));
    session.proof().system().logic().warnings()
}

#[test]
fn the_operators_of_other_tools_mean_what_they_do_there() {
    for (system, typed, meant) in [
        ("ltl", "a W b", "b R (a | b)"),
        ("ltl", "a M b", "b U (a & b)"),
        ("ltl", "(a) V !b", "a R !b"),
        ("ltl", "a xor b | c -> d", "((a & !(b | c)) | (!a & (b | c))) -> d"),
        ("ltl", "a ^ b", "a xor b"),
        ("ltl", "G 1 | F(0)", "G tt | F ff"),
        ("ltl", "W W W & V | M & xor", r#"(("W" R ("W" | "W")) & "V") | ("M" & "xor")"#),
        ("pdl", "[(a|b)^*]p -> [a . b]p", "[(a + b)*]p -> [a ; b]p"),
        ("pdl", "[a;b | c]p | <a | b;c>q", "[(a;b) + c]p | <a + (b;c)>q"),
        ("pdl", "[p? | q?]r", "[(p?) + (q?)]r"),
        ("pdl", "[((p | q)?;a) | (!p?;b)]r", "[(((p | q)?);a) + ((!p?);b)]r"),
        ("pdl", "<([a|b]p | q)? . a*|b>r", "<((([a+b]p | q)?);(a*)) + b>r"),
    ] {
        let system = Chosen::shipped(system);
        assert_eq!(system.goals(typed, &[]), system.goals(meant, &[]), "{typed}");
        assert_eq!(warnings(&system, typed), [""; 0], "{typed}");
    }
    let ltl = Chosen::shipped("ltl");
    for law in ["a W b <-> (a U b) | G a", "a M b <-> (a R b) & F a", "(a xor b) <-> !(a <-> b)"] {
        assert!(ltl.is_provable(law), "{law}");
    }
}

#[test]
fn what_was_read_before_is_read_as_before() {
    let ltl = Chosen::shipped("ltl").defining(&["W(f, g) := f U g"]);
    assert_eq!(ltl.goals("W(V, M)", &[]), ["V U M"]);
    let pdl = Chosen::shipped("pdl");
    assert_eq!(pdl.goals("[p | q?]r", &[]), ["[(p ∨ q)?]r"]);
}

#[test]
fn a_doubtful_reading_gets_a_warning() {
    for (system, goal, words) in [
        ("ltl", "!(F ff & G(ff -> X mf) & G(fg | mf))", "write \"ff\""),
        ("ltl", "( G ((ff) | ( X (resting))))", "write \"ff\""),
        ("ltl", "G(tt | false)", "write \"tt\""),
        ("ltl", "Go -> X Go", "write \"Go\""),
        ("ltl", "G (Xu -> X Xu) & F Xu -> G Xu", "write \"Xu\""),
        ("ltl", "G(Xu <-> X u)", "write \"Xu\""),
        ("ltl", "(( ~ (u)) & (Xu))", "write \"Xu\""),
        ("ltl", "G(Go -> done)", "write \"Go\""),
        ("ltl", "pWq", "blanks around `W`"),
        ("pdl", "[p?;a | !p?;b]q", "write `+`"),
        ("kleene", "(0|1)* <= (0|1)*1", "no letter"),
        ("kleene", "01 <= 1", "no letter"),
        ("kleene", "a (00)* <= a", "no letter"),
        ("kleene", "a (0|1) <= a", "no letter"),
        ("kleene", "a, b <= a", "intersection"),
        ("kleene", "(a b)+ c <= c", "e e*"),
        ("kleene", "a{0} <= b", "write a repetition out"),
        ("clkid", "L(nil) |- L(x)", "`nil()`"),
        ("clkid", "P(x) |- P(x, y)", "different numbers of arguments"),
    ] {
        let warnings = warnings(&Chosen::shipped(system), goal);
        assert!(warnings.iter().any(|it| it.contains(words)), "{goal}: {warnings:?}");
    }
    for (system, goal) in [
        ("ltl", "[]ff"),
        ("ltl", "GFp"),
        ("ltl", "G(p -> Fq) & G(Fp) -> GFq"),
        ("ltl", "G(req -> F ack) | X ff"),
        ("ltl", "G p -> Fp"),
        ("ltl", "G(isMax -> X isMax)"),
        ("gl", "[]([]ff -> ff) -> []ff"),
        ("kleene", "1 + a a* + 0 <= a*, b"),
        ("kleene", "ε <= ∅*"),
    ] {
        assert_eq!(warnings(&Chosen::shipped(system), goal), [""; 0], "{goal}");
    }
}

#[test]
fn a_notation_that_is_not_taken_gets_advice() {
    for (system, goal, words) in [
        ("kleene", "a{2} <= a*", "`a a` for `a{2}`"),
        ("kleene", "a{2,3} <= a*", "`a a` for `a{2}`"),
        ("kleene", "(aa)+ <= a*", "`e e*`"),
        ("kleene", "a? <= a*", "`(e + 1)`"),
        ("kleene", "10 <= a", "a name begins with a letter"),
        ("ltl", "[]!P -> (<>R -> (!P U R))", "write \"R\" in quotes"),
        ("ltl", "F & p", "write \"F\" in quotes"),
        ("ltl", "p S q", "no operators of the past"),
        ("pdl", "[a+]p", "`a; a*`"),
        ("mumall", "!p -o p * p", "no exponentials"),
        ("mumall", "mu X. X -o p", "under a negation"),
        ("lambek", "a |- a, b", "only one"),
        ("clkid", "N(2)", "`s(0)`"),
    ] {
        let refusal = Chosen::shipped(system).session(goal, &[]).err().unwrap();
        assert!(refusal.message().contains(words), "{goal}: {refusal}");
    }
    let error = Chosen::read(&changed(GL, r#"["Γ, A, B"]"#, r#"["Γ, A[t/x]"]"#)).err().unwrap();
    assert!(error.to_string().contains("needs a sort with variables"), "{error}");
}

#[test]
fn two_contexts_of_a_set_that_seem_to_split_get_a_warning() {
    let split = r#"conclusion: "Γ, Δ, A & B", premises: ["Γ, A", "Δ, B"]"#;
    let file = changed(GL, r#"conclusion: "Γ, A & B", premises: ["Γ, A", "Γ, B"]"#, split);
    assert!(warnings(&Chosen::file(&file), "p")[0].contains("`sequents: Multisets`"));
    assert_eq!(warnings(&Chosen::file(MUMALL), "p"), [""; 0]);
}
