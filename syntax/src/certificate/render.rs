//! A certificate as text for a person.

use std::fmt::Write;

use super::{Certificate, Condition, Reach, Rule, Step, StepId, Term, TermId, Witness};
use crate::{Formula, Kind, Name, Notation};

/// A formula of more symbols than this gets a name, if it is used twice.
const SHORT: u64 = 16;

impl Certificate {
    /// The steps, one a line, after a name for each long formula that is used twice.
    /// `+a` says that a holds at the root, and `-a` that it does not.
    pub fn to_text(&self, notation: Notation) -> String {
        let mut page = Page { notation, formulas: Vec::new(), text: String::new() };
        page.name_terms(self);
        self.steps.iter().enumerate().for_each(|(number, step)| page.step(number, step));
        let parts = self.quantified_parts();
        for block in &self.blocks {
            let Some(part) = parts.get(block.part) else { continue };
            let (part, answer) = (part.display(notation), page.term(block.answer));
            page.line(format_args!("By step {}, {part} is {answer}", block.step.0));
        }
        page.text.trim_end().into()
    }

    /// How often each term is mentioned.
    fn uses(&self) -> Vec<usize> {
        let mut uses = vec![0; self.terms.len()];
        let conditions = self.steps.iter().flat_map(|step| [step.given, step.goal]);
        let in_steps = conditions.flat_map(|Condition(holds, fails)| [holds, fails]);
        for TermId(term) in self.terms.iter().flat_map(Term::operands).chain(in_steps) {
            uses.get_mut(term).into_iter().for_each(|count| *count += 1);
        }
        uses
    }

    /// A prefix for the names of long formulas, with which no variable of the certificate starts.
    fn unused_stem(&self) -> String {
        let in_terms = self.terms.iter().filter_map(|term| match term {
            Term::Var(name) => Some(name.clone()),
            _ => None,
        });
        let names = self.formula.variables().into_iter().chain(in_terms);
        let run = |name: Name| name.as_str().bytes().take_while(|&byte| byte == b'f').count();
        "f".repeat(names.map(run).max().unwrap_or(0) + 1)
    }
}

struct Page {
    notation: Notation,
    /// Each term, or the name that stands for it.
    formulas: Vec<Formula>,
    text: String,
}

impl Page {
    fn line(&mut self, line: std::fmt::Arguments) {
        writeln!(self.text, "{line}").expect("a string takes any text");
    }

    /// A term that is missing, which the kernel would refuse, is shown as a question mark.
    fn formula(&self, TermId(term): TermId) -> Formula {
        let missing = || Formula::var(Name::verbatim("?").expect("it is not blank"));
        self.formulas.get(term).cloned().unwrap_or_else(missing)
    }

    fn term(&self, term: TermId) -> String {
        self.formula(term).display(self.notation).to_string()
    }

    fn name_terms(&mut self, certificate: &Certificate) {
        let (stem, mut named) = (certificate.unused_stem(), 0);
        for (term, uses) in certificate.terms.iter().zip(certificate.uses()) {
            let mut formula = term.to_formula(|part| self.formula(part));
            if uses > 1 && formula.places() > SHORT {
                named += 1;
                let name = Name::new(&format!("{stem}_{named}")).expect("it is a plain name");
                let (meaning, notation) =
                    (std::mem::replace(&mut formula, Formula::var(name)), self.notation);
                self.line(format_args!(
                    "{} = {}",
                    formula.display(notation),
                    meaning.display(notation)
                ));
            }
            self.formulas.push(formula);
        }
    }

    fn condition(&self, Condition(holds, fails): Condition) -> String {
        let signed = |sign: &str, term| match self.formula(term).kind() {
            Kind::Binary(..) => format!("{sign}({})", self.term(term)),
            _ => format!("{sign}{}", self.term(term)),
        };
        let (plus, minus) =
            (signed("+", holds), signed(self.notation.choose("-", "−", "-"), fails));
        match (self.formula(holds).kind(), self.formula(fails).kind()) {
            (_, Kind::False) => plus,
            (Kind::True, _) => minus,
            _ => format!("{plus}, {minus}"),
        }
    }

    fn step(&mut self, number: usize, step: &Step) {
        let (given, goal) = (self.condition(step.given), self.condition(step.goal));
        let (sign, removes) = (self.notation.choose("|>", "⊳", r"\rhd"), listed(&step.removes));
        let (rule, details) = (step.by.name(), self.details(&step.by).join("; "));
        let reason = if details.is_empty() { rule.into() } else { format!("{rule}: {details}") };
        let logic = if step.in_k { " in K" } else { "" };
        self.line(format_args!(
            "{number}. {given}  {sign}  {goal}    for {removes}{logic}, by {reason}"
        ));
    }

    fn details(&self, rule: &Rule) -> Vec<String> {
        let steps = |label: &str, steps: &[StepId]| {
            (!steps.is_empty()).then(|| format!("{label}{}", listed(steps.iter().map(|s| s.0))))
        };
        let witness = |&Witness { step, refutes, modal }| {
            let kind = if modal { "modal witness" } else { "witness" };
            Some(format!("{kind} {} against {}", step.0, self.term(refutes)))
        };
        let details = match rule {
            Rule::Cases(premises) | Rule::Chain(premises) => vec![steps("", premises)],
            Rule::Later(premise) | Rule::Reduce(premise) => vec![steps("", &[*premise])],
            Rule::Instance { variable, values, after } => {
                let by_depth = if values.len() > 1 { " by depth" } else { "" };
                let values = listed(values.iter().map(|&value| self.term(value)));
                vec![
                    Some(format!("{variable} := {values}{by_depth}")),
                    steps("after ", after.as_slice()),
                ]
            }
            Rule::Mark { variable, guard, reach } => {
                let guard = self.term(*guard);
                vec![Some(match *reach {
                    Reach::Depth(depth) => format!("{variable} after {guard} at depth {depth}"),
                    Reach::Below => format!("{variable} after {guard} below the root"),
                    Reach::Modal => format!("{variable} where seen from {guard}"),
                    Reach::Unless(excuse) => {
                        format!("{variable} from {guard} on, unless {}", self.term(excuse))
                    }
                })]
            }
            Rule::Glue(families) => Vec::from_iter(families.iter().flat_map(|family| {
                let agent = family.agent.as_ref().map(|agent| format!("agent {agent}"));
                [
                    agent,
                    steps("children ", family.children.as_slice()),
                    steps("witnesses ", &family.witnesses),
                ]
            })),
            Rule::Regrow { children, modal_children, witnesses } => {
                let first = [
                    steps("children ", &[*children]),
                    steps("modal children ", modal_children.as_slice()),
                ];
                first.into_iter().chain(witnesses.iter().map(witness)).collect()
            }
            Rule::Graft { tree, witnesses } => [steps("tree ", &[*tree])]
                .into_iter()
                .chain(witnesses.iter().map(witness))
                .collect(),
        };
        details.into_iter().flatten().collect()
    }
}

fn listed(items: impl IntoIterator<Item: ToString>) -> String {
    Vec::from_iter(items.into_iter().map(|item| item.to_string())).join(", ")
}
