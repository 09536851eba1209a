"""The plain parts of a lesson's page."""

import inspect
import re
import textwrap
from pathlib import Path
from typing import Any

from IPython.display import HTML, Markdown, display
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from ..widgets.live import Live, live
from ..widgets.player import read_asset


def begin(home: bool = True) -> None:
    """Style the page and, with `home`, link to the front page. Call it in the first cell."""
    css = read_asset("widgets.css") + (Path(__file__).parent / "page.css").read_text("utf-8")
    link = '<a class="mh-home mh-voila-only" href="index.ipynb">All lessons</a>' if home else ""
    display(HTML(f"<style>{css}</style>{link}"))


def say(markdown: str) -> None:
    """Prose with computed numbers in it."""
    display(Markdown(inspect.cleandoc(markdown)))


def show(content: Any) -> Live:
    """A scene, a figure, HTML, or a tuple of these, without controls."""
    return live(lambda: content)


def coloured(code: str) -> str:
    return highlight(code, PythonLexer(), HtmlFormatter(noclasses=True, nobackground=True))


def source_of(definition: Any) -> str:
    """Its code, less any `Any` annotations, which tell a student nothing."""
    code = textwrap.dedent(inspect.getsource(getattr(definition, "generator", definition)))
    return re.sub(r"(: | -> )Any(?=[,):])", "", code)


def source(*definitions: Any, folded: bool = False) -> HTML:
    """The library's own code for functions, classes or algorithms, so that no copy can drift.

    Code from the notebook's own cells is shown only in Voilà, which hides the cells.
    """
    first = getattr(definitions[0], "generator", definitions[0])
    where, only = first.__module__.replace(".", "/") + ".py", ""
    if first.__module__ == "__main__":
        where, only = "a cell of this lesson", " mh-voila-only"
    code = coloured("\n\n".join(map(source_of, definitions)))
    return HTML(
        f'<details class="mh-source{only}" {"" if folded else "open"}>'
        f"<summary>The code that runs, from {where}</summary>{code}</details>"
    )
