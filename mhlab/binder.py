"""Links that open the course on Binder."""

import os
import re
from urllib.parse import quote

HOSTS = {"github.com": "gh", "gitlab.com": "gl"}
REPOSITORY = re.compile(
    r"(?:(?:https?|ssh)://)?(?:[^@/\s]+@)?(?:www\.)?(?P<host>[\w-]+(?:\.[\w-]+)+(?::\d+(?=/))?)[:/]"
    r"(?P<path>[\w.-]+(?:/(?!-/|tree/|blob/)[\w.-]+?)+?)(?:\.git)?"
    r"(?:(?:/-)?/tree/(?P<ref>[^\s?#]+?))?/?(?:[?#]\S*)?"
)


def launch_address(repository: str) -> str:
    """Binder's address for a repository. A branch may follow as `/tree/NAME`."""
    found = REPOSITORY.fullmatch(repository.strip())
    if not found:
        raise ValueError(
            "That is not a repository's address. "
            "Give one such as https://github.com/OWNER/REPOSITORY."
        )
    host, path, ref = found["host"].lower(), found["path"], quote(found["ref"] or "HEAD", safe="")
    provider = HOSTS.get(host, "git")
    if provider == "gh" and path.count("/") > 1:
        raise ValueError("Give the repository's own address, https://github.com/OWNER/REPOSITORY.")
    if provider != "gh":
        path = quote(path if provider == "gl" else f"https://{host}/{path}", safe="")
    return f"https://mybinder.org/v2/{provider}/{path}/{ref}"


def running_launch_address() -> str | None:
    """The address that launched this server, if Binder did. Its own address dies with it."""
    host, request = os.environ.get("BINDER_LAUNCH_HOST"), os.environ.get("BINDER_REQUEST")
    return f"{host.rstrip('/')}/{request.lstrip('/')}" if host and request else None


def page_link(launch: str, notebook: str, query: str = "", lab: bool = False) -> str:
    path = f"{'lab/tree' if lab else 'voila/render'}/notebooks/{notebook}"
    return f"{launch}?urlpath={quote(path + (f'?{query}' if query else ''), safe='')}"
