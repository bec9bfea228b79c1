//! A reply other than an answer.

use axum::Json;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use serde_json::{Value, json};

use crate::fault::{Fault, Status};
use crate::form::{Field, Mistake};
use crate::record::sentences;

pub struct Refusal {
    code: StatusCode,
    body: Value,
}

impl Refusal {
    pub fn new(code: StatusCode, message: impl ToString) -> Self {
        let status = match code {
            StatusCode::PAYLOAD_TOO_LARGE | StatusCode::SERVICE_UNAVAILABLE => Status::Limit,
            StatusCode::REQUEST_TIMEOUT => Status::Timeout,
            _ => Status::Error,
        };
        Self { code, body: json!({ "status": status, "error": message.to_string() }) }
    }

    /// Bad input in this field of the request.
    pub fn at(field: &str, message: impl ToString) -> Self {
        let mut refusal = Self::new(StatusCode::BAD_REQUEST, message);
        (refusal.body["field"], refusal.body["span"]) = (json!(field), Value::Null);
        refusal
    }

    pub fn with_warnings(mut self, warnings: &[String]) -> Self {
        add_warnings(&mut self.body, warnings);
        self
    }
}

/// Puts `warnings` before those that `reply` has. The list is absent if it is empty.
pub fn add_warnings(reply: &mut Value, warnings: &[String]) {
    if !warnings.is_empty() {
        let later = reply["warnings"].as_array().cloned().unwrap_or_default();
        reply["warnings"] = warnings.iter().map(|warning| json!(warning)).chain(later).collect();
    }
}

impl From<Mistake> for Refusal {
    fn from(mistake: Mistake) -> Self {
        Self::at(mistake.field.name(), mistake)
    }
}

impl From<uniterp::Error> for Refusal {
    fn from(error: uniterp::Error) -> Self {
        let code = match error.kind {
            _ if error.is_limit() => StatusCode::UNPROCESSABLE_ENTITY,
            uniterp::ErrorKind::Internal => StatusCode::INTERNAL_SERVER_ERROR,
            _ => StatusCode::BAD_REQUEST,
        };
        let mut refusal = Self::new(code, &error).with_warnings(&sentences(&error.warnings));
        if let Some(place) = &error.place {
            refusal.body["field"] = json!(Field::of(place.role).name());
            refusal.body["span"] = json!([place.span.start, place.span.end]);
        }
        refusal.body["status"] = json!(Fault::from(error).status());
        refusal
    }
}

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        (self.code, Json(self.body)).into_response()
    }
}
