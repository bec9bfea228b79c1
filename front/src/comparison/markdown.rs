//! A comparison as Markdown. All that comes from the user's files stands in code spans, where it makes no
//! markup and mentions nobody.

use uniterp_solver::ontology::Term;
use uniterp_solver::syntax::wording::counted;
use uniterp_solver::{Change, Formula, Outcome, Reply, Report, Version};

use super::groups::{by_term, lead, term_lists};
use crate::record::{is_partial, open_axioms, shown, verdict};

/// A list of terms or of open axioms shows at most this many.
const MOST_LISTED: usize = 200;

fn code(text: &str) -> String {
    let text = text.replace(char::is_control, " ");
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let (fence, room) = ("`".repeat(longest + 1), if longest > 0 { " " } else { "" });
    [&fence, room, &text, room, &fence].concat()
}

/// `term` by its label and its id. The id is a link if its IRI is an address on the web.
fn linked(term: &Term) -> String {
    let is_address = term.iri.starts_with("http://") || term.iri.starts_with("https://");
    let id =
        if is_address { format!("[{}](<{}>)", code(&term.id), term.iri) } else { code(&term.id) };
    let label = term.label.as_ref().filter(|label| !label.is_empty() && **label != term.id);
    label.map_or(id.clone(), |label| format!("{} {id}", code(label)))
}

fn list(heading: &str, items: impl ExactSizeIterator<Item = String>) -> String {
    let (count, mut text) = (items.len(), format!("\n### {heading}\n\n"));
    text.extend(items.take(MOST_LISTED).map(|item| format!("- {item}\n")));
    text.extend((count > MOST_LISTED).then(|| format!("- and {} more\n", count - MOST_LISTED)));
    text
}

fn summary(report: &Report) -> String {
    let count =
        |version| report.changes.iter().filter(|it| it.certain && it.version == version).count();
    let open = report.changes.iter().filter(|it| !it.certain).count();
    let mut parts = vec![
        format!("{} lost", counted(count(Version::Old), "consequence", "consequences")),
        format!("{} gained", count(Version::New)),
    ];
    parts.extend((open > 0).then(|| format!("{open} perhaps changed")));
    parts.extend(
        term_lists(report)
            .map(|(word, terms)| format!("{} {word}", counted(terms.len(), "term", "terms"))),
    );
    parts.join(", ")
}

fn finding(change: &Change, show: &dyn Fn(&Formula) -> String) -> String {
    let kind = match (change.certain, change.version) {
        (true, Version::Old) => "Lost",
        (true, Version::New) => "Gained",
        (false, Version::Old) => "Perhaps lost",
        (false, Version::New) => "Perhaps gained",
    };
    let reading = change.reading.clone().unwrap_or_else(|| shown(&change.consequence, show));
    let mut text = format!("- **{kind}:** {}\n", code(&reading));
    if let Some(justification) = &change.justification {
        text += &format!("  - {}\n", lead(justification));
        text.extend(justification.readings.iter().map(|axiom| format!("    - {}\n", code(axiom))));
    }
    text
}

/// The comparison that `reply` has, if it has one of global axioms. `show` writes each formula.
pub fn markdown(reply: &Reply, show: &dyn Fn(&Formula) -> String) -> Option<String> {
    let Outcome::Changed { report, .. } = &reply.outcome else { return None };
    let more = if is_partial(&reply.outcome) { " More may differ." } else { "" };
    let mut text = format!(
        "## Changes in meaning\n\nVerdict: **{}**. {}.{more}\n",
        verdict(reply),
        summary(report)
    );
    for (term, changes) in by_term(report) {
        text += &format!("\n### {}\n\n", term.map_or("Findings".into(), linked));
        text.extend(changes.into_iter().map(|change| finding(change, show)));
    }
    text.extend(
        term_lists(report)
            .map(|(word, terms)| list(&format!("Terms {word}"), terms.iter().map(linked))),
    );
    let open = open_axioms(&reply.outcome);
    text.extend(
        (!open.is_empty())
            .then(|| list("What the result may depend on", open.into_iter().map(code))),
    );
    Some(text)
}
