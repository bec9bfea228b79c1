//! Keeping other web sites away from a server on the user's own machine.

use std::net::SocketAddr;
use std::sync::Arc;

use axum::extract::{Request, State};
use axum::http::{HeaderValue, StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};

use super::jobs::Server;
use super::refusal::Refusal;

const POLICY: &str = "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

/// The values of the Host header that name this server.
pub fn own_hosts(address: SocketAddr, allowed: Vec<String>) -> Vec<String> {
    let loopback =
        ["localhost", "127.0.0.1", "[::1]"].map(|name| format!("{name}:{}", address.port()));
    let hosts = loopback.into_iter().chain([address.to_string()]).chain(allowed);
    // Browsers leave out the default port.
    hosts
        .flat_map(|host| [host.strip_suffix(":80").map(str::to_owned), Some(host)])
        .flatten()
        .collect()
}

/// Refuses a request with a foreign Host, which is how DNS rebinding arrives, or a foreign Origin,
/// which is another site's script.
pub async fn guard(State(server): State<Arc<Server>>, request: Request, next: Next) -> Response {
    let is_own = |host: &str| server.hosts.iter().any(|own| own.eq_ignore_ascii_case(host));
    let headers = request.headers();
    let text = |name| headers.get(name).map(|value| value.to_str().unwrap_or(""));
    let own_origin = |origin: &str| {
        ["http://", "https://"].iter().filter_map(|scheme| origin.strip_prefix(scheme)).any(is_own)
    };
    let mut response = if !text(header::HOST).is_some_and(is_own) {
        Refusal::new(
            StatusCode::FORBIDDEN,
            "this Host is not one of the server's; --allow-host adds one",
        )
        .into_response()
    } else if !text(header::ORIGIN).is_none_or(own_origin) {
        Refusal::new(StatusCode::FORBIDDEN, "requests from another Origin are refused")
            .into_response()
    } else {
        next.run(request).await
    };
    let headers = response.headers_mut();
    headers.insert(header::CONTENT_SECURITY_POLICY, HeaderValue::from_static(POLICY));
    headers.insert(header::X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff"));
    headers.insert(header::CACHE_CONTROL, HeaderValue::from_static("no-store"));
    response
}
