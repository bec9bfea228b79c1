//! The formats of whole files.

use uniterp_syntax::DoubtKind::{self, Constant, File, Grouping};
use uniterp_syntax::{Formula, Logic, Notation, ParseError, Parser, Reading, Shape};

type Read = fn(&mut Reading, &str) -> Result<Formula, ParseError>;

const THEORY: Read = |reading, text| reading.theory(text, Shape::Sequent);
const TPTP: Read = |reading, text| Ok(reading.tptp(text)?.sequent.to_formula());
const NXF_K: &str = "tff(k, logic, $modal == [$terms == $local, $modalities == $modal_system_K]).";

fn parse(text: &str) -> Formula {
    text.parse().unwrap_or_else(|error| panic!("{text}: {error}"))
}

/// In K, each text is read as the formula beside it, with doubts of just these `kinds`.
#[track_caller]
fn assert_read(read: Read, kinds: &[DoubtKind], table: &[(&str, &str)]) {
    for (text, meant) in table {
        let mut reading = Parser::new().logic(Logic::K).reading();
        assert_eq!(read(&mut reading, text), Ok(parse(meant)), "{text}");
        let doubts = reading.take_doubts();
        assert_eq!(
            Vec::from_iter(doubts.iter().map(|doubt| doubt.kind)),
            kinds,
            "{text}: {doubts:?}"
        );
    }
}

#[track_caller]
fn assert_refused(read: Read, table: &[(&str, &str)]) {
    for (text, cause) in table {
        let error = read(&mut Parser::new().logic(Logic::K).reading(), text).expect_err(text);
        assert!(error.to_string().contains(cause), "{text}: {error}");
    }
}

#[test]
fn a_line_of_a_theory_that_may_be_no_formula_is_doubted() {
    assert_read(
        THEORY,
        &[File],
        &[
            ("a -> b\n#\nc", "(a -> b) & F & c"),
            ("Rules\na -> b", "Rules & (a -> b)"),
            ("% mine\nzoo\ncat\ncat -> pet", "zoo & cat & (cat -> pet)"),
            ("a -> b\n\nFacts\na\nrain", "(a -> b) & Facts & a & rain"),
            ("Cats and dogs.\na -> b", "Cats & dogs & (a -> b)"),
            ("", "T"),
            ("% nothing yet\n\n", "T"),
            ("a\n|- b", "a & b"),
        ],
    );
    assert_read(
        THEORY,
        &[],
        &[
            ("rain\nrain -> wet", "rain & (rain -> wet)"),
            ("p\na -> b\nsunny\nb -> c", "p & (a -> b) & sunny & (b -> c)"),
            ("(sunny)\na -> b", "sunny & (a -> b)"),
            ("rain\nsnow", "rain & snow"),
            ("|- a\nb\n|- c", "a & b & c"),
            ("\"50% off\" % why", "\"50% off\""),
        ],
    );
    assert_read(THEORY, &[Constant], &[("D -> E\nF", "(D -> E) & F")]);
}

#[test]
fn a_doubt_in_a_theory_has_its_own_line() {
    let mut reading = Parser::new().reading();
    reading.theory("a\n% b\n  a -> b <-> c\n\ntop -> a", Shape::Formula).unwrap();
    let places =
        Vec::from_iter(reading.take_doubts().iter().map(|doubt| (doubt.line, doubt.column)));
    assert_eq!(places, [(3, 10), (5, 1)]);
}

#[test]
fn one_formula_may_span_a_file_but_none_of_several_may() {
    assert_read(
        THEORY,
        &[],
        &[
            ("(a -> % é\n b) &\n\nc\n-> d", "((a -> b) & c) -> d"),
            ("a & b\n=> c", "(a & b) -> c"),
            ("a,\nb |- c", "(a & b) -> c"),
            ("forall p q.\n p -> q", "forall p q. p -> q"),
            ("\\[\n p \\to q.\n\\]", "p -> q"),
        ],
    );
    assert_refused(
        THEORY,
        &[
            ("a ->\nb -> c\nd", "line 1, column 5: expected a formula after '->'"),
            ("a &\nb & % é\nc d", "line 3, column 3: expected an operator"),
        ],
    );
}

#[test]
fn a_printed_theory_is_read_back_without_a_doubt() {
    for (text, lines) in [
        ("sunny & warm & (a -> b) & (b | c)", "a -> b\nsunny\nwarm\nb | c"),
        ("Rain & wet", "wet\nRain"),
        ("rain & []rain", "rain\n[]rain"),
        ("E & []F", "E\n[]false"),
        ("p1 & p_1", "p1\n\"p_1\""),
    ] {
        assert_eq!(parse(text).display(Notation::Ascii).lines().join("\n"), lines);
        assert_read(THEORY, &[], &[(lines, &format!("({})", lines.replace('\n', ") & (")))]);
    }
}

#[test]
fn tptp_problems_are_read_or_refused_with_a_reason() {
    let text = "/* two\nlines */ fof('a 1', axiom, (box <= v), file('x).p', a)).\n\
                fof(2, hypothesis, a <~> $true). fof(c, conjecture, % why\n a ~| b).";
    let expected = r#"((v -> "box") & ~(a <-> T)) -> ~(a | b)"#;
    assert_eq!(Parser::new().tptp(text).unwrap().to_string(), expected);
    for (text, cause) in [
        ("fof(a, axiom, ! [X] : p(X)).", "column 15: this is a first-order problem"),
        ("fof(a, axiom, p(a)).", "first-order"),
        ("%\ninclude('Axioms/SET001.ax').", "line 2, column 1: 'include' is not followed"),
        ("fof(a, axiom, p q).", "expected an operator"),
        ("fof(a, axiom, p)", "expected '.'"),
        ("fof(a, guess, p).", "unknown role 'guess'"),
    ] {
        let error = Parser::new().tptp(text).unwrap_err().to_string();
        assert!(error.contains(cause), "{text}: {error}");
    }
}

#[test]
fn intohylo_relations_become_agents() {
    let read = |text| Parser::new().intohylo(text);
    assert_eq!(read("begin\n[r1]p1 ;\n<r2>~ p1\nend\n").unwrap(), parse("[r1]p1 & <r2>~p1"));
    assert_eq!(read("begin\np1;\np2 &\nend").unwrap_err().line, 3);
}

#[test]
fn tptp_quotes_comments_and_types_follow_its_grammar() {
    assert_read(
        TPTP,
        &[],
        &[
            (
                r"fof('it\'s', conjecture, 'it rains' => ('it\'s' | 'p' | 'a\\b')).",
                r#""it rains" -> ("it's" | p | "a\\b")"#,
            ),
            (
                r#"fof(a, axiom, p, x("a) \" '", [y]) /* ) */ ). fof(c, conjecture, top)."#,
                r#"p -> "top""#,
            ),
            ("/*/ */ fof(c, conjecture, p & q & ~ r).", "p & q & ~r"),
            (
                "tff(t, type, p: $o). tff(u, type, (q: $o)). tff(a, axiom, p). thf(c, conjecture, q).",
                "p -> q",
            ),
            (
                "tff(c, conjecture, ! [P: $o, Q: $o] : ? [R: $o] : (P | Q | R) & p).",
                "(forall P Q. exists R. P | Q | R) & p",
            ),
        ],
    );
    assert_read(
        TPTP,
        &[Grouping],
        &[
            ("fof(c, conjecture, p & q | r).", "(p & q) | r"),
            ("fof(c, conjecture, p => q => r).", "p -> (q -> r)"),
            ("fof(c, conjecture, p ~& q ~& r).", "~(~(p & q) & r)"),
        ],
    );
    assert_read(TPTP, &[Constant], &[("fof(c, conjecture, false).", "\"false\"")]);
    assert_refused(
        TPTP,
        &[
            (
                "fof(a, axiom, p).\n/* why\nfof(c, conjecture, p).",
                "line 2, column 1: this comment is never closed",
            ),
            ("fof(a, axiom, p /* q).", "this comment is never closed"),
            ("fof(a, axiom, p, f(x).\nfof(c, conjecture, p)).", "never closed"),
            ("fof(a, axiom, 'p).", "quotation mark is never closed"),
            ("tff(a, axiom, ! [X: $i] : p).", "first-order"),
            ("tff(a, axiom, ! [P: $o] : P | P).", "first-order"),
            ("tff(a, axiom, p != q).", "equality"),
            ("tff(a, axiom, $ite(p, q, r)).", "'$ite' cannot be read"),
            ("tff(t, type, p: $o).", "expected an axiom or a conjecture"),
        ],
    );
}

#[test]
fn both_modal_dialects_of_tptp_are_read() {
    let nxf = |statements: &str| format!("{NXF_K}\n{statements}");
    assert_read(
        TPTP,
        &[],
        &[
            (
                "qmf(a, axiom, #box : p & q). qmf(c, conjecture, #dia(a): ~ (#box(1) : p)).",
                "([]p & q) -> <a>~[1]p",
            ),
            (
                "tpi(1, set_logic, modal([constant, rigid, local], [(a, k), (b, k)])). qmf(a, axiom, #box(a) : p). qmf(c, conjecture, q).",
                "[a]p -> q",
            ),
            (
                &nxf(
                    "tff(a, axiom-local, {$box} @ (p)). tff(h, hypothesis, <.> q). tff(c, conjecture, {$dia(#a)} @ ([.] p)).",
                ),
                "([]p & <>q) -> <a>[]p",
            ),
            (&nxf("tff(a, axiom, p). tff(c, conjecture, q)."), "p -> q"),
            (&nxf("thf(c, conjecture-global, {$necessary} @ p => <#b> @ p)."), "[]p -> <b>p"),
            (
                "tff(k, logic, $modal == [$consequence == $local, $modalities == [$modal_axiom_K]]). tff(a, axiom, [.] p). tff(c, conjecture, q).",
                "[]p -> q",
            ),
        ],
    );
}

#[test]
fn another_logic_and_a_global_role_are_refused_by_name() {
    let nxf = |statements: &str| format!("{NXF_K}\n{statements} tff(c, conjecture, [.] p).");
    assert_refused(
        TPTP,
        &[
            (&nxf("").replace("_K", "_S4"), "'$modal_system_S4'"),
            (
                &nxf("").replace("$modal_system_K", "[$modal_axiom_K, $modal_axiom_4]"),
                "'$modal_axiom_4'",
            ),
            (&nxf("").replace("_K", "_K, {$box(#a)} == $modal_system_D"), "'$modal_system_D'"),
            (&nxf("").replace("$modal ", "$temporal_instant "), "'$temporal_instant'"),
            (
                "tpi(1, set_logic, modal([local], [(a, k), (b, s4)])). qmf(c, conjecture, p).",
                "'s4'",
            ),
            (&nxf("tff(always, axiom, p)."), "line 2, column 13: the statement 'always' is global"),
            (&nxf("tff(h, hypothesis-global, p)."), "'h' is global"),
            (
                &nxf("tff(h, hypothesis, p).")
                    .replace("$terms == $local", "$consequence == $global"),
                "'h' is global",
            ),
            (&nxf("tff(h, hypothesis, ? [P: $o] : P)."), "has a quantifier"),
            (&nxf("tff(h, hypothesis, {$common} @ (p))."), "'$common'"),
        ],
    );
    let error = Parser::new().logic(Logic::GL).tptp(&nxf("")).unwrap_err();
    assert_eq!(error.message, "the file's logic is K, not GL");
}

#[test]
fn intohylo_has_its_own_grammar() {
    assert_read(
        Reading::intohylo,
        &[],
        &[
            ("begin false -> p1 <-> false end", "F -> (p1 <-> F)"),
            ("begin p1 <-> p2 -> p3 <-> p4 end", "(p1 <-> p2) -> (p3 <-> p4)"),
            (
                "% a\nbegin -p1 ^ p2vp3 % b; c\n; boxp1; v1 v v2;\nend % d\n",
                "(~p1 & p2 | p3) & []p1 & (v1 | v2)",
            ),
            ("begin [r1]p1 & <>~P1 & <R1>p1 & [r2]p01 end", "[r1]p1 & <r1>~p1 & <r1>p1 & [r2]p01"),
        ],
    );
    assert_refused(
        Reading::intohylo,
        &[
            ("begin p1 & n1 end", "column 12: 'n1' is a nominal"),
            ("begin N12 : p1 end", "'N12' is a nominal"),
            ("begin A p1 end", "'A' is a global modality"),
            ("begin @x1 p1 end", "hybrid"),
            ("begin p1", "expected 'end'"),
            ("begin end", "expected a formula"),
        ],
    );
}

#[test]
fn dimacs_is_read_with_its_quantifiers_and_its_counts_are_compared() {
    assert_read(
        Reading::dimacs,
        &[],
        &[
            ("c why\np cnf 3 2\n1 -2\nc between\n 3 0 -1 0\n%\n0\n", "(x1 | ~x2 | x3) & ~x1"),
            (
                "p cnf 3 1\r\na 1 2 0\r\ne 3 0\r\n1 2 3 0\r\n",
                "forall x1 x2. exists x3. x1 | x2 | x3",
            ),
            ("p cnf 0 1\n0", "F"),
            ("p cnf 0 0", "T"),
        ],
    );
    let damaged =
        [("p cnf 2 2\n1 2 0", "x1 | x2"), ("p cnf 1 1\n2 0", "x2"), ("p cnf 2 1\n1 2", "x1 | x2")];
    assert_read(Reading::dimacs, &[File], &damaged);
    assert_refused(
        Reading::dimacs,
        &[
            ("1 2 0", "expected 'p cnf"),
            ("c", "expected 'p cnf"),
            ("p cnf 2 1\n1 two 0", "line 2, column 3: expected a literal or 0"),
            ("p cnf 2 1\nx1 2 0", "XOR"),
            ("p cnf 2 1\n1 0\ne 2 0", "before all clauses"),
            ("p cnf 2 1\ne 1 0\na 1 0\n1 0", "not yet bound"),
        ],
    );
    let mut reading = Parser::new().logic(Logic::IL).reading();
    reading.dimacs("p cnf 1 1\n1 -1 0").unwrap();
    assert!(reading.take_doubts()[0].message.contains("DIMACS is classical"));
}
