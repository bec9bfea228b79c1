//! `serve`: the calculator page and its JSON routes.

mod connections;
mod guard;
mod jobs;
mod refusal;

use std::net::{IpAddr, Ipv4Addr, SocketAddr};
use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use axum::extract::DefaultBodyLimit;
use axum::http::{StatusCode, header};
use axum::routing::{get, post};
use bytesize::ByteSize;
use clap::Args;
use uniterp_front::calculator::ROUTES;
use uniterp_front::fault::Fault;

use crate::console::{note, print};
use crate::exit::Exit;
use crate::options::Limits;
use crate::values::{duration, threads};
use jobs::{Server, body_bytes};
use refusal::Refusal;

/// The longest time that a client is waited for: longer than anyone waits, and short enough to add
/// to the clock.
const MOST_PATIENCE: Duration = Duration::from_secs(365 * 86_400);

#[derive(Args)]
pub struct ServeArgs {
    /// The port; 0 picks a free one
    #[arg(long, value_name = "N", default_value_t = 8731)]
    port: u16,
    /// The address to listen on. There is no login, so keep to loopback unless you trust the network
    #[arg(long, value_name = "ADDRESS", default_value_t = Ipv4Addr::LOCALHOST.into())]
    host: IpAddr,
    /// Also accept this value of the Host header, such as a proxy's name or a tunnel's localhost:9000
    #[arg(long, value_name = "HOST")]
    allow_host: Vec<String>,
    /// How many requests may compute at once
    #[arg(short, long, value_name = "N", value_parser = threads, default_value_t = 8)]
    jobs: usize,
    /// Time for each request
    #[arg(long, value_name = "SECONDS", value_parser = duration, default_value = "30")]
    timeout: Duration,
    /// Memory for each request
    #[arg(long, value_name = "SIZE", default_value = "512MiB")]
    max_memory: ByteSize,
    /// How long a client may stall in sending a request, or in reading the reply
    #[arg(long, value_name = "SECONDS", value_parser = duration, default_value = "10")]
    client_timeout: Duration,
    /// Make a warning about a request an error, unless its field `strict` is false
    #[arg(long)]
    strict: bool,
}

pub fn run(args: ServeArgs) -> Result<Exit, Fault> {
    let wanted = SocketAddr::new(args.host, args.port);
    let fault = |error: std::io::Error| {
        Fault::input(format!("cannot serve on {wanted}: {error}; --port chooses another port"))
    };
    let runtime =
        tokio::runtime::Builder::new_current_thread().enable_all().build().map_err(fault)?;
    runtime.block_on(async {
        let listener = tokio::net::TcpListener::bind(wanted).await.map_err(fault)?;
        let address = listener.local_addr().map_err(fault)?;
        let limits = Limits { jobs: Some(1), timeout: args.timeout, max_memory: args.max_memory };
        let (patience, hosts) =
            (args.client_timeout.min(MOST_PATIENCE), guard::own_hosts(address, args.allow_host));
        let server = Arc::new(Server::new(limits, args.jobs, patience, hosts, args.strict));
        print(format_args!("http://{address}/"))?;
        note("The calculator is running; Ctrl-C ends it.");
        connections::accept(listener, routes(server), patience).await
    })
}

fn routes(server: Arc<Server>) -> Router {
    let mut router = Router::new().route("/api/status", get(jobs::status));
    for &(name, route) in ROUTES {
        let handler = post(move |server, request| jobs::run(server, request, route));
        let handler = handler.layer(DefaultBodyLimit::max(body_bytes(route)));
        router = router.route(&format!("/api/{name}"), handler);
    }
    for (route, content_type, text) in uniterp_page::FILES {
        router =
            router.route(route, get(async move || ([(header::CONTENT_TYPE, content_type)], text)));
    }
    router
        .fallback(async || Refusal::new(StatusCode::NOT_FOUND, "there is no such route"))
        .method_not_allowed_fallback(async || {
            Refusal::new(StatusCode::METHOD_NOT_ALLOWED, "this route takes another method")
        })
        .layer(axum::middleware::from_fn_with_state(server.clone(), guard::guard))
        .with_state(server)
}
