//! The findings of a comparison of two ontologies, with labels, and the terms that came and went.

use uniterp_ontology::{Excerpt, Names, Ontology, Reading, Term};
use uniterp_syntax::{Formula, Name};

use super::justify::{Claim, consisting_of, justify};
use crate::session::Session;
use crate::settings::Tools;
use crate::{Change, Consequence, Error, Report, Version};

/// Something that follows from the first ontology of a comparison, and perhaps not from the second.
pub struct Found {
    pub certain: bool,
    pub consequence: Consequence,
    pub source: Source,
}

/// Where a finding comes from.
pub enum Source {
    /// The engine found this formula, in the names of the first ontology's excerpt.
    Formula(Formula),
    Inclusion((Name, Name)),
    /// The first ontology states it, so it is its own justification.
    Stated(Box<Reading>),
}

/// The findings that follow from this `version`, whose `ontology` has this `excerpt`.
pub fn changes(
    session: &Session,
    tools: &Tools,
    (version, ontology, excerpt): (Version, &Ontology, &Excerpt),
    names: &Names,
    found: &[Found],
) -> Result<Vec<Change>, Error> {
    // The findings are not lost to a limit while they are put into words.
    let (limits, is_justified) = (tools.finishing().file_limits(), session.settings.justify);
    let claims =
        Vec::from_iter(found.iter().filter(|_| is_justified).filter_map(|it| match &it.source {
            Source::Formula(formula) => Some(Claim::Formula(formula, Some(excerpt))),
            Source::Inclusion(pair) => Some(Claim::Inclusion(pair)),
            Source::Stated(_) => None,
        }));
    let justifications =
        (!claims.is_empty()).then(|| justify(&tools.sparing(8), ontology, names, &claims));
    let mut justifications = justifications.into_iter().flatten();
    let change = |found: &Found| {
        let (reading, justification) = match &found.source {
            Source::Formula(formula) => (excerpt.reading(formula, &limits), justifications.next()),
            Source::Inclusion(pair) => {
                (names.reading_of_inclusion(pair, &limits), justifications.next())
            }
            Source::Stated(own) => (
                Ok(Some(*own.clone())),
                is_justified.then(|| Ok(consisting_of(vec![*own.clone()], true))),
            ),
        };
        let mut change = Change::new(version, found.certain, found.consequence.clone());
        // One that is too large for OWL still has its formula.
        if let Ok(Some(reading)) = reading {
            (change.term, change.reading) = (reading.term, Some(reading.text));
        }
        change.justification = justification.map(|it| session.justified(it)).transpose()?.flatten();
        Ok(change)
    };
    found.iter().map(change).collect()
}

/// The report with these `changes`, and with those terms among the `names` that `is_wanted` and that differ
/// between the two ontologies.
pub fn report(
    mut changes: Vec<Change>,
    pair: [&Ontology; 2],
    names: &Names,
    is_wanted: impl Fn(&Name) -> bool,
) -> Report {
    changes.sort_by_key(|change| !change.certain);
    let [old, new] = pair.map(Ontology::names);
    let (were_obsolete, are_obsolete) = (old.obsolete(), new.obsolete());
    let terms = |is_listed: &dyn Fn(&str) -> bool| {
        let wanted = names.all().filter(|name| is_wanted(name) && !names.is_helper(name));
        let listed = wanted.filter(|name| names.iri(name).is_some_and(is_listed));
        Vec::<Term>::from_iter(listed.filter_map(|name| names.term(name)))
    };
    Report {
        changes,
        added: terms(&|iri| !old.has(iri)),
        removed: terms(&|iri| !new.has(iri)),
        obsoleted: terms(&|iri| {
            old.has(iri) && are_obsolete.contains(iri) && !were_obsolete.contains(iri)
        }),
    }
}
