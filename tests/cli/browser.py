"""Lays out reports in headless Chromium, and tells what they look like."""

import html
import json
import os
import re
import shutil
import subprocess

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--hide-scrollbars",
]

PROBE = """
function look(frame) {
  const page = frame.contentDocument, view = frame.contentWindow;
  const all = selector => [...page.querySelectorAll(selector)];
  all("details").forEach(each => each.open = true);
  const light = colour => {
    const [r, g, b] = colour.match(/[\\d.]+/g).map(value => ((value / 255 + .055) / 1.055) ** 2.4);
    return .2126 * r + .7152 * g + .0722 * b + .05;
  };
  const ground = element => {
    const colour = view.getComputedStyle(element).backgroundColor;
    return colour == "rgba(0, 0, 0, 0)" ? ground(element.parentElement) : light(colour);
  };
  const isText = node => node.nodeType == Node.TEXT_NODE && node.data.trim();
  const lettered = all("body *").filter(each => [...each.childNodes].some(isText));
  const contrast = each => {
    const ratio = light(view.getComputedStyle(each).color) / ground(each);
    return Math.max(ratio, 1 / ratio);
  };
  const sticksOut = each => {
    const inner = each.getBoundingClientRect(), outer = each.closest("figure").getBoundingClientRect();
    return inner.left < outer.left || inner.right > outer.right || inner.top < outer.top;
  };
  return {
    overflow: page.documentElement.scrollWidth - view.innerWidth,
    ground: ground(page.body),
    contrast: Math.min(...lettered.map(contrast)),
    smallest: Math.min(...lettered.map(each => parseFloat(view.getComputedStyle(each).fontSize))),
    outside_chart: all(".plot text, .plot .marker, .plot .hollow, .plot .line").filter(sticksOut).length,
    elements: [...new Set(all("body *").map(each => each.localName))],
    ran: view.ran ?? false,
    loaded: view.performance.getEntriesByType("resource").length,
    text: page.body.textContent,
    sentences: all(".sentence").map(each => [each.textContent, view.getComputedStyle(each).direction]),
  };
}
onload = () => document.body.textContent = JSON.stringify([...document.querySelectorAll("iframe")].map(look));
"""


def chromium(folder, *words):
    as_root = ["--no-sandbox"] if os.geteuid() == 0 else []
    command = [CHROMIUM, *FLAGS, *as_root, f"--user-data-dir={folder / 'profile'}", *words]
    done = subprocess.run(command, capture_output=True, check=False, timeout=300)
    assert done.returncode == 0, done.stderr.decode(errors="replace")
    return done.stdout.decode()


def frame(page, width, scheme, height=800):
    """A window cannot be as narrow as a phone, but a frame can."""
    # Without its policy the page shows whether the escaping alone holds.
    page = re.sub("<meta http-equiv=[^>]*>", "", page)
    style = f"width:{width}px;height:{height}px;border:0;color-scheme:{scheme}"
    return f'<iframe style="{style}" srcdoc="{html.escape(page)}"></iframe>'


def look_at(folder, views):
    """What PROBE finds for each (page, width, colour scheme)."""
    frames = "".join(frame(*view) for view in views)
    harness = folder / "harness.html"
    harness.write_text(f"<!DOCTYPE html><meta charset=utf-8><script>{PROBE}</script><body>{frames}")
    dumped = chromium(folder, "--dump-dom", harness.as_uri())
    return json.loads(html.unescape(re.search("<body>(.*)</body>", dumped, re.DOTALL)[1]))
