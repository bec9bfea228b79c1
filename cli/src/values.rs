//! Reading the values of options.

use std::ffi::OsStr;
use std::path::Path;
use std::str::FromStr;
use std::time::Duration;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Arg, Command};
use uniterp_front::entries::with_commas;
use uniterp_front::fault::Fault;
use uniterp_front::name_list::{Entry, entries};
use uniterp_front::variables::Variables;
use uniterp_solver::Logic;
use uniterp_solver::syntax::MAX_LENGTH;

use super::console::read_text;

/// Parses one of `words`, which help and completions then list.
pub fn one_of<T>(
    words: impl IntoIterator<Item = impl Into<PossibleValue>>,
) -> impl TypedValueParser<Value = T>
where
    T: FromStr<Err: std::error::Error + Send + Sync> + Clone + Send + Sync + 'static,
{
    PossibleValuesParser::new(words).try_map(|word| word.parse::<T>())
}

/// Lists each logic by its usual name, and takes whatever the library does.
pub fn logic_parser() -> impl TypedValueParser<Value = Logic> {
    #[derive(Clone)]
    struct Logics;

    impl TypedValueParser for Logics {
        type Value = Logic;

        fn parse_ref(
            &self,
            command: &Command,
            arg: Option<&Arg>,
            word: &OsStr,
        ) -> Result<Logic, clap::Error> {
            Logic::from_str.parse_ref(command, arg, word)
        }

        fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
            Some(Box::new(Logic::ALL.iter().map(|logic| PossibleValue::new(logic.key()))))
        }
    }

    Logics
}

/// Seconds, or a duration such as `10m`.
pub fn duration(text: &str) -> Result<Duration, String> {
    let duration = match text.parse::<f64>() {
        Ok(seconds) => Duration::try_from_secs_f64(seconds).ok(),
        Err(_) => humantime::parse_duration(text).ok(),
    };
    duration
        .filter(|time| !time.is_zero())
        .ok_or_else(|| "expected a positive time such as 2, 0.5, 500ms or 10m".into())
}

/// The entries of some `lists`, of which each has commas or is `@FILE`.
pub fn names<'a>(
    lists: impl IntoIterator<Item = &'a String>,
    most_bytes: u64,
) -> Result<Vec<Entry>, Fault> {
    let each = |list: &String| match list.strip_prefix('@') {
        Some(path) => Ok(vec![Entry::File {
            name: path.into(),
            text: read_text(Path::new(path), most_bytes)?,
        }]),
        None => Ok(entries(with_commas(list))),
    };
    Ok(lists.into_iter().map(each).collect::<Result<Vec<_>, Fault>>()?.concat())
}

/// A list of variables with commas, or `@FILE` with one a line.
pub fn variables(list: &str) -> Result<Variables, String> {
    let Some(path) = list.strip_prefix('@') else { return Ok(Variables::Text(list.into())) };
    let text = read_text(Path::new(path), MAX_LENGTH as u64).map_err(|fault| fault.to_string())?;
    Ok(Variables::in_file(&text))
}

/// Like [`variables`], for a list that is to serve for many inputs, and so must be well formed.
pub fn checked_variables(list: &str) -> Result<Variables, String> {
    let variables = variables(list)?;
    variables.unresolved().map(|_| variables).map_err(|error| error.to_string())
}

pub fn threads(text: &str) -> Result<usize, String> {
    text.parse()
        .ok()
        .filter(|count| (1..=4096).contains(count))
        .ok_or_else(|| "expected a number from 1 to 4096".into())
}
