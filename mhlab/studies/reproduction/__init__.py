"""Reruns a paper's own experiments, and sets the results beside the published ones.

`papers` reads the experiments, `rerun` carries them out, `verdict` judges and `report` shows them.
`rivals` and `rankings` do the like for a paper's comparisons, and `records` for the best designs.
"""

import os
from contextlib import closing
from pathlib import Path

from ...core.checks import look_up, suggest, whole_number
from ..sheet import Sheet
from ..workers import read_jobs
from .kept import stored
from .papers import PAPERS, read_paper
from .rankings import compare_ranks, mean_ranks, rankings_sheet
from .records import compare_records, record_rows, records_sheet
from .report import report
from .rerun import carry_out_all, cut_for_speed, cut_runs, set_up
from .rivals import rival_rows

__all__ = ["mean_ranks", "reproduce", "stored"]


def reproduce(
    paper: str,
    *,
    rivals: bool = False,
    only: str | None = None,
    runs: int | None = None,
    row_seconds: int | None = None,
    quick: bool = False,
    seed: int = 0,
    jobs: int = 1,
    save: str | os.PathLike[str] | None = None,
    data: str | os.PathLike[str] | None = None,
    progress: bool = True,
) -> Sheet:
    """Rerun "spo", "vps", "lpoa", "eica" or "sos-abf". The result's `table` has a row for each.

    "records" instead sets our best methods beside each structure's lightest published design.

    rivals:    rerun the paper's comparison of algorithms, and rank them.
    only:      keep the rows on this problem.
    runs:      of every row. Default: as many as the paper made.
    row_seconds:  cut the runs, but not the budget, of rows that would take longer than this.
    quick:     take under a minute. Rows whose budget is cut get no verdict.
    seed, jobs, progress:  as in `compare`.
    save:      a folder. Each run is kept there as it ends, and is not made again.
    data:      the folder of the CEC 2015 organisers' data, for "lpoa".
    """
    from tqdm import tqdm

    look_up(paper, dict.fromkeys([*PAPERS, "records"]), "paper")
    records = paper == "records"
    rows = rival_rows(paper) if rivals else record_rows() if records else read_paper(paper)
    if (rivals or records) and (quick or row_seconds is not None):
        raise ValueError("Rivals and records keep equal runs and budgets. To save time, give runs.")
    if bool(quick) + (row_seconds is not None) + (runs is not None) > 1:
        raise ValueError("Give only one of runs, row_seconds and quick.")
    jobs = read_jobs(jobs)
    if only is not None:
        problems = dict.fromkeys(row.problem for row in rows)
        if only not in problems:
            raise ValueError(f"That paper has no problem {only!r}. {suggest(str(only), problems)}")
        rows = [row for row in rows if row.problem == only]
    if data is not None and paper != "lpoa":
        raise ValueError("Only lpoa uses the CEC 2015 data.")
    reruns = [set_up(row, None if data is None else Path(data)) for row in rows]
    if runs is not None:
        for rerun in reruns:
            rerun.runs = whole_number(runs, "runs", 1)
    elif row_seconds is not None:
        cut_runs(reruns, whole_number(row_seconds, "row_seconds", 1))
    elif quick:
        cut_for_speed(reruns)
    folder = None if save is None else make_folder(Path(save).expanduser().absolute())
    with closing(carry_out_all(reruns, seed, jobs, folder)) as steps:
        done, total = next(steps)
        with tqdm(total=total, initial=done, unit="run", smoothing=0, disable=not progress) as bar:
            for _ in steps:
                bar.update()
    if rivals:
        return rankings_sheet(paper, compare_ranks(paper, reruns, seed))
    return records_sheet(compare_records(reruns, seed)) if records else report(reruns)


def make_folder(folder: Path) -> Path:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise ValueError(
            f"Cannot save the runs in the folder {folder}: {error.strerror}."
        ) from None
    return folder
