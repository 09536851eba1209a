"""What lessons are written with: live figures, controls, the real source, and exercises."""

from ..plots.scene import Scene
from ..widgets.controls import choice, colour_box, number_box, slider, switch
from ..widgets.jobs import collect
from ..widgets.live import live
from .page import begin, say, show, source

__all__ = [
    "Scene", "begin", "choice", "collect", "colour_box", "live", "number_box", "say", "show",
    "slider", "source", "switch",
]  # fmt: skip
