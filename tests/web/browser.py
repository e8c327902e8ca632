"""Drives a headless browser with WebDriver's commands, over the loopback.

Chromium takes them as HTTP, through ChromeDriver. Debian has no such driver for Firefox, which
takes them directly, in its own protocol Marionette.
"""

import atexit
import base64
import json
import os
import re
import shutil
import socket
import subprocess
import sys
import time
import urllib.error
import urllib.request

from support.command import scratch

CHROMIUM_FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
                  "--disable-sync", "--disable-background-networking", "--disable-component-update",
                  *["--no-sandbox"] * (os.geteuid() == 0)]
# Port 0 is any free one. The rest keep Firefox from calling its makers' services.
FIREFOX_PREFERENCES = {"marionette.port": 0, "network.dns.disabled": True,
                       "network.proxy.type": 0, "network.captive-portal-service.enabled": False,
                       "network.connectivity-service.enabled": False}
PATIENCE = 60  # seconds; it only keeps a hang from lasting

TAB, ENTER, SHIFT, ESCAPE, END, HOME, LEFT, RIGHT = (
    "\ue004", "\ue007", "\ue008", "\ue00c", "\ue010", "\ue011", "\ue012", "\ue014")


def _find(program):
    return shutil.which(program) or sys.exit(f"{program} is not installed")


def _await(condition, what):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError(what)
        time.sleep(0.02)


class Browser:
    """A subclass has _call(command, **parameters), for the commands by Marionette's names."""

    def _element(self, selector):
        return next(iter(self._call("FindElement", using="css selector", value=selector).values()))

    def visit(self, address):
        """Just after another navigation, the driver may answer before the page has loaded."""
        self._call("Navigate", url=address)
        self.wait("location.href.split('#')[0] === new URL(arguments[0]).href.split('#')[0] && "
                  "document.readyState === 'complete'", address)

    def back(self):
        self._call("Back")

    def evaluate(self, expression, *arguments):
        """The value of a JavaScript expression, or of the promise that it gives."""
        return self._call("ExecuteScript", script=f"return {expression}", args=arguments)

    def wait(self, expression, *arguments):
        _await(lambda: self.evaluate(f"Boolean({expression})", *arguments), expression)

    def texts(self, selector):
        return self.evaluate("[...document.querySelectorAll(arguments[0])]"
                             ".map((found) => found.textContent)", selector)

    def text(self, selector):
        return "".join(self.texts(selector)).strip()

    def click(self, selector):
        self._call("ElementClick", id=self._element(selector))

    def type(self, selector, text):
        """Replaces the text of a field, a key at a time."""
        self.evaluate("document.querySelector(arguments[0]).value = ''", selector)
        self._call("ElementSendKeys", id=self._element(selector), text=text)

    def press(self, *keys):
        """Presses keys together, wherever the focus is."""
        actions = [*({"type": "keyDown", "value": key} for key in keys),
                   *({"type": "keyUp", "value": key} for key in reversed(keys))]
        self._call("PerformActions",
                   actions=[{"type": "key", "id": "keyboard", "actions": actions}])


class Chromium(Browser):
    PATHS = {"Navigate": "/url", "Back": "/back", "ExecuteScript": "/execute/sync",
             "FindElement": "/element", "ElementClick": "/element/{id}/click",
             "ElementSendKeys": "/element/{id}/value", "PerformActions": "/actions"}

    def __init__(self):
        self._opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        self._driver = subprocess.Popen([_find("chromedriver"), "--port=0"], text=True,
                                        stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        profile = scratch()
        atexit.register(self._driver.terminate)
        port = next(found[1] for line in self._driver.stdout
                    if (found := re.search(r"successfully on port (\d+)", line)))
        self._address = f"http://127.0.0.1:{port}/session"
        options = {"binary": _find("chromium"),
                   "args": [*CHROMIUM_FLAGS, f"--user-data-dir={profile}"]}
        session = self._request("", capabilities={"alwaysMatch": {
            "goog:chromeOptions": options, "goog:loggingPrefs": {"browser": "SEVERE"},
            "timeouts": {"script": PATIENCE * 1000}}})
        self._address += "/" + session["sessionId"]
        atexit.register(self._request, "", "DELETE")

    def _request(self, path, method="POST", **body):
        data = json.dumps(body).encode() if method == "POST" else None
        try:
            request = urllib.request.Request(self._address + path, data, method=method)
            with self._opener.open(request, timeout=2 * PATIENCE) as response:
                return json.load(response)["value"]
        except urllib.error.HTTPError as error:
            raise RuntimeError(json.load(error)["value"]["message"]) from None

    def _call(self, command, **parameters):
        return self._request(self.PATHS[command].format(**parameters), **parameters)

    def _devtools(self, command, **parameters):
        return self._request("/goog/cdp/execute", cmd=command, params=parameters)

    def emulate(self, width, height, scheme="light"):
        self._devtools("Emulation.setDeviceMetricsOverride", width=width, height=height,
                       deviceScaleFactor=1, mobile=False)
        self._devtools("Emulation.setEmulatedMedia",
                       features=[{"name": "prefers-color-scheme", "value": scheme}])

    def screenshot(self):
        return base64.b64decode(self._request("/screenshot", "GET"))

    def complaints(self):
        """The errors on the console since the last call."""
        return [entry["message"] for entry in self._request("/se/log", type="browser")]


class Firefox(Browser):
    def __init__(self):
        profile = scratch()
        (profile / "user.js").write_text("".join(
            f'user_pref("{name}", {json.dumps(value)});\n'
            for name, value in FIREFOX_PREFERENCES.items()))
        process = subprocess.Popen(
            [_find("firefox-esr"), "--headless", "--marionette", "--no-remote", "--profile",
             profile], env={**os.environ, "HOME": str(profile)},
            stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        atexit.register(process.wait)
        atexit.register(process.terminate)
        port = profile / "MarionetteActivePort"
        _await(lambda: port.exists() and port.read_text(), "the start of Firefox")
        connection = socket.create_connection(("127.0.0.1", int(port.read_text())), 2 * PATIENCE)
        self._stream = connection.makefile("rwb")
        self._receive()  # the greeting
        self._call("NewSession", timeouts={"script": PATIENCE * 1000})
        self._call("SetWindowRect", width=1280, height=1000)

    def _receive(self):
        """A message is its length in decimal, a colon, and JSON."""
        length = b""
        while (byte := self._stream.read(1)).isdigit():
            length += byte
        return json.loads(self._stream.read(int(length)))

    def _call(self, command, **parameters):
        data = json.dumps([0, 0, f"WebDriver:{command}", parameters]).encode()
        self._stream.write(b"%d:%s" % (len(data), data))
        self._stream.flush()
        _, _, error, result = self._receive()
        if error:
            raise RuntimeError(error["message"])
        return result and result.get("value")

    def screenshot(self):
        return base64.b64decode(self._call("TakeScreenshot", full=False))
