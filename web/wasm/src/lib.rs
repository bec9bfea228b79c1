//! The calculator's routes, for `web/static/worker.js`.

use std::time::Duration;

use serde_json::Value;
use uniterp_front::calculator::{Call, ROUTES, Refusal};
use uniterp_front::fault::Status;
use uniterp_solver::Solver;
use wasm_bindgen::prelude::wasm_bindgen;

/// Turns a panic, which cannot be caught here, into an exception. The worker can tell that from the
/// trap of a failed allocation.
#[wasm_bindgen(start)]
fn start() {
    std::panic::set_hook(Box::new(|panic| wasm_bindgen::throw_str(&panic.to_string())));
}

/// What the server would reply to this `body` on `route`, under these limits.
#[wasm_bindgen]
pub fn answer(route: &str, body: &str, seconds: u32, bytes: u32) -> String {
    let solver = Solver::new().jobs(1).max_memory(bytes.into());
    let deadline = uniterp_solver::Deadline::after(Duration::from_secs(seconds.into()));
    reply(route, body, solver.deadline(deadline)).unwrap_or_else(|refusal| refusal.body).to_string()
}

fn reply(name: &str, body: &str, solver: Solver) -> Result<Value, Refusal> {
    let known = ROUTES.iter().find(|route| route.0 == name);
    let &(_, route) = known.ok_or_else(|| Refusal::new(Status::Error, "there is no such route"))?;
    let members = serde_json::from_str(body).map_err(|error| Refusal::new(Status::Error, error))?;
    Call::new(route, members, solver, false, Vec::new())?.answer()
}
