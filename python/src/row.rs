//! A batch's row from a Python object: a formula, its text, or a dictionary of fields.

use pyo3::prelude::*;
use pyo3::types::{PyDict, PyFloat, PyFrozenSet, PyList, PySet, PyString, PyTuple};
use uniterp::syntax::problems::uncommented;
use uniterp_front::fault::Fault;
use uniterp_front::form::{Cell, Field, Form};
use uniterp_front::input::{Caveat, Row};

use crate::formula::Formula;
use crate::options::Names;

/// The row at this position from 1, which counts as its line. What is wrong with it is its own fault.
pub fn row(value: &Bound<'_, PyAny>, line: usize) -> PyResult<Row> {
    let (mut form, mut caveats) = (Form::default(), Vec::new());
    let mut add = |field, text| form.cells.push((field, Cell { text, line, column: 1 }));
    let mut cause = None;
    if let Ok(fields) = value.cast::<PyDict>() {
        for (key, value) in fields.copy()? {
            let key = key.str()?;
            let key = key.to_string_lossy().trim().to_ascii_lowercase();
            let Some(field) = Field::named(&key) else {
                caveats.extend(Caveat::of_columns([key.as_str()].into_iter()));
                continue;
            };
            match cell(field, &value)? {
                Ok(text) => text.into_iter().for_each(|text| add(field, text)),
                Err(fault) => cause = Some(format!("{field}: {fault}")),
            }
        }
    } else if value.is_instance_of::<PyString>() || value.is_instance_of::<Formula>() {
        let text = value.str()?.to_string_lossy().into_owned();
        let is_one_line = !text.trim_end().contains('\n');
        add(
            Field::Formula,
            if is_one_line { uncommented(text.trim_end()).to_owned() } else { text },
        );
    } else {
        cause = Some(format!(
            "a row is a formula, its text or a mapping, not {}",
            value.get_type().name()?
        ));
    }
    let id = form.take(Field::Id).ok().flatten().map_or_else(|| line.to_string(), |cell| cell.text);
    let form = cause.map_or(Ok(form), |cause| Err(Fault::input(format!("line {line}: {cause}"))));
    Ok(Row { id, line, form, caveats })
}

/// The text of a field, or `None` if it is left empty. pandas writes NaN for that.
fn cell(field: Field, value: &Bound<'_, PyAny>) -> PyResult<Result<Option<String>, Fault>> {
    if value.is_none() || value.cast::<PyFloat>().is_ok_and(|number| number.value().is_nan()) {
        return Ok(Ok(None));
    }
    let text = |value: &Bound<'_, PyAny>| Ok(value.str()?.to_string_lossy().into_owned());
    let is_collection = value.is_instance_of::<PyList>()
        || value.is_instance_of::<PyTuple>()
        || value.is_instance_of::<PySet>()
        || value.is_instance_of::<PyFrozenSet>();
    if field.is_list() && is_collection {
        let mut names = value.try_iter()?.map(|name| text(&name?)).collect::<PyResult<Vec<_>>>()?;
        // A set's order differs from run to run.
        if !value.is_instance_of::<PyList>() && !value.is_instance_of::<PyTuple>() {
            names.sort();
        }
        // An empty list to keep is a question of its own.
        return Ok(Names::Each(names)
            .text()
            .map(|text| Some(text).filter(|text| !text.is_empty() || field == Field::Keep)));
    }
    if field == Field::Derivation && value.is_instance_of::<PyDict>() {
        return Ok(Ok(Some(
            value.py().import("json")?.call_method1("dumps", (value,))?.extract()?,
        )));
    }
    Ok(Ok(Some(text(value)?).filter(|text| !text.trim().is_empty())))
}
