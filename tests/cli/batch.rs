//! Long runs: limits, interruptions, spreadsheets and shards.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use crate::support::{Running, Scratch, available, hard_formula, wait_until};

const BATCH: &str = "uniterp batch in.txt -l isl --exists p";

/// A folder with an input of this many rows, one of them bad.
fn with_rows(count: usize) -> Scratch {
    let row =
        |i| if i == 3 { "p &".into() } else { format!("(a{i} <-> ([]p -> q)) & (b -> (p | c))") };
    let scratch = Scratch::new();
    scratch.write("in.txt", (0..count).map(row).collect::<Vec<_>>().join("\n"));
    scratch
}

#[test]
fn a_limit_costs_only_its_own_row() {
    let scratch = Scratch::new();
    scratch.write("in.txt", format!("p | a\n{}\np | b", hard_formula()));
    let ran = scratch.run("uniterp batch in.txt -l il --forall p --timeout 2");
    assert_eq!(ran.brief(), ["1: a", "2: timeout: the time limit was reached", "3: b"]);
    assert_eq!(
        (ran.code, ran.err.as_str()),
        (Some(1), "3 rows: 2 ok, 0 error, 1 timeout, 0 limit\n")
    );
    let ran = scratch.run("uniterp batch in.txt -l il --forall p --max-memory 100kB");
    assert_eq!(
        ran.brief(),
        ["1: a", "2: limit: the memory limit of 100000 bytes was reached", "3: b"]
    );
}

#[test]
fn a_row_from_a_pipe_is_answered_before_the_next_arrives() {
    let scratch = Scratch::new();
    let mut shell = scratch.shell("exec uniterp batch - -l k --exists p");
    let mut batch = Running(shell.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap());
    let mut answers = BufReader::new(batch.0.stdout.take().unwrap()).lines();
    for name in ["q", "r"] {
        writeln!(batch.0.stdin.as_mut().unwrap(), "p & {name}").unwrap();
        assert!(answers.next().unwrap().unwrap().contains(&format!("\"result\":\"{name}\"")));
    }
}

#[test]
fn a_killed_batch_resumes_to_the_same_bytes() {
    let scratch = with_rows(3000);
    let expected = scratch.run(BATCH).out;
    let length = || scratch.path("out").metadata().map_or(0, |file| file.len());
    for signal in ["KILL", "INT"] {
        let before = length();
        let mut batch = Running(
            scratch.shell(&format!("exec {BATCH} -o out --resume --jobs 2")).spawn().unwrap(),
        );
        wait_until("records are written", || length() > before + 200);
        scratch.run(&format!("kill -{signal} {}", batch.0.id()));
        batch.0.wait().unwrap();
        assert!(
            signal == "INT" || length() < expected.len() as u64,
            "the batch ended before it was killed"
        );
    }
    for _ in 0..2 {
        scratch
            .run(&format!("{BATCH} -o out --resume --jobs 1"))
            .assert_fails(1, "3000 rows: 2999 ok, 1 error");
        assert_eq!(scratch.read("out"), expected);
    }
}

#[test]
fn a_full_disk_is_reported_and_the_torn_line_redone() {
    let scratch = with_rows(60);
    for format in ["jsonl", "csv"] {
        let batch = format!("{BATCH} --to {format}");
        // The shell's limit on file size makes writes fail part-way, as a full disk does.
        scratch
            .run(&format!("trap '' XFSZ; ulimit -f 1; {batch} -o {format}"))
            .assert_fails(2, "--resume goes on");
        assert!(!scratch.read(format).ends_with('\n'));
        scratch.run(&format!("{batch} -o {format} --resume"));
        assert_eq!(scratch.read(format), scratch.run(&batch).out);
    }
    if cfg!(target_os = "linux") {
        scratch.run(&format!("{BATCH} -o /dev/full")).assert_fails(2, "No space left on device");
    }
}

#[test]
fn output_without_its_run_file_is_compared_before_it_is_continued() {
    let scratch = with_rows(20);
    let expected = scratch.run(BATCH).out;
    for length in [3, 300, expected.len()] {
        scratch
            .write("out", &expected[..length])
            .run(&format!("rm -f out.run; {BATCH} -o out --resume"));
        assert_eq!(scratch.read("out"), expected);
    }
    scratch
        .run("rm out.run; uniterp batch in.txt -l isl --forall p -o out --resume")
        .assert_fails(2, "line 1 belongs to other");
    scratch
        .run(&format!("sed -i 9,\\$d in.txt; {BATCH} -o out --resume"))
        .assert_fails(2, "more records");
    assert_eq!(scratch.read("out"), expected);
}

#[test]
fn a_stored_verdict_that_time_cut_short_does_not_prevent_resuming() {
    let scratch = Scratch::new();
    for (option, found, cut_short) in [
        ("--check", "proved", "unknown"),
        ("--check", "proved", "tested"),
        ("--minimal", "true", "false"),
    ] {
        let batch = format!("uniterp batch in.txt -l il --forall p {option}");
        scratch.write("in.txt", "p | a\np | b");
        let whole = scratch.run(&batch).out.replacen(found, cut_short, 1);
        assert!(whole.contains(cut_short));
        scratch.write("out", whole.split_inclusive('\n').next().unwrap());
        scratch.run(&format!("rm -f out.run; {batch} -o out --resume"));
        assert_eq!(scratch.read("out"), whole);
    }
}

#[test]
fn another_stored_separator_does_not_prevent_resuming() {
    let scratch = Scratch::new();
    scratch.write("in.csv", "formula,answer\np & a & b,T\np & c,c\n");
    for output in ["out.jsonl --to jsonl", "out.csv --to csv"] {
        let (name, format) = output.split_once(' ').unwrap();
        let batch =
            format!("uniterp batch in.csv -l k --exists p --question check --evidence {format}");
        let own = scratch.run(&batch).out;
        let whole = own.replacen("\"a\"", "\"b\"", 1);
        assert_ne!(whole, own);
        scratch.write(name, &whole[..whole.len() - 5]).run(&format!("{batch} -o {name} --resume"));
        assert_eq!(scratch.read(name), whole);
    }
}

#[test]
fn what_is_there_is_never_overwritten_unasked() {
    let scratch = with_rows(5);
    scratch.write("notes", "mine").run(&format!("{BATCH} -o out"));
    let before = scratch.read("out");
    scratch.run(&format!("{BATCH} -o out")).assert_fails(2, "out exists");
    scratch
        .run(&format!("{BATCH} -o out --resume --check"))
        .assert_fails(2, "other options (--check)");
    scratch
        .run(&format!("sed 2d out > cut; cp out.run cut.run; {BATCH} -o cut --resume"))
        .assert_fails(2, "line 2 is not the record");
    scratch.run(&format!("{BATCH} -o notes --resume")).assert_fails(2, "not the output of a batch");
    scratch.run(&format!("{BATCH} -o ./in.txt --overwrite")).assert_fails(2, "is also an input");
    scratch.run("uniterp batch none.txt -l k -o out --overwrite").assert_fails(2, "none.txt");
    scratch
        .run(&format!("echo ' & p' >> in.txt; {BATCH} -o out --resume"))
        .assert_fails(2, "other input");
    assert_eq!((scratch.read("out"), scratch.read("notes")), (before, "mine".to_owned()));
    scratch.run("uniterp batch in.txt -l isl --prove -o out --overwrite");
    assert!(scratch.read("out").starts_with(r#"{"id":"1","status":"ok","result":"invalid"}"#));
}

#[test]
fn ids_stay_text_in_a_spreadsheet() {
    let ids = ["=1+1", "@x", "-2", "+2", "007", "1-2", "12", "a,\\\"b\\\"", "x\\ny"];
    let rows: Vec<String> =
        ids.iter().map(|id| format!(r#"{{"id":"{id}","formula":"p"}}"#)).collect();
    let table =
        Scratch::new().write("in", rows.join("\n")).run("uniterp batch in -l k --to csv").out;
    let cells: Vec<&str> =
        table.lines().skip(1).map(|line| line.strip_suffix(",ok,p,1,,").unwrap()).collect();
    assert_eq!(
        cells,
        ["'=1+1", "'@x", "'-2", "'+2", "'007", "'1-2", "12", r#""a,""b""""#, r"x\ny"]
    );
}

#[test]
fn a_spreadsheet_that_splits_at_other_delimiters_finds_no_formula() {
    let scratch = Scratch::new();
    scratch.write(
        "in",
        ["a;=1", "a, @x", "a,b"]
            .map(|id| format!("{{\"id\":\"{id}\",\"formula\":\"p\"}}\n"))
            .concat(),
    );
    for (format, expected) in
        [("csv", ["\"a;=1\"", "\"a, @x\"", "\"a,b\""]), ("tsv", ["\"a;=1\"", "\"a, @x\"", "a,b"])]
    {
        let table = scratch.run(&format!("uniterp batch in -l k --to {format}")).out;
        let rows: Vec<&str> = table.lines().skip(1).collect();
        assert!(
            rows.len() == 3 && rows.iter().zip(expected).all(|(row, id)| row.starts_with(id)),
            "{table}"
        );
    }
}

#[test]
fn merged_shards_equal_one_run_and_gaps_are_reported() {
    let scratch = with_rows(8);
    for format in ["jsonl", "csv", "tsv"] {
        let batch = format!("{BATCH} --to {format}");
        scratch.run(&format!("for i in 1 2 3; do {batch} --shard $i/3 > s$i; done"));
        let merged = scratch.run("uniterp merge s3 s1 s2");
        assert_eq!((merged.code, merged.out), (Some(0), scratch.run(&batch).out));
        let misnamed = scratch.run("uniterp merge s1 s2 s3 -o all.csv --overwrite").err;
        assert_eq!(misnamed.contains("whatever its name says"), format != "csv", "{misnamed}");
        scratch.run("uniterp merge s1 s3").assert_fails(1, "missing rows (3): 2, 5, 8");
        scratch.run("uniterp merge s1 s2 s3 s3").assert_fails(1, "doubled rows (2): 3, 6");
        scratch
            .run("head -c -5 s2 > torn; uniterp merge s1 torn s3")
            .assert_fails(1, "missing rows (1): 8");
        scratch
            .run(&format!("{batch} > whole; uniterp merge whole"))
            .assert_fails(2, "'batch --shard'");
    }
    scratch.run(&format!("{BATCH} --shard 0/3")).assert_fails(2, "I from 1 to N");
}

#[test]
fn the_gnu_parallel_example_finishes_what_a_failed_run_left() {
    if !available(&["parallel", "flock"], "the GNU parallel example") {
        return;
    }
    let scratch = with_rows(30);
    for format in ["jsonl", "csv"] {
        let output = format!("out.{format}");
        let script =
            format!("HOME=$PWD $PROJECT/examples/parallel.sh 4 {output} in.txt -l isl --exists p");
        // Another run's lock makes one shard fail.
        scratch
            .run(&format!("mkdir {output}.shards; flock {output}.shards/2.{format} env {script}"))
            .assert_fails(1, "missing rows (8): 2, 6,");
        assert!(!scratch.path(&output).exists());
        let ran = scratch.run(&script);
        assert_eq!(ran.code, Some(0), "{ran:?}");
        assert_eq!(scratch.read(&output), scratch.run(&format!("{BATCH} --to {format}")).out);
        scratch.run(&script).assert_fails(2, "exists");
    }
}

#[test]
fn options_give_the_question_of_the_rows_that_name_none() {
    let scratch = Scratch::new();
    scratch.write(
        "in.csv",
        "question,formula,conclusion,answer\n,~[]p,<>p | q,<>T\nsat,<>F,,\nWhy?,[]p,T,T\n",
    );
    let results =
        |options: &str| scratch.run(&format!("uniterp batch in.csv -l gl {options}")).brief();
    assert_eq!(results("--fixpoint p"), ["2: <>T", "3: unsatisfiable", "4: T"]);
    assert_eq!(results("--question craig"), ["2: invalid", "3: unsatisfiable", "4: T"]);
    assert_eq!(
        results("--question check --exists p"),
        ["2: proved", "3: unsatisfiable", "4: proved"]
    );
    assert_eq!(results("--sat"), ["2: satisfiable", "3: unsatisfiable", "4: satisfiable"]);

    let ran = scratch.run("uniterp batch in.csv -l gl --to csv");
    assert!(ran.out.starts_with("id,status,result,size,error,cut_short\n"));
    for warning in [
        "row 2: 'conclusion' is ignored",
        "row 4: the question 'Why?' is unknown",
        "2 with warnings",
    ] {
        assert!(ran.err.contains(warning), "{ran:?}");
    }
}

#[test]
fn an_intohylo_file_is_a_satisfiability_problem() {
    let scratch = Scratch::new();
    scratch.write("no", "begin <r1>p1 & [r1]~p1 end").write("yes", "begin <r1>p1 & [r2]~p1 end");
    assert_eq!(
        scratch.run("uniterp batch no yes -l k --sat").brief(),
        ["no: unsatisfiable", "yes: satisfiable"]
    );
}

#[test]
fn evidence_survives_tables_shards_and_resuming() {
    let scratch = Scratch::new();
    scratch.write("in", "p -> []p\n[]p -> p\np | ~p");
    for format in ["jsonl", "csv", "tsv"] {
        let batch = format!("uniterp batch in -l isl --prove --proof --to {format}");
        let whole = scratch.run(&batch).out;
        assert!(
            whole.matches("countermodel").count() == 2 && whole.contains("uniterp-derivation"),
            "{whole}"
        );
        let merged = scratch
            .run(&format!("{batch} --shard 1/2 > a; {batch} --shard 2/2 > b; uniterp merge a b"));
        assert_eq!(merged.out, whole);
        scratch
            .write(format, &whole[..whole.len() - 9])
            .run(&format!("{batch} -o {format} --resume"));
        assert_eq!(scratch.read(format), whole);
    }
    let verified = scratch.run("head -n 1 jsonl | uniterp batch - --from jsonl --question verify");
    assert_eq!(verified.brief(), ["1: proved"]);
}

#[test]
fn stored_output_resumes_without_the_newer_options_and_fields() {
    let scratch = Scratch::new();
    let stored = "cp $PROJECT/tests/stored/shard-v1* . && uniterp batch shard-v1.txt -l il --exists p --shard 1/1";
    scratch
        .run(&format!("{stored} -o shard-v1.jsonl --resume --evidence"))
        .assert_fails(2, "(--evidence)");
    // These records have no warnings, and one is a refusal of what is now answered.
    let old = "{\"id\":\"1\",\"status\":\"ok\",\"result\":\"q\",\"size\":1}\n\
        {\"id\":\"2\",\"status\":\"error\",\"error\":\"an older wording\"}\n";
    scratch
        .write("in", "q\nq & p\nr & p")
        .write("out", old)
        .run("uniterp batch in -l k --exists p -o out --resume");
    assert_eq!(
        scratch.read("out"),
        format!("{old}{{\"id\":\"3\",\"status\":\"ok\",\"result\":\"r\",\"size\":1}}\n")
    );
}

#[test]
fn shards_of_different_runs_are_not_merged() {
    let scratch = with_rows(6);
    scratch.run(
        "sed s/q/r/ in.txt > changed; mkdir other; cp changed other/in.txt; cp in.txt copy.txt",
    );
    scratch.run(&format!("{BATCH} --shard 1/2 -o first"));
    let merged_with = |second: &str| {
        scratch
            .run(&format!("rm -f all; uniterp batch {second} --shard 2/2 -o second --overwrite"));
        scratch.run("uniterp merge first second -o all")
    };
    for (second, cause) in [
        ("in.txt -l gl --exists p", "different options (--logic)"),
        ("in.txt -l isl --exists q", "different options (--exists)"),
        ("in.txt -l isl --exists p --notation latex", "different options (--notation)"),
        ("in.txt -l isl --exists p --evidence", "different options (--evidence)"),
        ("other/in.txt -l isl --exists p", "first and second were made from different input"),
    ] {
        merged_with(second).assert_fails(2, cause);
        assert!(!scratch.path("all").exists());
    }
    merged_with("copy.txt -l isl --exists p").assert_fails(0, "input files with different names");
    merged_with("- < in.txt -l isl --exists p").assert_fails(0, "for second, no .run file shows");
    assert_eq!(merged_with("in.txt -l isl --exists p --jobs 1").err, "6 rows merged\n");
}

#[test]
fn more_shards_are_merged_than_files_can_be_open() {
    let scratch = with_rows(50);
    let ran = scratch.run(&format!("for i in $(seq 40); do {BATCH} --shard $i/40 -o $i.jsonl; done; ulimit -n 20; uniterp merge *.jsonl"));
    assert_eq!((ran.code, ran.out), (Some(0), scratch.run(BATCH).out));
}

#[test]
fn without_a_run_file_an_equivalent_answer_of_another_release_is_kept() {
    let scratch = Scratch::new();
    scratch.write("in.txt", "(a -> p) & (p -> b)\np & c\n");
    let resume = |result: &str| {
        let stored =
            format!("{{\"id\":\"1\",\"status\":\"ok\",\"result\":\"{result}\",\"size\":7}}\n");
        scratch.write("out.jsonl", stored).run("rm -f out.jsonl.run; uniterp batch in.txt -l il --exists p -o out.jsonl --resume && cat out.jsonl")
    };
    let kept = resume("a -> (a & b)");
    assert!(kept.out.contains("a -> (a & b)") && kept.out.contains("\"result\":\"c\""), "{kept:?}");
    // That means the same only classically.
    resume("~a | b").assert_fails(2, "line 1 belongs to other input or other options");
}
