"""Lesson 2: SPO as real swatches. Every colour here is read from a snapshot or a move record."""

from collections.abc import Sequence

import numpy as np

from ...algorithms.spo import ROLES
from ...core.snapshot import Snapshot
from ...plots.moves import Attempt, attempts, outcome_label
from ...plots.progress import caption, convergence
from ...plots.scene import Scene
from ...plots.swatches import swatch
from ...plots.theme import number
from ...problems.colours import Painting

# How each equation reads with swatches in the place of its letters.
RECIPES = {
    "analogous": "x + r·( a − b )",
    "complementary": "x + r·( P − T )",
    "triadic": "x + r·( P + S + T )/3",
    "tetradic": "x +( r₁· P +r₂· S +r₃· T +r₄· R )/4",
}
IDEAS = {
    "analogous": "Take two paints, a and b, from its own group, and add part of their difference.",
    "complementary": "Add part of what a primary paint P has and a tertiary paint T lacks.",
    "triadic": "Pour in a little of one paint from each group.",
    "tetradic": "Pour in one paint from each group, and a brand new colour R.",
}
STORY = {
    "evaluate": "Each paint's cost is its distance from the target. We follow the ringed paint, "
    "<b>x</b>. Press <b>Step</b>.",
    "sort": "Best first. Paint x is number {rank}. From here on only the order of the costs "
    "matters, not their size.",
    "cluster": "The best third are primary, the next third secondary and the rest tertiary. "
    "Paint x is <b>{role}</b>.",
    "again": "Every paint went through the same steps, and <b>{kept} of {all}</b> were replaced. "
    "Sorted again, they are ready for the next iteration.",
}


def pot(rgb: np.ndarray, above: str = "", below: str = "", size: int = 62, style: str = "") -> str:
    content = f"<b>{above or '&nbsp;'}</b>{swatch(rgb, size)}<span>{below or '&nbsp;'}</span>"
    return f'<div class="mh-pot {style}">{content}</div>'


def shelf(*items: str) -> str:
    return f'<div class="mh-shelf">{"".join(items)}</div>'


def pots(snapshot: Snapshot, agents: Sequence[int], tags: dict[int, str]) -> list[str]:
    """Paints with their costs beneath. Tagged ones are ringed."""
    return [
        pot(
            snapshot.positions[i],
            tags.get(i, ""),
            number(snapshot.costs[i], 3),
            style="mh-ringed" * (i in tags),
        )
        for i in agents
    ]


def ranked(snapshot: Snapshot) -> list[int]:
    return np.argsort(snapshot.costs, kind="stable").tolist()


def clustered(snapshot: Snapshot, tags: dict[int, str]) -> str:
    return "".join(
        shelf(
            f'<div class="mh-shelf-name">{role}</div>',
            *pots(snapshot, [i for i in ranked(snapshot) if snapshot.roles[i] == role], tags),
        )
        for role in ROLES
    )


def beside_target(problem: Painting, paints: str) -> str:
    target = pot(problem.target[0, 0], "Target", "numbers are ΔE", 150)
    return f'<div class="mh-palette">{target}<div>{paints}</div></div>'


def newly_mixed(snapshot: Snapshot) -> dict[int, str]:
    return {int(i): "new" for move in snapshot.moves for i in move.agents[move.accepted]}


def palette(problem: Painting, snapshots: Sequence[Snapshot]) -> Scene:
    """The whole run: the palette in its three groups, beside the target."""
    frames = [beside_target(problem, clustered(s, newly_mixed(s))) for s in snapshots]
    captions = [caption(problem, snapshot) for snapshot in snapshots]
    curve = convergence(problem, snapshots, 320)
    return Scene([[frames], [curve]], captions, widths=(2, 1), start=0, fps=2)


def one_iteration(problem: Painting, before: Snapshot, after: Snapshot, rank: int) -> Scene:
    """One iteration in nine steps, following the paint of this rank (1 is the best)."""
    agent = ranked(before)[rank - 1]
    own, tried = {agent: "x"}, attempts(after, agent)
    better = len(newly_mixed(after))
    unsorted, in_order = (
        shelf(*pots(before, order, own)) for order in (range(len(before.costs)), ranked(before))
    )
    groups = clustered(before, own)
    facts = {"rank": rank, "role": before.roles[agent], "kept": better, "all": len(after.costs)}
    told = {name: f"<p>{text.format(**facts)}</p>" for name, text in STORY.items()}
    steps = [
        ("Evaluate", unsorted, told["evaluate"]),
        ("Sort", in_order, told["sort"]),
        ("Cluster", groups, told["cluster"]),
        *(
            (f"Mix: {a.move.operator}", clustered(before, partner_tags(a, agent)), mixing(a))
            for a in tried
        ),
        ("Keep or discard", groups, verdict(tried)),
        ("The new palette", clustered(after, newly_mixed(after) | own), told["again"]),
    ]
    left = [beside_target(problem, paints) for _, paints, _ in steps]
    right = [
        f'<div style="min-height:330px"><h4>{name}</h4>{text}</div>' for name, _, text in steps
    ]
    captions = [f"Step {k + 1} of {len(steps)} · {step[0]}" for k, step in enumerate(steps)]
    return Scene([[left], [right]], captions, widths=(1, 1), start=0, fps=0.4)


def partner_tags(attempt: Attempt, agent: int) -> dict[int, str]:
    tags = {agent: "x"}
    for label, agents in attempt.move.partner_agents.items():
        partner = int(agents[attempt.row])
        tags[partner] = f"{tags[partner]}, {label}" if partner in tags else label
    return tags


def mixing(attempt: Attempt) -> str:
    """The equation with swatches for letters, then the same sum channel by channel."""
    move, row = attempt.move, attempt.row
    colours = {"x": move.start[row]} | {
        label: points[row] for label, points in move.partners.items()
    }
    recipe = [
        pot(colours[word], word, size=42)
        if word in colours
        else f'<span class="mh-sign">{word}</span>'
        for word in [*RECIPES[move.operator].split(), "="]
    ]
    mix = pot(move.evaluated[row], "mix", f"ΔE {number(attempt.cost, 3)}", 62)
    sums = [channels("x", move.start[row], attempt.path[0])]
    sums += [
        channels(f"+ {label}", term[row], so_far, "+")
        for (label, term), so_far in zip(move.terms.items(), attempt.path[1:], strict=True)
    ]
    clipped = not np.array_equal(move.proposed[row], move.evaluated[row])
    sums.append(
        channels(
            "= mix, cut to 0…255" if clipped else "= mix", move.evaluated[row], move.evaluated[row]
        )
    )
    return (
        f"<p>{IDEAS[move.operator]}</p>{shelf(*recipe, mix)}<table><tr><th></th><th>red</th>"
        f"<th>green</th><th>blue</th><th>so far</th></tr>{''.join(sums)}</table>"
    )


def channels(label: str, values: np.ndarray, so_far: np.ndarray, sign: str = "") -> str:
    cells = "".join(f"<td>{round(value):{sign}d}</td>".replace("-", "−") for value in values)
    return f"<tr><td>{label}</td>{cells}<td>{swatch(so_far, 20)}</td></tr>"


def verdict(tried: Sequence[Attempt]) -> str:
    first = tried[0]
    own = pot(first.move.origins[first.row], "x", number(first.move.costs_before[first.row], 3), 74)
    mixes = []
    for a in tried:
        note = f"{number(a.cost, 3)}<br>{outcome_label(a)}"
        mixes.append(pot(a.move.evaluated[a.row], a.move.operator, note, 74, "mh-ringed" * a.kept))
    winner = next((a.move.operator for a in tried if a.kept), None)
    outcome = (
        f"The <b>{winner}</b> mix wins and takes its place."
        if winner
        else "None does, so <b>x stays</b>."
    )
    rule = "The best of the four mixes replaces x, but only if it beats x."
    return f"<p>{rule} {outcome}</p>{shelf(own, *mixes)}"
