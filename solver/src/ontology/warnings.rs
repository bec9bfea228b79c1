//! The warnings about an ontology's view.

use uniterp_engine::View;
use uniterp_ontology::{Rebuilt, Syntax};
use uniterp_syntax::Theory;

use super::exactness::Losses;
use super::view::Document;
use crate::Warning;

/// The warnings that have no bearing on whether the view is exact.
pub fn remarks(rebuilt: &Rebuilt, syntax: Option<Syntax>) -> impl Iterator<Item = Warning> {
    let (count, texts) = (rebuilt.dangling, rebuilt.naming_texts.clone());
    let misread = syntax.filter(|&syntax| rebuilt.ontology.may_be_misread(syntax));
    let all = [
        (count > 0).then_some(Warning::DanglingAnnotations { count }),
        (!texts.is_empty()).then_some(Warning::NamesInTexts { texts }),
        misread.map(|syntax| Warning::MayBeMisread { syntax }),
    ];
    all.into_iter().flatten()
}

/// The ways in which the result may say less than the input does about the kept names. The `losses`
/// are `None` if a limit kept them from being found.
pub fn shortfalls(
    rebuilt: &Rebuilt,
    document: Option<&Document>,
    view: &View,
    losses: Option<Losses>,
) -> Vec<Warning> {
    let in_text = document.filter(|it| it.syntax == Syntax::Text).map_or("", Document::text);
    let is_axiom = |line: &&str| line.starts_with('%') && Theory::marked_helper(line).is_none();
    let count = in_text.lines().filter(is_axiom).count();
    let are_unknown = losses.is_none();
    let Losses { mut weakened, involved, .. } = losses.unwrap_or_default();
    weakened.extend(
        rebuilt.unsayable.iter().map(|_| "an assertion about an anonymous individual".into()),
    );
    let properties = view.weakened.clone();
    let all = [
        (count > 0).then_some(Warning::AxiomsAsComments { count }),
        (!weakened.is_empty()).then_some(Warning::OutsideWeakened { axioms: weakened }),
        (!involved.is_empty()).then_some(Warning::OutsideInvolved { axioms: involved }),
        are_unknown.then_some(Warning::LossesUnknown),
        (!properties.is_empty()).then_some(Warning::SharedEdges { properties }),
    ];
    all.into_iter().flatten().collect()
}
