//! The calculator page in headless Chromium, driven over WebDriver.

use std::io::{BufRead, BufReader};
use std::os::unix::fs::MetadataExt;
use std::process::{Command, Stdio};

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::support::{
    Running, Scratch, Server, available, hard_formula, http, on_path, wait_until,
};

const ENTER: char = '\u{e007}';

struct Page {
    session: String,
    server: Server,
    _driver: Running,
    _profile: TempDir,
}

impl Page {
    fn open(test: &str) -> Option<Self> {
        if !available(&["chromium", "chromedriver"], &format!("the browser test of {test}")) {
            return None;
        }
        let mut driver = Running(
            Command::new("chromedriver")
                .arg("--port=0")
                .stdout(Stdio::piped())
                .stderr(Stdio::null())
                .spawn()
                .unwrap(),
        );
        let mut lines =
            BufReader::new(driver.0.stdout.as_mut().unwrap()).lines().map(Result::unwrap);
        let port = lines
            .find_map(|line| {
                Some(line.split_once("successfully on port ")?.1.trim_end_matches('.').to_owned())
            })
            .unwrap();
        let profile = TempDir::new().unwrap();
        let flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
                     --disable-component-update --disable-sync --disable-dev-shm-usage --no-proxy-server";
        let mut flags: Vec<String> = flags.split_whitespace().map(str::to_owned).collect();
        flags.push("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1".into());
        flags.push(format!("--user-data-dir={}", profile.path().display()));
        // Chromium's sandbox refuses to start as root, and only then is it turned off.
        flags
            .extend((profile.path().metadata().unwrap().uid() == 0).then(|| "--no-sandbox".into()));
        let options =
            json!({ "goog:chromeOptions": { "binary": on_path("chromium"), "args": flags } });
        let base = format!("http://127.0.0.1:{port}/session");
        let (_, reply) = http(
            "POST",
            &base,
            &[],
            &json!({ "capabilities": { "alwaysMatch": options } }).to_string(),
        );
        let session = format!(
            "{base}/{}",
            reply["value"]["sessionId"].as_str().unwrap_or_else(|| panic!("{reply}"))
        );
        let page = Self {
            session,
            server: Server::start(&["--timeout", "1h"]),
            _driver: driver,
            _profile: profile,
        };
        page.command("url", json!({ "url": page.server.url }));
        Some(page)
    }

    fn command(&self, path: &str, body: Value) -> Value {
        let (code, mut reply) =
            http("POST", &format!("{}/{path}", self.session), &[], &body.to_string());
        assert_eq!(code, 200, "{path}: {reply}");
        reply["value"].take()
    }

    fn script(&self, script: &str, argument: &str) -> Value {
        self.command("execute/sync", json!({ "script": script, "args": [argument] }))
    }

    fn act(&self, selector: &str, action: &str, body: Value) {
        let element =
            self.command("element", json!({ "using": "css selector", "value": selector }));
        let id = element.as_object().unwrap().values().next().unwrap().as_str().unwrap();
        self.command(&format!("element/{id}/{action}"), body);
    }

    fn click(&self, selector: &str) {
        self.act(selector, "click", json!({}));
    }

    fn type_into(&self, selector: &str, text: &str) {
        self.act(selector, "value", json!({ "text": text }));
    }

    fn texts(&self, selector: &str) -> Value {
        self.script(
            "return [...document.querySelectorAll(arguments[0])].map((e) => e.textContent)",
            selector,
        )
    }

    fn count(&self, selector: &str) -> usize {
        self.texts(selector).as_array().unwrap().len()
    }

    fn expect(&self, selector: &str, texts: &[&str]) {
        wait_until(&format!("{selector} shows {texts:?}"), || self.texts(selector) == json!(texts));
    }

    fn settle(&self) {
        wait_until("the results are in", || {
            self.count(".card") > 0 && self.count("[aria-busy]") == 0
        });
    }
}

impl Drop for Page {
    fn drop(&mut self) {
        http("DELETE", &self.session, &[], "");
    }
}

#[test]
fn transitivity_has_its_own_interpolant_in_k_and_in_gl() {
    let Some(page) = Page::open("K and GL") else { return };
    page.click("[name=quantifier][value=forall]");
    page.type_into("#formula", &format!("[]p -> [][]p{ENTER}"));
    page.expect("#formula-preview .math", &["□p → □□p"]);
    page.expect("[data-logic=k] .result", &["□□⊥"]);
    page.click("[name=logic][value=gl]");
    page.expect("[data-logic=gl] .result", &["⊤"]);
    page.expect(".findings strong", &["proved"; 3]);

    // The URL holds the whole state, and IL does not apply to a formula with a box.
    page.click("[name=logic][value=all]");
    page.command("refresh", json!({}));
    page.expect(".card .logic", &["K", "KD", "KT", "K45", "KD45", "S5", "GL", "iSL", "KM"]);
    page.expect(".result", &["□□⊥", "⊥", "⊥", "⊤", "⊤", "⊤", "⊤", "⊤", "⊤"]);

    page.script("navigator.clipboard.writeText = async (text) => { document.title = text; }", "");
    page.click("[aria-label='Copy as LaTeX']");
    page.expect("title", &[r"\Box \Box \bot"]);
    page.click(".recursion summary");
    wait_until("the recursion is shown", || page.count(".step") > 0);
}

#[test]
fn a_certificate_is_downloaded_and_verified() {
    let Some(page) = Page::open("certificates") else { return };
    let scratch = Scratch::new();
    let params = json!({ "behavior": "allow", "downloadPath": scratch.path("") });
    page.command(
        "goog/cdp/execute",
        json!({ "cmd": "Browser.setDownloadBehavior", "params": params }),
    );
    for (state, statement) in [
        ("quantifier=forall&formula=[]p", "K: forall p. []p is equivalent to []F"),
        ("task=craig&formula=p%26q&conclusion=q", "K: exists p. p & q is equivalent to q"),
        ("task=prove&logic=kt&formula=[]p->p", "KT: []p -> p is equivalent to T"),
        (
            "task=fixpoint&logic=isl&formula=[]p",
            "iSL: exists p. (p <-> []p) & p is equivalent to T",
        ),
    ] {
        page.script(
            "document.getElementById('results').replaceChildren(); location.hash = arguments[0]",
            state,
        );
        page.settle();
        page.click(".certificate");
        let verify = || scratch.run("uniterp verify certificate.json && rm certificate.json").out;
        wait_until(statement, || verify() == format!("proved in {statement}\n"));
    }
}

#[test]
fn errors_are_marked_text_stays_text_and_stop_stops() {
    let Some(page) = Page::open("errors and Stop") else { return };
    page.type_into("#formula", "p");
    page.click("#palette [aria-label=and]");
    page.type_into("#formula", "<img src=x>");
    page.expect("#formula-marks mark", &["<"]);
    page.type_into("#variables", &format!("<img>{ENTER}"));
    page.settle();
    assert_eq!(
        (page.count("img"), page.texts(".card h3 .math")),
        (0, json!(["∃p<img>", "∀p<img>"]))
    );

    page.script("location.hash = new URLSearchParams({ logic: 'il', quantifier: 'forall', formula: arguments[0] })", &hard_formula());
    page.expect("[data-logic=il] [aria-busy]", &["Working…"]);
    page.expect("#formula-marks mark", &[]);
    wait_until("the server works", || page.server.running_jobs() > 0);
    page.click("#stop");
    page.expect(".card p", &["Stopped."]);
    wait_until("the server has stopped", || page.server.running_jobs() == 0);
}

#[test]
fn every_example_works_on_a_narrow_screen() {
    let Some(page) = Page::open("the examples") else { return };
    let metrics = json!({ "width": 360, "height": 700, "deviceScaleFactor": 1, "mobile": false });
    page.command(
        "goog/cdp/execute",
        json!({ "cmd": "Emulation.setDeviceMetricsOverride", "params": metrics }),
    );
    let shown = [
        ".findings",
        ".findings",
        ".findings",
        ".findings",
        ".findings",
        ".inference",
        ".kripke .order ~ .modal",
        ".kripke .cluster ~ .modal",
        ".findings",
        "hr",
        ".proved",
    ];
    assert_eq!(page.count("#examples li"), shown.len());
    for (index, selector) in shown.iter().enumerate() {
        page.click(&format!("#examples li:nth-child({}) button", index + 1));
        page.settle();
        assert!(
            page.count(selector) > 0 && page.count(".card .error, .wrong") == 0,
            "{}",
            page.texts("#results")
        );
        assert_eq!(page.script("return document.documentElement.scrollWidth <= 360", ""), true);
    }
}

#[test]
fn a_model_and_a_warning_are_shown() {
    let Some(page) = Page::open("models and warnings") else { return };
    page.script("location.hash = 'task=sat&logic=gl&formula=' + arguments[0]", "<>p");
    page.expect(".result", &["satisfiable"]);
    page.expect(".kripke text", &["w0", "w1: p"]);
    page.script("location.hash = 'task=sat&logic=kt&formula=' + arguments[0]", "~<>p");
    page.expect(".kripke .loop", &[""]);
    page.script("location.hash = 'quantifier=exists&variables=z&formula=' + arguments[0]", "q");
    page.expect(".findings strong", &["proved"; 3]);
    page.expect(".warning", &["Warning: z does not occur in the formula"]);
    // The field of variables is still filled in, but has no bearing on quantifiers as written.
    page.click("[name=quantifier][value=none]");
    page.expect(".findings strong", &["proved"]);
    page.expect(".card .warning, .card .error", &[]);
    // A doubt about the text shows while it is typed, and again with the answer.
    page.type_into("#formula", " -> pvq");
    wait_until("the preview warns", || page.count("#formula-preview .warning") == 1);
    page.type_into("#formula", &ENTER.to_string());
    wait_until("the card warns", || page.texts(".card .warning").to_string().contains("p | q"));
}
