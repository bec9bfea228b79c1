//! The values of literals, and which of them are in a datatype, by section 4 of OWL 2's specification.

use std::cmp::Ordering;

use horned_owl::vocab::Facet;
use oxsdatatypes::{DateTime, Decimal, Double, Float};

use crate::model::{Iri, Literal, OWL, RDF, XSD};

/// How many sample values of each datatype a model can draw on, and how many near each bound.
const SAMPLES: i64 = 6;
/// The greatest length of a sample string.
const LONGEST_SAMPLE: usize = 10_000;

/// A data value. Two literals have the same value just if they are equal as this type.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    Number(Decimal),
    /// A float, by its bits, since OWL has two zeros and one value that is no number.
    Float(u32),
    Double(u64),
    Boolean(bool),
    /// A string with its language tag, which may be empty.
    Text(String, String),
    /// A date or time in its canonical form. One moment in two time zones is two values.
    Time(String),
    /// A value of some other datatype, with that datatype's IRI. It equals no value of another
    /// datatype.
    Other(String, String),
}

/// A datatype with some facets, or a single value.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Range {
    Only(Value),
    Restricted(Iri, Vec<(Facet, Value)>),
}

/// The least and greatest member of the datatype of integers with this local name.
fn integer_bounds(local: &str) -> Option<[Option<i128>; 2]> {
    let signed = |bits: u32| [Some(-1 << (bits - 1)), Some((1 << (bits - 1)) - 1)];
    let unsigned = |bits: u32| [Some(0), Some((1 << bits) - 1)];
    Some(match local {
        "integer" => [None, None],
        "nonNegativeInteger" => [Some(0), None],
        "positiveInteger" => [Some(1), None],
        "nonPositiveInteger" => [None, Some(0)],
        "negativeInteger" => [None, Some(-1)],
        "long" => signed(64),
        "int" => signed(32),
        "short" => signed(16),
        "byte" => signed(8),
        "unsignedLong" => unsigned(64),
        "unsignedInt" => unsigned(32),
        "unsignedShort" => unsigned(16),
        "unsignedByte" => unsigned(8),
        _ => return None,
    })
}

/// Which sort of [`Value`] a datatype has.
#[derive(PartialEq)]
enum Family {
    Number,
    Float,
    Double,
    Boolean,
    Text,
    Time,
    Other,
}

/// The family of `datatype`, and its local name if it is built in.
fn family(datatype: &str) -> (Family, &str) {
    let local = |namespace| datatype.strip_prefix(namespace);
    match (local(XSD), local(OWL), local(RDF)) {
        (Some(it), ..) if it == "decimal" || integer_bounds(it).is_some() => (Family::Number, it),
        (_, Some(it @ ("real" | "rational")), _) => (Family::Number, it),
        (Some(it @ "float"), ..) => (Family::Float, it),
        (Some(it @ "double"), ..) => (Family::Double, it),
        (Some(it @ "boolean"), ..) => (Family::Boolean, it),
        (Some(it @ ("dateTime" | "dateTimeStamp")), ..) => (Family::Time, it),
        (
            Some(
                it @ ("string" | "normalizedString" | "token" | "language" | "Name" | "NCName"
                | "NMTOKEN"),
            ),
            ..,
        )
        | (.., Some(it @ ("PlainLiteral" | "langString"))) => (Family::Text, it),
        (xsd, ..) => (Family::Other, xsd.unwrap_or_default()),
    }
}

/// Whether `text` is in the datatype of strings with this `local` name. `None` if that cannot be
/// told.
fn is_string_of(local: &str, text: &str) -> Option<bool> {
    let is_normalized = !text.contains(['\r', '\n', '\t']);
    let is_word = (1..=8).contains(&text.len()) && text.bytes().all(|c| c.is_ascii_alphabetic());
    match local {
        "string" => Some(true),
        "normalizedString" => Some(is_normalized),
        "token" => Some(is_normalized && text.trim_matches(' ') == text && !text.contains("  ")),
        _ if text.is_empty() || !is_normalized || text.contains(' ') => Some(false),
        _ => is_word.then_some(true),
    }
}

fn quotient(text: &str) -> Option<Decimal> {
    let (above, below) = text.split_once('/')?;
    let [above, below] = [above.parse::<i64>().ok()?, below.parse().ok()?].map(Decimal::from);
    above.checked_div(below).filter(|it| it.checked_mul(below) == Some(above))
}

impl Value {
    /// The value of `literal`; `None` if that is not well formed, or is a number that has too many
    /// digits.
    pub fn of(literal: &Literal) -> Option<Self> {
        match literal {
            Literal::Simple { literal } => Some(Self::Text(literal.clone(), String::new())),
            Literal::Language { literal, lang } => {
                Some(Self::Text(literal.clone(), lang.to_lowercase()))
            }
            Literal::Datatype { literal, datatype_iri } => Self::typed(literal, datatype_iri),
        }
    }

    fn typed(text: &str, datatype: &str) -> Option<Self> {
        let trimmed = text.trim_matches([' ', '\t', '\r', '\n']);
        let value = match family(datatype) {
            (Family::Number, "rational") => Self::Number(quotient(trimmed)?),
            (Family::Number, _) => Self::Number(trimmed.parse().ok()?),
            (Family::Float, _) => Self::Float(f32::from(trimmed.parse::<Float>().ok()?).to_bits()),
            (Family::Double, _) => {
                Self::Double(f64::from(trimmed.parse::<Double>().ok()?).to_bits())
            }
            (Family::Boolean, _) => {
                Self::Boolean(trimmed.parse::<oxsdatatypes::Boolean>().ok()?.into())
            }
            (Family::Time, _) => Self::Time(trimmed.parse::<DateTime>().ok()?.to_string()),
            (Family::Text, "PlainLiteral") => {
                let (text, language) = text.rsplit_once('@').unwrap_or((text, ""));
                Self::Text(text.into(), language.to_lowercase())
            }
            (Family::Text, _) => Self::Text(text.into(), String::new()),
            (Family::Other, "hexBinary") => Self::Other(datatype.into(), trimmed.to_uppercase()),
            (Family::Other, "base64Binary") => {
                Self::Other(datatype.into(), text.split_whitespace().collect())
            }
            (Family::Other, _) => Self::Other(datatype.into(), trimmed.into()),
        };
        (value.is_of(datatype) != Some(false)).then_some(value)
    }

    fn is_of(&self, datatype: &str) -> Option<bool> {
        Some(match (self, family(datatype)) {
            (Self::Number(number), (Family::Number, local)) => {
                integer_bounds(local).is_none_or(|[least, greatest]| {
                    let bound = |it: i128| Decimal::try_from(it).ok();
                    number.checked_floor() == Some(*number)
                        && least.and_then(bound).is_none_or(|it| it <= *number)
                        && greatest.and_then(bound).is_none_or(|it| *number <= it)
                })
            }
            (Self::Text(..), (Family::Text, "PlainLiteral")) => true,
            (Self::Text(_, language), (Family::Text, "langString")) => !language.is_empty(),
            (Self::Text(text, language), (Family::Text, local)) => {
                language.is_empty() && is_string_of(local, text)?
            }
            (Self::Time(time), (Family::Time, local)) => {
                local == "dateTime" || time.parse::<DateTime>().ok()?.timezone().is_some()
            }
            (Self::Float(_), (Family::Float, _))
            | (Self::Double(_), (Family::Double, _))
            | (Self::Boolean(_), (Family::Boolean, _)) => true,
            (Self::Other(own, _), _) => own == datatype,
            _ => false,
        })
    }

    /// How this value compares with `other`. `None` if that is not known, and `Some(None)` if the
    /// two are not comparable.
    fn order(&self, other: &Self) -> Option<Option<Ordering>> {
        Some(match (self, other) {
            (Self::Number(a), Self::Number(b)) => a.partial_cmp(b),
            (Self::Float(a), Self::Float(b)) => f32::from_bits(*a).partial_cmp(&f32::from_bits(*b)),
            (Self::Double(a), Self::Double(b)) => {
                f64::from_bits(*a).partial_cmp(&f64::from_bits(*b))
            }
            (Self::Time(a), Self::Time(b)) => {
                a.parse::<DateTime>().ok()?.partial_cmp(&b.parse().ok()?)
            }
            _ => return None,
        })
    }

    fn meets(&self, facet: &Facet, bound: &Self) -> Option<bool> {
        let compared = |test: fn(Ordering) -> bool| Some(self.order(bound)?.is_some_and(test));
        let of_length = |test: fn(Ordering) -> bool| match self {
            Self::Text(text, _) => {
                Some(test(Self::Number((text.chars().count() as u64).into()).order(bound)??))
            }
            _ => None,
        };
        match facet {
            Facet::MinInclusive => compared(Ordering::is_ge),
            Facet::MinExclusive => compared(Ordering::is_gt),
            Facet::MaxInclusive => compared(Ordering::is_le),
            Facet::MaxExclusive => compared(Ordering::is_lt),
            Facet::Length => of_length(Ordering::is_eq),
            Facet::MinLength => of_length(Ordering::is_ge),
            Facet::MaxLength => of_length(Ordering::is_le),
            _ => None,
        }
    }

    /// Whether this value is in `range`. `None` if that is not known, as for a pattern.
    pub fn is_in(&self, range: &Range) -> Option<bool> {
        match range {
            Range::Only(only) => Some(self == only),
            Range::Restricted(datatype, facets) => {
                let mut known = self.is_of(datatype);
                for (facet, bound) in facets {
                    known = match (known, self.meets(facet, bound)) {
                        (Some(false), _) | (_, Some(false)) => return Some(false),
                        (so_far, own) => so_far.and(own),
                    };
                }
                known
            }
        }
    }

    /// Values on each side of this one, at these `distances` in hundredths.
    fn neighbours(&self, distances: impl Iterator<Item = i64>) -> Vec<Self> {
        let moved = |distance: i64| {
            Some(match self {
                Self::Number(number) => {
                    Self::Number(number.checked_add(Decimal::new(distance.into(), 2).ok()?)?)
                }
                Self::Float(bits) => {
                    Self::Float((f32::from_bits(*bits) + distance as f32 / 100.).to_bits())
                }
                Self::Double(bits) => {
                    Self::Double((f64::from_bits(*bits) + distance as f64 / 100.).to_bits())
                }
                Self::Time(time) => {
                    let seconds = oxsdatatypes::DayTimeDuration::new(distance * 1000);
                    Self::Time(
                        time.parse::<DateTime>()
                            .ok()?
                            .checked_add_day_time_duration(seconds)?
                            .to_string(),
                    )
                }
                _ => return None,
            })
        };
        distances.flat_map(|it| [it, -it]).filter_map(moved).collect()
    }
}

/// Some strings of this `length`.
fn words(length: usize) -> impl Iterator<Item = Value> {
    ('a'..)
        .take(SAMPLES as usize)
        .map(move |letter| Value::Text(letter.to_string().repeat(length), String::new()))
}

impl Range {
    /// Whether OWL's specification, as far as it is applied here, settles which values are in this
    /// range.
    pub fn is_settled(&self) -> bool {
        match self {
            Range::Only(value) => !matches!(value, Value::Other(..)),
            Range::Restricted(datatype, _) => family(datatype).0 != Family::Other,
        }
    }

    /// Whether this range has no values but those that it names and its [`samples`](Self::samples).
    pub fn is_small(&self) -> bool {
        !matches!(self, Range::Restricted(datatype, _) if family(datatype).0 != Family::Boolean)
    }

    /// Values that a model is likely to need, inside this range and just outside.
    pub fn samples(&self) -> Vec<Value> {
        let Range::Restricted(datatype, facets) = self else { return Vec::new() };
        let forms = |it: i64| match family(datatype) {
            (Family::Number, "rational") => [format!("{it}/1"), format!("{it}/4")],
            (Family::Time, _) => {
                [format!("200{it}-01-01T00:00:00Z"), format!("200{it}-01-01T00:00:00")]
            }
            (Family::Text, "PlainLiteral") => [format!("{it}@"), format!("{it}@en")],
            (Family::Other, "base64Binary") => [format!("AAA{it}"), format!("BBB{it}")],
            (Family::Other, "hexBinary") => [format!("0{it}"), format!("1{it}")],
            _ => [it.to_string(), format!("-{it}")],
        };
        let mut samples = Vec::from_iter(
            (0..SAMPLES).flat_map(forms).filter_map(|text| Value::typed(&text, datatype)),
        );
        samples.extend(words(1).chain([Value::Text("a".into(), "en".into())]));
        samples.extend(Value::Number(0.into()).neighbours([50].into_iter()));
        for (facet, bound) in facets {
            let length = match (facet, bound) {
                (Facet::Length | Facet::MinLength | Facet::MaxLength, Value::Number(it)) => {
                    it.to_string().parse().ok()
                }
                _ => None,
            };
            match length.filter(|&it: &usize| it < LONGEST_SAMPLE) {
                Some(length) => samples.extend(
                    [length, length + 1, length.saturating_sub(1)].into_iter().flat_map(words),
                ),
                None => {
                    samples.extend(bound.neighbours((0..SAMPLES).map(|it| 100 * it).chain([1, 50])))
                }
            }
        }
        samples
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{iri, typed};

    fn value(text: &str, datatype: &str) -> Value {
        Value::of(&typed(text, datatype)).unwrap()
    }

    #[test]
    fn literals_with_one_value_are_equal() {
        assert_eq!(value("01", "int"), value("1.0", "decimal"));
        assert_eq!(value("1", "boolean"), value("true", "boolean"));
        assert_eq!(Value::typed("3/4", &format!("{OWL}rational")), Some(value("0.75", "decimal")));
        assert_ne!(value("1", "int"), value("1", "double"));
        assert_ne!(value("0", "float"), value("-0", "float"));
        assert_ne!(
            value("2000-01-01T01:00:00+01:00", "dateTime"),
            value("2000-01-01T00:00:00Z", "dateTime")
        );
    }

    #[test]
    fn a_literal_that_is_ill_formed_or_too_fine_has_no_value() {
        for (text, datatype) in [
            ("x", "int"),
            ("1.5", "integer"),
            ("128", "byte"),
            ("a b", "NCName"),
            ("2000", "dateTime"),
        ] {
            assert_eq!(Value::of(&typed(text, datatype)), None, "{text}");
        }
        assert_eq!(Value::typed("1/3", &format!("{OWL}rational")), None);
        assert_eq!(Value::of(&typed("0.1234567890123456789", "decimal")), None);
    }

    #[test]
    fn facets_are_decided_except_for_patterns() {
        let range = |datatype: &str, facet, bound| {
            Range::Restricted(iri(&format!("{XSD}{datatype}")), vec![(facet, bound)])
        };
        let adult = range("integer", Facet::MinInclusive, value("18", "int"));
        let found = [("18", "byte"), ("17", "int"), ("18.5", "decimal"), ("18", "string")]
            .map(|(text, datatype)| value(text, datatype).is_in(&adult));
        assert_eq!(found, [true, false, false, false].map(Some));
        let code = range("string", Facet::Pattern, value("a+", "string"));
        assert_eq!(
            [value("a", "string").is_in(&code), value("1", "int").is_in(&code)],
            [None, Some(false)]
        );
        for range in [adult, range("string", Facet::Length, value("40", "int"))] {
            let sides = Vec::from_iter(range.samples().iter().map(|sample| sample.is_in(&range)));
            assert!(sides.contains(&Some(true)) && sides.contains(&Some(false)));
        }
    }
}
