//! Stored evidence, written for a person or another program.

use pyo3::prelude::*;
use pyo3::types::PyDict;
use uniterp::{Deadline, Derivation, Model, Notation};
use uniterp_front::fault::Fault;
use uniterp_front::rocq::{Theorem, theorem};

use crate::interrupt::interruptible;
use crate::options::Options;
use crate::trouble::exception;

fn written(
    py: Python<'_>,
    write: impl FnOnce(Deadline) -> Result<String, Fault> + Send + 'static,
) -> PyResult<String> {
    interruptible(py, write)?.map_err(|fault| exception(py, &fault))
}

/// The model in `json`, in this `form`: `svg`, `dot` or `text`.
#[pyfunction]
pub fn render_model(py: Python<'_>, json: String, form: String) -> PyResult<String> {
    written(py, move |_| {
        let model: Model = serde_json::from_str(&json).map_err(Fault::input)?;
        Ok(match form.as_str() {
            "svg" => model.to_svg(),
            "dot" => model.to_dot(),
            _ => model.to_string(),
        })
    })
}

/// The derivation in `json` as text. In LaTeX it is a whole document.
#[pyfunction]
pub fn render_derivation(py: Python<'_>, json: String, notation: String) -> PyResult<String> {
    written(py, move |_| {
        let derivation = Derivation::from_json(&json).map_err(Fault::input)?;
        Ok(match notation.parse().map_err(Fault::input)? {
            Notation::Latex => derivation.to_latex(),
            notation => derivation.to_text(notation),
        })
    })
}

#[pyfunction]
pub fn render_rocq(json: String, options: Bound<'_, PyDict>) -> PyResult<String> {
    let (py, settings) = (options.py(), Options(options).settings()?);
    written(py, move |stop| match theorem(settings.started(&stop), json)? {
        Theorem::Written(file) => Ok(file + "\n"),
        Theorem::Rejected(reason) => {
            Err(Fault::input(format!("the certificate is rejected: {reason}")))
        }
    })
}
