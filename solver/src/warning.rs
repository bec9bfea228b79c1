//! What is answered, but may not be what was meant.

use std::fmt;

use serde::{Deserialize, Serialize};
#[cfg(feature = "ontology")]
use uniterp_ontology::Syntax;
use uniterp_syntax::wording::{counted, listed, sample};
use uniterp_syntax::{DoubtKind, Name};

use crate::Place;

/// How many unknown names a warning shows.
const SHOWN_NAMES: usize = 20;

/// A sign that the question may not be the one that was meant, or that a view lacks something. It prints as a sentence.
///
/// ```
/// use uniterp::{ErrorKind, Logic, Question, Solver};
///
/// let question = || Question::prove(Logic::K, "p -> (pvq)");
/// let warning = &Solver::new().ask(question())?.warnings[0];
/// assert!(warning.to_string().starts_with("line 1, column 7: 'pvq' is read as one variable"));
/// assert_eq!(Solver::new().strict(true).ask(question()).unwrap_err().kind, ErrorKind::Strict);
/// # Ok::<(), uniterp::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Warning {
    /// A text has another usual reading.
    #[non_exhaustive]
    Ambiguous {
        /// The kind of text that has two readings.
        doubt: DoubtKind,
        /// The place, and then how the text was read and how to write the other reading.
        message: String,
        /// Where the text is.
        place: Box<Place>,
    },
    /// A variable that the question names does not occur, so it is most likely mistyped.
    #[non_exhaustive]
    Absent {
        /// The variable that does not occur.
        variable: Name,
        /// A variable that does occur, and may have been meant.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        similar: Option<Name>,
    },
    /// Satisfiability was asked of a TPTP problem that has a conjecture.
    Conjecture,
    /// Validity was asked of a TPTP problem that has no conjecture, negated or not.
    NoConjecture,
    /// Validity was asked of a DIMACS file with free variables.
    Clauses,
    /// A DIMACS file names the variables to project on, and the question leaves others free too.
    Projection,
    /// Some listed names are not in the axioms, and are [ignored](crate::Solver::ignore_unknown).
    #[non_exhaustive]
    UnknownNames {
        /// The names as they were listed.
        names: Vec<Name>,
    },
    /// A limit was reached before the axioms were found that something follows from.
    Unjustified,
    /// The names to keep in a theory have none of its agents, so those all go.
    #[non_exhaustive]
    UnlistedAgents {
        /// How many agents the theory has.
        count: usize,
    },
    /// The names to keep in an ontology have none of its object properties, so those all go.
    #[non_exhaustive]
    UnlistedProperties {
        /// How many object properties there are.
        count: usize,
    },
    /// A view leaves out annotations of kept entities, since their value is a removed name.
    #[non_exhaustive]
    DanglingAnnotations {
        /// How many annotations are left out.
        count: usize,
    },
    /// Texts in a view's annotations have the label or id of a removed name among their words.
    #[non_exhaustive]
    NamesInTexts {
        /// The texts that mention a removed name.
        texts: Vec<String>,
    },
    /// A view is outside OWL 2 DL in a way that its syntax cannot show, so it may be read back as another ontology.
    #[cfg(feature = "ontology")]
    #[non_exhaustive]
    MayBeMisread {
        /// The syntax that the view is written in.
        syntax: Syntax,
    },
    /// The view's syntax cannot state some of its axioms. They stand in the file in the functional syntax:
    /// among the `owl-axioms` of OBO and OBO Graphs, or as comments in the Manchester syntax.
    #[cfg(feature = "ontology")]
    #[non_exhaustive]
    AxiomsSetAside {
        /// The syntax that the view is written in.
        syntax: Syntax,
        /// How many axioms and annotations are set aside.
        count: usize,
        /// A few of them.
        examples: Vec<String>,
    },
    /// uniterp's own syntax cannot state some axioms of a view, which are written as comments.
    #[non_exhaustive]
    AxiomsAsComments {
        /// How many axioms are written so.
        count: usize,
    },
    /// Axioms outside ALCH have a removed name, and were weakened or dropped.
    #[non_exhaustive]
    OutsideWeakened {
        /// The axioms, in OWL's functional syntax.
        axioms: Vec<String>,
    },
    /// A view may lack consequences that follow only with the help of some axioms outside ALCH.
    #[non_exhaustive]
    OutsideInvolved {
        /// The axioms, in OWL's functional syntax.
        axioms: Vec<String>,
    },
    /// A limit was reached before it was known whether a view loses anything through axioms outside ALCH.
    LossesUnknown,
    /// A limit was reached before a view got the edges that an EL reasoner would miss in it.
    EdgesUnknown,
    /// Removed object properties lay within several unrelated ones, and ALCH cannot say that one edge belongs to all of those.
    #[non_exhaustive]
    SharedEdges {
        /// The removed properties.
        properties: Vec<Name>,
    },
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Warning::Ambiguous { message, .. } => f.write_str(message),
            Warning::Absent { variable, similar } => {
                write!(f, "{variable} does not occur in the formula")?;
                similar.iter().try_for_each(|similar| write!(f, ", but {similar} does"))
            }
            Warning::UnknownNames { names } => {
                let (count, shown) = (counted(names.len(), "listed name is", "listed names are"), names.len().min(SHOWN_NAMES));
                let more = if shown < names.len() { ", …" } else { "" };
                write!(f, "{count} not in the input, and ignored: {}{more}", listed(&names[..shown]))
            }
            Warning::Unjustified => f.write_str("a limit was reached before an explanation was found"),
            Warning::UnlistedAgents { count } => write!(f, "no agent is among the names to keep, so all {count} go too; name those that should stay"),
            Warning::UnlistedProperties { count } => {
                let roles = counted(*count, "object property goes", "object properties go");
                write!(f, "--keep names no object property, so the {roles} too; name those that should stay")
            }
            Warning::DanglingAnnotations { count } => {
                let annotations = counted(*count, "annotation is", "annotations are");
                write!(f, "{annotations} left out, since the value is a removed name")
            }
            Warning::NamesInTexts { texts } => {
                let count = counted(texts.len(), "text in an annotation mentions", "texts in annotations mention");
                write!(f, "{count} the label or id of something removed: {}", sample(texts))
            }
            #[cfg(feature = "ontology")]
            Warning::MayBeMisread { syntax } => write!(
                f,
                "the ontology is outside OWL 2 DL in a way that {syntax} cannot show, so it may be read back as another; the functional syntax can"
            ),
            #[cfg(feature = "ontology")]
            Warning::AxiomsSetAside { syntax, count, examples } => {
                let axioms = counted(*count, "axiom", "axioms");
                let more = if *count > examples.len() { "; …" } else { "" };
                match syntax {
                    Syntax::Manchester => write!(f, "{syntax} cannot state the annotations on {axioms}, which are kept in comments"),
                    _ => write!(f, "{syntax} cannot state {axioms} in full, kept in 'owl-axioms', which some programs ignore"),
                }?;
                write!(f, ": {}{more}", examples.join("; "))
            }
            Warning::AxiomsAsComments { count } => {
                let axioms = counted(*count, "axiom, which is", "axioms, which are");
                write!(f, "uniterp's syntax cannot state {axioms} written after a % instead")
            }
            Warning::OutsideWeakened { axioms } => {
                let count = counted(axioms.len(), "axiom outside the supported logic has", "axioms outside the supported logic have");
                write!(f, "{count} a removed name, and had to be weakened or dropped: {}", sample(axioms))
            }
            Warning::OutsideInvolved { axioms } => write!(
                f,
                "what follows only with the help of {} outside the supported logic may be lost: {}",
                counted(axioms.len(), "axiom", "axioms"),
                sample(axioms)
            ),
            Warning::LossesUnknown => f.write_str(
                "a limit was reached before it was known whether something is lost through the axioms outside the supported logic",
            ),
            Warning::EdgesUnknown => f.write_str(
                "a limit was reached before the edges between the kept names were found, so an EL reasoner may miss some",
            ),
            Warning::SharedEdges { properties } => write!(
                f,
                "that one link belongs to several properties cannot be said without {}, so consequences of that may be lost",
                listed(properties)
            ),
            Warning::Conjecture => f.write_str(
                "this asks for a model of 'axioms -> conjecture'; to ask whether the conjecture follows, use prove",
            ),
            Warning::NoConjecture => f.write_str(
                "with no conjecture, 'valid' says that the axioms are contradictory; to ask for a model of them, use sat",
            ),
            Warning::Projection => f.write_str(
                "the file's 'c p show' or 'c ind' is not applied, so other variables stay too; to keep just those, use exists with no list",
            ),
            Warning::Clauses => f.write_str(
                "this asks whether every assignment satisfies the clauses; to ask whether one does, use sat",
            ),
        }
    }
}
