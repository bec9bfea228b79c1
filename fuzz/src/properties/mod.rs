//! The properties that campaigns test.

mod agreement;
mod certified;
mod chains;
mod enumeration;
mod global;
mod judged;
mod laws;
mod neighbours;
mod oracle;
mod questions;
mod trial;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::str::FromStr;

use uniterp_syntax::{Logic, UnknownWord};

use crate::{NoAnswer, Subject};
use trial::Outcome;
pub(crate) use trial::{Notes, Trial};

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
    Interpolant "interpolant" judged::interpolant;
    /// Like quantifiers can be removed one at a time, in either order.
    Commute "commute" laws::commute;
    /// ∃ distributes over ∨, and ∀ over ∧.
    Distribute "distribute" laws::distribute;
    /// Substituting for a kept variable commutes with the quantifier.
    Substitution "substitution" laws::substitution;
    /// In the classical logics, ∀ is ¬∃¬.
    Duality "duality" laws::duality;
    /// Without boxes, iSL and IL give the same answer.
    Conservativity "conservativity" laws::conservativity;
    /// The two constructions agree.
    Textbook "textbook" agreement::textbook;
    /// The checker's two provers agree, with each other and with the kernel.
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
    /// In GL, iSL and KM, a fixed point solves its equation.
    Fixpoint "fixpoint" questions::fixpoint;
    /// Keeping variables is forgetting the others.
    Keep "keep" questions::keep;
    /// A difference is witnessed, and no difference means equivalent views.
    Diff "diff" questions::diff;
    /// Explaining changes nothing, and each step shown is right.
    Explain "explain" questions::explain;
    /// The checker does not call a right answer wrong when it is written in a roundabout way.
    Roundabout "roundabout" judged::roundabout;
    /// With nested quantifiers and by every method there is a certificate, and the kernel accepts it.
    Certificate "certificate" certified::every_way;
    /// The kernel accepts no damaged certificate whose statement is false.
    Forgery "forgery" certified::forgery;
    /// With axioms at every world, a view has just the consequences of its theory in the kept names.
    Forget "forget" global::forget;
    /// With axioms at every world, each listed difference between two theories is one, and if none
    /// is listed there is none.
    Compare "compare" global::compare;
    /// In CPC, K45, KD45 and S5, the answer is true in just the right models over three variables.
    Enumeration "enumeration" enumeration::all_models;
    /// An answer still holds its implication in a stronger logic, is no better than that logic's
    /// own answer, and equals it where it must.
    Extension "extension" neighbours::extension;
    /// In KT and KM, an answer agrees with that of K or GL for the translated formula.
    Translation "translation" neighbours::translation;
    /// In K, a view of a small theory has exactly its consequences, by going through all sets of types.
    Oracle "oracle" global::by_oracle;
    /// In K, a best effort removes every name, follows, and is exact unless it says that it is not.
    BestEffort "best-effort" global::best_effort;
    /// In K, a slim has all edges that follow in EL with chains, and none that is false or needless.
    Slim "slim" chains::slim;
    /// In K, the checker's three methods agree on what follows with transitivity and chains.
    Chains "chains" chains::decisions;
}

impl Property {
    pub(crate) fn applies(self, logic: Logic, subject: &dyn Subject) -> bool {
        match self {
            Property::Duality => logic.is_classical(),
            Property::Conservativity => logic == Logic::IL,
            Property::Enumeration => {
                matches!(logic, Logic::CPC | Logic::K45 | Logic::KD45 | Logic::S5)
            }
            Property::Extension => {
                !neighbours::extensions(logic).is_empty() && subject.is_built_in()
            }
            _ if self <= Property::Conservativity => true,
            _ if !subject.is_built_in() => false,
            Property::Fixpoint => matches!(logic, Logic::GL | Logic::ISL | Logic::KM),
            Property::Textbook => agreement::has_tables(logic),
            Property::Forget | Property::Compare => !matches!(logic, Logic::KD | Logic::KT),
            Property::Translation => matches!(logic, Logic::KT | Logic::KM),
            Property::Oracle | Property::BestEffort | Property::Slim | Property::Chains => {
                logic == Logic::K
            }
            _ => true,
        }
    }

    pub(crate) fn is_about_theories(self) -> bool {
        use Property::*;
        matches!(self, Forget | Compare | Oracle | BestEffort | Slim | Chains)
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
