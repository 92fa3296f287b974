from dataclasses import astuple

import pytest

import stochres
from stochres.scaling.command import main
from stochres.scaling.timings import compare
from support import synthetic


@pytest.fixture
def run(tmp_path):
    def write(ranks, wall, idle=0.0, trials=8, seed=1):
        path = synthetic.write(tmp_path / f"{ranks}.h5", {}, {"C": 1}, deck=f"trials: {trials}\nseed: {seed}")
        return synthetic.add_run(path, ranks=ranks, wall_seconds=wall, idle_seconds=idle)

    return write


def test_strong_scaling_is_relative_to_the_fewest_ranks_and_sums_over_launches(run):
    scaling = compare([run([8, 8], [15.0, 25.0], [2.0, 8.0]), run([2], 100.0, 1.0)])
    assert scaling.kind == "strong"
    assert list(map(astuple, scaling.rows)) == [(2, 1, 100, 1, 1, 0.01), (8, 2, 40, 2.5, 0.625, 0.25)]


def test_weak_scaling_counts_the_added_work(run):
    scaling = compare([run([1], 10.0), run([4], 12.5, trials=32)])
    assert (scaling.kind, scaling.rows[1].speed_up, scaling.rows[1].efficiency) == ("weak", 3.2, 0.8)


@pytest.mark.parametrize(
    ("ranks", "change", "message"),
    [([2], {"seed": 2}, "differ in seed"), ([2], {"trials": 9}, "neither equal"), ([2, 4], {}, "one number of ranks")],
)
def test_runs_that_cannot_be_compared_are_refused(run, ranks, change, message):
    with pytest.raises(stochres.Error, match=message):
        compare([run([1], 1.0), run(ranks, 1.0, **change)])


def test_the_report_has_a_table_and_a_picture(run, tmp_path, capsys):
    assert main(["report", str(run([1], 8.0)), str(run([4], 2.5, 0.5))]) == 0
    assert capsys.readouterr().out.splitlines()[3].split() == ["4", "2.50", "3.20", "80.0%", "20.0%"]
    assert (tmp_path / "scaling.csv").read_text().splitlines()[2] == "4,1,2.5,3.2,0.8,0.2"
    assert (tmp_path / "scaling.png").read_bytes().startswith(b"\x89PNG")
