//! Files of axioms that hold at every world, as a question needs them.

use uniterp::ontology::{Excerpt, Ontology, Task, in_short_names};
use uniterp::{Axioms, Input, Logic, Name, Outcome, Question, Solver};

use crate::front::fault::Fault;
use crate::front::input::{AxiomFile, Sources};
use crate::front::name_list::theory_names;
use crate::front::record::sentences;
use crate::front::text::{counted, kinds};

/// Warns of the axioms outside the supported logic, with what that `means`.
fn warn_of_outside(excerpt: &Excerpt, whose: &str, means: &str, sources: &mut Sources) {
    let outside = excerpt.outside();
    if !outside.is_empty() {
        let axioms = counted(outside.values().map(|fate| fate.kept).sum(), "axiom", "axioms");
        let kinds = kinds(&outside, false).join(", ");
        sources
            .warnings
            .push(format!("{whose} has {axioms} outside the supported logic ({kinds}); {means}"));
    }
}

/// The axioms of `file`, and `formula` in their names.
pub fn with_formula(
    file: AxiomFile,
    formula: Input,
    solver: &Solver,
    sources: &mut Sources,
) -> Result<(Axioms, Input), Fault> {
    let ontology = match file {
        AxiomFile::Plain(input) => return Ok((input.into(), formula)),
        AxiomFile::Ontology(ontology) => ontology,
    };
    let names = ontology.names();
    let excerpt = Excerpt::new(&ontology, &names, &[]);
    warn_of_outside(&excerpt, "the ontology", "a model here may break such axioms", sources);
    let reply = solver.ask(Question::parse(Logic::K, formula))?;
    let Outcome::Parsed { formula, .. } = &reply.outcome else {
        unreachable!("parsing gives a formula")
    };
    sources.warnings.extend(sentences(&reply.warnings));
    Ok((excerpt.theory().clone().into(), in_short_names(formula, &names)?.into()))
}

/// The question how two files differ over the `kept` names, or over those that they share.
pub fn comparison(
    logic: Logic,
    files: [AxiomFile; 2],
    kept: Option<Vec<String>>,
    sources: &mut Sources,
) -> Result<Question, Fault> {
    let (old, new) = match files {
        [AxiomFile::Plain(old), AxiomFile::Plain(new)] => {
            return Ok(Question::compare(
                logic,
                old,
                new,
                kept.as_deref().map(theory_names).transpose()?,
            ));
        }
        [AxiomFile::Ontology(old), AxiomFile::Ontology(new)] => (old, new),
        _ => {
            return Err(Fault::input(
                "only one of the two is an ontology; convert the other with 'forget FILE --output'",
            ));
        }
    };
    let names = Ontology::names_of(&[&old, &new]);
    let mut kept = match kept {
        Some(entries) => Task::remove(entries).going(&names).map_err(Fault::input)?,
        None => {
            let own = [&old, &new].map(Ontology::names);
            let is_shared = |name: &&Name| {
                names.iri(name).is_some_and(|iri| own.iter().all(|own| own.has(iri)))
            };
            names.all().filter(is_shared).cloned().collect()
        }
    };
    let excerpts = [&old, &new].map(|ontology| Excerpt::new(ontology, &names, &[]));
    for (side, whose) in ["the old ontology", "the new ontology"].into_iter().enumerate() {
        let own = excerpts[side].outside_beyond(&excerpts[1 - side]);
        let means = format!(
            "they are not compared by meaning, and the other lacks {own} of them as written"
        );
        warn_of_outside(&excerpts[side], whose, &means, sources);
    }
    let theories = excerpts.map(|excerpt| excerpt.theory().clone());
    // Of a name that is only declared there is nothing to compare.
    let used = rustc_hash::FxHashSet::from_iter(theories.iter().flat_map(uniterp::Theory::names));
    kept.retain(|name| used.contains(name));
    let [old, new] = theories;
    Ok(Question::compare(logic, old, new, Some(kept)))
}
