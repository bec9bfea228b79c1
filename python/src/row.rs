//! A batch's row from a Python object: a formula, its text, or a dictionary of fields.

use pyo3::prelude::*;
use pyo3::types::{PyDict, PyFloat, PyFrozenSet, PyList, PySet, PyString, PyTuple};
use uniterp::syntax::problems::uncommented;
use uniterp_front::fault::Fault;
use uniterp_front::form::{Cell, Field, Form};
use uniterp_front::input::{Caveat, Row};

use crate::formula::Formula;
use crate::options::Names;

/// The row for `value`, whose position from 1 counts as its `line`. What is wrong with it becomes
/// an error of that row, and is not raised.
pub fn row(value: &Bound<'_, PyAny>, line: usize) -> PyResult<Row> {
    let (mut form, mut caveats) = (Form::default(), Vec::new());
    let mut add =
        |field, text, items| form.cells.push((field, Cell { text, line, column: 1, items }));
    let mut cause = None;
    if let Ok(fields) = value.cast::<PyDict>() {
        for (key, value) in fields.copy()? {
            let key = key.str()?;
            let key = key.to_string_lossy().trim().to_ascii_lowercase();
            caveats.extend(Caveat::of_columns([key.as_str()].into_iter()));
            let Some(field) = Field::named(&key) else { continue };
            let Some(items) = items(field, &value)? else {
                text(field, &value)?.into_iter().for_each(|text| add(field, text, None));
                continue;
            };
            match Names::Each(items.clone()).text() {
                Ok(text) if text.is_empty() && !field.may_be_empty() => {}
                Ok(text) => add(field, text, Some(items)),
                Err(fault) => cause = Some(format!("{field}: {fault}")),
            }
        }
    } else if value.is_instance_of::<PyString>() || value.is_instance_of::<Formula>() {
        let text = value.str()?.to_string_lossy().into_owned();
        let is_one_line = !text.trim_end().contains('\n');
        add(
            Field::Formula,
            if is_one_line { uncommented(text.trim_end()).to_owned() } else { text },
            None,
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

fn shown(value: &Bound<'_, PyAny>) -> PyResult<String> {
    Ok(value.str()?.to_string_lossy().into_owned())
}

/// The names in a field that takes a list, if it is given a collection.
fn items(field: Field, value: &Bound<'_, PyAny>) -> PyResult<Option<Vec<String>>> {
    let is_set = value.is_instance_of::<PySet>() || value.is_instance_of::<PyFrozenSet>();
    let is_sequence = value.is_instance_of::<PyList>() || value.is_instance_of::<PyTuple>();
    if !field.is_list() || !is_set && !is_sequence {
        return Ok(None);
    }
    let mut names = value.try_iter()?.map(|name| shown(&name?)).collect::<PyResult<Vec<_>>>()?;
    // A set's order differs from run to run.
    if is_set {
        names.sort();
    }
    Ok(Some(names))
}

/// The text of a field, or `None` if it is left empty. pandas writes NaN for that.
fn text(field: Field, value: &Bound<'_, PyAny>) -> PyResult<Option<String>> {
    let number = value.cast::<PyFloat>().ok().map(|number| number.value());
    if value.is_none() || number.is_some_and(f64::is_nan) {
        return Ok(None);
    }
    match (field, number) {
        // pandas makes floats of a column of integers that has gaps.
        (Field::Approximate, Some(depth)) => Ok(Some(depth.to_string())),
        (Field::Derivation, _) if value.is_instance_of::<PyDict>() => {
            value.py().import("json")?.call_method1("dumps", (value,))?.extract()
        }
        _ => Ok(Some(shown(value)?).filter(|text| !text.trim().is_empty())),
    }
}
