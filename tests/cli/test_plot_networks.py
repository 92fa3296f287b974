"""Pictures of lattices, graphs and unlike units, against the numbers in files that the program wrote."""

import math

import numpy as np
import pytest

import stochres as package
from stochres.plot import draw, reading
from stochres.plot.command import main

LATTICE = """
model: {type: fhn-kanamaru, D: 0.02}
network: {type: lattice, side: 6, w: 0.2}
time: {dt: 0.002, duration: 8}
trials: 2
measures: {rate: {}, waves: {type: structure}}
record: {every: 0.5, variables: [u], events: true}
"""
GRAPH = """
model: {type: fhn-kanamaru, D: 0.02}
network: {type: scale-free, N: 20, m: 2, w: 0.05}
time: {dt: 0.002, duration: 20}
trials: 2
record: {trials: 2, every: 0.5, variables: [u], events: true, graphs: true}
"""


def options(*settings):
    return [word for each in settings for word in ("--set", each)]


def recorded(path, name="u"):
    return package.load(path, "records")[name].isel(recorded=-1)


def listed(path, group):
    rows = package.load(path, f"records/{group}")
    return rows.isel(row=(rows["trial"] == 1).to_numpy())


def degrees_beside(panel):
    values, edges, _ = panel.child_axes[0].patches[0].get_data()
    return np.repeat(values, np.diff(edges).astype(int))


@pytest.fixture(scope="module")
def lattice(program):
    return program.result(LATTICE)


def test_a_lattice_gets_snapshots_first_and_no_space_time_picture(lattice, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main([str(lattice)]) == 0
    assert capsys.readouterr().out.split() == ["deck.png", "deck-structure.png", "deck-raster.png", "deck-values.png"]
    assert draw(lattice, kind="raster").axes[0].get_ylim() == (-0.5, 35.5)


@pytest.mark.parametrize(("time", "instants"), [(None, [2, 4, 6, 8]), ((1, 3), [1.5, 2, 2.5, 3]), ((4.9, 5.1), [5])])
def test_snapshots_show_each_unit_in_its_place(lattice, time, instants):
    panels, u = draw(lattice, time=time).axes, recorded(lattice).sel(time=instants, method="nearest")
    assert [panel.get_title() for panel in panels] == [f"t = {instant}" for instant in instants]
    for panel, values in zip(panels, u.to_numpy(), strict=True):
        [image] = panel.images
        assert image.origin == "lower"
        assert image.get_array()[4, 1] == values[1 + 6 * 4]
        assert image.get_clim() == (u.min(), u.max())


def test_many_points_show_their_last_instants(stochres):
    path = stochres.result(LATTICE, *options("network.side=[3, 4, 5, 6]", "measures=[rate]"))
    panels = draw(path).axes
    assert [panel.get_title() for panel in panels] == [f"side = {side}\nt = 8" for side in (3, 4, 5, 6)]
    np.testing.assert_array_equal(panels[1].images[0].get_array().ravel(), recorded(path).sel(side=4)[-1, :16])


def test_three_dimensions_are_cut_and_one_is_a_line(stochres):
    cube = stochres.result(LATTICE, *options("network.dimensions=3"), name="cube")
    for at, z in [({}, 3), ({"unit": [40]}, 1)]:
        panel = draw(cube, kind="snapshots", at=at).axes[-1]
        assert panel.get_title() == f"t = 8, z = {z}"
        np.testing.assert_array_equal(panel.images[0].get_array().ravel(), recorded(cube)[-1, 36 * z : 36 * (z + 1)])

    line = stochres.result(LATTICE, *options("network.dimensions=1", "network.side=12", "measures=[rate]"), name="line")
    assert draw(line).axes[0].get_xlabel() == "time"
    np.testing.assert_array_equal(draw(line, kind="snapshots").axes[-1].lines[0].get_ydata(), recorded(line)[-1])


def test_a_map_of_angles_has_cyclic_colours(stochres):
    path = stochres.result("""
        model: {type: custom, variables: {x: {next: x + 1, period: 2*pi, initial: {uniform: [0, 1]}}}}
        network: {type: lattice, side: 4}
        time: {duration: 8}
        trials: 1
        record: {every: 1, variables: [x]}
    """)
    [image] = draw(path).axes[-1].images
    assert (image.get_cmap().name, image.get_clim()) == ("twilight", (0, math.tau))
    np.testing.assert_array_equal(image.get_array().ravel(), recorded(path, "x")[-1])


def test_the_structure_is_drawn_along_k_with_its_error(lattice):
    [panel], records = draw(lattice, kind="structure").axes, package.load(lattice, "records")
    structure, error = records["waves_structure"], records["waves_structure_se"]
    is_shown = (structure > 0).to_numpy()
    k, values = panel.lines[0].get_data()
    assert is_shown.sum() > 2
    np.testing.assert_allclose([k[is_shown], values[is_shown]], [records["waves_k"][is_shown], structure[is_shown]])
    assert max(path.vertices[:, 1].max() for path in panel.collections[0].get_paths()) == (structure + error).max()


@pytest.mark.parametrize("units", ["all", [0, 3, 7, 12, 19]])
def test_units_are_sorted_by_their_degree_in_the_trials_own_graph(stochres, monkeypatch, units):
    monkeypatch.setattr(reading, "PIECE", 7)
    path = stochres.result(GRAPH, "--set", f"record.units={units}")
    edges, events = listed(path, "graphs"), listed(path, "events")
    degree = np.bincount(np.concatenate([edges["source"], edges["target"]]))
    order = sorted(range(20) if units == "all" else units, key=lambda unit: degree[unit])
    assert order != sorted(order)

    colours, ticks = (draw(path, kind="degree", outputs=[name], at={"trial": [1]}).axes[0] for name in ("u", "events"))
    np.testing.assert_array_equal(colours.images[0].get_array(), recorded(path).sel(unit=order).T)
    rows = [order.index(unit) for unit in events["unit"]]
    np.testing.assert_allclose(
        np.mean(ticks.collections[0].get_segments(), axis=1).T, [events["time"], rows], atol=1e-9
    )
    np.testing.assert_array_equal(degrees_beside(ticks), degree[order])


@pytest.mark.parametrize(
    ("network", "degrees"),
    [
        ("{type: edges, path: star.csv}", [1, 1, 2, 2, 4]),
        ("{type: edges, path: star.csv, directed: true}", [0, 1, 1, 1, 2]),
        ("{type: edges, path: star.csv, N: 6}", [0, 1, 1, 2, 2, 4]),
        ("{type: random, N: 6, in_degree: 2}", [2] * 6),
    ],
)
def test_a_directed_edge_counts_for_its_target_alone(stochres, network, degrees):
    stochres.deck("source,target\n0,1\n0,2\n0,3\n0,4\n1,2\n", "star.csv")
    path = stochres.result(GRAPH, "--set", f"network={network}")
    assert list(degrees_beside(draw(path, kind="degree").axes[0])) == degrees


@pytest.mark.parametrize(
    ("kind", "setting"),
    [("snapshots", "record.units=[0, 1]"), ("snapshots", "network={type: ring, N: 9}"), ("degree", "trials=1")],
)
def test_a_picture_without_its_records_is_refused(stochres, kind, setting):
    path = stochres.result(LATTICE, *options("measures=[rate]", setting))
    with pytest.raises(package.Error, match=f"'{kind}' needs"):
        draw(path, kind=kind)


ARRAY = """
model: {type: fhn-kanamaru, D: [0.001, 0.002]}
network: {type: global, N: 4, w: 5}
time: {dt: 0.002, duration: 2}
trials: 2
measures: [spread]
"""
WELL = """
model: {type: double-well, hysteresis: 0.5, D: [0.2, 0.4]}
network: {N: 2}
time: {dt: 0.01, duration: 100}
trials: 2
measures: [rate]
"""


@pytest.mark.parametrize(
    ("deck", "setting", "has_theory"),
    [
        (ARRAY, "network.delay=0", True),
        (ARRAY, "model.initial={u: {uniform: [-1, 0]}}", True),
        (ARRAY, "network.delay=0.1", False),
        (ARRAY, "cases=[{network.delay: 0.1}]", False),
        (ARRAY, "model.tau={normal: {mean: 0.1, sd: 0.001}}", False),
        (ARRAY, "network.couplings={K: sin(pre.u - u)}", False),
        (WELL, "seed=2", True),
        (WELL, "model.A={each: 1 + i}", False),
        (WELL, "noises={eta: {type: ou, correlation_time: 1}}", False),
    ],
    ids=lambda value: "" if "\n" in str(value) else None,
)
def test_no_theory_is_laid_over_other_equations(stochres, deck, setting, has_theory):
    figure = draw(stochres.result(deck, "--set", setting), outputs=["spread" if deck is ARRAY else "rate"])
    names = [text.get_text() for legend in figure.legends for text in legend.texts]
    assert any(name.startswith(("Eq. 27", "exact rate")) for name in names) == has_theory


def test_the_numbers_of_unlike_units_have_keys_of_their_own(stochres):
    result = package.load(stochres.result(ARRAY, "--set", "model.tau={normal: {mean: 0.1, sd: [0.001, 0.002]}}"))
    assert list(package.parameter(result, "model.tau.normal.sd")) == [0.001, 0.002]
    assert package.parameter(result, "model.tau.normal.mean") == 0.1
    with pytest.raises(package.Error, match="differs between the units"):
        package.parameter(result, "model.tau")


def test_moments_are_compared_only_under_the_same_noises(stochres):
    deck = """
        model: {type: fhn-hasegawa}
        noises: {xi: {type: white, sd: 0.1, shared: 0.5}}
        network: {N: 4}
        time: {dt: 0.01, duration: 2}
        record: {moments: true}
    """
    direct = stochres.result(deck, *options("trials=4", "noises.xi.shared=[0, 0.5]"), name="direct")
    moments = stochres.result(deck, "--set", "study=moments", name="moments")
    simulated = draw(moments, outputs=["rho11_t"], over=direct).axes[0].lines[1].get_ydata()
    np.testing.assert_array_equal(simulated, package.load(direct, "records")["rho11_t"].sel(shared=0.5))
    without = stochres.result(deck, *options("study=moments", "noises=null"), name="without")
    for first, second in [(without, direct), (moments, without)]:
        with pytest.raises(package.Error, match=r"it lacks noises\.xi"):
            draw(first, over=second)


def test_units_of_a_file_that_are_silent_in_one_raster_keep_their_rows(stochres):
    stochres.deck("0 1\n1 2\n", "edges.txt")
    path = stochres.result("""
        model: {type: fhn-kanamaru, D: [0, 0.1]}
        network: {type: edges, path: edges.txt}
        time: {dt: 0.005, duration: 40}
        record: {events: true}
    """)
    assert [panel.get_ylim() for panel in draw(path, kind="raster").axes] == [(-0.5, 2.5)] * 2
