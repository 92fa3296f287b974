"""Files that are no results, and titles that look like commands, with each command that meets them."""

from xml.etree import ElementTree

import h5py
import pytest

from stochres.plot.command import main as plot
from stochres.scaling.command import main as scaling

DECK = "model: {type: fhn-kanamaru, D: [0.01, 0.02]}\ntime: {dt: 0.002, duration: 2}\ntrials: 2\nmeasures: [rate]\n"
TITLE = r"""title: "=1+1 $\\frac{a$ {0} %s `id` <b>\nstate: stopped \e[2J 語" """


@pytest.fixture(scope="module")
def result(program):
    return program.result(DECK + TITLE)


@pytest.mark.parametrize("fault", ["truncated", "foreign", "gutted"])
def test_each_command_names_a_file_that_is_no_result_and_leaves_it_alone(stochres, result, fault, capsys):
    whole = result.read_bytes()
    path = stochres.deck(whole[: len(whole) // 2] if fault == "truncated" else whole, "odd.h5")
    if fault != "truncated":
        with h5py.File(path, "r+") as file:
            del (file.attrs if fault == "foreign" else file)["format_version" if fault == "foreign" else "status"]
    before, deck = path.read_bytes(), stochres.deck(DECK)

    for command in (["table"], ["status"], ["check"], ["merge", "-o", "merged.h5"], ["run", deck, "-o"]):
        assert "odd.h5" in stochres(*command, path, status=2).stderr
    assert plot([str(path), "-o", str(stochres.folder / "odd.png")]) == scaling(["report", str(path)]) == 2
    assert capsys.readouterr().err.count("odd.h5") == 2
    assert path.read_bytes() == before
    assert sorted(each.name for each in stochres.folder.iterdir()) == ["deck.yaml", "odd.h5"]


def test_a_title_stays_text(stochres, result, capsys):
    lines = stochres("status", result).stdout.splitlines()
    assert [line for line in lines if line.startswith("state:")] == ["state: finished"]
    assert all(line.isprintable() for line in lines)
    assert list(stochres.table(result)) == ["D", "rate", "rate_se", "status"]

    image = stochres.folder / "picture.svg"
    assert plot([str(result), "-o", str(image)]) == 0
    ElementTree.parse(image)
    assert r"=1+1 $\frac{a$ {0} %s `id`" in image.read_text()
    assert capsys.readouterr().err.count("the font lacks") == 1
