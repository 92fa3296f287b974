"""stochres.run, against the command line."""

import os
import re
import signal
import sys
import threading
import warnings
from datetime import timedelta

import numpy as np
import pytest
import xarray as xr

import stochres as package
from stochres.program import program
from stochres.study.process import started
from support import MPI_ENV, assert_same_result, wait_until

DECK = {
    "model": {"type": "fhn-kanamaru", "D": np.array([0.01, 0.03])},
    "network": {"type": "global", "N": range(2, 5, 2), "w": np.float64(1)},
    "time": {"dt": 0.002, "duration": 20},
    "trials": np.int64(4),
    "measures": ("rate",),
}
TEXT = """
    model: {type: fhn-kanamaru, D: [0.01, 0.03]}
    network: {type: global, N: [2, 4], w: 1}
    time: {dt: 0.002, duration: 20}
    trials: 4
    measures: [rate]
"""
LONG = {"time.duration": 100_000}  # some seconds
TEXTS = ("/@deck", "/@deck_resolved")


@pytest.fixture(autouse=True)
def here(stochres, monkeypatch):
    monkeypatch.chdir(stochres.folder)
    for name, value in MPI_ENV.items():
        monkeypatch.setenv(name, value)


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_dict_gives_the_bits_of_the_same_deck_in_yaml(stochres, ranks):
    result = package.run(DECK, ranks=ranks, output="mine.h5")
    assert_same_result("mine.h5", stochres.result(TEXT), ignore=TEXTS)
    xr.testing.assert_identical(result, package.load("mine.h5"))
    assert package.load(result, "run")["ranks"].values.tolist() == [ranks]


def test_without_an_output_nothing_stays_behind_and_the_trials_can_be_read(stochres, tmp_path_factory):
    temporary = tmp_path_factory.mktemp("temporary")
    script = "import stochres, sys; print(stochres.load(stochres.run(sys.argv[1]), 'trials')['rate'].shape)"
    done = stochres("-c", script, stochres.deck(TEXT), program=sys.executable, env={"TMPDIR": temporary})
    assert done.stdout == "(2, 2, 4)\n"
    assert [path.name for path in stochres.folder.iterdir()] == ["deck.yaml"]
    assert list(temporary.glob("stochres*")) == []


def test_overrides_extend_a_result_and_leave_the_deck_alone(stochres):
    package.run(stochres.deck(TEXT), output="a.h5")
    more = package.run(DECK, output="a.h5", overrides={"model.D": np.array([0.01, 0.02, 0.03]), "title": "a: b"})
    assert (more["D"].size, more.attrs["title"], DECK["model"]["D"].size) == (3, "a: b", 2)
    first, second = package.load(more, "run")["unit_steps"].values
    assert second == first / 2


def test_the_settings_of_a_result_run_again():
    result = package.run(DECK)
    xr.testing.assert_equal(package.run(package.settings(result)), result)


def test_the_faults_of_a_deck_come_as_one_exception_without_temporary_names(stochres):
    with pytest.raises(package.DeckError) as raised:
        package.run(DECK | {"model": {"type": "fhn-kanamaru", "d": 1}, "time": {"dt": 0, "duration": 1}}, ranks=2)
    assert str(raised.value).splitlines()[-2:] == [
        "model.d: unknown key; did you mean 'D'?",
        "time.dt: must be above 0, not 0",
    ]
    with pytest.raises(package.DeckError, match=r"deck\.yaml:4: trials"):
        package.run(stochres.deck(TEXT.replace("trials: 4", "trials: -4")))


def test_another_study_is_refused_in_the_words_of_python():
    package.run(DECK, output="a.h5")
    with pytest.raises(package.DeckError, match=r"(?s)seed was.*overwrite=True"):
        package.run(DECK | {"seed": 5}, output="a.h5")
    assert package.settings(package.run(DECK | {"seed": 5}, output="a.h5", overwrite=True))["seed"] == 5


@pytest.mark.parametrize("ranks", [0, 1.5, "2", True])
def test_ranks_are_a_count(ranks):
    with pytest.raises(package.Error, match="ranks must be"):
        package.run(DECK, ranks=ranks)


def test_a_launcher_that_fails_is_quoted():
    with pytest.raises(package.RunError, match="status 9: no nodes"):
        package.run(DECK, launcher=["sh", "-c", "echo no nodes >&2; exit 9"])
    with pytest.raises(package.RunError, match="no-such-launcher cannot be started"):
        package.run(DECK, launcher="no-such-launcher")


def test_warnings_come_at_the_callers_line_also_for_a_finished_result():
    for _ in range(2):
        with pytest.warns(package.StudyWarning) as caught:
            result = package.run(DECK | {"time": {"dt": [0.002, 0.5], "duration": 20}}, output="a.h5")
        assert {warning.filename for warning in caught} == {__file__}
        messages = [str(warning.message) for warning in caught]
        assert sum(message.startswith("time.dt: is unstable") for message in messages) == 1
        assert any("diverged" in message for message in messages)
        assert (result["status"].sel(dt=0.5) == "diverged").all()


def test_a_sound_run_without_a_bar_is_silent(capfd):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        package.run(DECK, progress=False)
    assert capfd.readouterr() == ("", "")


def test_a_time_limit_stops_it_and_the_bar_moves_on_from_there(capsys):
    with pytest.raises(package.Stopped, match=r"a\.h5: stopped by the time limit"):
        package.run(DECK, output="a.h5", overrides=LONG, walltime=0.1)
    capsys.readouterr()
    result = package.run(DECK, output="a.h5", overrides=LONG)
    shown = [int(percent) for percent in re.findall(r"(\d+)% \|", capsys.readouterr().err)]
    assert shown == sorted(shown)
    assert shown[-1] == 100
    assert len(set(shown)) > 3
    assert package.load(result, "run")["restarts"] == 1


def has_begun(stochres):
    progress = re.search(r"progress: (\d+)%", stochres("status", "a.h5", status=None).stdout)
    return progress and int(progress[1]) > 0


@pytest.mark.parametrize(("ranks", "number"), [(1, signal.SIGINT), (2, signal.SIGINT), (2, signal.SIGKILL)])
def test_the_work_is_saved_on_ctrl_c_and_when_python_dies(stochres, ranks, number):
    script = (
        "import os, signal, stochres; os.setpgid(0, 0); signal.signal(signal.SIGINT, signal.default_int_handler);"
        f"stochres.run('deck.yaml', output='a.h5', ranks={ranks}, overrides={{'time.duration': 1e6}})"
    )
    stochres.deck(TEXT)
    python = stochres.start("-c", script, program=sys.executable)
    wait_until(lambda: has_begun(stochres))
    os.killpg(python.process.pid, number)  # as a terminal and Jupyter do
    python.wait(-number)
    if number == signal.SIGKILL:
        wait_until(lambda: "state: stopped" in stochres("status", "a.h5").stdout)
    again = stochres("run", "deck.yaml", "-o", "a.h5", "--set", "time.duration=1e6", "--walltime", "0.1s", status=75)
    assert re.search(r"resuming with [1-9]", again.stderr)


@pytest.mark.parametrize(
    ("script", "ready"),
    [('trap "" USR1; echo deaf; sleep 1; exec "$@"', "deaf"), ('"$@"; true', "points with")],
    ids=["misses", "dies"],
)
def test_a_launcher_that_misses_the_signal_or_dies_of_it_is_stopped_all_the_same(stochres, script, ready):
    command = ["sh", "-c", script, "sh", program(), "run", stochres.deck(TEXT), "--set", "time.duration=1e9"]
    with started(command, {}) as process:
        assert ready in process.stdout.readline()
    assert "state: stopped" in stochres("status", "deck.h5").stdout


def test_an_edited_deck_spares_the_earlier_temporary_result(stochres):
    first = package.run(stochres.deck(TEXT))
    package.run(stochres.deck(TEXT.replace("0.03", "0.04")))
    assert package.load(first, "trials")["D"].values.tolist() == [0.01, 0.03]


def test_a_temporary_study_resumes_too():
    with pytest.raises(package.Stopped):
        package.run(DECK, overrides=LONG, walltime=timedelta(seconds=0.1))
    assert package.load(package.run(DECK, overrides=LONG), "run")["restarts"] == 1


def test_it_runs_outside_the_main_thread():
    results = []
    thread = threading.Thread(target=lambda: results.append(package.run(DECK)))
    thread.start()
    thread.join()
    assert results[0]["rate"].shape == (2, 2)


def test_plot_is_there_after_the_import_but_costs_nothing_before(stochres):
    script = "import sys, stochres; print('matplotlib' in sys.modules, callable(stochres.plot.draw))"
    assert stochres("-c", script, program=sys.executable).stdout == "False True\n"
