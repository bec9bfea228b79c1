//! The class `Formula`. Its comments are Python's docstrings.

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyString, PyTuple};
use uniterp::syntax::{Connective, Kind, Modality};
use uniterp::{Deadline, Logic, Name, Notation, Outcome, Question, Solver};
use uniterp_front::fault::Fault;
use uniterp_front::name_list::theory_names;

use crate::interrupt::interruptible;
use crate::pickle::{Part, parts, whole};
use crate::trouble::{exception, warn};

/// Work on fewer symbols or bytes than this is over before a thread could be started.
const SHORT: u64 = 1000;
/// A formula of more symbols than this is not typeset: a notebook would take long, and nobody would
/// read it.
const TYPESET_SYMBOLS: u64 = 2000;

/// A formula. It is immutable and hashable, can be pickled, and is equal to one of the same shape.
///
/// It is made from text in any notation, from True or False, or with the operators
/// ``~``, ``&``, ``|`` and ``>>``, whose other operand may be text.
///
/// >>> p, q = Formula("p"), Formula("q")
/// >>> (p & q) >> (~p).box()
/// Formula('(p & q) -> []~p')
/// >>> (p | "◇q") == Formula(r"p \lor \Diamond q")
/// True
///
/// Python binds ``>>`` tighter than ``&`` and ``|``, and to the left. So use brackets.
///
/// >>> print(p & q >> p)
/// p & (q -> p)
#[pyclass(module = "uniterp", frozen, eq, hash, from_py_object)]
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Formula(pub uniterp::Formula);

fn invalid(py: Python<'_>, cause: impl ToString) -> PyErr {
    exception(py, &Fault::Input(cause.to_string()))
}

/// Does `work` here if its `length` is short, and otherwise so that Ctrl-C can end it.
fn attentively<T: Send + 'static>(
    py: Python<'_>,
    length: u64,
    work: impl FnOnce(Deadline) -> T + Send + 'static,
) -> PyResult<T> {
    if length < SHORT { Ok(work(Deadline::never())) } else { interruptible(py, work) }
}

impl Formula {
    fn read(py: Python<'_>, text: String) -> PyResult<Self> {
        // K's language includes that of every other logic.
        let read = attentively(py, text.len() as u64, |stop| {
            Solver::new().deadline(stop).ask(Question::parse(Logic::K, text))
        })?;
        let reply = read.map_err(|error| exception(py, &error.into()))?;
        warn(py, &[], &reply.warnings)?;
        let Outcome::Parsed { formula, .. } = reply.outcome else {
            unreachable!("parsing gives a formula")
        };
        Ok(Self(formula))
    }

    /// The formula that `value` stands for, if it is of a type that can.
    fn of(value: &Bound<'_, PyAny>) -> PyResult<Option<Self>> {
        if let Ok(text) = value.cast::<PyString>() {
            return Self::read(value.py(), text.extract()?).map(Some);
        }
        if let Ok(truth) = value.cast::<PyBool>() {
            return Ok(Some(Self(uniterp::Formula::constant(truth.is_true()))));
        }
        let of_answer = || value.getattr("formula").ok()?.extract().ok();
        Ok(value.extract().ok().or_else(of_answer))
    }

    fn joined(&self, connective: Connective, other: &Self) -> Self {
        Self(uniterp::Formula::new(Kind::Binary(connective, self.0.clone(), other.0.clone())))
    }

    /// A binary operator's result, which is `NotImplemented` for an operand of another type.
    fn operate(other: &Bound<'_, PyAny>, join: impl FnOnce(&Self) -> Self) -> PyResult<Py<PyAny>> {
        let py = other.py();
        Self::of(other)?
            .map_or(Ok(py.NotImplemented()), |other| Ok(Py::new(py, join(&other))?.into_any()))
    }

    fn modal(&self, py: Python<'_>, modality: Modality, agent: Option<String>) -> PyResult<Self> {
        let mut agent = theory_names(agent.as_slice()).map_err(|fault| exception(py, &fault))?;
        Ok(Self(self.0.clone().modal(modality, agent.pop())))
    }

    fn with<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&uniterp::Formula) -> T + Send + 'static,
    ) -> PyResult<T> {
        let formula = self.0.clone();
        attentively(py, formula.places(), move |_| work(&formula))
    }
}

#[pymethods]
impl Formula {
    #[new]
    #[pyo3(signature = (value, /))]
    fn new(value: &Bound<'_, PyAny>) -> PyResult<Self> {
        let kind = value.get_type().name()?;
        Self::of(value)?.ok_or_else(|| {
            PyTypeError::new_err(format!("a formula is made from a str, not from {kind}"))
        })
    }

    /// The variable of exactly this name, which may be any text.
    ///
    /// >>> print(~Formula.variable("it rains"))
    /// ~"it rains"
    #[staticmethod]
    fn variable(py: Python<'_>, name: &str) -> PyResult<Self> {
        Ok(Self(uniterp::Formula::var(Name::verbatim(name).map_err(|error| invalid(py, error))?)))
    }

    /// This formula under a box: the plain one, or an agent's.
    ///
    /// >>> print(Formula("p").box().box("alice"))
    /// [alice][]p
    #[pyo3(name = "box", signature = (agent = None))]
    fn boxed(&self, py: Python<'_>, agent: Option<String>) -> PyResult<Self> {
        self.modal(py, Modality::Box, agent)
    }

    /// This formula under a diamond: the plain one, or an agent's.
    #[pyo3(signature = (agent = None))]
    fn diamond(&self, py: Python<'_>, agent: Option<String>) -> PyResult<Self> {
        self.modal(py, Modality::Diamond, agent)
    }

    /// The equivalence of this formula and the other.
    ///
    /// >>> print(Formula("p").iff("q | r"))
    /// p <-> (q | r)
    fn iff(&self, other: &Bound<'_, PyAny>) -> PyResult<Self> {
        Ok(self.joined(Connective::Iff, &Self::new(other)?))
    }

    /// The names of the formula's free variables, in order of first occurrence.
    ///
    /// >>> Formula("q & exists p. p -> r").variables
    /// ('q', 'r')
    #[getter]
    fn variables<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        let names = self.with(py, uniterp::Formula::free_variables)?;
        PyTuple::new(py, names.iter().map(Name::as_str))
    }

    /// The formula's number of symbols. In iSL and KM a diamond counts as three.
    ///
    /// >>> Formula("<>p & q").size()
    /// 4
    #[pyo3(signature = (logic = "k"))]
    fn size(&self, py: Python<'_>, logic: &str) -> PyResult<u64> {
        let logic = logic.parse().map_err(|error| invalid(py, error))?;
        self.with(py, move |formula| formula.size(logic))
    }

    /// The formula's text in "ascii", "unicode" or "latex". With ``shared``, repeated parts are named.
    ///
    /// >>> Formula("[]p -> p").to_text("unicode")
    /// '□p → p'
    #[pyo3(signature = (notation = "ascii", *, shared = false))]
    fn to_text(&self, py: Python<'_>, notation: &str, shared: bool) -> PyResult<String> {
        let notation: Notation = notation.parse().map_err(|error| invalid(py, error))?;
        self.with(py, move |formula| formula.display(notation).shared(shared).to_string())
    }

    fn _repr_latex_(&self) -> Option<String> {
        let latex = (self.0.places() <= TYPESET_SYMBOLS)
            .then(|| self.0.display(Notation::Latex).to_string());
        // MathJax lacks the commands that write other names, so those formulas show as text.
        let is_typeset =
            |latex: &String| [r"\symbol", r"\ensuremath"].iter().all(|word| !latex.contains(word));
        latex.filter(is_typeset).map(|latex| format!("${latex}$"))
    }

    fn __str__(&self, py: Python<'_>) -> PyResult<String> {
        self.with(py, ToString::to_string)
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        Ok(format!("Formula({})", PyString::new(py, &self.__str__(py)?).repr()?))
    }

    /// Raises TypeError, since `p and q` would otherwise silently give `q`.
    fn __bool__(&self) -> PyResult<bool> {
        Err(PyTypeError::new_err("a formula has no truth value; use ~, & and |, or uniterp.prove"))
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyAny>, (Vec<Part>,))> {
        Ok((py.import("uniterp._native")?.getattr("unpickle")?, (self.with(py, parts)?,)))
    }

    fn __invert__(&self) -> Self {
        Self(!self.0.clone())
    }

    fn __and__(&self, other: &Bound<'_, PyAny>) -> PyResult<Py<PyAny>> {
        Self::operate(other, |other| self.joined(Connective::And, other))
    }

    fn __rand__(&self, other: &Bound<'_, PyAny>) -> PyResult<Py<PyAny>> {
        Self::operate(other, |other| other.joined(Connective::And, self))
    }

    fn __or__(&self, other: &Bound<'_, PyAny>) -> PyResult<Py<PyAny>> {
        Self::operate(other, |other| self.joined(Connective::Or, other))
    }

    fn __ror__(&self, other: &Bound<'_, PyAny>) -> PyResult<Py<PyAny>> {
        Self::operate(other, |other| other.joined(Connective::Or, self))
    }

    fn __rshift__(&self, other: &Bound<'_, PyAny>) -> PyResult<Py<PyAny>> {
        Self::operate(other, |other| self.joined(Connective::Implies, other))
    }

    fn __rrshift__(&self, other: &Bound<'_, PyAny>) -> PyResult<Py<PyAny>> {
        Self::operate(other, |other| other.joined(Connective::Implies, self))
    }
}

#[pyfunction]
pub fn unpickle(py: Python<'_>, parts: Vec<Part>) -> PyResult<Formula> {
    py.detach(|| whole(&parts))
        .map(Formula)
        .ok_or_else(|| invalid(py, "this pickle of a formula is damaged"))
}
