"""Pictures of trusses and frames. Each is a pure function of a structure's `Analysis`.

`canvas` turns members into traces, `symbols` adds supports, loads and masses, and `shading`
colours the members. `drawing` shows designs with these, and `motion` deflects and vibrates them.
"""

from .drawing import draw, evolving

__all__ = ["draw", "evolving"]
