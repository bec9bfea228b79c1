//! From a request's JSON to the library's question and settings. Nothing is ignored silently.

use serde::de::DeserializeOwned;
use serde_json::Value;
use uniterp_solver::{Question, Solver};

use super::refusal::Refusal;
use super::reply::Extras;
use crate::form::{Cell, Defaults, Field, Form, Kind};
use crate::members::Members;

const EXPLAINED_ENTRIES: usize = 300;
/// How many ignored fields are named.
const NAMED_FIELDS: usize = 20;

pub struct Request {
    pub form: Form,
    /// The members that are no fields of the form, and have not been read yet.
    others: Vec<(String, Value)>,
}

impl Request {
    pub fn new(Members(members): Members<Value>) -> Result<Self, Refusal> {
        let mut request = Self { form: Form::default(), others: Vec::new() };
        for (name, value) in members.into_iter().filter(|(_, value)| !value.is_null()) {
            // The fields about global axioms have types of their own here, as settings do.
            let is_text =
                |field: &Field| !matches!(field, Field::Id | Field::Question) && !field.is_global();
            match Field::named(&name).filter(is_text) {
                Some(field) => {
                    let items = value.as_array().map(|items| {
                        items.iter().filter_map(Value::as_str).map(str::to_owned).collect()
                    });
                    let cell =
                        text(field, value)?.map(|text| Cell { text, line: 1, column: 1, items });
                    request.form.cells.extend(cell.map(|cell| (field, cell)));
                }
                None => request.others.push((name, value)),
            }
        }
        Ok(request)
    }

    pub fn question(&mut self, kind: Kind) -> Result<Question, Refusal> {
        Ok(self.form.question(kind, &Defaults::default())?)
    }

    pub fn setting<T: DeserializeOwned>(&mut self, name: &str) -> Result<Option<T>, Refusal> {
        let mut values =
            self.others.extract_if(.., |member| member.0 == name).map(|member| member.1);
        match (values.next(), values.next()) {
            (_, Some(_)) => Err(Refusal::at(name, format_args!("'{name}' is given twice"))),
            (value, None) => value
                .map(serde_json::from_value)
                .transpose()
                .map_err(|error| Refusal::at(name, format_args!("{name}: {error}"))),
        }
    }

    /// Whether the member of this `name` is filled in, and has not been read yet.
    pub fn has(&self, name: &str) -> bool {
        self.others.iter().any(|(other, value)| other == name && *value != "")
    }

    /// The items of `field`, if it is given as a list.
    pub fn list(&mut self, field: Field) -> Result<Option<Vec<String>>, Refusal> {
        if !self.form.cells.iter().any(|(other, cell)| *other == field && cell.items.is_some()) {
            return Ok(None);
        }
        Ok(self.form.take(field)?.and_then(|cell| cell.items))
    }

    pub fn flag(&mut self, name: &str) -> Result<bool, Refusal> {
        Ok(self.setting(name)?.unwrap_or(false))
    }

    /// Reads the settings that have a bearing on questions of this `kind`.
    pub fn settings(
        &mut self,
        kind: Kind,
        mut solver: Solver,
    ) -> Result<(Solver, Extras), Refusal> {
        let computes = matches!(kind, Kind::Interpolate | Kind::Craig | Kind::Fixpoint);
        let decides = matches!(kind, Kind::Prove | Kind::Sat);
        let (mut check, mut extras) = (false, Extras::default());
        if computes || decides || matches!(kind, Kind::Diff | Kind::Compare) {
            if let Some(name) = self.setting::<String>("construction")? {
                solver = solver.construction(
                    name.parse().map_err(|error| Refusal::at("construction", error))?,
                );
            }
            check = self.flag("check")?;
            solver = solver.shrink(self.setting("shrink")?.unwrap_or(true)).check(check);
        }
        if computes {
            solver = solver.minimal(self.flag("minimal")?);
            solver = solver.explain(self.flag("explain")?.then_some(EXPLAINED_ENTRIES));
            extras.stats = self.flag("stats")?;
        }
        if computes || decides {
            let certificate = self.flag("certificate")?;
            solver =
                solver.certificate(certificate).standalone(certificate && self.flag("standalone")?);
        }
        if decides || kind == Kind::Craig {
            extras.picture = self.flag("picture")?;
        }
        if kind == Kind::Compare {
            solver = solver.ignore_unknown(self.flag("ignore_unknown")?);
        }
        if kind == Kind::Compare || decides && self.has("theory") {
            solver = solver.justify(self.flag("explain")?);
        }
        if decides {
            solver = solver.proof(self.flag("proof")?);
        }
        if check || kind == Kind::Check {
            let worlds = self.setting::<u32>("worlds")?.map(|worlds| worlds as usize);
            solver = worlds.into_iter().fold(solver, Solver::worlds);
            solver = self.setting("seed")?.into_iter().fold(solver, Solver::seed);
        }
        if matches!(kind, Kind::Craig | Kind::Fixpoint) {
            // These replies always have a `finding`.
            solver = solver.check(true).check_extremes(check);
        }
        Ok((solver, extras))
    }

    /// A warning for each field that is unknown, and for each that has been left unread.
    pub fn ignored(&self, form_was_read: bool) -> Vec<String> {
        let unread =
            self.form.fields().filter(|_| form_was_read).map(|field| -> &str { field.name() });
        let others = self.others.iter().filter(|(_, value)| *value != false && *value != "");
        let mut names = others.map(|(name, _)| name.as_str()).chain(unread);
        let warning = |name: &str| {
            format!(
                "the field '{}' is ignored, as this request has no use for it",
                name.escape_debug()
            )
        };
        let mut warnings: Vec<String> = names.by_ref().take(NAMED_FIELDS).map(warning).collect();
        let more = names.count();
        warnings.extend((more > 0).then(|| format!("{more} more fields are ignored")));
        warnings
    }
}

/// The text of a field, or `None` if it is left empty.
fn text(field: Field, value: Value) -> Result<Option<String>, Refusal> {
    match (field, value) {
        // The parser says where a formula is missing.
        (Field::Formula, Value::String(text)) => Ok(Some(text)),
        (_, Value::String(text)) => Ok(Some(text).filter(|text| !text.trim().is_empty())),
        (Field::Derivation, stored @ Value::Object(_)) => Ok(Some(stored.to_string())),
        (_, Value::Array(items)) if field.is_list() && items.iter().all(Value::is_string) => {
            Ok(Some(items.iter().filter_map(Value::as_str).collect::<Vec<_>>().join(",")))
        }
        _ => Err(Refusal::at(field.name(), format_args!("{field}: expected a string"))),
    }
}
