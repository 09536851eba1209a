"""Taking a dashboard away: as a link, as Python lines, or as a file."""

import base64
import os
import zlib
from bisect import bisect_left
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any
from urllib.parse import parse_qsl, urlencode

import anywidget
import ipywidgets as widgets
import traitlets

from ..binder import hub_redirect, page_link, running_launch_address
from ..plots.theme import plain
from .controls import Form, button
from .forms import OWN
from .jobs import Notice
from .player import Player, read_asset

LINK_FORMAT = "1"
MOST_PACKED = 6000  # characters of a text in a link: common proxies refuse addresses of over 8 kB
MOST_UNPACKED = 200_000  # bytes


def packed(text: str) -> str:
    """A text, compressed into characters that need no escaping in an address."""
    data = text.encode()
    code = base64.urlsafe_b64encode(zlib.compress(data, 9)).decode().rstrip("=")
    if len(code) > MOST_PACKED or len(data) > MOST_UNPACKED:
        raise ValueError(
            f"This is too large for a link: {len(data):,} bytes that pack into {len(code):,} "
            f"characters. The limits are {MOST_UNPACKED:,} and {MOST_PACKED:,}. "
            "Send the file instead."
        )
    return code


def unpacked(code: str) -> str:
    """The text that was `packed`. It stops at the limit, however much more the code holds."""
    if len(code) > MOST_PACKED:
        raise ValueError(f"What it carries is longer than the limit of {MOST_PACKED:,} characters.")
    damaged = ValueError("What it carries is damaged or cut short. Copy the whole link.")
    reader = zlib.decompressobj()
    try:
        data = reader.decompress(base64.urlsafe_b64decode(code + "=="), MOST_UNPACKED + 1)
    except (ValueError, zlib.error):
        raise damaged from None
    if len(data) > MOST_UNPACKED:
        raise ValueError(f"It unpacks to more than the limit of {MOST_UNPACKED:,} bytes.")
    if not reader.eof:
        raise damaged
    return data.decode(errors="replace")


class Link:
    """The state of forms as a query. Only their controls' keys go in, so no token can.

    `forms` maps a prefix for the keys, usually "", to the forms that use it.
    """

    def __init__(self, notebook: str, forms: Mapping[str, list[Form]]) -> None:
        self.notebook, self.forms = notebook, forms
        self.query = dict(parse_qsl(os.environ.get("QUERY_STRING", ""), keep_blank_values=True))
        self.complaints: list[str] = []
        if self.query.get("v", LINK_FORMAT) != LINK_FORMAT:
            self.query, self.complaints = {}, ["It was made by a newer version of mhlab."]

    def restore(self, form: Form, prefix: str = "") -> None:
        """Set a form from the query that opened this page. A wrong value leaves the default."""
        done: set[str] = set()
        with form.quietly():
            # A control may bring others with it, and the population depends on the parameters.
            while waiting := [key for key in form.controls if key not in done]:
                key = min(waiting, key=lambda key: key == "population")
                done.add(key)
                if prefix + key in self.query:
                    try:
                        form.controls[key].read(self.query[prefix + key])
                    except (ValueError, TypeError, traitlets.TraitError) as error:
                        self.complaints.append(str(error))

    def restore_all(self) -> None:
        for prefix, forms in self.forms.items():
            for form in forms:
                self.restore(form, prefix)

    def open(self, start: Callable[[], Any]) -> None:
        """Restore the forms and `start`. If their values do not fit together, use the defaults."""
        defaults = self._state()
        self.restore_all()
        try:
            start()
        except (ValueError, TypeError, ImportError) as error:
            if not self.query:
                raise
            self.query = defaults
            self.restore_all()
            self.query = {}
            self.complaints.append(str(error))
            start()

    def position(self, key: str, last: int) -> int | None:
        """A whole number from the query, such as the iteration, if it is from 0 to `last`."""
        text = self.query.get(key)
        if (
            text is not None
            and text.isascii()
            and text.isdigit()
            and len(text) < 12
            and int(text) <= last
        ):
            return int(text)
        if text is not None:
            self.complaints.append(f"The {key} must be from 0 to {last}, not {text[:40]!r}.")
        return None

    def frame(self, key: str, places: Sequence[int]) -> int | None:
        """The first frame that has reached the query's `position`. `places` has each frame's."""
        wanted = self.position(key, places[-1])
        return None if wanted is None else bisect_left(places, wanted)

    def report(self, notice: Notice) -> None:
        """Tell what was wrong with the link. It is then forgotten."""
        if self.complaints:
            notice.say(
                f"Part of this link was replaced by defaults. {' '.join(self.complaints)}", "hint"
            )
        self.query, self.complaints = {}, []

    def _state(self) -> dict[str, str]:
        return {
            prefix + key: control.write()
            for prefix, forms in self.forms.items()
            for form in forms
            for key, control in form.controls.items()
        }

    def address(self, **more: Any) -> str:
        state = self._state()
        if OWN in state.values():
            raise ValueError(
                "A link cannot hold your own algorithm, problem or file. Export the run instead."
            )
        query = urlencode({"v": LINK_FORMAT, **state, **more})
        launch = running_launch_address()
        return page_link(launch, self.notebook, query) if launch else f"?{query}"


class LinkBox(anywidget.AnyWidget):
    _esm = read_asset("link.js")
    link = traitlets.Unicode().tag(sync=True)
    hub = traitlets.Unicode().tag(sync=True)

    @traitlets.default("hub")
    def _find_hub(self) -> str:
        return hub_redirect()


class Download(anywidget.AnyWidget):
    """A button that saves the (file name, content) which `make` returns when it is pressed."""

    _esm = read_asset("download.js")
    label = traitlets.Unicode().tag(sync=True)

    def __init__(
        self, label: str, make: Callable[[], tuple[str, str | bytes]], notice: Notice
    ) -> None:
        super().__init__(label=label)

        def save(*_: Any) -> None:
            name, content = make()
            self.send({"name": name}, [content.encode() if isinstance(content, str) else content])

        self.on_msg(notice.guard(save))


class Tools(widgets.HBox):
    """The buttons "Show the code", "Export HTML" and "Share link". Put `drawer` beneath them.

    `heading` gives an exported page's title and notes.
    """

    def __init__(
        self,
        player: Player,
        notice: Notice,
        heading: Callable[[], tuple[str, list[str]]],
        code: Callable[[], str],
        link: Callable[[], str] | None = None,
    ) -> None:
        self.drawer = widgets.VBox()
        self._code, self._link = widgets.HTML(), LinkBox()

        def export() -> tuple[str, str]:
            return "mhlab-run.html", replace(player.scene, start=player.frame).to_html(*heading())

        def show_code() -> None:
            self._code.value = f"<pre>{plain(code())}</pre>"
            self.drawer.children = [] if self._code in self.drawer.children else [self._code]

        def show_link() -> None:
            self._link.link = link() if link else ""
            self.drawer.children = [self._link]

        buttons = [
            button("Show the code", notice.guard(show_code)),
            Download("Export HTML", export, notice),
        ]
        if link:
            buttons.append(button("Share link", notice.guard(show_link)))
        super().__init__(buttons)
        self.add_class("mh-tools")

    def shut(self) -> None:
        """Close the drawer, whose content a change has outdated."""
        self.drawer.children = []
