import runpy

import matplotlib.pyplot as plt
import pytest
from builders import ROOT

MORALS = {
    "1": [
        "the whole model: objective 137.46, feasible",
        "without (7): objective 122.01, violated",
        "5 stops",
    ],
    "2": [
        "y is free: 107.46",
        "depot entered once: infeasible",
        "T is never everyone: 22.42",
        "K = N: 123.84",
    ],
    "3": ["414.02", "it has 10,200"],
    "4": ["plain         LP bound  248.85", "routes        LP bound  290.44"],
    "5": ["Table 6: 984.67", "Table 7: 955.46, optimal", "2.05% above", "sweep: 1128.89, violated"],
}


@pytest.mark.filterwarnings("ignore:.*non-interactive")
@pytest.mark.parametrize("lesson", sorted((ROOT / "models").glob("[0-9]*.py")), ids=lambda path: path.stem)
def test_a_lesson_shows_what_it_says_and_draws_a_picture(lesson, capsys, monkeypatch):
    monkeypatch.syspath_prepend(lesson.parent)
    plt.close("all")
    runpy.run_path(str(lesson))
    printed = capsys.readouterr().out
    assert [moral for moral in MORALS[lesson.name[0]] if moral not in printed] == []
    assert any(ax.has_data() for ax in plt.gcf().axes)
