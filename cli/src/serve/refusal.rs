//! A refusal with its HTTP status.

use axum::Json;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use serde_json::Value;
use uniterp_front::calculator;
use uniterp_front::fault::Status;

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
        Self { code, body: calculator::Refusal::new(status, message).body }
    }
}

impl From<calculator::Refusal> for Refusal {
    fn from(refusal: calculator::Refusal) -> Self {
        let code = match refusal.status {
            _ if refusal.is_internal => StatusCode::INTERNAL_SERVER_ERROR,
            Status::Timeout | Status::Limit => StatusCode::UNPROCESSABLE_ENTITY,
            Status::Ok | Status::Error => StatusCode::BAD_REQUEST,
        };
        Self { code, body: refusal.body }
    }
}

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        (self.code, Json(self.body)).into_response()
    }
}
