//! The server's guards and limits, on loopback.

use std::io::Write;
use std::net::TcpStream;

use serde_json::{Value, json};

use crate::support::{Server, hard_formula, http, wait_until};

fn post(server: &Server, route: &str, headers: &[(&str, &str)], body: &Value) -> (u16, Value) {
    http("POST", &format!("{}/api/{route}", server.url), headers, &body.to_string())
}

fn question(formula: &str) -> Value {
    json!({ "logic": "il", "quantifier": "forall", "variables": "p", "formula": formula })
}

#[track_caller]
fn assert_refused((code, reply): (u16, Value), expected: u16, cause: &str) {
    assert!(
        code == expected && reply["error"].as_str().unwrap().contains(cause),
        "{code}: {reply}"
    );
}

#[test]
fn other_hosts_and_origins_are_refused() {
    let server = Server::start(&["--allow-host", "logic.test"]);
    assert!(server.url.starts_with("http://127.0.0.1:"));
    let ask = |headers: &[(&str, &str)]| post(&server, "interpolate", headers, &question("p | q"));
    assert_eq!(ask(&[("Origin", &server.url)]).1["result"]["ascii"], "q");
    assert_eq!(ask(&[("Host", "logic.test"), ("Origin", "https://logic.test")]).0, 200);
    assert_refused(ask(&[("Host", "other.test")]), 403, "Host");
    for origin in ["http://other.test", "null", "http://127.0.0.1:1"] {
        assert_refused(ask(&[("Origin", origin)]), 403, "Origin");
    }
    assert_refused(ask(&[("Content-Type", "text/plain")]), 415, "application/json");
}

#[test]
fn bad_requests_name_their_field_and_place() {
    let server = Server::start(&[]);
    let (code, reply) = post(&server, "parse", &[], &question("¬p ∧ ∧ q"));
    assert_eq!((code, &reply["field"], &reply["span"]), (400, &json!("formula"), &json!([5, 6])));
    assert_refused(post(&server, "prove", &[], &json!({ "logic": "s4" })), 400, "unknown logic");
    assert_refused(post(&server, "prove", &[], &json!({ "logic": 4 })), 400, "expected a string");
    assert_refused(post(&server, "nothing", &[], &json!({})), 404, "no such route");
}

#[test]
fn size_time_and_memory_are_limited() {
    let hard = question(&hard_formula());
    let server = Server::start(&["--timeout", "0.1"]);
    assert_refused(
        post(&server, "parse", &[], &question(&"p".repeat(256 << 10))),
        413,
        "larger than 262144 bytes",
    );
    assert_refused(post(&server, "interpolate", &[], &hard), 422, "time limit");
    assert_refused(
        post(&Server::start(&["--max-memory", "50kB"]), "interpolate", &[], &hard),
        422,
        "memory limit",
    );
}

#[test]
fn hard_requests_block_nobody_until_the_job_limit_and_end_with_their_client() {
    let server = Server::start(&["--jobs", "2", "--timeout", "1h"]);
    let start_hard_job = |running| {
        let (address, body) =
            (server.url.trim_start_matches("http://"), question(&hard_formula()).to_string());
        let mut client = TcpStream::connect(address).unwrap();
        let head = format!(
            "Host: {address}\r\nContent-Type: application/json\r\nContent-Length: {}",
            body.len()
        );
        write!(client, "POST /api/interpolate HTTP/1.1\r\n{head}\r\n\r\n{body}").unwrap();
        wait_until("the job runs", || server.running_jobs() == running);
        client
    };
    let first = start_hard_job(1);
    assert_eq!(post(&server, "interpolate", &[], &question("p | q")).0, 200);
    let second = start_hard_job(2);
    assert_refused(post(&server, "interpolate", &[], &question("p | q")), 503, "limit of 2 jobs");
    drop((first, second));
    wait_until("both jobs have stopped", || server.running_jobs() == 0);
}
