"""The distribution's Firefox, over its own protocol, with as much of Playwright's page as a Person needs.

Keys go in where the system's keyboard would put them, so other layouts and input methods are real to the page.
"""

import contextlib
import json
import shutil
import socket
import subprocess

from driver import PATIENCE, wait_until

FIREFOX = shutil.which("firefox-esr") or shutil.which("firefox")
PREFERENCES = {
    "marionette.port": 0,
    "focusmanager.testmode": True,
    # It is to reach nothing but the page.
    "network.dns.disabled": True,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "dom.min_background_timeout_value": 4,
    "dom.timeout.enable_budget_timer_throttling": False,
}
# Each step is a method of Firefox's text input processor, with a key or with the text that is being composed.
TYPE = """const [steps] = arguments;
const input = Cc["@mozilla.org/text-input-processor;1"].createInstance(Ci.nsITextInputProcessor);
input.beginInputTransactionForTests(window);
for (const [method, key, text] of steps) {
  const event = new window.KeyboardEvent("", key);
  if (method === "compose") {
    input.setPendingCompositionString(text);
    input.appendClauseToPendingComposition(text.length, input.ATTR_RAW_CLAUSE);
    input.flushPendingComposition(event);
  } else if (method === "commit") input.commitCompositionWith(text, event);
  else input[method](event, key.key === "Dead" ? input.KEY_NON_PRINTABLE_KEY : 0);
}"""
NAMED = {"Enter": "\ue006", "Backspace": "\ue003", "Escape": "\ue00c", "Space": " ", "F2": "\ue032"}
NAMED |= {"Shift": "\ue008", "Control": "\ue009", "End": "\ue010", "Home": "\ue011"}
NAMED |= {"ArrowLeft": "\ue012", "ArrowUp": "\ue013", "ArrowRight": "\ue014", "ArrowDown": "\ue015"}


class Firefox:
    def __init__(self, link):
        self.stream = link.makefile("rwb")
        self.number = 0
        self.receive()
        self.send("WebDriver:NewSession", timeouts={"script": 1000 * PATIENCE})
        [self.first] = self.send("WebDriver:GetWindowHandles")
        self.current = self.first

    def receive(self):
        length = b"".join(iter(lambda: self.stream.read(1) or b":", b":"))
        return json.loads(self.stream.read(int(length)))

    def send(self, command, **arguments):
        self.number += 1
        message = json.dumps([0, self.number, command, arguments]).encode()
        self.stream.write(b"%d:%s" % (len(message), message))
        self.stream.flush()
        _, _, error, result = self.receive()
        assert error is None, error
        return result["value"] if isinstance(result, dict) and "value" in result else result

    def switch_to(self, handle):
        if handle != self.current:
            self.send("WebDriver:SwitchToWindow", handle=handle)
        self.current = handle

    def new_page(self):
        self.switch_to(self.first)
        return Page(self, self.send("WebDriver:NewWindow", type="window")["handle"])


class Page:
    def __init__(self, browser, handle):
        self.browser, self.handle = browser, handle
        self.keyboard = self.mouse = self
        self.script = ""

    def send(self, command, **arguments):
        self.browser.switch_to(self.handle)
        return self.browser.send(command, **arguments)

    def set_default_timeout(self, _):
        """It has the session's."""

    def on(self, *_):
        """This protocol tells of no events."""

    def add_init_script(self, script):
        self.script = script

    def goto(self, address):
        self.send("WebDriver:Navigate", url=address)
        self.evaluate(f"() => {self.script}")

    def reload(self):
        self.send("WebDriver:Refresh")
        self.evaluate(f"() => {self.script}")

    def close(self):
        self.send("WebDriver:CloseWindow")
        self.browser.current = None

    def evaluate(self, source, argument=None):
        script = f"const it = ({source}); return typeof it === 'function' ? it(arguments[0]) : it;"
        return self.send("WebDriver:ExecuteScript", script=script, args=[argument])

    def wait_for_selector(self, selector, **_):
        wait_until(lambda: self.evaluate("(wanted) => document.querySelector(wanted) !== null", selector))

    def inner_text(self, selector):
        return self.evaluate("(wanted) => document.querySelector(wanted).innerText", selector)

    text_content = inner_text

    def get_attribute(self, selector, name):
        return self.evaluate(
            "([wanted, name]) => document.querySelector(wanted).getAttribute(name)", [selector, name]
        )

    def perform(self, kind, actions):
        self.send("WebDriver:PerformActions", actions=[{"type": kind, "id": kind, "actions": actions}])

    def press(self, chord):
        keys = [NAMED.get(key, key) for key in chord.split("+")]
        downs = [{"type": "keyDown", "value": key} for key in keys]
        self.perform("key", downs + [{"type": "keyUp", "value": key} for key in reversed(keys)])

    def click(self, x, y, click_count=1, **_):
        click = [{"type": kind, "button": 0} for kind in ["pointerDown", "pointerUp"]]
        self.perform("pointer", [{"type": "pointerMove", "x": int(x), "y": int(y)}, *click * click_count])
        self.send("WebDriver:ReleaseActions")

    def input(self, *steps):
        self.send("Marionette:SetContext", value="chrome")
        try:
            self.send("WebDriver:ExecuteScript", script=TYPE, args=[steps])
        finally:
            self.send("Marionette:SetContext", value="content")


@contextlib.contextmanager
def firefox(profile):
    lines = [f"user_pref({json.dumps(name)}, {json.dumps(value)});\n" for name, value in PREFERENCES.items()]
    (profile / "user.js").write_text("".join(lines))
    command = [FIREFOX, "--headless", "--marionette", "--remote-allow-system-access", "--no-remote"]
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with subprocess.Popen([*command, "--profile", profile], **quiet) as process:
        try:
            told = profile / "MarionetteActivePort"
            port = wait_until(lambda: told.exists() and told.read_text())
            with socket.create_connection(("127.0.0.1", int(port)), PATIENCE) as link:
                yield Firefox(link)
        finally:
            process.terminate()
