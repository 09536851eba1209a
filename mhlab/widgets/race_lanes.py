"""The lanes of a race: a form for each, and the labels that tell them apart."""

from collections.abc import Mapping, Sequence
from typing import Any

from ..algorithms import AlgorithmLike
from ..studies.plan import default_label
from .controls import Control, choice, row
from .forms import AlgorithmForm, literal

FEWEST_LANES, MOST_LANES = 2, 4


class LaneForm(AlgorithmForm):
    """An algorithm whose population and parameters can be folded away. Show its `column`."""

    def __init__(
        self, number: int, label: str | None, algorithm: AlgorithmLike, settings: Mapping[str, Any]
    ) -> None:
        for name in {"evaluations", "seed", "penalty", "start"} & set(settings):
            raise ValueError(f"A lane cannot have its own {name}: all lanes race on equal terms.")
        self.number, self._unfolded = number, False
        super().__init__(algorithm, **settings)
        titles = dict(self.controls["algorithm"].field.options)
        chooser = choice(f"Lane {number}", titles, self["algorithm"])
        self.set_controls(self.controls | {"algorithm": chooser})
        self._given = label, self.algorithm, self.arguments()
        self.column = row(self)

    @property
    def label(self) -> str:
        """The one that it was given, until it is changed; then its name and what is unusual."""
        label, *given = self._given
        settings = self.arguments()
        if label and given == [self.algorithm, settings]:
            return label
        if settings["population"] == self._default_size:
            del settings["population"]
        return default_label(self.algorithm.name, settings)

    def code(self) -> str:
        """The lane as an entry for `compare`, in source text."""
        method, settings = self.source()
        pairs = (f"{name!r}: {literal(value)}" for name, value in settings.items())
        return f"({method}, {{{', '.join(pairs)}}})"

    def unfold(self, unfolded: bool) -> None:
        """Folded lanes stand side by side. An unfolded one takes a line of its own."""
        self._unfolded = unfolded
        self.controls["algorithm"].layout.width = "300px" if unfolded else "100%"
        self.column.layout = {"flex": "0 0 100%" if unfolded else "1 1 0", "min_width": "0"}
        self._hide()

    def _hide(self) -> None:
        for key, control in self.controls.items():
            control.layout.display = None if self._unfolded or key == "algorithm" else "none"

    def set_controls(self, controls: Mapping[str, Control]) -> None:
        super().set_controls(controls)
        self._hide()


def by_label(lanes: Sequence[LaneForm]) -> dict[str, LaneForm]:
    """Lanes that are alike get their numbers too."""
    labels = [lane.label for lane in lanes]
    return {
        f"{label}, lane {lane.number}" if labels.count(label) > 1 else label: lane
        for label, lane in zip(labels, lanes, strict=True)
    }
