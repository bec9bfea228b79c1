//! Files as people really save them.

use crate::support::{Ran, Scratch};

fn batch(content: impl AsRef<[u8]>, options: &str) -> Ran {
    Scratch::new().write("in.txt", content).run(&format!("uniterp batch in.txt {options}"))
}

const TABLE: &str = "id,logic,quantifier,variables,formula\né-1,il,exists,p,(¬p -> q) & (¬¬p -> q)\nb,K,forall,\"p,q\",[]p | q\n";

#[test]
fn a_table_reads_the_same_however_it_was_saved() {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
        text.encode_utf16().flat_map(bytes).collect()
    };
    let with_delimiter =
        |delimiter| TABLE.replace(',', delimiter).replace(&format!("p{delimiter}q\""), "p,q\"");
    let variants: [(&str, Vec<u8>); 16] = [
        ("plain", TABLE.into()),
        ("byte-order mark", format!("\u{feff}{TABLE}").into()),
        ("UTF-16LE", utf16(&format!("\u{feff}{TABLE}"), u16::to_le_bytes)),
        ("UTF-16BE", utf16(&format!("\u{feff}{TABLE}"), u16::to_be_bytes)),
        ("UTF-16 unmarked", utf16(TABLE, u16::to_le_bytes)),
        ("Windows-1252", [b"% \x93smart\x94\n".to_vec(), TABLE.chars().map(|c| c as u8).collect()].concat()),
        ("CRLF", TABLE.replace('\n', "\r\n").into()),
        ("CR", TABLE.replace('\n', "\r").into()),
        ("blank rows", TABLE.replace('\n', "\n\n,,,,\n").into()),
        ("title", format!("Problems for K and GL,,,,\n\n{TABLE}").into()),
        ("semicolons", format!("sep=;\n{}", with_delimiter(";")).into()),
        ("spaces", with_delimiter(" , ").into()),
        ("tabs", with_delimiter("\t").into()),
        ("comment", TABLE.replacen('\n', "\n% “smart” and \"odd quotes\n", 1).into()),
        ("other header", " Formula ,NOTE,Variables,ID,Quantifier,Logic\n(~p -> q) & (~~p -> q),\"two\nlines\",p,é-1,∃,IPC\n[]p | q,,p q,b,Forall,k".into()),
        ("JSON Lines", r#"{"id":"é-1","logic":"il","quantifier":"exists","variables":"p","formula":"(~p -> q) & (~~p -> q)"}
            {"Formula":"[]p | q","id":"b","logic":"k","quantifier":"forall","variables":["p","q"],"x":1}"#.into()),
    ];
    for (name, content) in variants {
        let ran = batch(content, "");
        assert_eq!(ran.brief(), ["é-1: ~~q", "b: []F"], "{name}: {ran:?}");
        assert_eq!(
            ran.err.contains("line 1 is not UTF-8, and is read as Windows-1252"),
            name == "Windows-1252"
        );
    }
}

#[test]
fn each_other_format_is_told_from_its_content() {
    let lines = batch("% title\np & q  // why\n\nexists q. p & q\n", "-l il --exists p");
    assert_eq!(lines.brief(), ["2: q", "4: T"]);
    let lwb = batch(
        "benchmark formulas\nbegin\n1: (box p0) v (~(box p0))\n2: dia true\n3: p0 v\nend\n",
        "-l k --prove",
    );
    assert_eq!(
        lwb.brief(),
        [
            "in-1: valid",
            "in-2: invalid",
            "in-3: error: line 5, column 8: expected a formula after 'v'"
        ]
    );
    let tptp = batch(
        "% a problem\nfof(a, axiom,\n p => q).\nfof(c, conjecture, ~q => ~p).\n",
        "-l il --prove",
    );
    assert_eq!(tptp.brief(), ["in: valid"]);
    assert_eq!(batch("begin\n[r1]p1 & <r2>~ p1\nend\n", "-l k --exists p1").brief(), ["in: <r2>T"]);
    assert_eq!(
        batch("GL\tvalid\tBox p --> Box Box p\nK\tinvalid\tBox p --> Box Box p\n", "--prove")
            .brief(),
        ["1: valid", "2: invalid"]
    );
    assert_eq!(batch("formula\n", "-l k --from lines").brief(), ["1: formula"]);
    assert_eq!(batch("", "-l k").code, Some(0));
}

#[test]
fn what_stands_above_a_problem_is_no_row() {
    let titled = batch("My problem\nbegin\n[r1]p1 &\nend\n", "-l k");
    assert_eq!(titled.brief(), ["in: error: line 3, column 9: expected a formula after '&'"]);
    assert!(titled.err.contains("line 1 is taken as a title"));
    assert_eq!(batch("p & q\nbegin\nr\n", "-l k").brief(), ["1: p & q", "2: begin", "3: r"]);
    let commented = format!("/*\n{}*/\nfof(c, conjecture, p => p).", "some words\n".repeat(30));
    assert_eq!(batch(commented, "-l il --prove").brief(), ["in: valid"]);
    assert_eq!(batch(format!("/* mine */\n{}", "p\n".repeat(30)), "-l k").brief()[30], "31: p");
}

#[test]
fn ids_and_formulas_are_taken_letter_for_letter() {
    let table = "id\tformula\n\"x\" y\t\"T\" & p\n\"a \"\"b\"\"\"\t\"\"\"F\"\"\"\n";
    assert_eq!(batch(table, "-l k").brief(), [r#""x" y: "T" & p"#, r#"a "b": "F""#]);
    let objects = r#"{"id":12345678901234567890123,"formula":"p & q","vars":"p"}
{"id":1.10,"formula":"p","formula":"q","vars":"p"}
{"formula":"p &","note":"p &"}"#;
    let ran = batch(objects, "-l k");
    assert_eq!(
        ran.brief(),
        [
            "12345678901234567890123: p & q",
            r#"1.10: error: line 2: the object has "formula" twice"#,
            "3: error: line 3, column 16: expected a formula after '&'"
        ]
    );
    assert_eq!(ran.err.matches("the column 'vars' is ignored").count(), 1);
}

#[test]
fn habits_from_other_tools_get_a_hint() {
    for (text, hint) in [
        ("# my formulas", "a comment starts with % or //"),
        ("p & q;", "needs no mark at its end"),
        ("“p & q”", "from a word processor"),
        ("p AND q", "for 'and' write &"),
    ] {
        let brief = batch(text, "-l k").brief();
        assert!(brief[0].contains(hint), "{brief:?}");
    }
}

#[test]
fn a_bad_row_is_a_record_and_loses_no_other() {
    let table = "id,variables,formula\na,p,p &\nb,p,q,p & q\nc,p,\"p & q\nd,p,\ne,p,[]p\nf,1,p\ng,p,\"pv¬p\"\nh,p,p & q\n";
    let ran = batch(table, "-l il --exists z");
    assert_eq!(ran.code, Some(1));
    let expected = [
        "a: error: line 2, column 8: expected a formula after '&'",
        "b: error: line 3: 4 cells, but the header has 3",
        "4: error: line 4: a quotation mark is never closed",
        "d: error: line 5: the formula is missing",
        "e: error: line 6, column 5: IL has no modalities",
        "f: error: line 7: '1' is not a variable",
        "g: error: line 8, column 8: expected an operator between 'pv' and '¬'",
        "h: q",
    ];
    let brief = ran.brief();
    assert!(
        brief.len() == expected.len()
            && brief.iter().zip(expected).all(|(got, start)| got.starts_with(start)),
        "{brief:#?}"
    );
    let json = batch("{\"id\":7,\"formula\":\"p\"}\n{\"formula\":\n{\"id\":\"x\"}", "-l k").brief();
    assert!(
        json[0] == "7: p"
            && json[1].contains("line 2, column 11: not a JSON object")
            && json[2].contains("has no \"formula\""),
        "{json:?}"
    );
    assert!(batch(b"p \xe2\x88\xa7 \xff", "-l k").brief()[0].contains("wrong encoding"));
    assert!(batch("fof(a, axiom, ![X]: p(X)).", "-l il").brief()[0].contains("first-order"));
    assert!(batch("include('a.ax').", "-l il").brief()[0].contains("'include' is not followed"));
}

#[test]
fn an_ambiguous_file_is_refused_with_the_cause() {
    batch("formula,Formula\np,q", "-l k")
        .assert_fails(2, "line 1: two columns are named 'formula'");
    batch("id,text\n1,p", "-l k").assert_fails(2, "no column named 'formula'");
    batch("p & q", "").assert_fails(2, "names no logic");
    batch("PK\x03\x04", "-l k").assert_fails(2, "save it as CSV");
    batch("[{\"formula\":\"p\"}]", "-l k").assert_fails(2, "JSON array");
    batch("{\n \"formula\": \"p\"\n}", "-l k").assert_fails(2, "indented JSON");
}

#[test]
fn rows_past_the_limits_are_refused_and_the_batch_goes_on() {
    let rows =
        ["~".repeat(100_001) + "p", "(".repeat(1_000_002), "p&".repeat(5_000_000), "q".into()];
    let brief = batch(rows.join("\n"), "-l k").brief();
    assert_eq!((brief[0].as_str(), brief[3].as_str()), ("1: ~p", "4: q"));
    assert!(brief[1].starts_with("2: limit") && brief[1].contains("nested deeper"), "{}", brief[1]);
    assert!(brief[2].starts_with("3: limit") && brief[2].contains("longer than"), "{}", brief[2]);
}

#[test]
fn a_theory_file_is_decoded_like_a_batch() {
    let scratch = Scratch::new();
    scratch
        .write("ok", b"% \x93rules\x94\r\na -> \xacp\r\n\r\nb -> p\r\nc\r\n")
        .write("bad", "a\n\nb &");
    assert_eq!(scratch.run("uniterp exists p --file ok -l il").out, "c\na -> ~b\n");
    scratch.run("uniterp exists p --file bad -l il").assert_fails(2, "bad: line 3, column 4");
}

#[test]
fn a_quoted_cell_may_span_any_number_of_lines() {
    let (formula, note) = ("p &\r\n".repeat(5000) + "q", "x,y,\"\"z\"\"\n".repeat(300));
    let table = format!("id,note,formula\na,,\"{formula}\"\nb,\"{note}\",\"r &\n& s\"\nc,,p | q\n");
    let brief = batch(table, "-l k --exists p").brief();
    assert_eq!(
        brief,
        ["a: q", "b: error: line 5304, column 1: expected a formula after '&', found '&'", "c: T"]
    );
}

#[test]
fn a_header_or_title_may_have_line_breaks_in_its_cells() {
    for (head, row) in [
        ("\"my\nnote\",formula,id", "x,p & q,a"),
        ("formula,\"my\r\nnote\",id", "p & q,x,a"),
        ("\"a\n\nb\";\"Formula\n\";\"c\nd\";id", "x;p & q;y;a"),
        ("id\t\"says \"\"so\"\",\n% or not\"\tformula", "a\tx\tp & q"),
        ("\"A title with the word\nformula\nin it\",,\nid,formula,", "a,p & q,"),
        ("id;\"note,formula,etc\";formula", "a;x;p & q"),
    ] {
        let ran = batch(format!("{head}\n{row}\n"), "-l k --exists p");
        assert_eq!(ran.brief(), ["a: q"], "{head}: {ran:?}");
    }
    // In a file of formulas, each line stays a row whatever its quotation marks.
    let brief = batch("\"p\nq\"\nr\n", "-l k").brief();
    assert!(brief.len() == 3 && brief[2] == "3: r", "{brief:?}");
}

#[test]
fn a_cell_past_the_limit_is_one_row_and_a_stray_quote_costs_one_row() {
    let filler = format!("b,p,{}\n", "x".repeat(100_000));
    let (lines, long) = (filler.repeat(90), "x".repeat(9_000_000));
    let rows = |first: String| batch(format!("id,formula,note\n{first}\nz,q,\n"), "-l k").brief();
    for cell in
        [format!("\"{lines}\""), format!("\"{long}\nb,p,\n\""), format!("{long},\"\nb,p,\n\"")]
    {
        let brief = rows(format!("a,p,{cell}"));
        assert!(
            brief.len() == 2
                && brief[0].contains("limit: the row on lines 2 to")
                && brief[1] == "z: q",
            "{brief:?}"
        );
    }
    let brief = rows(format!("a,p,\"stray\n{lines}"));
    assert_eq!(brief[0], "2: error: line 2: a quotation mark is never closed");
    assert_eq!(brief[1..], [vec!["b: p"; 90], vec!["z: q"]].concat());
}

#[test]
fn whatever_the_csv_crate_writes_is_read_back() {
    use quickcheck::{Gen, QuickCheck};

    fn property(semicolons: bool, heading: Vec<u8>, rows: Vec<(Vec<u8>, Vec<u8>)>) -> bool {
        const PIECES: [&str; 10] = ["\"", ",", ";", "\t", "\n", "\r\n", " ", "é", "% ", "p & q"];
        let text = |pieces: &[u8]| -> String {
            pieces.iter().map(|&piece| PIECES[usize::from(piece) % PIECES.len()]).collect()
        };
        let delimiter = if semicolons { b';' } else { b',' };
        let mut writer = csv::WriterBuilder::new().delimiter(delimiter).from_writer(Vec::new());
        writer.write_record([&format!("x{}", text(&heading)), "formula", "id", "note"]).unwrap();
        let mut expected = Vec::new();
        for (index, (first, id)) in rows.iter().enumerate() {
            let id = format!("<{}>", text(id));
            writer
                .write_record([&text(first), &format!("\"T\"\n& a{index}"), &id, &text(first)])
                .unwrap();
            expected.push(format!("{}: \"T\" & a{index}", id.replace("\r\n", "\n")));
        }
        batch(writer.into_inner().unwrap(), "-l k").brief() == expected
    }
    let mut check = QuickCheck::new().rng(Gen::from_size_and_seed(10, 1)).tests(200);
    check.quickcheck(property as fn(_, _, _) -> _);
}
