"""Graphs, signals and arrays in a dict, against the same in files."""

import re

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from scipy import sparse

import stochres as package

# Without noise, x' = K + S and x(0) = i.
DECK = {
    "model": {"type": "custom", "variables": {"x": {"drift": "K + S", "initial": {"each": "i"}}}},
    "time": {"dt": 0.25, "duration": 1},
    "trials": 1,
    "record": {"every": 0.25, "variables": ["x"]},
}
NEURON = {
    "model": {"type": "fhn-kanamaru", "D": 0.01},
    "time": {"dt": 0.002, "duration": 10},
    "trials": 2,
    "measures": ["spread"],
}
TIMES = np.array([0, 0.25, 0.5, 1])
VALUES = np.array([1.234, -1 / 3, 1e-7, 2000])

pytestmark = pytest.mark.filterwarnings("ignore::stochres.StudyWarning")


@pytest.fixture(autouse=True)
def here(stochres, monkeypatch):
    monkeypatch.chdir(stochres.folder)


def course(**sections):
    """[time, unit]"""
    return package.record(package.run(DECK | sections, progress=False), "x")["x"].to_numpy()[0]


def assert_couples_as(network, felt):
    """felt[i, j] is what unit i feels of j."""
    x = course(network=network | {"w": 1})
    np.testing.assert_allclose(x[-1], x[-2] + 0.25 * (felt @ x[-2] - felt.sum(axis=1) * x[-2]), rtol=1e-14)


def test_a_graph_keeps_its_numbers_weights_and_lone_nodes():
    graph = nx.Graph([(3, 1, {"weight": 1 / 3}), (1, 2), (2, 2)])
    graph.add_nodes_from([4, 0])
    felt = np.zeros((5, 5))
    felt[[1, 3, 1, 2], [3, 1, 2, 1]] = [1 / 3, 1 / 3, 1, 1]
    for form in (
        graph,
        felt,
        felt.tolist(),
        sparse.csr_matrix(felt),
        sparse.lil_array(felt),
        nx.to_pandas_adjacency(graph),
    ):
        assert_couples_as({"graph": form}, felt)


def test_the_target_of_an_arrow_feels_its_source_and_a_row_its_columns():
    felt = np.array([[0, 0, 0], [2.0, 0, 0], [0, 1, 0]])
    assert_couples_as({"graph": nx.MultiDiGraph([("z", "a"), ("z", "a"), ("a", "m")])}, felt)
    assert_couples_as({"graph": felt, "directed": True, "type": "edges"}, felt)


def test_overrides_may_hold_data_and_units_may_be_a_set():
    deck = DECK | {"network": {"graph": nx.path_graph(2), "w": 0}}
    overrides = {"network.graph": nx.path_graph(3), "stimulus.signal": ([0, 1], [5, 5]), "stimulus.units": {2, 0}}
    x = package.record(package.run(deck, overrides=overrides), "x")["x"]
    assert x.isel(time=-1).values.tolist() == [[5, 1, 7]]
    with pytest.raises(package.DeckError, match=r"network\.graph: only a dict"):
        package.run(package.save_deck(deck, "a.yaml"), overrides=overrides)


def test_a_graph_may_have_no_edges():
    assert course(network={"graph": nx.empty_graph(3), "w": 1})[-1].tolist() == [0, 1, 2]


def test_a_graph_gives_the_bits_of_its_edge_list():
    graph = nx.barabasi_albert_graph(12, 2, seed=1)
    nx.write_edgelist(graph, "edges.txt")
    listed = package.run(NEURON | {"network": {"type": "edges", "path": "edges.txt", "w": 0.5}})
    xr.testing.assert_equal(package.run(NEURON | {"network": {"graph": graph, "w": 0.5}}), listed)
    assert listed["spread"] > 0


@pytest.mark.parametrize(
    "stimulus",
    [
        {"signal": (TIMES, VALUES)},
        {"signal": np.column_stack([TIMES, VALUES]), "type": "file"},
        {"signal": np.array([TIMES, VALUES])},
        {"signal": pd.Series(VALUES, TIMES)},
        {"signal": pd.DataFrame({"volts": VALUES, "Time": TIMES})},
        {"signal": pd.DataFrame({"volts": VALUES}, TIMES)},
        {"signal": xr.DataArray(VALUES, {"t": TIMES})},
        {"signal": np.interp(np.arange(5) / 4, TIMES, VALUES), "step": 0.25},
        {"type": "sum", "terms": {name: {"signal": (TIMES, share * VALUES)} for name, share in [("a", 2), ("b", -1)]}},
    ],
)
def test_a_signal_is_integrated_with_all_its_digits(stimulus):
    expected = 0.25 * np.interp([0, 0.25, 0.5, 0.75], TIMES, VALUES).sum()
    assert course(stimulus=stimulus)[-1, 0] == pytest.approx(expected, rel=1e-14)


def test_an_array_gives_each_unit_its_value():
    model = {"type": "custom", "parameters": {"each": [1], "file": {"each": VALUES}}}
    model["variables"] = {"x": {"drift": "each*file", "initial": {"each": pd.Series({3: 1, 0: 4, 1: 3, 2: 2})}}}
    x = package.record(package.run(DECK | {"model": model, "network": {"N": 4}}), "x")["x"]
    np.testing.assert_allclose(x.isel(time=-1).squeeze(), VALUES + np.array([4, 3, 2, 1]), rtol=1e-14)


def test_the_values_of_an_axis_come_back_exactly_and_a_frame_gives_cases():
    noises = np.geomspace(1e-5, 0.1, 7)
    cases = pd.DataFrame({"network.N": [2, 3], "network.w": [0.5, np.nan]}).set_index("network.N")
    result = package.run(NEURON | {"model": {"type": "fhn-kanamaru", "D": noises}, "network": {"w": 2}, "cases": cases})
    assert result["D"].values.tolist() == noises.tolist()
    assert (result["N"].values.tolist(), result["w"].values.tolist()) == ([2, 3], [0.5, 2])


@pytest.mark.parametrize(
    ("section", "message"),
    [
        ({"network": {"graph": np.ones((3, 2))}}, "network.graph: expected a NetworkX graph or a square matrix"),
        ({"network": {"graph": np.tri(3)}}, "network.graph: is not symmetric at [0, 1]"),
        ({"network": {"graph": sparse.eye(3) * np.inf}}, "network.graph: holds inf"),
        ({"network": {"graph": np.eye(3) * 1j}}, "network.graph: expected real numbers"),
        ({"network": {"graph": [(0, 1), (1, 2)]}}, "looks like a list of edges"),
        ({"stimulus": {"signal": pd.DataFrame({"a": TIMES, "b": VALUES})}}, "has 2 columns that may be values"),
        ({"stimulus": {"signal": pd.Series(VALUES, TIMES), "step": 1}}, "the key step must go"),
        ({"network": {"graph": nx.Graph()}}, "network.graph: has no nodes"),
        ({"network": {"graph": nx.Graph([(0, 1, {"weight": "2"})])}}, "the weight of the edge (0, 1) is '2'"),
        ({"network": {"graph": nx.DiGraph([(0, 1)]), "directed": False}}, "network.graph: is directed"),
        ({"network": {"graph": np.eye(3), "type": "ring"}}, "goes with no type other than edges"),
        ({"network": {"graph": pd.DataFrame(np.eye(2), index=[1, 0])}}, "the same labels in one order"),
        ({"network": {"w": np.eye(2)}}, "network.w: an axis is a row of real numbers"),
        ({"network": {"w": {1, 2}}}, "network.w: a deck cannot hold a set"),
        ({"network": {"w": np.nan}}, "network.w: "),
        ({"stimulus": {"signal": VALUES}}, "stimulus.signal: has no times"),
        ({"stimulus": {"signal": pd.Series(VALUES)}}, "stimulus.signal: has no times"),
        ({"stimulus": {"signal": (TIMES, VALUES[1:])}}, "the times have the shape (4,), and the values (3,)"),
        ({"stimulus": {"signal": (TIMES[::-1], VALUES)}}, "0.5 at index 1 follows 1"),
        ({"stimulus": {"signal": (TIMES, np.ma.masked_less(VALUES, 0))}}, "stimulus.signal: holds nan"),
        ({"stimulus": {"signal": (TIMES, VALUES), "step": 1}}, "the key step must go"),
        ({"stimulus": {"signal": (TIMES, VALUES)}}, "signal.csv"),  # too short for the run
    ],
)
def test_what_cannot_be_meant_is_refused_and_nothing_is_written(stochres, section, message):
    for call in (lambda deck: package.run(deck, output="a.h5"), lambda deck: package.save_deck(deck, "a.yaml")):
        with pytest.raises(package.DeckError, match=re.escape(message)):
            call(NEURON | section)
    assert list(stochres.folder.iterdir()) == []


def test_a_saved_deck_is_the_same_study_and_can_move(stochres):
    stochres.deck("0.7\n0.8\n0.9\n", "study/data/gamma.csv")
    deck = NEURON | {
        "title": "µ and 1e-3: yes",
        "model": {"type": "fhn-kanamaru", "gamma": {"file": "study/data/gamma.csv"}, "D": np.array([0.01, 0.02])},
        "network": {"graph": nx.path_graph(3), "w": 1},
        "stimulus": {"signal": (10 * TIMES, TIMES)},
    }
    result = package.run(deck, output="a.h5")
    package.save_deck(deck, "study/decks/my sweep.yaml")
    moved = (stochres.folder / "study").rename("cluster") / "decks"
    assert sorted(path.name for path in moved.iterdir()) == [
        "my sweep-graph.mtx",
        "my sweep-signal.csv",
        "my sweep.yaml",
    ]
    stochres("run", moved / "my sweep.yaml", "-o", "b.h5")
    xr.testing.assert_equal(package.load("b.h5"), result)
    assert package.load("b.h5").attrs["title"] == deck["title"]
    assert "4 trials to go" in stochres("run", moved / "my sweep.yaml", "-o", "a.h5", "--set", "trials=4").stderr
