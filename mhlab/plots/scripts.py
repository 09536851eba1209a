"""The scripts that a page can be sent or can hold: our modules joined into one, and plotly.js."""

import gzip
import re
from functools import cache
from pathlib import Path

IMPORT = re.compile(r'^import (\{[^}]*\}) from "([^"]+)";\n', re.MULTILINE)
EXPORT = re.compile(r"^export (?=(?:async )?(?:function|class|const) (\w+))", re.MULTILINE)


@cache
def bundle(entry: Path) -> str:
    """The module at `entry`, after all that it imports, each in a scope of its own.

    It knows `import { a, b } from "./file.js";`, and `export` before a function, class or const.
    """
    names: dict[Path, str] = {}
    scopes: list[str] = []

    def linked(path: Path) -> str:
        def take(found: re.Match[str]) -> str:
            return f"const {found[1]} = {scope((path.parent / found[2]).resolve())};\n"

        return IMPORT.sub(take, path.read_text("utf-8"))

    def scope(path: Path) -> str:
        if path not in names:
            text = linked(path)
            names[path] = f"module{len(names)}"
            body = f"{EXPORT.sub('', text)}return {{ {', '.join(EXPORT.findall(text))} }};"
            scopes.append(f"const {names[path]} = (() => {{\n{body}\n}})();\n")
        return names[path]

    last = linked(entry)
    return "".join(scopes) + last


@cache
def packed_plotly(level: int = 2) -> bytes:
    """plotly.js, compressed. A low `level` is quick, for a kernel that sends it only once."""
    from plotly.offline import get_plotlyjs

    return gzip.compress(get_plotlyjs().encode(), compresslevel=level)
