//! A comparison as lines of text. Each finding has a line of a fixed form, which programs can pick out.

use uniterp_solver::ontology::Term;
use uniterp_solver::syntax::wording::{counted, sample};
use uniterp_solver::{Formula, Justification, Report};

use super::groups::{by_term, has_labels, lead, term_lists, version};
use crate::record::shown;

/// The lines for `justification`, each with this `indent`.
pub fn grounds(justification: &Justification, indent: &str) -> Vec<String> {
    let axioms = justification.readings.iter().map(|axiom| format!("{indent}  {axiom}"));
    [format!("{indent}{}", lead(justification))].into_iter().chain(axioms).collect()
}

/// The findings of `report`, with each formula as `show` writes it. If there are labels, each term has a
/// heading, and each finding its reading.
pub fn findings(report: &Report, show: &dyn Fn(&Formula) -> String) -> Vec<String> {
    let (mut lines, has_labels) = (Vec::new(), has_labels(report));
    for (term, changes) in by_term(report) {
        if has_labels {
            lines
                .extend([String::new(), term.map_or("other findings".into(), ToString::to_string)]);
        }
        for change in changes {
            let perhaps = if change.certain { "" } else { "perhaps " };
            lines.push(format!(
                "{perhaps}only the {} entails: {}",
                version(change),
                shown(&change.consequence, show)
            ));
            lines.extend(
                change.reading.iter().filter(|_| has_labels).map(|text| format!("    {text}")),
            );
            lines.extend(change.justification.iter().flat_map(|it| grounds(it, "    ")));
        }
    }
    lines
}

/// A line for each term that came or went.
pub fn changed_terms(report: &Report) -> Vec<String> {
    let each = term_lists(report)
        .flat_map(|(word, terms)| terms.iter().map(move |term| format!("{word}: {term}")));
    let mut lines = Vec::from_iter(each);
    lines.splice(..0, (has_labels(report) && !lines.is_empty()).then(String::new));
    lines
}

/// A line for each kind of term that came or went, with a few of them.
pub fn terms_in_brief(report: &Report) -> Vec<String> {
    let brief = |(word, terms): (&str, &[Term])| {
        let some = Vec::from_iter(terms.iter().take(4).map(ToString::to_string));
        format!("{} {word}: {}", counted(terms.len(), "term", "terms"), sample(&some))
    };
    term_lists(report).map(brief).collect()
}
