//! The view of a plain theory as a file: in uniterp's own syntax, or as an ontology.

use uniterp_engine::View;
use uniterp_ontology::{Ontology, Syntax};
use uniterp_syntax::problems::written_lines;
use uniterp_syntax::{Formula, Logic, Notation, Theory};

use super::proofread::Proofreader;
use super::view::Document;
use crate::question::ViewTask;
use crate::session::Session;
use crate::settings::Tools;
use crate::theories::forget::TheoryView;
use crate::{Axioms, Error, ErrorKind, Outcome, Reply};

/// Forgets in `axioms`, which are no ontology, and writes the view in `syntax`.
pub fn forget_into(
    session: &mut Session,
    tools: &Tools,
    axioms: &Axioms,
    task: ViewTask,
    syntax: Syntax,
) -> Result<Reply, Error> {
    if syntax.writable()? != Syntax::Text && tools.logic != Logic::K {
        let cause = format_args!("a theory in {} is no ontology; write it as text", tools.logic);
        return Err(Error::new(ErrorKind::Inapplicable, cause));
    }
    let finishing = tools.finishing();
    let result = TheoryView::new(session, tools, axioms, task)?;
    let (view, limits) = (&result.shown, finishing.file_limits());
    let as_owl = || Ontology::of_theory_within(&view.theory, &view.helpers, &limits);
    let owl = (syntax != Syntax::Text).then(as_owl).transpose()?;
    let text = match &owl {
        Some((ontology, _)) => ontology.write_within(syntax, &limits)?,
        None => as_lines(view, axioms),
    };
    let mut outcome = result.outcome(tools);
    if let Outcome::View { document, .. } = &mut outcome {
        *document = Some(Document::new(syntax, text.clone()));
    }
    session.conclude(tools, outcome, |audit| {
        Proofreader { tools: &finishing, checks: &mut audit.checks }.within_limits(|reader| {
            let Some((ontology, said)) = &owl else {
                return reader.text(&view.theory.axioms, &text);
            };
            reader.ontology(ontology, &text, syntax)?;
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
