//! Headless Chromium, driven by the DevTools protocol over a pipe.

use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;
use tempfile::TempDir;

/// Only so that a browser that hangs fails its test.
const PATIENCE: Duration = Duration::from_secs(120);
const FLAGS: &str = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
                     --disable-component-update --disable-sync --remote-debugging-pipe --window-size=1300,900";

pub struct Browser {
    process: Child,
    messages: Receiver<Value>,
    calls: u64,
    session: Option<Value>,
    /// Script errors, whatever was logged, and requests for anything but the page.
    problems: Vec<String>,
    _profile: TempDir,
}

fn chromium() -> PathBuf {
    let on_path = || {
        let names = |folder: PathBuf| ["chromium", "chromium-browser"].map(|name| folder.join(name));
        std::env::split_paths(&std::env::var_os("PATH")?).flat_map(names).find(|path| path.is_file())
    };
    std::env::var_os("CHROMIUM").map(PathBuf::from).or_else(on_path).expect("put chromium on PATH, or set CHROMIUM")
}

impl Browser {
    pub fn open(page: &Path) -> Browser {
        let profile = TempDir::new().unwrap();
        let is_root = profile.path().metadata().unwrap().uid() == 0;
        // Chromium wants the pipe as descriptors 3 and 4, which a shell can arrange.
        let mut process = Command::new("sh")
            .args(["-c", "exec \"$@\" 3<&0 4>&1 </dev/null >/dev/null 2>&1", "sh"])
            .arg(chromium())
            .args(FLAGS.split_whitespace().chain(is_root.then_some("--no-sandbox")))
            .arg(format!("--user-data-dir={}", profile.path().display()))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let (sender, messages) = mpsc::channel();
        let lines = BufReader::new(process.stdout.take().unwrap()).split(0).map_while(Result::ok);
        std::thread::spawn(move || {
            lines.map_while(|line| serde_json::from_slice(&line).ok()).try_for_each(|message| sender.send(message))
        });
        let mut browser =
            Browser { process, messages, calls: 0, session: None, problems: Vec::new(), _profile: profile };
        let target = browser.call("Target.createTarget", json!({ "url": "about:blank" }));
        let attached =
            browser.call("Target.attachToTarget", json!({ "targetId": target["targetId"], "flatten": true }));
        browser.session = Some(attached["sessionId"].clone());
        for domain in ["Page", "Runtime", "Log", "Network"] {
            browser.call(&format!("{domain}.enable"), json!({}));
        }
        browser.call("Page.navigate", json!({ "url": format!("file://{}", page.display()) }));
        browser.until("document.querySelector('#neighbours .centre')");
        browser
    }

    pub fn call(&mut self, method: &str, params: Value) -> Value {
        self.calls += 1;
        let mut call = json!({ "id": self.calls, "method": method, "params": params });
        if let Some(session) = &self.session {
            call["sessionId"] = session.clone();
        }
        write!(self.process.stdin.as_mut().unwrap(), "{call}\0").expect("Chromium runs");
        loop {
            let mut message = self.messages.recv_timeout(PATIENCE).expect("Chromium answers");
            let is_problem = match message["method"].as_str() {
                Some("Runtime.exceptionThrown" | "Runtime.consoleAPICalled" | "Log.entryAdded") => true,
                Some("Network.requestWillBeSent") => {
                    message["params"]["request"]["url"] != message["params"]["documentURL"]
                }
                _ => false,
            };
            self.problems.extend(is_problem.then(|| message.to_string()));
            if message["id"] == self.calls {
                assert!(message["error"].is_null(), "{method}: {message}");
                return message["result"].take();
            }
        }
    }

    pub fn evaluate(&mut self, script: &str) -> Value {
        let params = json!({ "expression": script, "awaitPromise": true, "returnByValue": true });
        let mut answer = self.call("Runtime.evaluate", params);
        assert!(answer["exceptionDetails"].is_null(), "{script}: {answer}\n{:?}", self.problems);
        answer["result"]["value"].take()
    }

    pub fn until(&mut self, condition: &str) {
        self.evaluate(&format!(
            "(async () => {{
                for (let frames = 0; !({condition}); frames++) {{
                    if (frames > 1000) throw new Error('it never happened');
                    await new Promise(requestAnimationFrame);
                }}
            }})()"
        ));
    }

    /// The text of each element that `selector` finds.
    pub fn texts(&mut self, selector: &str) -> Vec<String> {
        let script =
            format!("[...document.querySelectorAll({})].map(node => node.textContent.trim())", json!(selector));
        serde_json::from_value(self.evaluate(&script)).unwrap()
    }

    /// With the mouse, so that it fails on what cannot be seen.
    pub fn click(&mut self, selector: &str) {
        let place = self.evaluate(&format!(
            "{{ const node = document.querySelector({});
                node.scrollIntoView({{ block: 'center', inline: 'center' }});
                const box = node.getClientRects()[0];
                [box.x + box.width / 2, box.y + box.height / 2] }}",
            json!(selector)
        ));
        for kind in ["mousePressed", "mouseReleased"] {
            let event = json!({ "type": kind, "x": place[0], "y": place[1], "button": "left", "clickCount": 1 });
            self.call("Input.dispatchMouseEvent", event);
        }
        self.evaluate("new Promise(done => requestAnimationFrame(() => setTimeout(done)))");
    }

    pub fn is_in_view(&mut self, selector: &str) -> bool {
        let script = format!(
            "{{ const node = document.querySelector({}), box = node.getBoundingClientRect();
                node.checkVisibility() && box.top >= 0 && box.top < innerHeight }}",
            json!(selector)
        );
        self.evaluate(&script) == true
    }

    #[track_caller]
    pub fn had_no_problems(mut self) {
        self.evaluate("new Promise(requestAnimationFrame)");
        assert_eq!(self.problems, [""; 0]);
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        // Chromium ends, with all its processes, when its pipe closes.
        drop(self.process.stdin.take());
        while self.messages.recv_timeout(PATIENCE).is_ok() {}
        _ = self.process.kill();
        _ = self.process.wait();
    }
}
