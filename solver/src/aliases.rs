//! A variable that a DIMACS file names is still known by its number: `x12` means it in the lists and
//! the other formulas of the same question. A question that lists only numbers is answered in numbers.

use std::borrow::Cow;

use uniterp_syntax::problems::{DimacsOutline, dimacs_variable};
use uniterp_syntax::{Formula, Kind, Name};

use crate::{Axioms, Input, Question, Selection};

#[derive(Default)]
pub struct Aliases {
    /// The first DIMACS file in the question that has names.
    outline: DimacsOutline,
    /// Whether its variables are called `x12` in the answer.
    by_number: bool,
}

impl Aliases {
    /// The aliases of `question`, and the question with its list of variables spelt as the answer is.
    pub fn of(question: &Question) -> (Self, Cow<'_, Question>) {
        let outlines = inputs(question).into_iter().filter_map(Input::outline);
        let mut named = outlines.filter(DimacsOutline::has_names);
        let Some(outline) = named.next() else { return (Self::default(), Cow::Borrowed(question)) };
        let mut question = question.clone();
        let list = listed(&mut question);
        let is_number =
            |name: &Name| outline.number(name).is_none_or(|it| dimacs_variable(it) == *name);
        // Two files with names may number them differently.
        let by_number = !list.is_empty() && list.iter().all(is_number) && named.next().is_none();
        let aliases = Self { outline, by_number };
        list.iter_mut().for_each(|name| *name = aliases.spelt(name));
        (aliases, Cow::Owned(question))
    }

    /// What the answer calls the variable that `name` means.
    pub fn spelt(&self, name: &Name) -> Name {
        match self.outline.number(name) {
            Some(number) if self.by_number => dimacs_variable(number),
            Some(number) => self.outline.variable(number),
            None => name.clone(),
        }
    }

    /// `formula`, which was read from `input`, spelt as the answer is.
    pub fn in_formula(&self, formula: Formula, input: &Input) -> Formula {
        let has_own_names = || input.outline().is_some_and(|own| own.has_names());
        if !self.outline.has_names() || !self.by_number && has_own_names() {
            return formula;
        }
        formula.fold(|part, operands: &[Formula]| match part.kind() {
            Kind::Var(name) => Formula::var(self.spelt(name)),
            Kind::Quantified(quantifier, name, _) => {
                operands[0].clone().quantified(*quantifier, &[self.spelt(name)])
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
