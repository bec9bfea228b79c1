//! A view as a file. That of a plain theory is in uniterp's own syntax, or becomes an ontology.

use uniterp_engine::View;
use uniterp_ontology::{Limits, Ontology, Rendering, Syntax};
use uniterp_syntax::problems::written_lines;
use uniterp_syntax::{Formula, Logic, Notation, Theory};

use super::proofread::Proofreader;
use super::view::Document;
use crate::question::ViewTask;
use crate::session::Session;
use crate::settings::Tools;
use crate::theories::forget::TheoryView;
use crate::{Axioms, Error, ErrorKind, Outcome, Reply, Warning};

/// `ontology` as a file, with a warning if the `syntax` cannot state all of it.
pub fn document(
    session: &Session,
    ontology: &Ontology,
    syntax: Syntax,
    limits: &Limits,
) -> Result<Document, Error> {
    let Rendering { text, set_aside: count, examples, .. } = ontology.render(syntax, limits)?;
    if count > 0 {
        session.warn(Warning::AxiomsSetAside { syntax, count, examples })?;
    }
    Ok(Document::new(syntax, text))
}

/// Forgets in `axioms`, which are no ontology, and writes the view in `syntax`.
pub fn forget_into(
    session: &mut Session,
    tools: &Tools,
    axioms: &Axioms,
    task: ViewTask,
    syntax: Syntax,
) -> Result<Reply, Error> {
    if syntax != Syntax::Text && tools.logic != Logic::K {
        let cause = format_args!("a theory in {} is no ontology; write it as text", tools.logic);
        return Err(Error::new(ErrorKind::Inapplicable, cause));
    }
    let finishing = tools.finishing();
    let result = TheoryView::new(session, tools, axioms, task)?;
    let (view, limits) = (&result.shown, finishing.file_limits());
    let as_owl = || Ontology::of_theory_within(&view.theory, &view.helpers, &limits);
    let owl = (syntax != Syntax::Text).then(as_owl).transpose()?;
    let written = match &owl {
        Some((ontology, _)) => document(session, ontology, syntax, &limits)?,
        None => Document::new(syntax, as_lines(view, axioms)),
    };
    let mut outcome = result.outcome(tools);
    if let Outcome::View { document, .. } = &mut outcome {
        *document = Some(written.clone());
    }
    session.conclude(tools, outcome, |audit| {
        Proofreader { tools: &finishing, checks: &mut audit.checks }.within_limits(|reader| {
            let Some((ontology, said)) = &owl else {
                return reader.text(&view.theory.axioms, written.text());
            };
            reader.ontology(ontology, written.text(), syntax)?;
            reader.theories(&view.theory, said, &view.theory)
        })?;
        result.examine(tools, &mut audit.checks)
    })
}

/// One axiom a line, and a mark for each helper. A line of the `input` that stays keeps its spelling and its comment.
fn as_lines(view: &View, input: &Axioms) -> String {
    let texts = if let Axioms::Input(input) = input { input.theory_texts() } else { Vec::new() };
    let written = Vec::from_iter(texts.into_iter().flat_map(written_lines));
    let all = Formula::all(view.theory.axioms.iter().cloned());
    let mut lines = all.display(Notation::Ascii).lines_like(&written);
    lines.extend(view.helpers.iter().map(Theory::helper_mark));
    lines.join("\n") + "\n"
}
