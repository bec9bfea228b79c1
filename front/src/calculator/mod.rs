//! The calculator's routes: a request's JSON in, a reply's JSON out. The server and the static
//! page's worker both answer through them.

mod graph;
mod refusal;
mod reply;
mod request;
mod theory;

use std::sync::Mutex;

use serde_json::{Value, json};
use uniterp_solver::{Question, Solver, Strength};
use web_time::Instant;

use super::fault::{Fault, Status};
use super::form::{Field, Kind};
use super::members::Members;
pub use refusal::Refusal;
use refusal::add_warnings;
use reply::{Extras, describe};
use request::Request;
use theory::TheoryCall;

#[derive(Clone, Copy, PartialEq)]
pub enum Route {
    Question(Kind),
    Names,
    Forget,
}

/// Each route, by the last part of its path.
pub const ROUTES: &[(&str, Route)] = &[
    ("parse", Route::Question(Kind::Parse)),
    ("interpolate", Route::Question(Kind::Interpolate)),
    ("check", Route::Question(Kind::Check)),
    ("prove", Route::Question(Kind::Prove)),
    ("sat", Route::Question(Kind::Sat)),
    ("craig", Route::Question(Kind::Craig)),
    ("fixpoint", Route::Question(Kind::Fixpoint)),
    ("diff", Route::Question(Kind::Diff)),
    ("compare", Route::Question(Kind::Compare)),
    ("verify", Route::Question(Kind::Verify)),
    ("names", Route::Names),
    ("forget", Route::Forget),
];

/// A request that has been read, and is yet to be answered.
pub struct Call {
    work: Work,
    solver: Solver,
    warnings: Vec<String>,
}

enum Work {
    Question(Question, Extras),
    /// The strongest and the weakest Craig interpolant.
    Extremes(Question, Extras),
    Theory(TheoryCall),
}

impl Call {
    /// Reads the `members` of a request to `route`. The `solver` has the limits, `strict` is the
    /// default for that setting, and the `warnings` come before the request's own.
    pub fn new(
        route: Route,
        members: Members<Value>,
        solver: Solver,
        strict: bool,
        mut warnings: Vec<String>,
    ) -> Result<Self, Refusal> {
        let mut request = Request::new(members)?;
        let strict = request.setting("strict")?.unwrap_or(strict);
        let solver = solver.strict(strict);
        let (solver, work) = match route {
            Route::Question(kind)
                if kind == Kind::Compare
                    || matches!(kind, Kind::Prove | Kind::Sat) && request.has("theory") =>
            {
                let (solver, extras) = request.settings(kind, solver)?;
                (solver, TheoryCall::question(kind, extras, &mut request, strict).map(Work::Theory))
            }
            Route::Question(kind) => {
                let (solver, extras) = request.settings(kind, solver)?;
                let wants_both = kind == Kind::Craig && !request.form.has(Field::Strength);
                let work = if wants_both { Work::Extremes } else { Work::Question };
                (solver, request.question(kind).map(|question| work(question, extras)))
            }
            Route::Names => (solver, Ok(Work::Theory(TheoryCall::names(&mut request, strict)?))),
            Route::Forget => {
                let call = TheoryCall::forget(&mut request, strict)?;
                let solver = solver.ignore_unknown(request.flag("ignore_unknown")?);
                (solver.check(request.flag("check")?), Ok(Work::Theory(call)))
            }
        };
        warnings.extend(request.ignored(work.is_ok()));
        let work = work.map_err(|refusal| refusal.with_warnings(&warnings))?;
        Fault::if_strict(strict, &warnings)?;
        Ok(Self { work, solver, warnings })
    }

    /// Keeps `token` until the work has really ended, which after an overrun is later than the reply.
    pub fn holding(self, token: impl Send + 'static) -> Self {
        let token = Mutex::new(token);
        // The thread that does the work has its own copy of the solver.
        Self { solver: self.solver.progress(move |_| drop(token.lock())), ..self }
    }

    pub fn answer(self) -> Result<Value, Refusal> {
        let (start, Self { work, solver, warnings }) = (Instant::now(), self);
        let reply = match work {
            Work::Question(question, extras) => ask(&solver, question, extras),
            Work::Extremes(question, extras) => ask_for_extremes(&solver, question, extras),
            Work::Theory(call) => call.answer(&solver),
        };
        let mut reply = reply.map_err(|refusal| refusal.with_warnings(&warnings))?;
        if reply["status"].is_null() {
            reply["status"] = json!(Status::Ok);
        }
        reply["seconds"] = json!(start.elapsed().as_secs_f64());
        add_warnings(&mut reply, &warnings);
        Ok(reply)
    }
}

fn ask(solver: &Solver, question: Question, extras: Extras) -> Result<Value, Refusal> {
    Ok(solver.ask_with(question, move |reply| describe(reply, extras))?)
}

fn ask_for_extremes(
    solver: &Solver,
    mut question: Question,
    extras: Extras,
) -> Result<Value, Refusal> {
    let mut both = json!({ "result": "valid" });
    for (name, extreme) in [("strongest", Strength::Strongest), ("weakest", Strength::Weakest)] {
        if let Question::Craig { strength, .. } = &mut question {
            *strength = extreme;
        }
        let mut reply = ask(solver, question.clone(), extras)?;
        if reply["result"] == "invalid" {
            return Ok(reply);
        }
        let warnings = reply.as_object_mut().and_then(|fields| fields.remove("warnings"));
        warnings.into_iter().for_each(|warnings| both["warnings"] = warnings);
        both[name] = reply;
    }
    Ok(both)
}
