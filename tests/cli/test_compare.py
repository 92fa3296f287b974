"""stochres-compare. Numba comes with the tests; the other peers are tried where they are installed."""

from dataclasses import replace

import numpy as np
import pytest

from stochres.peers import command
from stochres.peers.workloads import WORKLOADS


def compare(*arguments):
    return command.main(["--quick", "--repeats", "1", *arguments])


@pytest.fixture
def times_as_printed(monkeypatch):
    """Otherwise the rounding of a time such as 0.29 alone can move the ratio by 2%."""
    apart = command._apart

    def rounded(*arguments):
        score = apart(*arguments)
        return replace(score, nanoseconds=round(score.nanoseconds, 2))

    monkeypatch.setattr(command, "_apart", rounded)


@pytest.mark.usefixtures("times_as_printed")
@pytest.mark.parametrize("workload", WORKLOADS)
@pytest.mark.parametrize("peer", command.PEERS)
def test_a_peer_gives_the_result_of_stochres(peer, workload, capsys):
    if peer != "numba":
        pytest.importorskip(peer)
    precision = "single" if "sweep" in workload else "double"
    assert compare("--peers", peer, "--workloads", workload, "--precisions", precision) == 0
    _, own, other = (line.split() for line in capsys.readouterr().out.splitlines())
    assert (own[:3], other[:3]) == ([workload, precision, "stochres"], [workload, precision, peer])
    assert float(other[5]) == pytest.approx(float(other[4]) / float(own[4]), rel=0.02, abs=0.06)
    assert own[6] == other[6] == WORKLOADS[workload].output
    assert float(own[7]) > 0.01


@pytest.mark.parametrize("name", ["array-sweep", "small-world-sweep"])
def test_a_peer_at_other_points_is_found_out(name, monkeypatch, capsys):
    """The mean over the points is the same."""
    monkeypatch.setitem(WORKLOADS, name, replace(WORKLOADS[name], values=WORKLOADS[name].values[::-1]))
    assert compare("--peers", "numba", "--workloads", name, "--precisions", "single") == 1
    output = capsys.readouterr()
    assert [line.endswith("DIFFERS") for line in output.out.splitlines()] == [False, False, True]
    assert "the results differ" in output.err


@pytest.mark.parametrize(("name", "change"), [("kuramoto", {"w": 1.8}), ("delayed-ring", {"delay": 250})])
def test_a_peer_with_another_coupling_is_found_out(name, change, monkeypatch):
    monkeypatch.setitem(WORKLOADS, name, replace(WORKLOADS[name], **change))
    assert compare("--peers", "numba", "--workloads", name, "--precisions", "single") == 1


def test_a_rate_that_is_no_number_agrees_with_none():
    sound = command.Score(1, np.array([[1.0, 2.0]]), 0.1, "")
    assert sound.agrees_with(sound)
    assert not replace(sound, values=np.array([[1.0, np.nan]])).agrees_with(sound)


def test_bad_requests_are_named(monkeypatch, capsys):
    assert command.main(["--peers", "--repeats", "0"]) != 0
    assert "--repeats must be at least 1" in capsys.readouterr().err
    monkeypatch.setattr(command.importlib.util, "find_spec", lambda _name: None)
    assert compare("--peers", "jax") != 0
    assert "cannot import jax" in capsys.readouterr().err
