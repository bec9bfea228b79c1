//! Every `console` block of the README and the manual is run, and must print what it shows.
//! Every link must lead somewhere.
//!
//! The blocks of one page share a scratch folder. `…` stands for any text, and `$URL` is a server.

use std::fs;
use std::path::PathBuf;

use crate::support::{Scratch, Server, available, has_rocq, project};

/// The commands in a page's `console` blocks, each with its output.
fn examples(page: &str) -> Vec<(String, String)> {
    let mut examples: Vec<(String, String)> = Vec::new();
    for block in page.split("```console\n").skip(1).map(|rest| rest.split("```").next().unwrap()) {
        for line in block.lines() {
            match (line.strip_prefix("$ "), line.strip_prefix("> "), examples.last_mut()) {
                (Some(command), ..) => examples.push((command.to_owned(), String::new())),
                (_, Some(more), Some((command, _))) => *command += &format!("\n{more}"),
                (.., Some((_, output))) => *output += &format!("{line}\n"),
                _ => panic!("output without a command: {line}"),
            }
        }
    }
    examples
}

fn matches(pattern: &str, text: &str) -> bool {
    match pattern.split_once('…') {
        None => pattern == text,
        Some((start, pattern)) => text.strip_prefix(start).is_some_and(|rest| {
            (0..=rest.len())
                .filter_map(|skipped| rest.get(skipped..))
                .any(|rest| matches(pattern, rest))
        }),
    }
}

fn pages() -> impl Iterator<Item = PathBuf> {
    let files = fs::read_dir(project("docs")).unwrap().map(|entry| entry.unwrap().path());
    files.filter(|path| path.extension().is_some_and(|e| e == "md")).chain([project("README.md")])
}

#[test]
fn every_link_leads_somewhere() {
    let mut count = 0;
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        // Between backticks, `](` is part of a formula.
        let prose: String = text.split('`').step_by(2).collect();
        for link in prose.split("](").skip(1).map(|rest| rest.split(')').next().unwrap()) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let is_anchor = |line: &str| {
                line.trim_start_matches('#').trim().to_lowercase().replace(' ', "-") == anchor
            };
            let found = target.exists()
                && (anchor.is_empty()
                    || fs::read_to_string(target).unwrap().lines().any(is_anchor));
            assert!(found || link.contains("://"), "{}: {link}", page.display());
            count += 1;
        }
    }
    assert!(count > 20, "only {count} links were found");
}

#[test]
fn every_example_prints_what_the_docs_show() {
    let server = Server::start(&[]);
    let (mut count, mut mismatches) = (0, String::new());
    for path in pages().filter(|path| !path.ends_with("rocq.md") || has_rocq()) {
        let scratch = Scratch::new();
        for (command, expected) in examples(&fs::read_to_string(&path).unwrap()) {
            if command.starts_with("curl") && !available(&["curl"], "an example of a JSON route") {
                continue;
            }
            let script = command.replace("cargo run --release -q --", "uniterp");
            let ran = scratch.run(&format!("exec 2>&1; ln -sf $PROJECT/{{cases,proofs}} .; URL={}; export no_proxy=127.0.0.1\n{script}", server.url));
            count += 1;
            let warns = |output: &str| output.contains("warning:");
            assert_eq!(warns(&ran.out), warns(&expected), "{command}\n{}", ran.out);
            if !matches(expected.trim_end(), ran.out.trim_end()) {
                mismatches += &format!("{}:\n$ {command}\n{}\n", path.display(), ran.out);
            }
        }
    }
    assert!(mismatches.is_empty(), "these print otherwise:\n{mismatches}");
    assert!(count > 30, "only {count} examples were found");
}
