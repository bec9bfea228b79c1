//! Running each request on a thread of its own, within limits, for as long as its client waits.

use std::sync::Arc;
use std::time::Instant;

use axum::Json;
use axum::extract::State;
use axum::extract::rejection::JsonRejection;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use serde_json::{Value, json};
use tokio::sync::Semaphore;
use uniterp_syntax::Deadline;

use super::BODY_BYTES;
use super::api::Request;
use crate::fault::Fault;
use crate::options::{Limits, Method, Tools};

pub struct Server {
    pub hosts: Vec<String>,
    limits: Limits,
    most_jobs: usize,
    free_jobs: Arc<Semaphore>,
}

impl Server {
    pub fn new(limits: Limits, most_jobs: usize, hosts: Vec<String>) -> Self {
        Self { hosts, limits, most_jobs, free_jobs: Arc::new(Semaphore::new(most_jobs)) }
    }
}

/// A reply other than an answer.
pub struct Refusal {
    code: StatusCode,
    body: Value,
}

impl Refusal {
    pub fn new(code: StatusCode, message: impl ToString) -> Self {
        let limit = matches!(code, StatusCode::PAYLOAD_TOO_LARGE | StatusCode::SERVICE_UNAVAILABLE);
        Self {
            code,
            body: json!({ "status": if limit { "limit" } else { "error" }, "error": message.to_string() }),
        }
    }

    /// Adds the request's field that is at fault, and the characters of it, if these are known.
    pub fn at(mut self, field: &str, span: Option<[usize; 2]>) -> Self {
        (self.body["field"], self.body["span"]) = (json!(field), json!(span));
        self
    }
}

impl<T: Into<Fault>> From<T> for Refusal {
    fn from(fault: T) -> Self {
        let fault = fault.into();
        let code = if fault.is_limit() {
            StatusCode::UNPROCESSABLE_ENTITY
        } else {
            StatusCode::BAD_REQUEST
        };
        Self { code, body: json!({ "status": fault.status(), "error": fault.to_string() }) }
    }
}

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        (self.code, Json(self.body)).into_response()
    }
}

/// The handler is dropped when its client goes away, and that stops the work.
struct CancelOnDrop(Deadline);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

pub async fn status(State(server): State<Arc<Server>>) -> Json<Value> {
    Json(json!({
        "status": "ok",
        "version": env!("CARGO_PKG_VERSION"),
        "running": server.most_jobs - server.free_jobs.available_permits(),
        "limits": {
            "jobs": server.most_jobs,
            "seconds": server.limits.timeout.as_secs_f64(),
            "memory_bytes": server.limits.max_memory.as_u64(),
            "body_bytes": BODY_BYTES,
        },
    }))
}

pub async fn run(
    State(server): State<Arc<Server>>,
    body: Result<Json<Request>, JsonRejection>,
    route: fn(&Request, &Tools) -> Result<Value, Refusal>,
) -> Result<Json<Value>, Refusal> {
    let Json(request) = body.map_err(|rejection| match rejection.status() {
        code @ StatusCode::PAYLOAD_TOO_LARGE => Refusal::new(
            code,
            format!("the request is larger than {BODY_BYTES} bytes; use the command line"),
        ),
        code @ StatusCode::UNSUPPORTED_MEDIA_TYPE => Refusal::new(code, rejection.body_text()),
        _ => Refusal::new(StatusCode::BAD_REQUEST, rejection.body_text()),
    })?;
    let logic = request
        .logic
        .parse()
        .map_err(|error| Refusal::from(Fault::input(error)).at("logic", None))?;
    let permit = server.free_jobs.clone().try_acquire_owned().map_err(|_| {
        let message = format!(
            "the server is busy with its limit of {} jobs; stop one or try again",
            server.most_jobs
        );
        Refusal::new(StatusCode::SERVICE_UNAVAILABLE, message)
    })?;
    let tools = server.limits.start(logic, &Method::default());
    let _cancel = CancelOnDrop(tools.deadline.clone());
    let job = tokio::task::spawn_blocking(move || {
        let (_permit, start) = (permit, Instant::now());
        let mut reply = route(&request, &tools)?;
        (reply["status"], reply["seconds"]) = (json!("ok"), json!(start.elapsed().as_secs_f64()));
        Ok(Json(reply))
    });
    job.await.map_err(|_| {
        Refusal::new(
            StatusCode::INTERNAL_SERVER_ERROR,
            "internal error: this request caused a panic",
        )
    })?
}
