//! The statement in which a file names its logic.

use std::ops::Range;

use super::statement::{Head, Role, Scanner};
use crate::parse::excerpt;
use crate::{Logic, ParseError};

/// NXF's families of normal modal logics, and QMLTP's word for them.
const MODAL_FAMILIES: [&str; 6] =
    ["$modal", "$alethic_modal", "$deontic_modal", "$epistemic_modal", "$doxastic_modal", "modal"];
/// What QMLTP may say beside agents and their systems. Only the last bears on propositions.
const QMLTP_OPTIONS: [&str; 7] =
    ["constant", "cumulative", "varying", "rigid", "flexible", "local", "global"];

pub(super) struct Semantics {
    pub logic: Logic,
    /// The span of the word that names the logic.
    pub span: Range<usize>,
    /// Whether the assumptions are global, if the option `$consequence` of older files says.
    pub is_global: Option<bool>,
}

/// The logic that a TPTP file names, if it does. It is an error if that is none of ours.
///
/// ```
/// use uniterp_syntax::{Logic, problems::tptp_logic};
///
/// let text = "tff(k, logic, $modal == [$modalities == $modal_system_K]).";
/// assert_eq!(tptp_logic(text), Ok(Some(Logic::K)));
/// assert_eq!(tptp_logic(&text.replace("_K", "_D")), Ok(Some(Logic::KD)));
/// assert!(tptp_logic(&text.replace("_K", "_S4")).unwrap_err().message.contains("S4"));
/// ```
pub fn tptp_logic(text: &str) -> Result<Option<Logic>, ParseError> {
    let mut scanner = Scanner::new(text)?;
    while !scanner.is_at_end() {
        let head = scanner.head()?;
        if head.role == Role::Logic {
            return Semantics::read(&head, &mut scanner).map(|semantics| Some(semantics.logic));
        }
        scanner.tail(|_, _| {})?;
    }
    Ok(None)
}

/// The logic that NXF or QMLTP means by `word`.
fn system(word: &str) -> Option<Logic> {
    Some(match word {
        "$modal_system_K" | "$modal_axiom_K" | "k" => Logic::K,
        "$modal_system_D" | "d" => Logic::KD,
        "$modal_system_T" | "$modal_system_M" | "t" => Logic::KT,
        "$modal_system_K45" => Logic::K45,
        "$modal_system_D45" => Logic::KD45,
        "$modal_system_S5" | "s5" => Logic::S5,
        _ => return None,
    })
}

impl Semantics {
    /// Reads the rest of the statement that starts with `head`.
    pub fn read(head: &Head, scanner: &mut Scanner) -> Result<Self, ParseError> {
        let (text, mut words) = (scanner.0.text, Vec::new());
        scanner.tail(|word, span| words.push((word.to_owned(), span)))?;
        let refuse = |(word, span): &(String, Range<usize>)| {
            let message = format!(
                "the file's logic has '{}', which is not supported; of TPTP's logics only K, D, T, K45, D45 and S5 are, the same for every agent",
                excerpt(word)
            );
            ParseError::new(text, span.clone(), message)
        };
        if let Some(family) =
            words.first().filter(|(word, _)| !MODAL_FAMILIES.contains(&word.as_str()))
        {
            return Err(refuse(family));
        }
        let systems: Vec<_> = if head.is_typed {
            words.iter().filter(|(word, _)| word.starts_with("$modal_")).collect()
        } else {
            let is_system = |(word, span): &&(String, Range<usize>)| {
                let is_agent = text[..span.start].trim_end().ends_with('(');
                !is_agent && !QMLTP_OPTIONS.contains(&word.as_str())
            };
            words.iter().skip(1).filter(is_system).collect()
        };
        let Some(first @ (word, span)) = systems.first() else {
            return Err(ParseError::new(
                text,
                head.role_span.clone(),
                "this logic names no $modalities",
            ));
        };
        let logic = system(word).ok_or_else(|| refuse(first))?;
        if let Some(other) = systems.iter().find(|(word, _)| system(word) != Some(logic)) {
            return Err(refuse(other));
        }
        let is_global = if head.is_typed {
            let consequence = words.iter().position(|(word, _)| word == "$consequence");
            // A list after it may make single axioms global.
            consequence.map(|at| {
                let values = words[at + 1..].iter().map(|(word, _)| word.as_str());
                let mut values = values
                    .take_while(|w| !w.starts_with('$') || matches!(*w, "$local" | "$global"));
                values.any(|word| word == "$global")
            })
        } else {
            Some(words.iter().any(|(word, _)| word == "global"))
        };
        Ok(Self { logic, span: span.clone(), is_global })
    }
}
