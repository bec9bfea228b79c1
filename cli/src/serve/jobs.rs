//! Running each request on a thread of its own, within limits, for as long as its client waits.

use std::sync::Arc;
use std::time::Duration;

use axum::Json;
use axum::extract::{FromRequest, State};
use axum::http::StatusCode;
use serde_json::{Value, json};
use tokio::sync::Semaphore;
use uniterp_front::calculator::{Call, Route};
use uniterp_front::form::Kind;
use uniterp_front::members::Members;
use uniterp_solver::Deadline;

use super::refusal::Refusal;
use crate::options::Limits;

const BODY_BYTES: usize = 256 << 10;
const THEORY_BYTES: usize = 8 << 20;

/// The longest body that `route` takes.
pub fn body_bytes(route: Route) -> usize {
    if matches!(route, Route::Question(kind) if kind != Kind::Compare) {
        BODY_BYTES
    } else {
        THEORY_BYTES
    }
}

pub struct Server {
    pub hosts: Vec<String>,
    /// How long a client may take over the head of a request, over its body, or over reading.
    pub patience: Duration,
    /// Whether a request is strict unless it says otherwise.
    strict: bool,
    limits: Limits,
    most_jobs: usize,
    free_jobs: Arc<Semaphore>,
}

impl Server {
    pub fn new(
        limits: Limits,
        most_jobs: usize,
        patience: Duration,
        hosts: Vec<String>,
        strict: bool,
    ) -> Self {
        Self {
            hosts,
            patience,
            strict,
            limits,
            most_jobs,
            free_jobs: Arc::new(Semaphore::new(most_jobs)),
        }
    }
}

/// Cancels a request's work when its handler is dropped, as it is when the client goes away.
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
            "theory_bytes": THEORY_BYTES,
            "client_seconds": server.patience.as_secs_f64(),
        },
    }))
}

pub async fn run(
    State(server): State<Arc<Server>>,
    http: axum::extract::Request,
    route: Route,
) -> Result<Json<Value>, Refusal> {
    let query = http
        .uri()
        .query()
        .map(|_| "the query in the URL is ignored; fields go in the body".to_owned());
    let members = body(http, route, server.patience).await?;
    let deadline = Deadline::after(server.limits.timeout);
    let _cancel = CancelOnDrop(deadline.clone());
    let solver = server.limits.solver().deadline(deadline);
    let call = Call::new(route, members, solver, server.strict, Vec::from_iter(query))?;
    let permit = server.free_jobs.clone().try_acquire_owned().map_err(|_| {
        let message = format!(
            "the server is busy with its limit of {} jobs; stop one or try again",
            server.most_jobs
        );
        Refusal::new(StatusCode::SERVICE_UNAVAILABLE, message)
    })?;
    let done = tokio::task::spawn_blocking(move || call.holding(permit).answer()).await;
    let reply = done.map_err(|error| {
        Refusal::new(StatusCode::INTERNAL_SERVER_ERROR, format!("internal error: {error}"))
    })?;
    Ok(Json(reply?))
}

async fn body(
    http: axum::extract::Request,
    route: Route,
    patience: Duration,
) -> Result<Members<Value>, Refusal> {
    let read = tokio::time::timeout(patience, Json::from_request(http, &())).await;
    let read = read.map_err(|_| {
        Refusal::new(StatusCode::REQUEST_TIMEOUT, "the request's body did not arrive in time")
    })?;
    read.map(|Json(members)| members).map_err(|rejection| match rejection.status() {
        code @ StatusCode::PAYLOAD_TOO_LARGE => Refusal::new(
            code,
            format!("the request is larger than {} bytes; use the command line", body_bytes(route)),
        ),
        code @ StatusCode::UNSUPPORTED_MEDIA_TYPE => Refusal::new(code, rejection.body_text()),
        _ => Refusal::new(StatusCode::BAD_REQUEST, rejection.body_text()),
    })
}
