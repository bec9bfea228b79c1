//! A page in headless Chromium, driven over WebDriver.

use std::io::{BufRead, BufReader};
use std::os::unix::fs::MetadataExt;
use std::process::{Command, Stdio};

use serde_json::{Value, json};
use tempfile::TempDir;

use super::host::{Host, Site};
use crate::support::{Running, Scratch, available, http, on_path, wait_until};

pub struct Page {
    session: String,
    pub site: Site,
    _driver: Running,
    _profile: TempDir,
}

impl Page {
    pub fn open(host: Host) -> Option<Self> {
        Self::open_with(host, &[])
    }

    /// Starts the browser with these `further` flags.
    pub fn open_with(host: Host, further: &[&str]) -> Option<Self> {
        if !available(&["chromium", "chromedriver"], "a browser test") {
            return None;
        }
        let site = Site::start(host)?;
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
        let mut flags: Vec<String> =
            flags.split_whitespace().chain(further.iter().copied()).map(str::to_owned).collect();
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
        let page = Self { session, site, _driver: driver, _profile: profile };
        page.command("url", json!({ "url": page.site.url() }));
        page.command("timeouts", json!({ "script": 300_000 }));
        Some(page)
    }

    pub fn command(&self, path: &str, body: Value) -> Value {
        let (code, mut reply) =
            http("POST", &format!("{}/{path}", self.session), &[], &body.to_string());
        assert_eq!(code, 200, "{path}: {reply}");
        reply["value"].take()
    }

    pub fn script(&self, script: &str, argument: &str) -> Value {
        self.command("execute/sync", json!({ "script": script, "args": [argument] }))
    }

    pub fn devtools(&self, method: &str, params: Value) -> Value {
        self.command("goog/cdp/execute", json!({ "cmd": method, "params": params }))
    }

    /// Puts these fields into the URL, and so asks their question.
    pub fn go(&self, state: Value) {
        let script = "document.getElementById('results').replaceChildren();
                      location.hash = new URLSearchParams(JSON.parse(arguments[0]))";
        self.script(script, &state.to_string());
    }

    /// The folder that downloads go to from now on.
    pub fn downloads(&self) -> Scratch {
        let scratch = Scratch::new();
        let params = json!({ "behavior": "allow", "downloadPath": scratch.path("") });
        self.devtools("Browser.setDownloadBehavior", params);
        scratch
    }

    /// The server's jobs, or the static page's workers, which may be idle.
    pub fn jobs(&self) -> u64 {
        if let Site::Served(server) = &self.site {
            return server.running_jobs();
        }
        let targets = self.devtools("Target.getTargets", json!({}));
        let targets = targets["targetInfos"].as_array().unwrap().iter();
        targets.filter(|target| target["type"] == "worker").count() as u64
    }

    pub fn act(&self, selector: &str, action: &str, body: Value) {
        let element =
            self.command("element", json!({ "using": "css selector", "value": selector }));
        let id = element.as_object().unwrap().values().next().unwrap().as_str().unwrap();
        self.command(&format!("element/{id}/{action}"), body);
    }

    pub fn click(&self, selector: &str) {
        self.act(selector, "click", json!({}));
    }

    pub fn type_into(&self, selector: &str, text: &str) {
        self.act(selector, "value", json!({ "text": text }));
    }

    pub fn texts(&self, selector: &str) -> Value {
        self.script(
            "return [...document.querySelectorAll(arguments[0])].map((e) => e.textContent)",
            selector,
        )
    }

    pub fn count(&self, selector: &str) -> usize {
        self.texts(selector).as_array().unwrap().len()
    }

    pub fn expect(&self, selector: &str, texts: &[&str]) {
        wait_until(&format!("{selector} shows {texts:?}"), || self.texts(selector) == json!(texts));
    }

    pub fn settle(&self) {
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
