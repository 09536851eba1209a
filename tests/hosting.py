"""Builds the static site and serves it as the plainest host would, for tests and benchmarks."""

import io
import re
import threading
from contextlib import contextmanager, redirect_stderr
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace

import nbformat
from driving import ROOT, Visitor

from mhlab.cli import main

PAGES = sorted(path.stem for path in (ROOT / "notebooks").glob("*.ipynb"))


def build(site, *flags):
    """The command's exit status, and what it said beside its results."""
    with redirect_stderr(io.StringIO()) as said:
        status = main(["site", *map(str, (site, *flags))])
    return SimpleNamespace(returncode=status, stderr=said.getvalue())


def write_notebook(path, *cells):
    """Cells that start with "# " are prose, and the others code."""
    v4 = nbformat.v4
    made = [(v4.new_markdown_cell if c.startswith("# ") else v4.new_code_cell)(c) for c in cells]
    path.parent.mkdir(exist_ok=True)
    nbformat.write(v4.new_notebook(cells=made), path)


class Quiet(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@contextmanager
def host(site):
    """The site's address, under a prefix. Nothing is compressed, and no header is added."""
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Quiet, directory=site.parent)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/{site.name}/"
        finally:
            server.shutdown()


@contextmanager
def quick_site(site, *flags):
    done = build(site, "--quick", "--live", "https://github.com/owner/course", *flags)
    assert done.returncode == 0 and "Warning" not in done.stderr, done.stderr
    with host(site) as address:
        yield address


def assert_whole_on_a_phone(browser, course, name):
    """`course` is the address of a `quick_site`."""
    visitor, asked = Visitor(browser, 390, reduced_motion="reduce"), []
    page = visitor.page
    page.on("response", lambda reply: asked.append(reply.status))
    page.goto(f"{course}{name}.html")
    visitor.settle()
    assert page.locator(".mh-error").all_inner_texts() == visitor.cut_off() == []
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    assert page.locator(".mh-panel :is(input, select)").count() == 0  # there is nothing to choose
    # No part of a lesson is missing, and a dashboard says that it needs Python.
    assert (page.locator(".mh-stand-in").count() > 0) == (name[0].isalpha() and name != "index")
    for link in page.locator(".mh-open-live").evaluate_all("links => links.map(a => a.href)"):
        assert re.fullmatch(f"https://mybinder.org/v2/gh/owner/course/.*%2F{name}.ipynb", link)
    assert page.locator("a[href*='.ipynb']:not([href^=http])").count() == 0
    visitor.close()
    assert visitor.faults == [] and set(asked) == {200}
