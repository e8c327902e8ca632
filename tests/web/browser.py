"""Drives headless Chromium through ChromeDriver, which speaks WebDriver on the loopback."""

import atexit
import base64
import json
import os
import re
import shutil
import subprocess
import sys
import time
import urllib.error
import urllib.request

from support.command import scratch

FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
         "--disable-background-networking", "--disable-component-update",
         *["--no-sandbox"] * (os.geteuid() == 0)]
PATIENCE = 60  # seconds; it only keeps a hang from lasting

TAB, ENTER, SHIFT, ESCAPE, END, HOME, LEFT, RIGHT = (
    "\ue004", "\ue007", "\ue008", "\ue00c", "\ue010", "\ue011", "\ue012", "\ue014")


def _find(program):
    return shutil.which(program) or sys.exit(f"{program} is not installed")


class Browser:
    def __init__(self):
        self._opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        self._driver = subprocess.Popen([_find("chromedriver"), "--port=0"], text=True,
                                        stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        profile = scratch()
        atexit.register(self._driver.terminate)
        port = next(found[1] for line in self._driver.stdout
                    if (found := re.search(r"successfully on port (\d+)", line)))
        self._address = f"http://127.0.0.1:{port}/session"
        options = {"binary": _find("chromium"), "args": [*FLAGS, f"--user-data-dir={profile}"]}
        session = self._call("", capabilities={"alwaysMatch": {
            "goog:chromeOptions": options, "goog:loggingPrefs": {"browser": "SEVERE"},
            "timeouts": {"script": PATIENCE * 1000}}})
        self._address += "/" + session["sessionId"]
        atexit.register(self._call, "", "DELETE")

    def _call(self, path, method="POST", **body):
        data = json.dumps(body).encode() if method == "POST" else None
        try:
            request = urllib.request.Request(self._address + path, data, method=method)
            with self._opener.open(request, timeout=2 * PATIENCE) as response:
                return json.load(response)["value"]
        except urllib.error.HTTPError as error:
            raise RuntimeError(json.load(error)["value"]["message"]) from None

    def _element(self, selector):
        found = self._call("/element", using="css selector", value=selector)
        return "/element/" + next(iter(found.values()))

    def _devtools(self, command, **parameters):
        return self._call("/goog/cdp/execute", cmd=command, params=parameters)

    def visit(self, address):
        self._call("/url", url=address)

    def back(self):
        self._call("/back")

    def evaluate(self, expression, *arguments):
        """The value of a JavaScript expression, or of the promise that it gives."""
        return self._call("/execute/sync", script=f"return {expression}", args=arguments)

    def wait(self, expression, *arguments):
        deadline = time.monotonic() + PATIENCE
        while not self.evaluate(expression, *arguments):
            if time.monotonic() > deadline:
                raise TimeoutError(expression)
            time.sleep(0.02)

    def texts(self, selector):
        return self.evaluate("[...document.querySelectorAll(arguments[0])]"
                             ".map((found) => found.textContent)", selector)

    def text(self, selector):
        return "".join(self.texts(selector)).strip()

    def click(self, selector):
        self._call(self._element(selector) + "/click")

    def type(self, selector, text):
        """Replaces the text of a field, a key at a time."""
        self.evaluate("document.querySelector(arguments[0]).value = ''", selector)
        self._call(self._element(selector) + "/value", text=text)

    def press(self, *keys):
        """Presses keys together, wherever the focus is."""
        actions = [*({"type": "keyDown", "value": key} for key in keys),
                   *({"type": "keyUp", "value": key} for key in reversed(keys))]
        self._call("/actions", actions=[{"type": "key", "id": "keyboard", "actions": actions}])

    def emulate(self, width, height, scheme="light"):
        self._devtools("Emulation.setDeviceMetricsOverride", width=width, height=height,
                       deviceScaleFactor=1, mobile=False)
        self._devtools("Emulation.setEmulatedMedia",
                       features=[{"name": "prefers-color-scheme", "value": scheme}])

    def screenshot(self):
        return base64.b64decode(self._call("/screenshot", "GET"))

    def complaints(self):
        """The errors on the console since the last call."""
        return [entry["message"] for entry in self._call("/se/log", type="browser")]
