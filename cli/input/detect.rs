//! Telling a file's format from its first lines.

use clap::ValueEnum;
use uniterp::syntax::problems::lwb_line;
use uniterp::syntax::{Formula, Sequent};

use super::json::Objects;
use super::line::Line;
use super::lines::Lines;
use super::table::{Spanning, Table};
use crate::console::note;
use crate::fault::Fault;

/// How many lines with content may stand above a header.
const TITLE_LINES: usize = 20;
/// How many lines, comments included, are held while the format is undecided.
const HELD_LINES: usize = 10_000;
const TPTP_STARTS: [&str; 7] = ["fof(", "cnf(", "tff(", "thf(", "tcf(", "qmf(", "include("];

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// One formula a line
    Lines,
    Tsv,
    Csv,
    Jsonl,
    Tptp,
    Lwb,
    Intohylo,
}

/// How the rest of a file is to be read.
pub enum Layout {
    Lines,
    Table(Table),
    Json(Objects),
    Lwb,
    Tptp,
    InToHyLo,
}

/// Finds the layout. A table's title and header are consumed; all other lines are left to be read.
pub fn detect(lines: &mut Lines, forced: Option<Format>) -> Result<Layout, Fault> {
    let delimiters: &[char] = match forced {
        Some(Format::Lines) => return Ok(Layout::Lines),
        Some(Format::Jsonl) => return Ok(Layout::Json(Objects::default())),
        Some(Format::Tptp) => return Ok(Layout::Tptp),
        Some(Format::Lwb) => return Ok(Layout::Lwb),
        Some(Format::Intohylo) => return Ok(Layout::InToHyLo),
        Some(Format::Tsv) => &['\t'],
        Some(Format::Csv) => &[',', ';'],
        None => &['\t', ',', ';'],
    };
    let (mut held, mut content): (Vec<Line>, Vec<Line>) = (Vec::new(), Vec::new());
    let (mut layout, mut title_end) = (None, 0);
    while layout.is_none() && content.len() < TITLE_LINES && held.len() < HELD_LINES {
        let Some(line) = lines.next()? else { break };
        held.push(line.clone());
        if !line.has_content() || line.number <= title_end {
            continue;
        }
        if let Some(table) =
            Table::from_header(&line, delimiters).map_err(|cause| lines.fault_at(&line, &cause))?
        {
            note_titles(lines, &content, "the header");
            return Ok(Layout::Table(table));
        }
        content.push(line);
        if forced.is_none() {
            layout = by_content(&content, lines)?;
        }
        // This comes last, as it may have to wait for further lines.
        if let (None, [titles @ .., line]) = (&layout, &content[..]) {
            match Table::from_lines(line, lines, delimiters)? {
                Spanning::No => {}
                Spanning::Other { last } => title_end = last,
                Spanning::Header(table) => {
                    note_titles(lines, titles, "the header");
                    return Ok(Layout::Table(table));
                }
            }
        }
    }
    if let (Some(Layout::InToHyLo), [titles @ .., _begin, _first]) = (&layout, &content[..]) {
        note_titles(lines, titles, "'begin'");
        // Blank lines in their place keep the line numbers in messages right.
        let last = titles.last().map_or(0, |title| title.number);
        held.iter_mut().take_while(|line| line.number <= last).for_each(|line| line.text.clear());
    }
    lines.put_back(held.into())?;
    match (layout, content.first()) {
        (Some(layout), _) => Ok(layout),
        (None, None) => Ok(Layout::Lines),
        (None, Some(first)) => without_header(lines, first, forced.is_some()),
    }
}

fn note_titles(lines: &Lines, titles: &[Line], start: &str) {
    for title in titles {
        note(format_args!(
            "note: {}: line {} is taken as a title, as it stands above {start}",
            lines.name, title.number
        ));
    }
}

/// The layout that the lines with content so far give away, if they do.
fn by_content(content: &[Line], lines: &Lines) -> Result<Option<Layout>, Fault> {
    let squeezed =
        |line: &Line| line.text.chars().filter(|c| !c.is_whitespace()).take(24).collect::<String>();
    let Some((line, earlier)) = content.split_last() else { return Ok(None) };
    let start = squeezed(line);
    let not_json_lines = match start.as_str() {
        _ if !earlier.is_empty() => None,
        "{" => Some("this is indented JSON; write one object a line, as 'jq -c .' does"),
        start if start == "[" || start.starts_with("[{\"") => {
            Some("this is a JSON array; write one object a line, as 'jq -c .[]' does")
        }
        _ => None,
    };
    if let Some(cause) = not_json_lines {
        return Err(lines.fault_at(line, cause));
    }
    let above_begin =
        earlier.split_last().filter(|(last, _)| squeezed(last) == "begin").map(|(_, above)| above);
    // Only TPTP has block comments, and this one outlasts the lines that are looked at.
    let in_comment = content.len() == TITLE_LINES
        && squeezed(&content[0]).starts_with("/*")
        && !earlier.iter().any(|line| line.text.contains("*/"));
    Ok(if in_comment || TPTP_STARTS.iter().any(|word| start.starts_with(word)) {
        Some(Layout::Tptp)
    } else if start.starts_with("{\"") && line.text.contains(':') {
        Some(Layout::Json(Objects::default()))
    } else if lwb_line(&line.text).is_some() && (above_begin.is_some() || earlier.is_empty()) {
        Some(Layout::Lwb)
    } else if above_begin.is_some_and(|titles| !titles.iter().any(is_formula))
        || earlier.is_empty() && line.text.trim_start().starts_with("begin ")
    {
        Some(Layout::InToHyLo)
    } else if !lines.is_file
        && line.text.contains(['~', '&', '|', '>', ']', '¬', '∧', '∨', '→', '□'])
        && is_formula(line)
    {
        // Whoever writes to a pipe may be waiting for this line's answer.
        Some(Layout::Lines)
    } else {
        None
    })
}

/// Long lines are not parsed here, outside every time limit; no title is that long.
fn is_formula(line: &Line) -> bool {
    let text = line.uncommented();
    text.len() > 10_000
        || text.parse::<Sequent>().is_ok()
        || text.split(',').all(|part| part.parse::<Formula>().is_ok())
}

fn without_header(lines: &Lines, first: &Line, must_be_table: bool) -> Result<Layout, Fault> {
    if !is_formula(first)
        && let Some(table) = Table::guessed_from(first)
    {
        note(format_args!(
            "note: {} has no header; its first column is taken as the logic and its last as the formula",
            lines.name
        ));
        return Ok(Layout::Table(table));
    }
    if must_be_table || Table::resembles_header(first) {
        return Err(lines.fault_at(first, "this table has no column named 'formula'"));
    }
    Ok(Layout::Lines)
}
