//! The properties that campaigns test.

mod agreement;
mod laws;
mod questions;

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::str::FromStr;
use std::time::Duration;

use uniterp_checker::{Checker, Finding, Verdict};
use uniterp_engine::Engine;
use uniterp_syntax::{Formula, Kind, Logic, UnknownWord};

use crate::{Case, NoAnswer, Problem, Subject};

macro_rules! properties {
    ($($(#[$doc:meta])* $variant:ident $name:literal $test:path;)*) => {
        /// Something that should hold of every case.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize)]
        #[non_exhaustive]
        pub enum Property { $($(#[$doc])* #[serde(rename = $name)] $variant,)* }

        impl Property {
            /// Every property.
            pub const ALL: &[Property] = &[$(Property::$variant),*];
            const NAMES: &str = concat!("one of" $(, " ", $name)*);

            /// The name used in options, reports and saved failures.
            pub fn name(self) -> &'static str {
                match self { $(Property::$variant => $name,)* }
            }

            fn run(self, trial: &mut Trial) -> Outcome {
                match self { $(Property::$variant => $test(trial),)* }
            }
        }
    };
}

properties! {
    /// The answer is p-free, implied and uniform.
    Interpolant "interpolant" interpolant;
    /// Like quantifiers can be removed one at a time, in either order.
    Commute "commute" laws::commute;
    /// ∃ distributes over ∨, and ∀ over ∧.
    Distribute "distribute" laws::distribute;
    /// Substituting for a kept variable commutes with the quantifier.
    Substitution "substitution" laws::substitution;
    /// In K and GL, ∀ is ¬∃¬.
    Duality "duality" laws::duality;
    /// Without boxes, iSL and IL give the same answer.
    Conservativity "conservativity" laws::conservativity;
    /// The two constructions agree.
    Textbook "textbook" agreement::textbook;
    /// The checker's two provers agree.
    Provers "provers" agreement::provers;
    /// Every way of printing parses back.
    RoundTrip "round-trip" agreement::round_trip;
    /// One and two threads give the same bytes.
    Threads "threads" agreement::threads;
    /// No parser panics on arbitrary text.
    Text "text" agreement::text;
    /// A minimal answer is equivalent and no larger, and an unshrunk one is equivalent.
    Minimal "minimal" agreement::minimal;
    /// Craig interpolants lie between premise and conclusion, and are the extreme ones.
    Craig "craig" questions::craig;
    /// In GL and iSL, a fixed point solves its equation.
    Fixpoint "fixpoint" questions::fixpoint;
    /// Keeping variables is forgetting the others.
    Keep "keep" questions::keep;
    /// A difference is witnessed, and no difference means equivalent views.
    Diff "diff" questions::diff;
    /// Explaining changes nothing, and each step shown is right.
    Explain "explain" questions::explain;
}

type Outcome = Result<(), NoAnswer>;

/// What the trials of one case noticed along the way.
#[derive(Default)]
pub(crate) struct Notes {
    pub verdict: Option<Verdict>,
    pub non_trivial: bool,
    pub rules: BTreeMap<&'static str, u64>,
}

/// One property being tested on one case.
pub(crate) struct Trial<'a> {
    pub case: &'a Case,
    pub subject: &'a dyn Subject,
    pub timeout: Duration,
    pub worlds: usize,
    pub notes: &'a mut Notes,
}

impl Property {
    pub(crate) fn applies(self, logic: Logic, subject: &dyn Subject) -> bool {
        match self {
            Property::Duality => logic.is_classical(),
            Property::Conservativity => logic == Logic::IL,
            Property::Fixpoint => matches!(logic, Logic::GL | Logic::ISL) && subject.is_built_in(),
            _ => self <= Property::Conservativity || subject.is_built_in(),
        }
    }

    /// Tests the property. A panic is a fault like any other.
    pub(crate) fn test(self, mut trial: Trial) -> Outcome {
        catch_unwind(AssertUnwindSafe(|| self.run(&mut trial))).unwrap_or_else(|panic| {
            let message = panic
                .downcast_ref::<String>()
                .map(String::as_str)
                .or(panic.downcast_ref::<&str>().copied());
            Err(NoAnswer::Fault(format!("panic: {}", message.unwrap_or("no message"))))
        })
    }
}

impl FromStr for Property {
    type Err = UnknownWord;

    fn from_str(text: &str) -> Result<Self, UnknownWord> {
        let found = Self::ALL.iter().find(|property| property.name() == text);
        found.copied().ok_or_else(|| UnknownWord::new("property", text, Self::NAMES))
    }
}

impl Trial<'_> {
    fn engine(&self) -> Engine {
        Engine::new(self.case.problem.logic).jobs(1).timeout(self.timeout)
    }

    fn checker(&self) -> Checker {
        Checker::new(self.case.problem.logic).timeout(self.timeout).worlds(self.worlds)
    }

    fn ask(&self, problem: &Problem) -> Result<Formula, NoAnswer> {
        Ok(self.subject.interpolate(problem, self.timeout)?.formula)
    }

    fn count(&mut self, rules: &BTreeMap<&'static str, u64>) {
        rules.iter().for_each(|(rule, count)| *self.notes.rules.entry(rule).or_default() += count);
    }

    fn equivalent(&self, what: &str, a: &Formula, b: &Formula) -> Outcome {
        let same = a == b || self.checker().is_valid(&a.clone().iff(b.clone()))?;
        require(same, || format!("{what}: {a} is not equivalent to {b}"))
    }

    /// Has the checker judge `answer`, and returns its verdict unless that is `wrong`.
    fn judge(&self, problem: &Problem, answer: &Formula) -> Result<Verdict, NoAnswer> {
        let report = self.checker().check(
            problem.quantifier,
            &problem.variables,
            &problem.formula,
            answer,
        )?;
        require(report.verdict() != Verdict::Wrong, || {
            format!("the answer {answer} is wrong\n{report}")
        })?;
        Ok(report.verdict())
    }

    fn confirm(&self, problem: &Problem, answer: &Formula) -> Outcome {
        if self.judge(problem, answer)? == Verdict::Unknown { Err(NoAnswer::Limit) } else { Ok(()) }
    }
}

fn require(holds: bool, fault: impl FnOnce() -> String) -> Outcome {
    if holds { Ok(()) } else { Err(NoAnswer::Fault(fault())) }
}

fn require_proved(what: &str, answer: &Formula, finding: Finding) -> Outcome {
    match finding.verdict() {
        Verdict::Unknown => Err(NoAnswer::Limit),
        verdict => {
            require(verdict == Verdict::Proved, || format!("the {what} {answer} is {finding}"))
        }
    }
}

fn interpolant(trial: &mut Trial) -> Outcome {
    let problem = &trial.case.problem;
    let reply = trial.subject.interpolate(problem, trial.timeout)?;
    trial.count(&reply.rules);
    let constant = matches!(reply.formula.kind(), Kind::True | Kind::False);
    trial.notes.non_trivial = !constant && problem.has_mixed_polarity();
    let verdict = trial.judge(problem, &reply.formula);
    trial.notes.verdict = match &verdict {
        Ok(verdict) => Some(*verdict),
        Err(_) => Some(Verdict::Wrong),
    };
    if verdict? == Verdict::Unknown { Err(NoAnswer::Limit) } else { Ok(()) }
}
