"""As much of an editor as the probes need. Edits are never saved, and `cargo check` on save is off."""

import json
import os
import queue
import re
import shutil
import subprocess
import threading
from contextlib import contextmanager
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]


class Server:
    """rust-analyzer over standard input and output."""

    def __init__(self, root):
        program = os.environ.get("RUST_ANALYZER", "rust-analyzer")
        log = open(root / "server.log", "w")
        self.process = subprocess.Popen([program], cwd=root, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=log)
        self.inbox, self.last_id, self.quiet = queue.Queue(), 0, False
        threading.Thread(target=self.read, daemon=True).start()
        options = {
            "checkOnSave": False,
            "cachePriming": {"enable": False},
            "cargo": {"sysrootSrc": os.environ.get("RUST_SRC_PATH"), "allTargets": False},
        }
        capabilities = {
            "general": {"positionEncodings": ["utf-32"]},
            "textDocument": {"diagnostic": {}, "hover": {"contentFormat": ["plaintext"]}},
            "workspace": {"workspaceEdit": {"documentChanges": True}},
            "experimental": {"serverStatusNotification": True},
        }
        answer = self.request("initialize", rootUri=root.as_uri(), capabilities=capabilities, initializationOptions=options)
        self.token_types = answer["capabilities"]["semanticTokensProvider"]["legend"]["tokenTypes"]
        self.send(method="initialized", params={})
        while not self.quiet:
            self.receive()

    def read(self):
        while header := self.process.stdout.readline():
            self.process.stdout.readline()
            self.inbox.put(json.loads(self.process.stdout.read(int(header.split(b":")[1]))))
        self.inbox.put(None)

    def send(self, **message):
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def receive(self):
        message = self.inbox.get(timeout=600)
        if message is None:
            raise RuntimeError("rust-analyzer has stopped: see server.log")
        if message.get("method") == "experimental/serverStatus":
            self.quiet = message["params"]["quiescent"]
        elif "method" in message and "id" in message:
            self.send(id=message["id"], result=None)
        return message

    def request(self, method, **params):
        """The result, or {"refused": message}. Asks again if the server was busy with an edit."""
        self.last_id += 1
        self.send(id=self.last_id, method=method, params=params)
        while "method" in (message := self.receive()) or message["id"] != self.last_id:
            pass
        if "error" not in message:
            return message.get("result")
        if message["error"]["code"] in (-32800, -32801, -32802):
            return self.request(method, **params)
        return {"refused": message["error"]["message"]}

    def cpu_seconds(self):
        """Of the server and its macro process. On a busy machine, this is steadier than the clock. Linux only."""
        pid = self.process.pid
        children = [c for task in Path(f"/proc/{pid}/task").glob("*/children") for c in task.read_text().split()]
        rows = [Path(f"/proc/{p}/stat").read_text().rsplit(")")[-1].split() for p in [pid, *children]]
        return sum(int(row[11]) + int(row[12]) for row in rows) / os.sysconf("SC_CLK_TCK")

    def stop(self):
        self.request("shutdown")
        self.send(method="exit")
        self.process.wait(30)


class Buffer:
    """An open file. A place in it is an offset, or a piece of its text with `‸` at the cursor."""

    def __init__(self, server, path):
        self.server, self.uri, self.version = server, path.as_uri(), 0
        self.saved = self.text = path.read_text()
        document = {"uri": self.uri, "languageId": "rust", "version": 0, "text": self.text}
        server.send(method="textDocument/didOpen", params={"textDocument": document})

    def edit(self, old="", new=""):
        """Makes the buffer the saved text with one change."""
        assert old in self.saved, old
        self.text, self.version = self.saved.replace(old, new.replace("‸", ""), 1), self.version + 1
        params = {"textDocument": {"uri": self.uri, "version": self.version}, "contentChanges": [{"text": self.text}]}
        self.server.send(method="textDocument/didChange", params=params)

    def offset(self, place):
        return place if isinstance(place, int) else self.text.index(place.replace("‸", "")) + place.index("‸")

    def position(self, place):
        before = self.text[: self.offset(place)]
        return {"line": before.count("\n"), "character": len(before.split("\n")[-1])}

    def ask(self, method, place=None, **params):
        if place is not None:
            params["position"] = self.position(place)
        return self.server.request(f"textDocument/{method}", textDocument={"uri": self.uri}, **params)

    def show(self, span):
        start, end = span["start"], span["end"]
        if start["line"] != end["line"]:
            return f"lines {start['line'] + 1}-{end['line'] + 1}"
        return f"{start['line'] + 1}:" + self.text.split("\n")[start["line"]][start["character"] : end["character"]]

    def places(self, found):
        return sorted({self.show(f["range"]) if f["uri"] == self.uri else f["uri"].split("/")[-1] for f in found or []})

    def hover(self, place):
        return " ".join((self.ask("hover", place) or {}).get("contents", {}).get("value", "").split())

    def completions(self, place):
        items = (self.ask("completion", place) or {}).get("items", [])
        return [item.get("filterText", item["label"]).rstrip("(){}") for item in items]

    def diagnostics(self):
        return [f"{self.show(d['range'])} {d['message'].splitlines()[0]}" for d in self.ask("diagnostic")["items"]]

    def rename(self, place, name):
        """The text with the edits made, or None if the server refuses."""
        answer = self.ask("rename", place, newName=name) or {}
        if "documentChanges" not in answer:
            return None
        starts = [0, *(match.end() for match in re.finditer("\n", self.text))]
        edits = {
            (*(starts[at["line"]] + at["character"] for at in (edit["range"]["start"], edit["range"]["end"])), edit["newText"])
            for change in answer["documentChanges"]
            for edit in change["edits"]
        }
        text = self.text
        for start, end, new in sorted(edits, reverse=True):
            text = text[:start] + new + text[end:]
        return text

    def colours(self):
        """The kind of each token, by its line and column."""
        data, kinds, line, column = self.ask("semanticTokens/full")["data"], {}, 0, 0
        for at in range(0, len(data), 5):
            line, column = line + data[at], data[at + 1] + (0 if data[at] else column)
            kinds[line, column] = self.server.token_types[data[at + 3]]
        return kinds


@contextmanager
def opened(root, checkout, files):
    """Makes a crate in `root` with a module for each of the files, and gives their buffers by the same names."""
    copies = {name: root / name / file.name for name, file in files.items()}
    for name, file in files.items():
        shutil.copytree(file.parent, copies[name].parent, dirs_exist_ok=True)
    (root / "lib.rs").write_text("".join(f'#[path = "{copy}"]\npub mod {name};\n' for name, copy in copies.items()))
    # With the project's versions and profile, the macro that is already built will do.
    shutil.copy(checkout / "Cargo.lock", root)
    (root / "Cargo.toml").write_text(
        '[package]\nname = "probed"\nedition = "2024"\n[lib]\npath = "lib.rs"\n[features]\nserde = []\n[workspace]\n'
        f'[dependencies]\nsentential = {{ path = "{checkout}" }}\n[profile.dev]\ndebug = "line-tables-only"\n'
    )
    # What the editor says only means something if rustc accepts these grammars too.
    subprocess.run(["cargo", "check", "--quiet"], cwd=root, check=True)
    server = Server(root)
    try:
        yield {name: Buffer(server, copy) for name, copy in copies.items()}
    finally:
        server.stop()
