//! Accepting connections, and closing those whose client has stalled.

use std::time::Duration;

use axum::Router;
use axum::serve::Listener;
use hyper::server::conn::http1;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use tokio::net::TcpListener;
use tokio_io_timeout::TimeoutWriter;

/// Serves for ever. `axum::serve` would wait for ever too, for the rest of a request's head.
pub async fn accept(mut listener: TcpListener, routes: Router, patience: Duration) -> ! {
    let mut http = http1::Builder::new();
    // This also ends a connection on which no further request begins.
    http.timer(TokioTimer::new()).header_read_timeout(patience);
    loop {
        let mut stream = TimeoutWriter::new(Listener::accept(&mut listener).await.0);
        stream.set_timeout(Some(patience));
        let service = TowerToHyperService::new(routes.clone());
        tokio::spawn(http.serve_connection(TokioIo::new(Box::pin(stream)), service));
    }
}
