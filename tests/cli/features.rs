//! Feature models: DIMACS files whose variables have names.

use crate::support::{Scratch, has_rocq};

const CAR: &str = "c 1 Root\nc 2 Car\nc 3 Sun roof\nc 4$ _X1\nc 5 CONFIG_GPS bool\nc 6 Radio\n\
                   p cnf 6 5\n1 0\n-2 1 0\n-3 4 0\n-4 2 0\n-5 3 0\n";
const SLICE: &str = "c 2 Car\nc 3 Sun roof\nc 5 CONFIG_GPS bool\nc 6 Radio\n\
                     p cnf 6 2\nc p show 2 3 5 6 0\n2 -3 0\n3 -5 0\n";

fn folder() -> Scratch {
    let scratch = Scratch::new();
    scratch
        .write("car.cnf", CAR)
        .write("keep.txt", "# options\r\nCar\r\nSun roof\r\n5\r\nx6 # last\r\n");
    scratch.write("go.txt", "Root\n_X1\n").run("gzip -k car.cnf");
    scratch
}

#[test]
fn each_way_to_name_a_variable_gives_the_same_slice() {
    let scratch = folder();
    for list in [
        "--keep 'Car,Sun roof,CONFIG_GPS,Radio'",
        r#"--keep 'Car "Sun roof" Radio, CONFIG_GPS bool'"#,
        "--keep 2,3,5,6",
        "--keep x2,x3,5,Radio",
        "--keep @keep.txt",
        "Root,_X1",
        "@go.txt",
    ] {
        for file in ["--file car.cnf", "--file car.cnf.gz", "- < car.cnf.gz"] {
            let ran = scratch
                .run(&format!("uniterp exists {list} {file} -l cpc --to dimacs --strict --check"));
            assert_eq!(ran.out, SLICE, "{list} {file}: {ran:?}");
            assert!(
                ran.err.contains("check: proved") && ran.err.contains("clauses: proved"),
                "{ran:?}"
            );
        }
    }
    let again = scratch
        .write("slice.cnf", SLICE)
        .run("uniterp exists --file slice.cnf -l cpc --to dimacs --strict");
    assert_eq!(again.out, SLICE);
}

#[test]
fn names_and_numbers_serve_in_every_question() {
    let scratch = folder();
    scratch.write("bare.cnf", "p cnf 6 5\n1 0\n-2 1 0\n-3 4 0\n-4 2 0\n-5 3 0\n");
    scratch.write("renumbered.cnf", "c 1 Sun roof\nc 2 Root\nc 3 Car\np cnf 3 2\n2 0\n-1 3 0\n");
    for (command, expected) in [
        ("exists --keep Car,3 --file car.cnf", "\"Sun roof\" -> Car"),
        ("exists --keep 2,x3 --file car.cnf", "x3 -> x2"),
        ("check exists --keep 2,3 --file car.cnf '\"Sun roof\" -> x2'", "proved"),
        ("check exists --keep Car,3 --file car.cnf 'x3 -> Car'", "proved"),
        ("diff car.cnf.gz renumbered.cnf --keep 'Root,Car,Sun roof'", "same"),
        ("diff bare.cnf car.cnf --keep 1,2,3,5", "same"),
        (
            "batch car.cnf.gz --keep @keep.txt",
            r#"{"id":"car","status":"ok","result":"(\"Sun roof\" -> Car)"#,
        ),
    ] {
        let ran = scratch.run(&format!("uniterp {command} -l cpc --strict"));
        assert!(ran.out.starts_with(expected), "{command}: {ran:?}");
    }
    assert_eq!(scratch.run("echo q > q.txt; uniterp forall @q.txt 'p | q' -l k").out, "p\n");
    scratch.run("uniterp exists @none.txt p -l k").assert_fails(2, "none.txt");
    scratch
        .run("head -c 40 car.cnf.gz | uniterp sat - -l cpc")
        .assert_fails(2, "gzip data is damaged");
}

#[test]
fn a_name_with_two_readings_is_a_warning_and_a_remark_is_no_name() {
    for (comments, formula, warning) in [
        ("c 1 A\nc 2 A", "A | x2 | x3", "A already means the variable 1"),
        ("c 1 A\nc 1 B", "A | x2 | x3", "keeps its first name"),
        ("c 1 x2", "x1 | x2 | x3", "x2 already means the variable 2"),
        ("c 3 variables\nc 1 clause follows\nc 2016 edition", "x1 | x2 | x3", ""),
        ("c 2 \"it rains\"", "x1 | \"it rains\" | x3", ""),
        ("c 1 T\nc 2 2\nc 3 a -> b", "\"T\" | \"2\" | \"a -> b\"", ""),
    ] {
        let scratch = Scratch::new();
        scratch.write("in.cnf", format!("{comments}\np cnf 3 1\n1 2 3 0\n"));
        let ran = scratch.run("uniterp eval --file in.cnf -l cpc");
        assert_eq!(ran.out.trim(), formula, "{ran:?}");
        assert!(ran.err.contains(warning) && ran.err.is_empty() == warning.is_empty(), "{ran:?}");
    }
}

#[test]
fn resolution_and_events_are_proved_by_both_kernels() {
    let scratch = folder();
    let ran = scratch.run(
        "mkdir all; uniterp exists @go.txt --file car.cnf -l cpc --to dimacs --standalone --certificate all/car.json
         rules='(a -> b | p) & (c -> d | p) & (p & e -> q) & (p & f -> g | ~q) & (h -> i | q) & (q & j -> k | ~p)'
         uniterp exists p,q \"$rules\" -l il --no-shrink --standalone --certificate all/il.json
         uniterp exists p,q \"$rules & (l -> []p) & (q -> [](p -> m))\" -l isl --no-shrink --standalone --certificate all/isl.json
         uniterp verify all/*",
    );
    assert_eq!((ran.code, ran.out.matches("proved in").count()), (Some(0), 3), "{ran:?}");
    assert!(
        scratch.run("grep -l '\"e1\"' all/*").out.lines().count() > 0,
        "no certificate has an event"
    );
    if has_rocq() {
        let checked = scratch.run("$PROJECT/proofs/check all/*");
        assert_eq!((checked.code, checked.out.lines().count()), (Some(0), 3), "{}", checked.err);
    }
}
