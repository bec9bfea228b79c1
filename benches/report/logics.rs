//! The logics beyond the paper's four.

use std::path::Path;

use serde::Deserialize;
use serde_json::json;
use uniterp::Logic;

use crate::cases::ladder_as;
use crate::circuits::{Shape, encoded};
use crate::common::{Result, largest, table};
use crate::nestings::NESTINGS;
use crate::run::{batch, input_file, read_tsv, single};

pub fn ladder() -> Result<()> {
    table(
        "ladder.tsv in other logics, 10 s a row on one thread",
        &[
            "Logic",
            "Rows of",
            "Answered in full",
            "Their time",
            "Longest",
            "Size",
            "proved",
            "Others",
        ],
    );
    for logic in [Logic::KD, Logic::KT, Logic::K45, Logic::KD45, Logic::S5, Logic::KM] {
        let source = if logic.is_classical() { Logic::K } else { Logic::ISL };
        let rows =
            Vec::from_iter(ladder_as(source, logic)?.iter().map(|case| json!(case).to_string()));
        let run = batch(rows.clone(), &["--jobs", "1", "--timeout", "10"])?;
        let (full, others): (Vec<_>, Vec<_>) = run
            .records
            .iter()
            .zip(rows)
            .partition(|(record, _)| record.size.is_some() && !record.cut_short);
        let checked =
            batch(full.iter().map(|(_, row)| row.clone()), &["--check", "--timeout", "60"])?;
        let seconds = || full.iter().map(|(record, _)| record.seconds);
        println!(
            "| {logic} | {source} | {} of {} | {:.1} s | {:.1} s | {} | {} | {} |",
            full.len(),
            run.records.len(),
            seconds().sum::<f64>(),
            largest(seconds()),
            full.iter().filter_map(|(record, _)| record.size).sum::<u64>(),
            checked.proved(),
            Vec::from_iter(others.iter().map(|(record, _)| record.id.as_str())).join(", ")
        );
    }
    Ok(())
}

pub fn nestings() -> Result<()> {
    const PARTS: [usize; 3] = [16, 64, 256];
    table("Nested boxes in S5", &["Family", "16 parts", "64", "256", "Size at 256 / the input's"]);
    for (name, family) in NESTINGS {
        let row = |parts| json!({ "formula": family(parts) }).to_string();
        let run = batch(
            PARTS.map(row),
            &["--logic", "s5", "--exists", "p", "--jobs", "1", "--timeout", "10"],
        )?;
        let times =
            Vec::from_iter(run.records.iter().map(|record| format!("{:.2} s", record.seconds)));
        let size = run.records[2].size.map_or("-".into(), |size| size.to_string());
        let input = family(PARTS[2]).parse::<uniterp::Formula>()?.size(Logic::S5);
        println!("| {name} | {} | {size} / {input} |", times.join(" | "));
    }
    Ok(())
}

pub fn projection() -> Result<()> {
    table(
        "Projecting the encoding of 10,000 gates, worst of five seeds",
        &["Encoding", "Inputs", "Time", "Size / the formula's", "Peak memory"],
    );
    let tree = |inputs| Shape { gates: 10_000, inputs, is_one_sided: false, is_chain: false };
    for (name, shape) in [
        ("Tseitin", tree(30)),
        ("Tseitin", tree(1000)),
        ("Tseitin", tree(10_000)),
        ("One-sided", Shape { is_one_sided: true, ..tree(1000) }),
        ("Tseitin, 10,000 deep", Shape { is_chain: true, ..tree(1_000_000) }),
    ] {
        let mut figures = Vec::new();
        for seed in 0..5 {
            let (formula, clauses) = encoded(shape, seed);
            let file = input_file([clauses])?;
            let kept = Vec::from_iter(
                formula.variables().iter().map(|name| name.as_str()[1..].to_owned()),
            )
            .join(",");
            let path = file.path().to_string_lossy();
            let (size, seconds, memory) =
                single(&["exists", "--keep", &kept, "--file", &path, "--logic", "cpc"])?;
            figures.push([
                seconds,
                size as f64 / formula.size(Logic::CPC) as f64,
                memory.unwrap_or_default(),
            ]);
        }
        let [seconds, ratio, memory] =
            [0, 1, 2].map(|index| largest(figures.iter().map(|row| row[index])));
        println!("| {name} | {} | {seconds:.2} s | {ratio:.2} | {memory:.0} MB |", shape.inputs);
    }
    Ok(())
}

/// A problem's known status in each logic: `valid`, `invalid`, or `?` if it is open.
#[derive(Deserialize)]
struct Status {
    id: String,
    k: String,
    kd: String,
    kt: String,
    s5: String,
}

pub fn qmltp(folder: &Path) -> Result<()> {
    table(
        "--prove on QMLTP, 10 s each",
        &["Logic", "Decided", "Against the list", "Open ones: valid, invalid", "Longest"],
    );
    let listed: Vec<Status> = read_tsv(&folder.join("status.tsv"))?;
    let row = |status: &Status| {
        let text = std::fs::read(folder.join(format!("{}.p", status.id)))?;
        let formula = uniterp_syntax::Parser::new().tptp(&String::from_utf8_lossy(&text))?;
        Ok(json!({ "id": status.id, "formula": formula }).to_string())
    };
    let rows = listed.iter().map(row).collect::<Result<Vec<_>>>()?;
    for (column, logic) in [Logic::K, Logic::KD, Logic::KT, Logic::S5].into_iter().enumerate() {
        let run = batch(rows.clone(), &["--prove", "--logic", logic.key(), "--timeout", "10"])?;
        let known = listed
            .iter()
            .map(|status| [&status.k, &status.kd, &status.kt, &status.s5][column].as_str());
        let pairs = Vec::from_iter(
            known
                .zip(&run.records)
                .filter_map(|(known, record)| Some((known, record.result.as_deref()?))),
        );
        let open = |verdict| pairs.iter().filter(|&&pair| pair == ("?", verdict)).count();
        println!(
            "| {logic} | {} of {} | {} | {}, {} | {:.1} s |",
            pairs.len(),
            listed.len(),
            pairs.iter().filter(|(known, found)| *known != "?" && known != found).count(),
            open("valid"),
            open("invalid"),
            largest(run.records.iter().map(|record| record.seconds))
        );
    }
    Ok(())
}
