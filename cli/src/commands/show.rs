//! A reply as the lines that a single command prints.

use std::path::PathBuf;
use std::sync::Arc;

use uniterp_front::comparison;
use uniterp_front::fault::Fault;
use uniterp_front::record::{
    Record, is_partial, missing_certificate, open_axioms, sentences, verdict,
};
use uniterp_front::text::CUT_SHORT;
use uniterp_solver::syntax::problems::written_lines;
use uniterp_solver::syntax::wording::counted;
use uniterp_solver::{
    Answer, Certificate, Checks, Cnf, Derivation, Model, Outcome, Reply, Verdict,
};

use crate::certificates::is_stdout;
use crate::exit::Exit;
use crate::options::Style;

pub enum Line {
    /// A line for standard output.
    Result(String),
    /// A line for standard error.
    Note(String),
    /// A certificate for the file at this path.
    Certificate(PathBuf, Arc<Certificate>),
}

pub struct Shown {
    pub warnings: Vec<String>,
    /// What can be printed while the check is still running.
    pub early: Vec<Line>,
    pub late: Vec<Line>,
    pub exit: Result<Exit, Fault>,
}

/// How a reply is to be shown.
#[derive(Clone, Default)]
pub struct Layout {
    pub style: Style,
    pub stats: bool,
    /// Whether a formula is printed one conjunct a line.
    pub as_theory: bool,
    /// Whether the lines of the input that are still there are printed as they were `written`.
    pub keeps_lines: bool,
    pub written: Option<Arc<str>>,
    /// Whether a model is a Graphviz graph, which then stands alone on standard output.
    pub dot: bool,
    /// Whether a derivation is a LaTeX document, which then stands alone on standard output.
    pub latex: bool,
    /// Whether a comparison is written in Markdown.
    pub markdown: bool,
    /// Where a certificate goes.
    pub certificate: Option<PathBuf>,
    /// The name of the file that was verified, if there are several.
    pub file: Option<String>,
    /// What `invalid` means for this command.
    pub if_invalid: Option<&'static str>,
    /// The warnings about the files, which come before the reply's own.
    pub warnings: Vec<String>,
}

impl Layout {
    pub fn show(&self, reply: &Reply) -> Shown {
        let mut shown = self.show_outcome(reply);
        let Some(path) = &self.certificate else { return shown };
        match &reply.certificate {
            Some(Ok(certificate)) => {
                // A file does not wait for the check, which may never be read.
                let lines = if is_stdout(path) { &mut shown.late } else { &mut shown.early };
                lines.push(Line::Certificate(path.clone(), certificate.clone()));
            }
            Some(Err(limit)) => {
                shown.late.push(Line::Note(missing_certificate(limit)));
                shown.exit = shown.exit.map(|exit| exit.max(Exit::Undecided));
            }
            None => shown.late.push(Line::Note(missing_certificate("the model is the evidence"))),
        }
        shown
    }

    fn show_outcome(&self, reply: &Reply) -> Shown {
        let undecided = reply.outcome == Outcome::Checked
            && reply.verdict() == Some(Verdict::Unknown)
            || matches!(reply.outcome, Outcome::Unknown { .. }) && !reply.is_negative()
            || is_partial(&reply.outcome) && !reply.is_negative();
        let mut shown = Shown {
            warnings: [self.warnings.clone(), sentences(&reply.warnings)].concat(),
            early: Vec::new(),
            late: Vec::new(),
            exit: Ok(if undecided {
                Exit::Undecided
            } else {
                Exit::positive_if(!reply.is_negative())
            }),
        };
        match &reply.outcome {
            Outcome::Formula { answer: Answer { explanation: Some(explanation), .. }, .. } => {
                let text = explanation.to_text(self.style.notation());
                shown.early.push(Line::Note(text.trim_end().into()));
            }
            Outcome::Changed { .. } | Outcome::Unknown { .. } => {
                shown.late.extend(reservations(&reply.outcome).into_iter().map(Line::Note))
            }
            Outcome::Invalid { .. } => {
                shown.late.extend(self.if_invalid.map(|why| Line::Note(why.into())))
            }
            Outcome::Valid { derivation: Some(Err(limit)), .. }
            | Outcome::Unsatisfiable { derivation: Some(Err(limit)), .. } => {
                let word = verdict(reply);
                shown
                    .late
                    .push(Line::Note(format!("{word}, but the search for a derivation stopped")));
                return Shown { exit: Err(limit.clone().into()), ..shown };
            }
            _ => {}
        }
        if self.style.json {
            let record = Record::of_reply(reply, self.style.writing(), self.stats);
            let record = record.unwrap_or_else(|fault| Record::of_fault(&fault));
            let record = Record { id: self.file.clone().unwrap_or(record.id), ..record };
            shown.late.push(Line::Result(record.after_warnings(&self.warnings).to_json()));
        } else {
            self.write_text(reply, &mut shown);
        }
        if let Some(checks) = reply.check.as_ref().filter(|_| reply.outcome != Outcome::Checked)
            && (!self.style.json || checks.verdict() == Verdict::Wrong)
        {
            shown.late.extend(check_lines(checks).map(Line::Note));
        }
        shown
    }

    fn write_text(&self, reply: &Reply, Shown { early, late, .. }: &mut Shown) {
        let (style, word) = (&self.style, verdict(reply));
        let file = self.file.as_ref().map(|name| format!("{name}: ")).unwrap_or_default();
        match &reply.outcome {
            Outcome::Formula { answer, size, .. } => {
                early.extend(self.answer(answer, *size, reply.cnf.as_deref()))
            }
            Outcome::Compared { difference, .. } => {
                early.push(Line::Result(word));
                for (theory, witness) in [("old", &difference.lost), ("new", &difference.gained)] {
                    let line =
                        |formula| format!("only the {theory} entails: {}", style.show(formula));
                    early.extend(witness.as_ref().map(line).map(Line::Result));
                }
            }
            Outcome::Changed { .. } if self.markdown => {
                let text = comparison::markdown(reply, &|it| style.show(it));
                early.extend(text.map(|text| Line::Result(text.trim_end().into())));
            }
            // Programs compare the whole output with this word.
            Outcome::Changed { report, .. } if word == "same" => {
                early.push(Line::Result(word));
                early.extend(comparison::terms_in_brief(report).into_iter().map(Line::Note));
            }
            Outcome::Changed { report, .. } => {
                let findings = comparison::findings(report, &|it| style.show(it));
                let lines = [vec![word], findings, comparison::changed_terms(report)].concat();
                early.extend(lines.into_iter().map(Line::Result));
            }
            Outcome::Invalid { countermodel: Some(model), .. }
            | Outcome::Satisfiable { model: Some(model), .. } => {
                late.extend(self.model(word, model))
            }
            Outcome::Valid { derivation: Some(Ok(derivation)), .. }
            | Outcome::Unsatisfiable { derivation: Some(Ok(derivation)), .. } => {
                late.extend(self.derivation(word, derivation))
            }
            Outcome::Checked => {
                late.push(Line::Result(word));
                late.extend(reply.check.iter().flat_map(findings));
            }
            Outcome::Accepted { logic, formula, answer, proof, .. } => {
                late.extend(
                    proof.iter().map(|proof| Line::Result(proof.to_text(style.notation()))),
                );
                let answer = answer
                    .as_ref()
                    .map(|answer| format!(" is equivalent to {}", style.show(answer)));
                let statement = style.show(formula) + &answer.unwrap_or_default();
                late.push(Line::Result(format!("{file}{word} in {logic}: {statement}")))
            }
            Outcome::Rejected { reason, .. } => {
                late.push(Line::Result(format!("{file}{word}: {reason}")))
            }
            Outcome::Parsed { formula, .. } => late.push(Line::Result(style.show(formula))),
            _ => late.push(Line::Result(word)),
        }
        let grounds = reply.justification.iter().flat_map(|it| comparison::grounds(it, ""));
        late.extend(grounds.map(Line::Result));
    }

    fn answer(&self, answer: &Answer, size: u64, cnf: Option<&Cnf>) -> Vec<Line> {
        let printed = answer.formula.display(self.style.notation()).shared(self.style.shared);
        let formulas = if let Some(cnf) = cnf {
            vec![cnf.to_string()]
        } else if self.as_theory {
            printed.lines_like(&written_lines(self.written.as_deref().unwrap_or_default()))
        } else {
            vec![printed.to_string()]
        };
        let cut_short = answer.cut_short.then(|| format!("warning: {CUT_SHORT}"));
        let minimal = answer.minimal.map(|established| match established {
            true => "minimal: established; no equivalent formula is smaller",
            false => "minimal: not established; the search ran out of budget",
        });
        let stats = self.stats.then_some(&answer.stats).map(|stats| {
            format!(
                "size {size}, nodes {}, memo entries {}, memo hits {}",
                stats.nodes, stats.memo_entries, stats.memo_hits
            )
        });
        let auxiliary = cnf.map(Cnf::auxiliary).filter(|&count| count > 0).map(|count| {
            format!("the clauses have {count} auxiliary variables, as they would be too many without; 'c p show' lists the others")
        });
        let notes =
            cut_short.into_iter().chain(minimal.map(String::from)).chain(auxiliary).chain(stats);
        formulas.into_iter().map(Line::Result).chain(notes.map(Line::Note)).collect()
    }

    fn model(&self, word: String, model: &Model) -> [Line; 2] {
        if self.dot {
            [Line::Note(word), Line::Result(model.to_dot())]
        } else {
            [word, model.to_string()].map(Line::Result)
        }
    }

    fn derivation(&self, word: String, derivation: &Derivation) -> [Line; 2] {
        if self.latex {
            [Line::Note(word), Line::Result(derivation.to_latex())]
        } else {
            [word, derivation.to_text(self.style.notation())].map(Line::Result)
        }
    }
}

/// What leaves a verdict about ontologies open, or a list of differences incomplete.
fn reservations(outcome: &Outcome) -> Vec<String> {
    const SHOWN: usize = 10;
    let (open, mut notes) = (open_axioms(outcome), Vec::new());
    if let Outcome::Changed { lost_outside, gained_outside, .. } = outcome {
        for (theory, outside) in [("old", lost_outside), ("new", gained_outside)]
            .into_iter()
            .filter(|(_, it)| it.total > 0)
        {
            let (axioms, unshared) = (counted(outside.total, "axiom", "axioms"), outside.unshared);
            notes.push(format!("the {theory} ontology has {axioms} outside the supported logic, and the other lacks {unshared} of them as written"));
        }
        if is_partial(outcome)
            && open.is_empty()
            && lost_outside.uncertain.is_empty()
            && gained_outside.uncertain.is_empty()
        {
            notes.push("more may differ: a limit was reached, or an unshared property lies within several others".into());
        }
    }
    let opening = if outcome.is_negative() {
        "the list of differences may depend on these:"
    } else {
        "these leave it open:"
    };
    notes.extend((!open.is_empty()).then(|| opening.into()));
    notes.extend(open.iter().take(SHOWN).map(|axiom| format!("  {axiom}")));
    notes.extend(
        (open.len() > SHOWN)
            .then(|| format!("  and {} more, which --json lists", open.len() - SHOWN)),
    );
    notes
}

fn findings(checks: &Checks) -> impl Iterator<Item = Line> {
    let lines =
        checks.findings.iter().map(|c| format!("{:12} {}", format!("{}:", c.property), c.finding));
    lines.map(Line::Result)
}

pub fn check_lines(checks: &Checks) -> impl Iterator<Item = String> {
    let findings = checks.findings.iter().map(|c| format!("  {}: {}", c.property, c.finding));
    [format!("check: {}", checks.verdict())].into_iter().chain(findings)
}
