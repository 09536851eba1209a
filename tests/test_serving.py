"""`mhlab serve` without a browser, and the rule by which silent pages lose their kernels."""

import asyncio
import gzip
import json
import os
import re
import urllib.error
import urllib.request
from concurrent.futures import ThreadPoolExecutor

import nbformat
import pytest
from jupyter_client.manager import run_kernel
from serving import DIRECT, fetch, serve, wait_until

from mhlab.serving.classroom import GRACE, Classroom, Plan
from mhlab.serving.kernels import PageKernels
from mhlab.widgets.quiet import NOBODY_LISTENS

QUERY = "import os; print('Query', repr(os.environ['QUERY_STRING']))"


def write_notebook(path, prose="Some prose", code=QUERY, template="mhlab"):
    cells = [nbformat.v4.new_code_cell(code), nbformat.v4.new_markdown_cell(prose)]
    metadata = {"voila": {"template": template}}
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=metadata), path)


def config(page):
    return json.loads(re.search(r'id="jupyter-config-data".*?>(.*?)</script>', page, re.S)[1])


def close(server, page):
    url = server.base.replace("render/", "api/shutdown/") + config(page)["kernelId"]
    DIRECT.open(urllib.request.Request(url, b"_xsrf=same", {"Cookie": "_xsrf=same"})).close()


@pytest.fixture
def folder(tmp_path):
    write_notebook(tmp_path / "index.ipynb")
    return tmp_path


def test_prepared_pages_wait_for_the_class_and_never_answer_a_share_link(folder):
    flags = f"--folder={folder}", "--prepare=index", "--students=2", "--cull-after=2"
    with serve("voila", *flags) as server:
        wait_until(lambda: "Ready: index.ipynb is prepared for 2" in server.log.read_text())
        prepared = set(server.kernels())
        assert "Query 'seed=3'" in fetch(server.url("index.ipynb", "seed=3")).replace("&#39;", "'")
        wait_until(lambda: set(server.kernels()) == prepared)  # only that visit's kernel is culled
        assert len(prepared) == 2
        assert "Some prose" in fetch(server.url("index.ipynb"))
        assert set(server.kernels()) <= prepared
        write_notebook(folder / "index.ipynb", "Edited since")
        assert "Edited since" in fetch(server.url("index.ipynb"))
        wait_until(lambda: not server.kernels())


def test_a_lesson_that_fails_is_not_called_ready(folder):
    write_notebook(folder / "index.ipynb", code="1 / 0")
    with serve("voila", f"--folder={folder}", "--prepare=index", "--students=1") as server:
        wait_until(lambda: "Only 0 of 1" in server.log.read_text())


def test_a_rush_fills_the_room_and_each_page_is_whole(folder):
    def visit(notebook):
        try:
            return fetch(server.url(notebook))
        except urllib.error.HTTPError as error:
            return f"{error.code} {error.read().decode()}"

    write_notebook(folder / "plain.ipynb", template="lab")
    write_notebook(folder / "plots.ipynb", code="import plotly")
    with serve("voila", f"--folder={folder}", "--max-pages=2") as server:
        assert visit("missing.ipynb").startswith("404")
        with ThreadPoolExecutor(3) as pool:
            refused, *pages = sorted(pool.map(visit, ["index.ipynb"] * 3))
        assert refused.startswith("503") and "The course is full" in refused
        assert len({config(page)["kernelId"] for page in pages}) == len(server.kernels()) == 2
        for page in pages:
            assert page.count("<body") == page.count("Some prose") == page.count("</html>") == 1
            assert page.index("Some prose") < page.index('"kernelId"') < page.index("Query ")
            assert "jupyterlab-plotly" not in page
            close(server, page)
        assert "jupyterlab-plotly" in visit("plots.ipynb")
        assert visit("plain.ipynb").count("Some prose") == 1
        assert visit("plain.ipynb").startswith("503")

        greeting = fetch(server.base.replace("voila/render/", "mhlab/greeting.js"))
        url = server.base.replace("/voila/render/", re.search(r'"(/mhlab/.*?)"', greeting)[1])
        with DIRECT.open(urllib.request.Request(url, headers={"Accept-Encoding": "gzip"})) as reply:
            assert "immutable" in reply.headers["Cache-Control"]
            assert b"plotly.js" in gzip.decompress(reply.read())[:100]


def test_only_outputs_are_announced_until_a_browser_asks_about_widgets():
    def announced(code):
        heard = []
        kernel.execute_interactive(code, output_hook=heard.append, timeout=120)
        opened = [message["content"] for message in heard if message["msg_type"] == "comm_open"]
        return {content["data"]["state"]["_model_name"] for content in opened}

    with run_kernel(env=os.environ | {NOBODY_LISTENS: "yes"}) as kernel:
        cell = "from ipywidgets import *; from mhlab.course import begin; begin(); HTML(), Output()"
        assert announced(cell) == {"OutputModel"}
        assert len(kernel.comm_info(reply=True, timeout=120)["content"]["comms"]) > 3
        assert "HTMLModel" in announced(cell)


class Manager(dict):
    """Kernels' ids, with their numbers of connections."""

    def kernel_model(self, kernel):
        return {"connections": self[kernel]}

    def shutdown_kernel(self, kernel, now):
        del self[kernel]


def test_patience_counts_from_the_moment_that_a_page_falls_silent():
    async def lesson():
        now, manager = 0, Manager(reader=1, notebook=0)
        kernels = PageKernels(manager, 100, lambda: now)
        kernels.add("reader")
        left = []
        for now, connections in ((1000, 1), (1099, 0), (1101, 0)):  # noqa: B007
            manager["reader"] = connections
            await kernels.sweep()
            left.append(set(manager))
        return left

    assert asyncio.run(lesson()) == [{"reader", "notebook"}, {"reader", "notebook"}, {"notebook"}]


def test_a_full_room_gives_away_only_a_place_that_has_long_been_silent(folder):
    async def lesson():
        now, manager = 0, Manager(asleep=0, reading=1)
        room = Classroom(Plan(2, 10 * GRACE), folder, manager)
        room.kernels.clock = lambda: now
        for kernel in manager:
            room.kernels.add(kernel)
        now = GRACE - 1
        assert not room.admit()
        now = GRACE + 1
        assert [room.admit(), room.admit()] == [True, False]
        await asyncio.sleep(0.01)
        return set(manager)

    assert asyncio.run(lesson()) == {"reading"}


@pytest.mark.parametrize(("host", "status"), [("127.0.0.1", 403), ("127.1", 200)])
def test_only_a_server_for_other_machines_answers_to_any_name(host, status):
    with serve("voila", f"--host={host}") as server:  # 127.1 is loopback under another name
        url = server.url("index.ipynb")
        try:
            reply = DIRECT.open(urllib.request.Request(url, headers={"Host": "classroom.example"}))
        except urllib.error.HTTPError as refusal:
            reply = refusal
        with reply:
            assert reply.status == status
        assert "DeprecationWarning" not in server.log.read_text()
