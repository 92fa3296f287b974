"""The command line, and the commands that start no MPI."""

import re

import pytest

from support import BIN, assert_same_result
from support.program import MPIRUN
from support.studies import SWEEP, status


def test_version_names_the_commit_the_libraries_and_the_instruction_set(stochres):
    text = stochres("--version").stdout
    assert re.match(r"stochres \d+\.\d+\.\d+\ncommit: ([0-9a-f]{12}|unknown)", text)
    for library in ("HDF5", "Highway", "yaml-cpp"):
        assert re.search(rf"{library} \d+\.\d+", text)
    assert "MPI" in text
    assert re.search(r"instruction set: \w+", text)
    assert "STOCHRES_ISA" in stochres("--version", env={"STOCHRES_ISA": "abacus"}, status=2).stderr


def test_check_prints_a_deck_for_the_same_study_with_estimates(stochres):
    text = stochres("check", "--set", "trials=3", stochres.deck(SWEEP)).stdout
    for line in ("# 6 points, 3 trials each", "# core time: about", "# memory: about", "# output size: about"):
        assert line in text
    assert [path.name for path in stochres.folder.iterdir()] == ["deck.yaml"]
    resolved = stochres.result(text, name="resolved")
    assert_same_result(stochres.result(SWEEP, "--set", "trials=3"), resolved, ignore=["/@deck"])


def test_list_describes_each_type(stochres):
    everything = stochres("list").stdout
    for heading in ("model fhn-kanamaru:", "network global:", "stimulus pulses:", "measure rate:", "section time:"):
        assert heading in everything
    one = stochres("list", "FHN-Kanamaru").stdout
    assert one in everything
    assert "network global" not in one
    assert re.search(r"tau +time scale of u \(default 0.1;", one)
    assert "stimulus sine:" in stochres("list", "stimuli").stdout


def test_status_of_a_finished_study(stochres):
    shown = status(stochres, stochres.result(SWEEP))
    assert (shown["state"], shown["points"], shown["trials"]) == ("finished", "6", "66 of 66")


def test_help_goes_to_standard_output(stochres):
    assert "merge" in stochres("--help").stdout
    assert "--checkpoint-every" in stochres("run", "--help").stdout


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("", "a command is needed"),
        ("rnu deck.yaml", "did you mean 'run'?"),
        ("run", "DECK is required"),
        ("run absent.yaml", "absent.yaml"),
        ("run deck.yaml --fast", "--fast"),
        ("run deck.yaml deck.yaml", "not expected"),
        ("run deck.yaml --walltime 90", "--walltime: '90'"),
        ("run deck.yaml --checkpoint-every 0s", "--checkpoint-every: '0s'"),
        ("run deck.yaml --shard 4/4", "--shard: '4/4'"),
        ("merge deck.yaml", "--output is required"),
        ("list pulse", "did you mean 'pulses'?"),
        ("status absent.h5", "absent.h5"),
        ("status deck.yaml", "deck.yaml"),
        ("table deck.yaml", "deck.yaml"),
    ],
)
def test_a_bad_command_line_exits_2_and_writes_nothing(stochres, arguments, message):
    stochres.deck(SWEEP)
    done = stochres(*arguments.split(), status=2)
    assert message in done.stderr
    assert done.stdout == ""
    assert [path.name for path in stochres.folder.iterdir()] == ["deck.yaml"]


@pytest.mark.parametrize("launcher", ["", f"{MPIRUN} -n 2"])
def test_a_deck_may_come_from_standard_input_with_its_files_in_the_current_folder(stochres, launcher):
    stochres.deck("0 1\n1 2\n", "edges.txt")
    deck = """
        model: {type: fhn-kanamaru, D: 0.01}
        network: {type: edges, path: edges.txt, w: 1}
        time: {dt: 0.002, duration: 10}
        measures: [spread]
    """
    from_file = stochres.result(deck)
    command = f"cat deck.yaml | {launcher} '{BIN}/stochres' run -"
    stochres("-c", command, program="/bin/sh")
    assert_same_result(from_file, stochres.folder / "stdin.h5")
    assert (
        "stdin:1: mode"
        in stochres("-c", command.replace("cat", "sed s/model/mode/"), program="/bin/sh", status=2).stderr
    )


def test_a_log_gets_its_lines_of_progress_as_often_as_asked(stochres):
    deck = stochres.deck("{model: fhn-kanamaru, time: {dt: 0.002, duration: 1e8}, measures: [rate]}")
    log = stochres("run", deck, "--walltime", "2s", env={"STOCHRES_PROGRESS": "0.01s"}, status=75).stderr
    assert log.count("stochres: 0% done") > 1
    assert "STOCHRES_PROGRESS is 'often'" in stochres("run", deck, env={"STOCHRES_PROGRESS": "often"}, status=2).stderr
