//! A stand-alone certificate as a Rocq file, in the terms of `proofs/theories/`.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::{
    Block, Certificate, Condition, Family, Lemma, LemmaId, Literal, Node, Proofs, Reach, Reason,
    Rule, Step, StepId, Term, TermId, Witness,
};
use crate::{Agent, Connective, Formula, Kind, Logic, Modality, Name, Quantifier};

const PREAMBLE: &str = "\
(* Written by uniterp. The theorem is at the end, and Uniterp.Statement says what it means.
   Check it with: coqc -R proofs/theories Uniterp FILE.v *)

From Coq Require Import String List.
From Uniterp Require Import Soundness Statement.
Import ListNotations.
Local Open Scope string_scope.
Local Open Scope positive_scope.

";

/// Rocq recurses on a term's depth, so a formula or list whose text is longer than this is defined
/// in parts.
const FORMULA_BYTES: usize = 2000;
const LIST_ITEMS: usize = 100;

/// Why a certificate cannot be written for Rocq.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RocqError {
    /// The checker in Rocq does not cover this logic.
    #[error("the proofs in Rocq cover CPC, K, KD, KT, GL, IL and iSL, and not {0}")]
    Logic(Logic),
    /// The certificate lacks the proofs of its side conditions.
    #[error("the certificate has no proofs of its side conditions")]
    NoProofs,
    /// The certificate's answer has a quantifier.
    #[error("the answer has a quantifier")]
    QuantifiedAnswer,
}

impl Certificate {
    /// A file in which Rocq proves the statement, as the theorem `certified`, by running its own
    /// checker. Nothing is checked here.
    pub fn to_rocq(&self) -> Result<String, RocqError> {
        let logic = match self.logic {
            Logic::CPC | Logic::K | Logic::KD | Logic::KT | Logic::GL | Logic::IL | Logic::ISL => {
                self.logic.key().to_uppercase()
            }
            other => return Err(RocqError::Logic(other)),
        };
        let proofs = self.proofs.as_ref().ok_or(RocqError::NoProofs)?;
        if self.answer.has_quantifier() {
            return Err(RocqError::QuantifiedAnswer);
        }
        let mut file = File { text: PREAMBLE.into(), parts: 0, quantified: FxHashMap::default() };
        let (statement, law) = file.statement(self, &logic);
        file.text.push('\n');
        let evidence = file.evidence(self, proofs);
        Ok(format!(
            "{}Local Definition argument := {evidence}.\n\n\
             Theorem certified : {statement}.\n\
             Proof. apply {law} with (e := argument). vm_cast_no_check (eq_refl true). Qed.",
            file.text
        ))
    }
}

struct File {
    text: String,
    /// How many parts of long formulas and lists have been given a definition of their own.
    parts: usize,
    /// The name of each part that starts with a quantifier.
    quantified: FxHashMap<Formula, String>,
}

/// A formula's text, and whether it has a quantifier and so is a `question`.
type Written = (String, bool);

impl File {
    fn define(&mut self, name: &str, value: &str) {
        let _ = writeln!(self.text, "Definition {name} := {value}.");
    }

    fn part(&mut self, value: &str) -> String {
        self.parts += 1;
        let name = format!("part_{}", self.parts);
        self.text.push_str("Local ");
        self.define(&name, value);
        name
    }

    /// What is proved, and the part of the checker's theorem that gives it.
    fn statement(&mut self, certificate: &Certificate, logic: &str) -> (String, &'static str) {
        let (kind, bound, body) = certificate.formula.outer_block();
        let is_valid = *certificate.answer.kind() == Kind::True;
        let is_simple = !body.has_quantifier() && (kind.is_some() || is_valid);
        let asked = self.formula(if is_simple { body } else { &certificate.formula });
        self.define("asked", &if is_simple { asked.0 } else { question(&asked) });
        if is_simple && kind.is_none() {
            return (format!("valid {logic} asked"), "check_valid");
        }
        let answer = self.formula(&certificate.answer).0;
        self.define("answer", &answer);
        let Some(quantifier) = kind.filter(|_| is_simple) else {
            return (format!("answers {logic} asked answer"), "check_answers");
        };
        let (quantifier, mut inner) = (quantifier_name(quantifier), "(Plain asked)".to_owned());
        for (variable, part) in bound.iter().rev().zip(certificate.quantified_parts()) {
            inner = self.part(&format!("Quantified {quantifier} {} {inner}", name(variable)));
            self.quantified.insert(part, inner.clone());
        }
        let bound = self.list(&bound, |_, variable| name(variable));
        (
            format!("uniform_interpolant {logic} {quantifier} {bound} asked answer"),
            "check_interpolant",
        )
    }

    fn formula(&mut self, formula: &Formula) -> Written {
        formula.fold(|part, operands: &[Written]| {
            let is_question = operands.iter().any(|operand| operand.1);
            let (unary, binary) =
                if is_question { ("Under", "Between") } else { ("Unary", "Binary") };
            let inner = |at: usize| {
                if is_question { question(&operands[at]) } else { operands[at].0.clone() }
            };
            let text = match part.kind() {
                Kind::True => "Top".into(),
                Kind::False => "Bot".into(),
                Kind::Var(variable) => format!("(Var {})", name(variable)),
                Kind::Not(_) => format!("({unary} Not {})", inner(0)),
                Kind::Modal(modality, owner, _) => {
                    let modality = if *modality == Modality::Box { "Box" } else { "Diamond" };
                    format!("({unary} ({modality} {}) {})", agent(owner), inner(0))
                }
                Kind::Binary(connective, ..) => {
                    let connective = match connective {
                        Connective::And => "And",
                        Connective::Or => "Or",
                        Connective::Implies => "Implies",
                        Connective::Iff => "Iff",
                    };
                    format!("({binary} {connective} {} {})", inner(0), inner(1))
                }
                Kind::Quantified(quantifier, variable, _) => {
                    let (quantifier, body) = (quantifier_name(*quantifier), question(&operands[0]));
                    let own =
                        self.part(&format!("Quantified {quantifier} {} {body}", name(variable)));
                    self.quantified.insert(part.clone(), own.clone());
                    return (own, true);
                }
            };
            (if text.len() > FORMULA_BYTES { self.part(&text) } else { text }, is_question)
        })
    }

    fn list<T>(&mut self, items: &[T], mut write: impl FnMut(&mut Self, &T) -> String) -> String {
        let written = Vec::from_iter(items.iter().map(|item| write(self, item)));
        self.joined(&written)
    }

    fn joined(&mut self, items: &[String]) -> String {
        if items.len() <= LIST_ITEMS {
            return format!("[{}]", items.join("; "));
        }
        let part = |chunk: &[String]| self.part(&format!("[{}]", chunk.join("; ")));
        let parts = Vec::from_iter(items.chunks(LIST_ITEMS).map(part));
        format!("(List.concat {})", self.joined(&parts))
    }

    fn evidence(&mut self, certificate: &Certificate, proofs: &Proofs) -> String {
        let parts = certificate.quantified_parts();
        // No depth can matter that is beyond the number of nodes.
        let deepest = proofs.nodes.len();
        let lists = [
            self.list(&certificate.terms, Self::term),
            self.list(&certificate.steps, |file, step| file.step(step, deepest)),
            self.list(&certificate.blocks, |file, Block { part, quantifiers, answer, step }| {
                let part = parts.get(*part).map_or("(Plain Top)", |part| &file.quantified[part]);
                format!(
                    "Block {part} {}%nat {} {}",
                    quantifiers.min(&parts.len()),
                    term_id(answer),
                    step_id(step)
                )
            }),
            self.list(&proofs.nodes, Self::node),
            self.list(&proofs.lemmas, Self::lemma),
            self.list(&proofs.uses, |_, lemma| lemma_id(lemma)),
        ];
        format!("Evidence\n  {}", lists.join("\n  "))
    }

    fn terms(&mut self, terms: &[TermId]) -> String {
        self.list(terms, |_, term| term_id(term))
    }

    fn steps(&mut self, steps: &[StepId]) -> String {
        self.list(steps, |_, step| step_id(step))
    }

    fn literals(&mut self, literals: &[Literal]) -> String {
        self.list(literals, |_, it| literal(it))
    }

    fn term(&mut self, term: &Term) -> String {
        match term {
            Term::Var(variable) => format!("TVar {}", name(variable)),
            Term::Not(a) => format!("TNot {}", term_id(a)),
            Term::And(parts) => format!("TAnd {}", self.terms(parts)),
            Term::Or(parts) => format!("TOr {}", self.terms(parts)),
            Term::Implies(a, b) => format!("TImplies {} {}", term_id(a), term_id(b)),
            Term::Box(owner, a) => format!("TBox {} {}", agent(owner), term_id(a)),
            Term::Diamond(owner, a) => format!("TDiamond {} {}", agent(owner), term_id(a)),
        }
    }

    fn step(&mut self, Step { removes, given, goal, by, in_k }: &Step, deepest: usize) -> String {
        let side = |Condition(holds, fails): &Condition| {
            format!("({}, {})", term_id(holds), term_id(fails))
        };
        let (removes, by) = (self.list(removes, |_, it| name(it)), self.rule(by, deepest));
        format!("Step {removes} {} {} ({by}) {in_k}", side(given), side(goal))
    }

    fn rule(&mut self, rule: &Rule, deepest: usize) -> String {
        let maybe = |step: &Option<StepId>| optional(step.as_ref().map(step_id));
        let witness = |_: &mut Self, Witness { step, refutes, modal }: &Witness| {
            format!("Witness {} {} {modal}", step_id(step), term_id(refutes))
        };
        match rule {
            Rule::Cases(cases) => format!("Cases {}", self.steps(cases)),
            Rule::Instance { variable, values, after } => {
                format!("Instance {} {} {}", name(variable), self.terms(values), maybe(after))
            }
            Rule::Mark { variable, guard, reach } => {
                let reach = match reach {
                    Reach::Depth(depth) => format!("(AtDepth {}%nat)", depth.min(&deepest)),
                    Reach::Below => "Below".into(),
                    Reach::Modal => "Seen".into(),
                    Reach::Unless(excuse) => format!("(Unless {})", term_id(excuse)),
                };
                format!("Mark {} {} {reach}", name(variable), term_id(guard))
            }
            Rule::Chain(links) => format!("Chain {}", self.steps(links)),
            Rule::Reduce(premise) => format!("Reduce {}", step_id(premise)),
            Rule::Glue(families) => {
                let family =
                    |file: &mut Self, Family { agent: owner, children, witnesses }: &Family| {
                        format!(
                            "Family {} {} {}",
                            agent(owner),
                            maybe(children),
                            file.steps(witnesses)
                        )
                    };
                format!("Glue {}", self.list(families, family))
            }
            Rule::Later(premise) => format!("Later {}", step_id(premise)),
            Rule::Regrow { children, modal_children, witnesses } => {
                format!(
                    "Regrow {} {} {}",
                    step_id(children),
                    maybe(modal_children),
                    self.list(witnesses, witness)
                )
            }
            Rule::Graft { tree, witnesses } => {
                format!("Graft {} {}", step_id(tree), self.list(witnesses, witness))
            }
        }
    }

    fn node(&mut self, node: &Node) -> String {
        match node {
            Node::Var(variable) => format!("NVar {}", name(variable)),
            Node::All(parts) => format!("NAll {}", self.literals(parts)),
            Node::Arrow(a, b) => format!("NArrow ({}) ({})", literal(a), literal(b)),
            Node::Box(owner, body) => format!("NBox {} ({})", agent(owner), literal(body)),
        }
    }

    fn lemma(&mut self, Lemma { clause, by, in_k }: &Lemma) -> String {
        let by = match by {
            Reason::Meaning => "Meaning".into(),
            Reason::Units(hints) => {
                format!("(Units {})", self.list(hints, |_, hint| lemma_id(hint)))
            }
            Reason::Successor(premise) => format!("(Successor {})", lemma_id(premise)),
        };
        format!("Clause {} {by} {in_k}", self.literals(clause))
    }
}

fn question((text, is_question): &Written) -> String {
    if *is_question { text.clone() } else { format!("(Plain {text})") }
}

/// In a string of Rocq's, only the quote is special, and it is written twice.
fn name(name: &Name) -> String {
    format!("\"{}\"", name.as_str().replace('"', "\"\""))
}

fn optional(value: Option<String>) -> String {
    value.map_or("None".into(), |value| format!("(Some {value})"))
}

fn agent(agent: &Agent) -> String {
    optional(agent.as_ref().map(name))
}

fn quantifier_name(quantifier: Quantifier) -> &'static str {
    if quantifier == Quantifier::Exists { "Exists" } else { "Forall" }
}

fn literal(literal: &Literal) -> String {
    format!("{} {}", if literal.is_positive() { "Yes" } else { "No" }, literal.unsigned_abs())
}

/// A position as Rocq's checker counts it, from 1. The certificate counts from 0.
fn counted(number: usize) -> String {
    (number as u128 + 1).to_string()
}

fn term_id(TermId(number): &TermId) -> String {
    counted(*number)
}

fn step_id(StepId(number): &StepId) -> String {
    counted(*number)
}

fn lemma_id(LemmaId(number): &LemmaId) -> String {
    counted(*number)
}
