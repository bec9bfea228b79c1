//! A variable that a DIMACS file names is still known by its number: `x12` means it in the lists and
//! the other formulas of the same question.

use std::borrow::Cow;

use uniterp_syntax::problems::DimacsOutline;
use uniterp_syntax::{Formula, Kind, Name};

use crate::{Axioms, Input, Question, Selection};

/// The names of the first DIMACS file in a question that has any.
#[derive(Default)]
pub struct Aliases(DimacsOutline);

impl Aliases {
    pub fn of(question: &Question) -> Self {
        let mut outlines = inputs(question).into_iter().filter_map(Input::outline);
        Self(outlines.find(DimacsOutline::has_names).unwrap_or_default())
    }

    /// `question`, with the file's names in its list of variables.
    pub fn in_list<'q>(&self, question: &'q Question) -> Cow<'q, Question> {
        if !self.0.has_names() {
            return Cow::Borrowed(question);
        }
        let mut question = question.clone();
        for name in listed(&mut question) {
            *name = self.0.resolve(name);
        }
        Cow::Owned(question)
    }

    /// `formula`, which was read from `input`, with the file's names. A DIMACS file with names of its
    /// own numbers its variables in its own way.
    pub fn in_formula(&self, formula: Formula, input: &Input) -> Formula {
        if !self.0.has_names() || input.outline().is_some_and(|own| own.has_names()) {
            return formula;
        }
        formula.fold(|part, operands: &[Formula]| match part.kind() {
            Kind::Var(name) => Formula::var(self.0.resolve(name)),
            Kind::Quantified(quantifier, name, _) => {
                operands[0].clone().quantified(*quantifier, &[self.0.resolve(name)])
            }
            _ => part.with_operands(operands),
        })
    }
}

fn inputs(question: &Question) -> Vec<&Input> {
    fn input(axioms: &Axioms) -> Option<&Input> {
        if let Axioms::Input(input) = axioms { Some(input) } else { None }
    }
    match question {
        Question::Interpolate { formula, .. }
        | Question::Eval { formula, .. }
        | Question::Fixpoint { formula, .. }
        | Question::Parse { formula, .. } => vec![formula],
        Question::Check { formula: first, answer: second, .. }
        | Question::Craig { premise: first, conclusion: second, .. }
        | Question::Diff { old: first, new: second, .. } => vec![first, second],
        Question::Prove { formula, axioms, .. } | Question::Sat { formula, axioms, .. } => {
            axioms.iter().filter_map(input).chain([formula]).collect()
        }
        Question::Forget { axioms, .. } => Vec::from_iter(input(axioms)),
        Question::Compare { old, new, .. } => [old, new].into_iter().filter_map(input).collect(),
        Question::Verify { .. } => Vec::new(),
    }
}

fn listed(question: &mut Question) -> &mut [Name] {
    match question {
        Question::Interpolate { removal, .. } | Question::Check { removal: Some(removal), .. } => {
            selected(&mut removal.variables)
        }
        Question::Forget { names, .. } => selected(names),
        Question::Diff { keep: Some(names), .. } | Question::Compare { keep: Some(names), .. } => {
            names
        }
        Question::Fixpoint { variable, .. } => std::slice::from_mut(variable),
        _ => &mut [],
    }
}

fn selected(selection: &mut Selection) -> &mut [Name] {
    let (Selection::Remove(names) | Selection::Keep(names)) = selection;
    names
}
