import csv

import numpy as np
import pytest

from mhlab.studies import Table


def test_text_aligns_words_left_and_numbers_right():
    rows = [("spo", np.float64(5490.7379), np.True_), ("random", np.nan, False)]
    table = Table(["Algorithm", "Weight", "Feasible"], rows, title="Truss", note="In lb.")
    assert str(table).splitlines() == [
        "Truss",
        "Algorithm   Weight  Feasible",
        "---------  -------  --------",
        "spo        5490.74  yes",
        "random           -  no",
        "In lb.",
    ]
    assert table.column("Weight") == [5490.7379, None]
    assert table.records()[1] == {"Algorithm": "random", "Weight": None, "Feasible": False}


def test_text_stays_text_in_html_and_in_a_terminal():
    text = "<img src=x onerror=alert(1)> $x$ \x1b[2J"
    table = Table([text], [[text]], title=text, note=text)
    assert "<img" not in table._repr_html_()
    assert "$x$" not in table._repr_html_()
    assert table._repr_html_().count("&lt;img") == 4
    assert "\x1b" not in str(table)


def test_csv_guards_formulas_and_keeps_numbers_in_full(tmp_path):
    rows = [("=1+1", -1 / 3), (" @SUM(A1)", None), ('a, "b"\nin²', 2)]
    Table(["+name", "value"], rows).to_csv(tmp_path / "table.csv")
    with open(tmp_path / "table.csv", encoding="utf-8-sig", newline="") as file:
        assert list(csv.reader(file)) == [
            ["'+name", "value"],
            ["'=1+1", "-0.3333333333333333"],
            ["' @SUM(A1)", ""],
            ['a, "b"\nin²', "2"],
        ]


def test_an_empty_table_shows_its_columns():
    assert str(Table(["a", "bc"], [])) == "a  bc\n-  --"


def test_mistakes_are_named():
    with pytest.raises(ValueError, match="Row 2 has 1 cells for 2 columns"):
        Table(["a", "b"], [(1, 2), (3,)])
    with pytest.raises(ValueError, match="no column 'c'"):
        Table(["a"], []).column("c")
