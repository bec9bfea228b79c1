//! What a campaign tests. A Python function is called on the thread that started the campaign, so it
//! need not be thread-safe, and Ctrl-C reaches it.

use std::sync::mpsc::{self, Sender};
use std::time::Duration;

use pyo3::exceptions::{PyException, PyTimeoutError};
use pyo3::prelude::*;
use pyo3::types::PyTuple;
use uniterp::syntax::Parser;
use uniterp::{Deadline, Name};
use uniterp_fuzz::{BuiltIn, Command, NoAnswer, Problem, Reply, Subject};

use crate::formula::Formula;
use crate::interrupt::{interruptible, serving};
use crate::options::Options;

pub enum Tested<'py> {
    Engine,
    Command(Command),
    Function(Bound<'py, PyAny>),
}

/// A problem for the function, and where its answer goes.
type Call = (Problem, Sender<Result<Answer, NoAnswer>>);

/// What the function returned.
#[derive(FromPyObject)]
enum Answer {
    Formula(Formula),
    Text(String),
    Result { formula: Formula },
}

/// The function as the campaign's threads see it.
struct Caller<'a>(&'a (dyn Fn(Call) + Sync));

impl Subject for Caller<'_> {
    fn interpolate(&self, problem: &Problem, _: Duration) -> Result<Reply, NoAnswer> {
        let (sender, receiver) = mpsc::channel();
        self.0((problem.clone(), sender));
        // After an interrupt nobody answers.
        match receiver.recv().unwrap_or(Err(NoAnswer::Limit))? {
            Answer::Formula(formula) | Answer::Result { formula } => Ok(formula.0.into()),
            Answer::Text(text) => {
                Parser::new().logic(problem.logic).formula(&text).map(Reply::from).map_err(
                    |error| NoAnswer::Fault(format!("the function returned no formula: {error}")),
                )
            }
        }
    }
}

impl<'py> Tested<'py> {
    pub fn new(subject: Bound<'py, PyAny>, options: &Options) -> PyResult<Self> {
        if subject.is_none() {
            return Ok(Self::Engine);
        }
        if subject.is_callable() {
            return Ok(Self::Function(subject));
        }
        let command = subject.extract::<String>()?.parse();
        command.map(Self::Command).map_err(|error| options.invalid("subject", error))
    }

    /// Does the `work` on a thread of its own, as [`interruptible`] does.
    pub fn run<T: Send + 'static>(
        self,
        py: Python<'_>,
        work: impl FnOnce(&dyn Subject, Deadline) -> T + Send + 'static,
    ) -> PyResult<T> {
        match self {
            Self::Engine => interruptible(py, |stop| work(&BuiltIn, stop)),
            Self::Command(command) => interruptible(py, move |stop| work(&command, stop)),
            Self::Function(function) => serving(
                py,
                |stop, request| work(&Caller(request), stop),
                |request: Option<Call>| {
                    let Some((problem, answer)) = request else { return Ok(()) };
                    call(&function, problem).map(|reply| drop(answer.send(reply)))
                },
            ),
        }
    }
}

/// Calls `function` on `problem`. The outer error ends the campaign: it is a `KeyboardInterrupt`,
/// or its like.
fn call(function: &Bound<'_, PyAny>, problem: Problem) -> PyResult<Result<Answer, NoAnswer>> {
    let (py, Problem { logic, quantifier, variables, formula }) = (function.py(), problem);
    let variables = PyTuple::new(py, variables.iter().map(Name::as_str))?;
    let error =
        match function.call1((quantifier.to_string(), variables, Formula(formula), logic.key())) {
            Ok(value) => {
                let kind = value.get_type().name()?;
                let fault = |_| {
                    NoAnswer::Fault(format!("the function returned {kind}, which is no formula"))
                };
                return Ok(value.extract().map_err(fault));
            }
            Err(error) if error.is_instance_of::<PyException>(py) => error,
            Err(interrupt) => return Err(interrupt),
        };
    let limit = py.import("uniterp._errors")?.getattr("LimitError")?;
    Ok(Err(match error.is_instance_of::<PyTimeoutError>(py) || error.is_instance(py, &limit) {
        true => NoAnswer::Limit,
        false => NoAnswer::Fault(format!("the function raised {error}")),
    }))
}
