"""Serves the course on loopback and drives it in Chromium, for tests and benchmarks."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import urllib.error
import urllib.request
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import psutil
from playwright.sync_api import sync_playwright

ROOT = Path(__file__).resolve().parent.parent
PATIENCE = 120  # seconds


@dataclass
class Server:
    base: str  # the address that notebooks' names are added to
    token: str
    process: psutil.Process

    def url(self, notebook, query=""):
        query = "&".join(filter(None, [query, self.token and f"token={self.token}"]))
        return self.base + notebook + (f"?{query}" if query else "")

    def kernels(self):
        found = []
        for child in self.process.children(recursive=True):
            with suppress(psutil.Error):
                found += [child] if "ipykernel_launcher" in child.cmdline() else []
        return found


@contextmanager
def serve(mode, *extra):
    """ "voila" is `mhlab serve`; "lab" is `mhlab lab`; "binder" is jupyter-server, Binder's way."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    with tempfile.TemporaryDirectory() as home:
        token = "" if mode == "voila" else "t" + os.urandom(12).hex()
        env = os.environ | {"JUPYTER_TOKEN": token, "IPYTHONDIR": home}
        env |= {f"JUPYTER_{kind}_DIR": home for kind in ("CONFIG", "DATA", "RUNTIME")}
        prefix, route, command = {
            "voila": ("/", "voila/render/", ["mhlab", "serve"]),
            "lab": ("/", "lab/tree/", ["mhlab", "lab", f"{home}/course"]),
            "binder": (
                "/user/demo/",
                "voila/render/notebooks/",
                ["jupyter_server", "--allow-root"],
            ),
        }[mode]
        if mode == "binder":
            shutil.copy(ROOT / "binder/jupyter_server_config.json", home)
            command += [f"--ServerApp.root_dir={ROOT}", f"--ServerApp.base_url={prefix}"]
        if mode == "lab":  # JupyterLab would otherwise ask the internet for news
            Path(home, "jupyter_server_config.json").write_text(
                '{"LabApp": {"expose_app_in_browser": true, "news_url": null, "extension_manager":'
                '"readonly", "check_for_updates_class": "jupyterlab.NeverCheckForUpdate"}}'
            )
        command = [sys.executable, "-m", *command, "--no-browser", f"--port={port}", *extra]
        log = Path(home, "log")
        with log.open("w") as output:
            process = psutil.Popen(command, env=env, stdout=output, stderr=subprocess.STDOUT)
        try:
            address = f"http://127.0.0.1:{port}{prefix}"
            wait_until(lambda: process.poll() is not None or answers(address + "api"))
            assert process.poll() is None, log.read_text()
            yield Server(address + route, token, process)
        finally:
            with suppress(psutil.NoSuchProcess):
                for member in [*process.children(recursive=True), process]:
                    with suppress(psutil.NoSuchProcess):
                        member.kill()
            process.wait()


def answers(url):
    try:
        urllib.request.build_opener(urllib.request.ProxyHandler({})).open(url, timeout=30).close()
    except urllib.error.HTTPError:
        return True
    except OSError:
        return False
    return True


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline, "Waited in vain."
        time.sleep(0.1)


def find_chromium():
    names = (os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def chromium():
    flags = [
        "--disable-background-networking", "--disable-component-update", "--disable-sync",
        "--disable-quic", "--no-proxy-server",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ]  # fmt: skip
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=flags)
        try:
            yield browser
        finally:
            browser.close()


class Visitor:
    """A student with a 1366x768 window. It notes script errors and requests that leave the host."""

    def __init__(self, browser):
        self.context = browser.new_context(viewport={"width": 1366, "height": 768})
        self.context.set_default_timeout(PATIENCE * 1000)
        self.page = self.context.new_page()
        self.faults = []
        self.page.on("pageerror", lambda error: self.faults.append(f"script error: {error}"))
        self.page.on("request", self._note_request)

    def _note_request(self, request):
        if request.url.startswith("http") and not request.url.startswith("http://127.0.0.1:"):
            self.faults.append(f"outside request: {request.url}")

    def open(self, url):
        """Open a page (in JupyterLab, run all its cells) and wait for its first drawing."""
        self.page.goto(url, wait_until="commit")
        if "/lab/tree/" in url:
            kernel = "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel"
            self.page.wait_for_function(f"{kernel}?.status === 'idle'", polling=200)
            self.page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
        self.page.wait_for_selector(".mh-player[data-frame], .mh-card", state="attached")
        return self.page

    def settle(self):
        """Wait until every player has drawn and no job is running."""
        self.page.wait_for_function(
            """() => [...document.querySelectorAll('.mh-player')].every(p => p.dataset.frame)
                && [...document.querySelectorAll('.mh-job')].every(job => !job.offsetParent)""",
            polling=200,
        )

    def app(self, text):
        """The first block of controls and plots that holds this text."""
        return self.page.locator(".mh-app").filter(has_text=text).first

    def field(self, label, within=None):
        named = self.page.locator(f'.mh-label:text-is("{label}")')
        control = (within or self.page).locator(".mh-control").filter(has=named).first
        return control.locator("select, .widget-readout, input:not([type=color])").first

    def set(self, label, value, within=None):
        """Change a labelled control as a user would."""
        field = self.field(label, within)
        if isinstance(value, bool):
            field.set_checked(value)
        elif field.evaluate("element => element.tagName") == "SELECT":
            field.select_option(label=str(value))
        else:
            field.fill(str(value))
            field.press("Enter")

    def press(self, label, within=None):
        (within or self.page).get_by_role("button", name=label, exact=True).first.click()

    def scrub(self, frame, within=None):
        player = (within or self.page).locator(".mh-player").first
        player.locator(".mh-bar input").fill(str(frame))
        player.and_(self.page.locator(f'[data-frame="{frame}"]')).wait_for()

    def drawn(self, within=None, plot=0):
        """The data that a plot is showing, as text."""
        element = (within or self.page).locator(".js-plotly-plot").nth(plot)
        return element.evaluate("plot => JSON.stringify(plot.data)")

    def close(self):
        self.context.close()
