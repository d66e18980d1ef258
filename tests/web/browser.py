"""Headless Chromium, by its DevTools protocol over a pair of pipes."""
import base64
import json
import os
import subprocess
import time

PATIENCE_S = 120


class Browser:
    def __init__(self, folder, page):
        (reads, to_it), (from_it, writes) = os.pipe(), os.pipe()
        self.process = subprocess.Popen(
            [
                "bash",
                "-c",
                f'exec chromium "$@" 3<&{reads} 4>&{writes}',
                "-",
                "--headless",
                "--no-sandbox",
                "--disable-gpu",
                "--disable-background-networking",
                "--disable-component-update",
                "--no-first-run",
                "--remote-debugging-pipe",
                f"--user-data-dir={folder}/profile",
            ],
            pass_fds=(reads, writes),
            stderr=subprocess.DEVNULL,
        )
        os.close(reads)
        os.close(writes)
        self.to_it, self.from_it, self.pending = to_it, from_it, b""
        self.count, self.session, self.events = 0, {}, []
        self.send("Browser.setDownloadBehavior", behavior="allow", downloadPath=str(folder))
        target = self.send("Target.createTarget", url="about:blank")
        self.session = self.send("Target.attachToTarget", flatten=True, **target)
        for domain in "Runtime", "Network":
            self.send(f"{domain}.enable")
        self.resize(1280, 720)
        self.send("Page.navigate", url=f"file://{page}")
        self.until("document.querySelector('#panel optgroup')")

    def send(self, method, **params):
        self.count += 1
        message = {"id": self.count, "method": method, "params": params, **self.session}
        os.write(self.to_it, json.dumps(message).encode() + b"\0")
        while True:
            while b"\0" not in self.pending:
                more = os.read(self.from_it, 1 << 20)
                assert more, "Chromium has ended"
                self.pending += more
            text, self.pending = self.pending.split(b"\0", 1)
            reply = json.loads(text)
            if reply.get("id") == self.count:
                assert "error" not in reply, reply
                return reply["result"]
            self.events.append(reply)

    def value(self, script):
        reply = self.send("Runtime.evaluate", expression=script, returnByValue=True)
        assert "exceptionDetails" not in reply, reply
        return reply["result"].get("value")

    def text(self, id):
        return self.value(f"document.getElementById('{id}').textContent")

    def until(self, script):
        end_s = time.monotonic() + PATIENCE_S
        while not self.value(f"Boolean({script})"):
            assert time.monotonic() < end_s, (script, self.text("status"))
            time.sleep(0.02)

    def settle(self):
        self.until("!state.isWorking && !state.isSeeking")

    def open(self, *paths):
        picker = self.send("Runtime.evaluate", expression="document.getElementById('files')")[
            "result"
        ]
        self.value("tell('', '')")
        self.send("DOM.setFileInputFiles", files=list(map(str, paths)), objectId=picker["objectId"])
        self.until("document.getElementById('status').textContent")

    def press(self, id, key, code, text=""):
        self.value(f"document.getElementById('{id}').focus()")
        for kind in "keyDown", "keyUp":
            self.send(
                "Input.dispatchKeyEvent", type=kind, key=key, windowsVirtualKeyCode=code, text=text
            )

    def resize(self, width, height):
        self.send(
            "Emulation.setDeviceMetricsOverride",
            width=width,
            height=height,
            deviceScaleFactor=1,
            mobile=False,
        )

    def screenshot(self):
        return base64.b64decode(self.send("Page.captureScreenshot")["data"])

    def close(self):
        self.process.terminate()
        self.process.wait()
        os.close(self.to_it)
        os.close(self.from_it)
