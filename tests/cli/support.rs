//! Running the binary in a scratch folder.

use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use serde_json::Value;
use tempfile::TempDir;

use crate::owlapi::{JARS, Owlapi};

pub const UNITERP: &str = env!("CARGO_BIN_EXE_uniterp");

pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// A formula whose `forall p` in IL no limit of a test lets finish: the pigeonhole principle, with
/// a way out that depends on p.
pub fn hard_formula() -> String {
    const HOLES: usize = 14;
    let somewhere = |pigeon| {
        format!(
            "({})",
            (0..HOLES).map(|hole| format!("a{pigeon}_{hole}")).collect::<Vec<_>>().join(" | ")
        )
    };
    // Each clash is in two cases, which hides it from the engine's counting.
    let clash =
        |a, b, hole| format!("a{a}_{hole} & a{b}_{hole} & z | a{a}_{hole} & a{b}_{hole} & y");
    let pairs = (0..=HOLES)
        .flat_map(|a| (0..a).flat_map(move |b| (0..HOLES).map(move |hole| clash(a, b, hole))));
    let rules = (0..40).map(|i| {
        format!("(((p -> b{i}) -> (p & c{i})) -> (p | d{i})) & (((e{i} -> p) -> p) -> (f{i} | ~p))")
    });
    let premises: Vec<String> = (0..=HOLES).map(somewhere).chain(rules).collect();
    format!(
        "((y | z) & {}) -> (p | {})",
        premises.join(" & "),
        pairs.collect::<Vec<_>>().join(" | ")
    )
}

/// Whether all of `programs` are on the PATH. If not, see [`lacks`].
pub fn available(programs: &[&str], skipped: &str) -> bool {
    let Some(missing) = programs.iter().find(|program| on_path(program).is_none()) else {
        return true;
    };
    lacks(&format!("{missing} is not on the PATH"), skipped);
    false
}

/// Says what is skipped, and why; in CI that is a failure.
pub fn lacks(why: &str, skipped: &str) {
    assert!(std::env::var_os("UNITERP_REQUIRE_TOOLS").is_none(), "{why}");
    // Unlike eprintln, this is not captured by the test harness.
    std::io::stderr().write_all(format!("skipped {skipped}: {why}\n").as_bytes()).unwrap();
}

/// OWLAPI and HermiT, if they are there. If not, see [`lacks`].
pub fn owlapi(skipped: &str) -> Option<Owlapi> {
    let started = available(&["java"], skipped).then(Owlapi::start)?;
    if started.is_none() {
        lacks(&format!("{JARS} names no folder of jars"), skipped);
    }
    started.map(Result::unwrap)
}

/// How many seeds a property is tried on: the `usual` number, times `UNITERP_EFFORT` if that is set.
pub fn cases(usual: u64) -> u64 {
    usual * std::env::var("UNITERP_EFFORT").map_or(1, |factor| factor.parse().unwrap())
}

/// Whether Rocq is there. If so, the proofs have now been built.
pub fn has_rocq() -> bool {
    static BUILT: OnceLock<bool> = OnceLock::new();
    *BUILT.get_or_init(|| {
        let has_library = || run("ocamlfind query yojson").code == Some(0);
        let is_there = available(&["coqc", "make", "ocamlfind"], "the proofs in Rocq")
            && (has_library() || available(&["the OCaml library yojson"], "the proofs in Rocq"));
        let built = is_there.then(|| run("$PROJECT/proofs/check --help"));
        built.inspect(|ran| assert_eq!(ran.code, Some(0), "{}", ran.err)).is_some()
    })
}

pub fn on_path(program: &str) -> Option<PathBuf> {
    std::env::split_paths(&std::env::var_os("PATH")?)
        .map(|folder| folder.join(program))
        .find(|path| path.is_file())
}

/// Polls until `condition` holds. The limit only keeps a broken test from hanging.
pub fn wait_until(what: &str, mut condition: impl FnMut() -> bool) {
    let start = Instant::now();
    while !condition() {
        assert!(start.elapsed() < Duration::from_secs(90), "gave up waiting until {what}");
        std::thread::sleep(Duration::from_millis(10));
    }
}

#[derive(Debug)]
pub struct Ran {
    pub code: Option<i32>,
    pub out: String,
    pub err: String,
}

impl Ran {
    pub fn records(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// Each record as `id: result`, or `id: status: error`.
    pub fn brief(&self) -> Vec<String> {
        let text = |value: &Value| value.as_str().unwrap().to_owned();
        let outcome = |r: &Value| {
            r.get("result")
                .map_or_else(|| format!("{}: {}", text(&r["status"]), text(&r["error"])), text)
        };
        self.records()
            .iter()
            .map(|record| format!("{}: {}", text(&record["id"]), outcome(record)))
            .collect()
    }

    #[track_caller]
    pub fn assert_fails(&self, code: i32, cause: &str) {
        assert!(
            self.code == Some(code) && self.err.contains(cause),
            "expected {code} and '{cause}': {self:?}"
        );
    }
}

pub struct Scratch(TempDir);

impl Scratch {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// A shell that runs `script` here, with `uniterp` on its PATH.
    pub fn shell(&self, script: &str) -> Command {
        let path = format!(
            "{}:{}",
            Path::new(UNITERP).parent().unwrap().display(),
            std::env::var("PATH").unwrap()
        );
        let mut command = Command::new("bash");
        command
            .args(["-c", script])
            .current_dir(self.0.path())
            .env("PATH", path)
            .env("PROJECT", project(""))
            .stdin(Stdio::null());
        command
    }

    pub fn run(&self, script: &str) -> Ran {
        let output = self.shell(script).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Ran { code: output.status.code(), out: text(output.stdout), err: text(output.stderr) }
    }
}

pub fn run(script: &str) -> Ran {
    Scratch::new().run(script)
}

/// A process that is killed when the test ends, however it ends.
pub struct Running(pub Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// `uniterp serve` on a free loopback port.
pub struct Server {
    pub url: String,
    _process: Running,
}

impl Server {
    pub fn start(options: &[&str]) -> Self {
        let mut command = Command::new(UNITERP);
        let mut process = Running(
            command
                .args(["serve", "--port", "0"])
                .args(options)
                .stdout(Stdio::piped())
                .stderr(Stdio::null())
                .spawn()
                .unwrap(),
        );
        let url = BufReader::new(process.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        Self { url: url.trim_end_matches('/').to_owned(), _process: process }
    }

    pub fn running_jobs(&self) -> u64 {
        http("GET", &format!("{}/api/status", self.url), &[], "").1["running"].as_u64().unwrap()
    }
}

/// Sends a request, as JSON unless `headers` say otherwise, and returns the status and JSON reply.
pub fn http(method: &str, url: &str, headers: &[(&str, &str)], body: &str) -> (u16, Value) {
    let agent: ureq::Agent =
        ureq::Agent::config_builder().http_status_as_error(false).proxy(None).build().into();
    let mut request = ureq::http::Request::builder().method(method).uri(url);
    let json = headers
        .iter()
        .all(|(name, _)| *name != "Content-Type")
        .then_some(&("Content-Type", "application/json"));
    for (name, value) in headers.iter().chain(json) {
        request = request.header(*name, *value);
    }
    let mut response = if method == "POST" {
        agent.run(request.body(body).unwrap())
    } else {
        agent.run(request.body(()).unwrap())
    }
    .unwrap();
    (
        response.status().as_u16(),
        serde_json::from_str(&response.body_mut().read_to_string().unwrap()).unwrap(),
    )
}
