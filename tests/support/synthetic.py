"""Result files with chosen numbers, laid out as docs/results.md says, for tests that need no program."""

import h5py
import numpy as np

DECK = "model: {type: fhn-kanamaru, tau: 1e-05}\ntrials: 2\n"


def write(path, axes, outputs, status=0, cases=None, title="A title", deck=DECK):
    """`axes` and `cases` map names to values. Each output's error is a tenth of it; `isi` is in ms."""
    with h5py.File(path, "w") as file:
        for name, values in axes.items():
            scale(file, name, values, **({} if name == "case" else {"key": f"model.{name}", "scale": "linear"}))
        for name, values in (cases or {}).items():
            variable(file, name, values, [file["case"]], key=f"model.{name}")
        scales = [file[name] for name in axes]
        for name, values in outputs.items():
            attributes = {"long_name": f"the {name}"} | ({"units": "ms"} if name == "isi" else {})
            variable(file, name, np.asarray(values, float), scales, **attributes)
            variable(file, f"{name}_se", np.abs(values) / 10, scales, **attributes)
        flags = {"flag_values": [0, 1, 2], "flag_meanings": "ok diverged not_converged"}
        variable(file, "status", np.asarray(status, "i4"), scales, **flags)

        trials = file.create_group("trials")
        variable(trials, "status", [0, -1], [*scales, scale(trials, "trial", [0, 1])], **flags)
        columns = [*axes, *(name + suffix for name in outputs for suffix in ("", "_se")), "status"]
        file.attrs.update(format_version=1, title=title, deck_resolved=deck, columns=" ".join(columns))
    return path


def add_run(path, **timings):
    with h5py.File(path, "a") as file:
        run = file.create_group("run")
        launch = scale(run, "launch", range(np.size(timings["ranks"])))
        for name, values in timings.items():
            variable(run, name, values, [launch])
    return path


def scale(group, name, values, **attributes):
    dataset = group.create_dataset(name, data=list(values))
    dataset.make_scale(name)
    dataset.attrs.update(attributes)
    return dataset


def variable(group, name, values, scales, **attributes):
    dataset = group.create_dataset(name, data=np.broadcast_to(values, [len(each) for each in scales]))
    for dimension, each in zip(dataset.dims, scales, strict=True):
        dimension.attach_scale(each)
    dataset.attrs.update(attributes)
