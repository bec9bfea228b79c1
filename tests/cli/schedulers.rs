//! The scripts in `examples/` hand every word to `uniterp batch` as it was given.

use crate::support::{Scratch, available};

/// Stands in for `sbatch`: runs the job at once, with Slurm's limit on arrays and its reading of `%`.
const SBATCH: &str = r#"#!/usr/bin/env bash
tasks=1
for option; do
    case $option in
        --array=1-*) tasks=${option#*=1-} ;;
        --output=*) log=${option#*=} ;;
    esac
done
[ "$tasks" -le 1000 ] || { echo "Invalid job array specification" >&2; exit 1; }
job=$(cat)
for ((task = 1; task <= tasks; task++)); do
    SLURM_ARRAY_TASK_ID=$task bash -c "$job" >"${log//\%[a-z]/$task}" 2>&1
done
echo 7
"#;

fn with_input(rows: usize) -> Scratch {
    let scratch = Scratch::new();
    let rows: String = (0..rows).map(|row| format!("p_1 & p_2 & p' & a{row}\n")).collect();
    scratch.write("in {1} 'x'.txt", rows).write("sbatch", SBATCH).run("chmod +x sbatch");
    scratch
}

fn script(name: &str) -> String {
    format!("HOME=$PWD PATH=$PWD:$PATH $PROJECT/examples/{name}.sh")
}

const ARGUMENTS: &str = r#"in*.txt -l k --exists "p_{1} p'""#;

fn keeps_the_question(name: &str) {
    let scratch = with_input(7);
    let script = script(name);
    for (output, format) in
        [("-{}{.} 100%a $x;\\n'*.CSV", "csv"), (":::", "jsonl"), ("{= 1 =}\né", "jsonl")]
    {
        let ran = scratch
            .shell(&format!(r#"{script} 3 "$OUT" {ARGUMENTS}"#))
            .env("OUT", output)
            .output()
            .unwrap();
        assert!(ran.status.success(), "{ran:?}");
        let expected = scratch.run(&format!("uniterp batch {ARGUMENTS} --to {format}")).out;
        assert!(
            expected.matches("p_2 & a").count() == 7 && !expected.contains("p_1"),
            "{expected}"
        );
        assert_eq!(scratch.read(output), expected);
    }
    // The finished shards of one question are not the answer to another.
    scratch.run(&format!("rm :::; {script} 3 ::: in*.txt -l k --exists p_2"));
    assert!(!scratch.path(":::").exists());
    scratch.run(&format!("{script} 0 out {ARGUMENTS}")).assert_fails(2, "usage");
}

#[test]
fn the_gnu_parallel_example_keeps_the_question() {
    if available(&["parallel"], "the GNU parallel example") {
        keeps_the_question("parallel");
    }
}

#[test]
fn the_slurm_example_keeps_the_question() {
    keeps_the_question("slurm");
}

#[test]
fn the_slurm_example_takes_more_shards_than_an_array_has_tasks() {
    let scratch = with_input(1030);
    let ran = scratch.run(&format!("ulimit -n 1024; {} 1025 out {ARGUMENTS}", script("slurm")));
    assert_eq!(ran.code, Some(0), "{ran:?}");
    assert_eq!(scratch.read("out"), scratch.run(&format!("uniterp batch {ARGUMENTS}")).out);
}
