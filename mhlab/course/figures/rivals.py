"""Lesson 12: a paper's ranking of its rivals, beside the stored reruns."""

from operator import itemgetter

from ...plots.scene import Scene
from ...plots.theme import GREY, INK, ORANGE, Trace, axis, figure, line, markers, plain
from ...studies.reproduction import mean_ranks, stored

STAGES = {"Printed": "as printed", "Rerun": "our rerun", "Shifted": "optima shifted"}


def rankings(paper: str) -> Scene:
    """A line for each method through its places. The stages arrive one at a time."""
    sheet = stored(paper)
    table = mean_ranks(sheet.table)
    stages = [stage for stage in STAGES if stage in table.columns]
    order = {stage: sorted(table.records(), key=itemgetter(stage)) for stage in stages}

    def method(row: dict, shown: int) -> list[Trace]:
        means = [row[stage] for stage in stages[:shown]]
        places = [order[stage].index(row) + 1 for stage in stages[:shown]]
        own, x = row["Algorithm"] == paper, list(range(shown))
        path = line(x, places, "", ORANGE if own else GREY, width=5 if own else 1.5)
        dots = markers(x, places, "", ORANGE if own else "white", size=30)
        labels = {"text": [f"{mean:.1f}" for mean in means], "textfont": {"size": 12, "color": INK}}
        return [path, dots | labels | {"mode": "markers+text", "textposition": "middle center"}]

    def shot(shown: int) -> list[Trace]:
        paths, dots = zip(*(method(row, shown) for row in table.records()), strict=True)
        ends = [path["y"][-1] for path in paths]
        named = markers([count - 1] * len(ends), ends, "", INK, size=34, opacity=0)
        named |= {"mode": "markers+text", "textposition": "middle right"}
        named["text"] = names if shown == count else [""] * len(names)
        return [trace | {"hoverinfo": "skip"} for trace in (*paths, *dots, named)]

    names, count = [name.upper() for name in table.column("Algorithm")], len(stages)
    words = [STAGES[stage] for stage in stages]
    across = axis("", tickvals=list(range(count)), ticktext=words, range=[-0.2, 1.35 * (count - 1)])
    up = axis("", tickvals=list(range(1, len(names) + 1)), ticktext=names, showgrid=False)
    up["range"] = [len(names) + 0.6, 0.4]
    frames = [{"data": shot(shown)} for shown in range(1, count + 1)]
    drawn = figure(shot(count), "Mean ranks, with the best on top", across, up, 420, frames)
    said = f"<h4>{plain(sheet.title)}</h4><p>{plain(sheet.summary)}</p>"
    captions = [word.capitalize() for word in words]
    return Scene([[drawn], [said]], captions, (3, 2), fps=0.8, autoplay=True)
