//! The formula language: spellings, precedence, errors, sizes and depth.

use uniterp_syntax::{
    Deadline, Formula, Logic, MAX_LENGTH, MAX_NESTING, Notation, ParseErrorKind, Parser,
    Quantifier, Sequent,
};

fn parse(text: &str) -> Formula {
    text.parse().unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn assert_round_trip(formula: &Formula) {
    for &notation in Notation::ALL {
        for shared in [false, true] {
            let text = formula.display(notation).shared(shared).to_string();
            assert!(parse(&text) == *formula, "{text:.200}");
        }
    }
}

#[test]
fn every_spelling_means_the_same() {
    let table = [
        ("@ p", r"~ ¬ ∼ ! not Not \neg \lnot"),
        ("p @ q", r"& ∧ && /\ and \land \wedge"),
        ("p @ q", r"| ∨ || \/ or \lor \vee v"),
        ("p @ q", r"-> → ⇒ ⊃ => --> \to \rightarrow"),
        ("p @ q", r"<-> ↔ ⇔ ≡ <=> \leftrightarrow"),
        ("@ p", r"[] □ ◻ ☐ box Box \Box \square"),
        ("@ p", r"<> ◇ ◊ ⋄ ♢ dia Diam \Diamond \lozenge"),
        ("@", r"T ⊤ true True $true \top"),
        ("@", r"F ⊥ # false False $false \bot"),
        ("@ a", r"⊡ Dotbox \boxdot"),
        ("@ p. p", r"forall ∀ \forall"),
        ("@ p. p", r"exists ∃ \exists"),
    ];
    for (template, spellings) in table {
        let formulas: Vec<_> =
            spellings.split(' ').map(|spelling| parse(&template.replace('@', spelling))).collect();
        assert!(formulas.iter().all(|formula| *formula == formulas[0]), "{formulas:?}");
    }
}

#[test]
fn text_is_grouped_as_documented() {
    for (text, grouped) in [
        ("~a & b | c -> d -> e <-> f", "(((~a & b) | c) -> (d -> e)) <-> f"),
        ("a & forall p q. p | q -> a", "a & (forall p. forall q. (p | q) -> a)"),
        ("∀p∃q p → q", "forall p. exists q. p -> q"),
        ("v v v", "v | v"),
        ("⊡a", "a & []a"),
        ("[a]p & <b>~p", "[a]p & <b>~p"),
        ("[p -> q] & {r}", "(p -> q) & r"),
        (r"$\left( p_{1} \,\to\, \varphi \right) \land q'$", "(p_1 -> φ) & q'"),
        ("p\u{a0}&\u{a0}жук", "p & жук"),
        ("let $1 = a & b; $2 = []$1 in $2 -> $1", "[](a & b) -> (a & b)"),
        ("let & in", "let & in"),
    ] {
        assert_eq!(parse(text).to_string(), grouped);
    }
}

#[test]
fn pasted_latex_is_read() {
    for (text, meant) in [
        (r"{\displaystyle \Box p \to p.}", "[]p -> p"),
        (r"{\displaystyle p} \land {\displaystyle q}", "p & q"),
        (r"{\sim}p \mathbin{\land} \mathord{\neg}{\Box}q", "~p & ~[]q"),
        (r"\neg{}p \lor \Box{}q", "~p | []q"),
        (r"\Box^2 p \land \Diamond^{3}q \land □²r \land \Box ^{0}s", "[][]p & <><><>q & [][]r & s"),
        (r"(p \Longrightarrow q) \Longleftrightarrow r", "(p -> q) <-> r"),
        (r"\[ p \to q, \]", "p -> q"),
        (r"p~\to~q~.", "p -> q"),
        (r"\forall~p.\ p ~\land~ \neg q", "forall p. p & ~q"),
        (r"\begin{align*} p &\to q \\ &\land r \label{eq:a} \end{align*}", "p -> q & r"),
        (
            r"\varphi _{1} \land {\mathcal {A}} \land p_\alpha \land q^{\prime}",
            "φ_1 & A & p_α & q'",
        ),
        (r"\left. \lbrack p \rbrack \right. \hspace{1em} \text{ or } \boldsymbol\psi", "p | ψ"),
    ] {
        assert_eq!(parse(text), parse(meant), "{text}");
    }
}

#[test]
fn subscripts_and_numbers_are_agents() {
    for (text, meant) in [
        ("□ᵢp ∧ ◇ⱼq → ◇ᵢp", "([i]p & <j>q) -> <i>p"),
        (r"\Box_a p \land \Box_ap \land \Diamond_{ann}p", "[a]p & [a]p & <ann>p"),
        (r"□_ann p & []_b(p) & □₁₂p & □ ᵢp", r#"[ann]p & [b]p & [12]p & []"ᵢp""#),
        (r"\Box_\alpha\Box_{\mathit{bob}}^2 {\Box}_1 p", "[α][bob][bob][1]p"),
        (r"[1]p | <2>q | \langle 3 \rangle r", r#"["1"]p | <"2">q | <"3">r"#),
    ] {
        assert_eq!(parse(text), parse(meant), "{text}");
    }
    assert!(Parser::new().logic(Logic::GL).formula("□ᵢp").is_err());
}

#[test]
fn awkward_names_and_shapes_print_and_parse_back() {
    for text in [
        r#""box" & "T" | v -> ["or"]v"#,
        "a_b_c & x_1' & φ_2 & жук & ab' & p_ & φψ & T_1 & α1",
        r#""it rains" & "50% \"off\" \\ $_{x}^ ~ φ" & [1]"1" & <"a b">"\\symbol{65}""#,
        "a & (b & c) & (d | e | f)",
        "(forall p. p) & ~(exists q. q) & <α>[b_1]<ab>p",
        "let $1 = in & let in ($1 | $1) <-> (exists p. $1)",
    ] {
        assert_round_trip(&parse(text));
    }
}

#[test]
fn errors_name_the_place_and_the_cause() {
    for (text, expected) in [
        ("p &", "line 1, column 4: expected a formula after '&'"),
        ("", "line 1, column 1: expected a formula"),
        ("p q", "column 3: expected an operator between 'p' and 'q'"),
        ("pv¬p", "'pv' is read as one variable"),
        ("a &\n(p | q", "line 2, column 1: this bracket is never closed"),
        ("p)", "column 2: ')' closes no bracket"),
        ("(p]", "expected ')', found ']'"),
        ("□p - q", "column 4: unexpected character '-'; write -> for implication"),
        (r"p \foo q", r"unknown LaTeX command \foo"),
        ("forall . p", "expected a variable after 'forall'"),
        ("$2", "$2 is not defined"),
        (r"\Box^n p", "raised only to a number"),
        (r"\Box_ & p", "expected an agent"),
        ("p ~& q", "expected an operator"),
        ("p & -> q", "expected a formula after '&'"),
        ("p & q...", "expected an operator"),
        (r#""" & p"#, "cannot be blank"),
        ("p = q", "write <-> for equivalence"),
    ] {
        let error = text.parse::<Formula>().unwrap_err().to_string();
        assert!(error.contains(expected), "{text}: {error}");
    }
    let indexed = Parser::new().logic(Logic::GL).formula("p & [a]p").unwrap_err();
    assert!(indexed.to_string().starts_with("line 1, column 5: GL has a single box"));
}

#[test]
fn sequents_and_contexts_become_formulas() {
    let scope = |quantifier, text| Parser::new().scope(quantifier, text).map(|f| f.to_string());
    assert_eq!(scope(Quantifier::Forall, "a, b ⊢ c, d").unwrap(), "(a & b) -> (c | d)");
    assert_eq!(scope(Quantifier::Forall, "a |-").unwrap(), "a -> F");
    assert_eq!(scope(Quantifier::Exists, "a, b").unwrap(), "a & b");
    assert!(scope(Quantifier::Exists, "a |- b").is_err());
    assert!(scope(Quantifier::Forall, "a, b").is_err());
    let sequent: Sequent = "a, p -> b |- c".parse().unwrap();
    for &notation in Notation::ALL {
        assert_eq!(sequent.to_text(notation).parse(), Ok(sequent.clone()));
    }
}

#[test]
fn sizes_follow_the_definition() {
    for (text, classical, intuitionistic) in
        [("~[]~p", 2, 4), ("<>p", 2, 4), ("~[]F", 3, 3), ("a <-> ~b", 9, 9), ("~[]~[]~p", 4, 6)]
    {
        assert_eq!(parse(text).size(Logic::K), classical, "{text}");
        assert_eq!(parse(text).size(Logic::ISL), intuitionistic, "{text}");
    }
}

#[test]
fn deep_formulas_do_not_overflow_the_stack() {
    const DEPTH: usize = 100_000;
    for (before, after) in
        [("~", ""), ("(", " -> q)"), ("q -> ", ""), ("[](q & ", ")"), ("∃q.", "")]
    {
        let formula = parse(&format!("{}p{}", before.repeat(DEPTH), after.repeat(DEPTH)));
        assert!(formula.size(Logic::K) > DEPTH as u64);
        assert_round_trip(&formula.substitute(&"p".parse().unwrap(), &parse("r")));
    }
}

#[test]
fn an_exponential_tree_is_printed_shared() {
    let formula = (0..200).fold(parse("p"), |part, _| part.clone().and(part.boxed()));
    assert_eq!(formula.size(Logic::K), u64::MAX);
    assert!(formula.to_string().len() < 10_000);
    assert_round_trip(&formula);
}

#[test]
fn limits_are_refused_by_kind() {
    let kind = |parser: Parser, text: String| parser.formula(&text).unwrap_err().kind;
    assert_eq!(kind(Parser::new(), "[".repeat(MAX_NESTING + 2)), ParseErrorKind::TooLarge);
    assert_eq!(kind(Parser::new(), "p".repeat(MAX_LENGTH + 1)), ParseErrorKind::TooLarge);
    assert_eq!(kind(Parser::new(), r"\Box^{900000}p & ".repeat(2)), ParseErrorKind::TooLarge);
    assert_eq!(kind(Parser::new(), "□^99999999999999999999p".into()), ParseErrorKind::TooLarge);
    let over = Deadline::never();
    over.cancel();
    assert_eq!(kind(Parser::new().deadline(over), "~".repeat(9999)), ParseErrorKind::Timeout);
}

#[test]
fn serde_reads_what_it_writes_and_names_what_it_cannot() {
    type All = (Formula, Sequent, Vec<uniterp_syntax::Name>, Vec<Logic>, Quantifier);
    let names = ["box", "T", "φ_1", "p'"].map(|name| uniterp_syntax::Name::new(name).unwrap());
    let all: All = (
        parse(r#"exists p. [a]p -> "box""#),
        "a, b |- c".parse().unwrap(),
        names.into(),
        Logic::ALL[..4].into(),
        Quantifier::Forall,
    );
    let json = serde_json::to_string(&all).unwrap();
    assert!(json.ends_with(r#"["box","T","φ_1","p'"],["k","gl","il","isl"],"forall"]"#), "{json}");
    assert_eq!(serde_json::from_str::<All>(&json).unwrap(), all);
    let error = serde_json::from_str::<Formula>(r#""p &""#).unwrap_err().to_string();
    assert!(error.contains("column 4: expected a formula"), "{error}");
    assert!(serde_json::from_str::<Logic>(r#""s4""#).is_err());
    let odd = ["it rains", "1", "p_{1}"].map(|name| uniterp_syntax::Name::verbatim(name).unwrap());
    let json = serde_json::to_string(&odd).unwrap();
    assert_eq!(json, r#"["it rains","1","\"p_{1}\""]"#);
    assert_eq!(serde_json::from_str::<Vec<uniterp_syntax::Name>>(&json).unwrap(), odd);
}

#[test]
fn a_variable_is_free_where_no_quantifier_binds_it() {
    let free = |text: &str| -> Vec<String> {
        parse(text).free_variables().iter().map(ToString::to_string).collect()
    };
    assert_eq!(free("exists p. p & (forall q. q | r)"), ["r"]);
    assert_eq!(free("let $1 = p & q in (exists p. $1) | (forall q. $1)"), ["p", "q"]);
    assert_eq!(free("let $1 = p & q in (exists p. $1) | (forall p q. $1)"), ["q"]);
    let nested: String = (0..50_000).map(|i| format!("exists x{i}. x{i} & y{i} & ")).collect();
    assert_eq!(free(&(nested + "x0")).len(), 50_000);
}
