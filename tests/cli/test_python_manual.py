"""The example notebook and the manual's page on Python run as they stand."""

import re
import sys

import nbformat
from jupyter_client import KernelManager
from nbclient import NotebookClient

from support import MPI_ENV, REPOSITORY
from support.program import PATIENCE


def test_the_notebook_finds_the_resonance_and_shows_each_picture_once(stochres, monkeypatch):
    for name, value in (MPI_ENV | {"IPYTHONDIR": str(stochres.folder / "ipython")}).items():
        monkeypatch.setenv(name, value)
    monkeypatch.delenv("MPLBACKEND", raising=False)
    notebook = nbformat.read(REPOSITORY / "inputs/examples/tour.ipynb", as_version=4)
    kernel = KernelManager()
    kernel.kernel_spec.argv[0] = sys.executable  # whatever kernel the user has installed under that name
    client = NotebookClient(notebook, kernel, timeout=PATIENCE, resources={"metadata": {"path": stochres.folder}})
    client.execute(cleanup_kc=True)

    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    text = "".join(output.get("text", "") for output in outputs)
    assert sum("image/png" in output.get("data", {}) for output in outputs) == 3
    assert 0.004 < float(re.search(r"Q peaks at D = ([\d.]+)", text)[1]) < 0.2
    assert "100% |" in text
    assert "Warning" not in text
    assert "4096 trials each" in stochres("check", "cluster/scale-free.yaml").stdout


def test_the_examples_of_the_page_run_in_their_order(stochres):
    blocks = re.findall(r"```python\n(.*?)```", (REPOSITORY / "docs/python.md").read_text(), re.DOTALL)
    script = "\n".join([*blocks, "print(list(spikes), intervals['interval_density'].dims)"])
    done = stochres("-c", script, program=sys.executable, env={"MPLBACKEND": "agg"})
    assert done.stdout.endswith("['D', 'w', 'trial', 'unit', 'time'] ('w', 'interval')\n")
    assert "Warning" not in done.stderr
    assert len(list((stochres.folder / "cluster").iterdir())) == 4
