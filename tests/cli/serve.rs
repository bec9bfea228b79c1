//! The server's guards and limits, on loopback.

use std::io::{Read, Write};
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

#[test]
fn what_has_no_meaning_is_refused_and_what_is_ignored_is_named() {
    let server = Server::start(&[]);
    let ask = |route, mut fields: Value| {
        (fields["logic"], fields["formula"]) = (json!("k"), json!("p & q"));
        post(&server, route, &[], &fields)
    };
    for (route, fields, field, cause) in [
        (
            "interpolate",
            json!({ "quantifier": "exists", "variable": "p" }),
            "variables",
            "no variables",
        ),
        (
            "interpolate",
            json!({ "quantifier": "exists", "variables": " , " }),
            "variables",
            "no variables",
        ),
        ("interpolate", json!({ "variables": "p" }), "quantifier", "no quantifier"),
        ("check", json!({ "variables": "p", "answer": "q" }), "quantifier", "no quantifier"),
        ("check", json!({}), "answer", "is missing"),
        ("craig", json!({ "conclusion": "p", "strength": "best" }), "strength", "unknown strength"),
        ("fixpoint", json!({ "variables": "p,q" }), "variables", "one name"),
        ("interpolate", json!({ "explain": "yes" }), "explain", "expected a boolean"),
        ("diff", json!({ "new": "p\nq &" }), "new", "line 2, column 4"),
    ] {
        let reply = ask(route, fields);
        assert_eq!(reply.1["field"], field, "{reply:?}");
        assert_refused(reply, 400, cause);
    }
    for (route, fields, ignored) in [
        ("interpolate", json!({ "quantifier": "exists", "variable": "p" }), "'variable'"),
        ("interpolate", json!({ "exist": "p" }), "'exist'"),
        ("interpolate", json!({ "quantifier": "exists", "variables": "p", "keep": "p" }), "'keep'"),
        ("interpolate", json!({ "conclusion": "p", "answer": "" }), "'conclusion'"),
        ("interpolate", json!({ "proof": true }), "'proof'"),
        ("prove", json!({ "variables": "p", "explain": false }), "'variables'"),
        ("prove?logic=gl", json!({}), "query"),
    ] {
        let (_, reply) = ask(route, fields);
        let warnings = reply["warnings"].as_array().unwrap_or_else(|| panic!("{reply}"));
        assert!(warnings.len() == 1 && warnings[0].as_str().unwrap().contains(ignored), "{reply}");
    }
    for twice in [r#""logic":"gl""#, r#""proof":true,"proof":false"#] {
        let body = format!(r#"{{"logic":"k","formula":"p",{twice}}}"#);
        assert_refused(
            http("POST", &format!("{}/api/prove", server.url), &[], &body),
            400,
            "given twice",
        );
    }
}

#[test]
fn a_client_that_stalls_loses_its_connection() {
    let server = Server::start(&["--client-timeout", "1"]);
    let address = server.url.trim_start_matches("http://");
    let head = format!(
        "POST /api/prove HTTP/1.1\r\nHost: {address}\r\nContent-Type: application/json\r\n"
    );
    let whole = format!("GET /app.js HTTP/1.1\r\nHost: {address}\r\n\r\n");
    let connect = || {
        let client = TcpStream::connect(address).unwrap();
        // These only keep a broken test from hanging.
        let limit = Some(std::time::Duration::from_secs(90));
        client.set_read_timeout(limit).and(client.set_write_timeout(limit)).unwrap();
        client
    };
    for (sent, reply) in [
        (String::new(), ""),
        (head.clone(), ""),
        (format!("{head}Content-Length: 50\r\n\r\n{{\"logic\":"), "HTTP/1.1 408"),
        (whole.clone(), "HTTP/1.1 200"),
    ] {
        let (mut client, mut received) = (connect(), String::new());
        client.write_all(sent.as_bytes()).unwrap();
        client.read_to_string(&mut received).unwrap();
        assert!(received.starts_with(reply), "{sent}: {received}");
    }
    // This client asks and never reads, so both directions fill up until the server gives up.
    let (mut client, requests) = (connect(), whole.repeat(1000));
    let error = (0..100_000).find_map(|_| client.write_all(requests.as_bytes()).err()).unwrap();
    assert_ne!(error.kind(), std::io::ErrorKind::WouldBlock);
}

#[test]
fn a_client_that_waits_for_a_long_job_keeps_its_connection() {
    let server = Server::start(&["--client-timeout", "1", "--timeout", "2"]);
    assert_refused(
        post(&server, "interpolate", &[], &question(&hard_formula())),
        422,
        "time limit",
    );
}

#[test]
fn a_theory_is_listed_and_forgotten_in() {
    let server = Server::start(&[]);
    let ask = |route, request: Value| post(&server, route, &[], &request);
    // It is longer than a formula may be.
    let theory = format!("a -> [r]b\nb -> c & exists x. x\n%{}", "-".repeat(300 << 10));
    let names = ask("names", json!({ "theory": theory })).1["names"].take();
    let listed = names
        .as_array()
        .unwrap()
        .iter()
        .map(|it| format!("{} {}", it["sort"], it["id"]).replace('"', ""));
    assert_eq!(Vec::from_iter(listed), ["variable a", "variable b", "variable c", "agent r"]);
    let (code, view) =
        ask("forget", json!({ "theory": theory, "logic": "k", "remove": ["b"], "check": true }));
    assert_eq!(
        (code, &view["result"], &view["check"]),
        (200, &json!("a -> [r]c\n"), &json!("proved"))
    );
    for (request, cause) in [
        (json!({ "theory": "a", "remove": ["a"] }), "'logic' is required"),
        (json!({ "theory": "a", "logic": "k", "remove": "a" }), "remove: invalid type"),
        (json!({ "theory": "a", "logic": "k", "remove": ["z"] }), "is called 'z'"),
        (json!({ "theory": "a", "logic": "k", "to": "pdf" }), "is no syntax"),
        (json!({ "theory": "a", "logic": "k", "keep": "a", "strict": true }), "'keep' is ignored"),
        (json!({ "theory": "Ontology(\n)(" }), "the theory: line 2"),
    ] {
        assert_refused(ask("forget", request), 400, cause);
    }
}
