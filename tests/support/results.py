"""Compares result files bit for bit."""

import h5py
import numpy as np

# They hold addresses within the file. The names of the scales that they point to are compared instead.
_REFERENCES = {"DIMENSION_LIST", "REFERENCE_LIST"}


def _bits(value):
    array = np.asarray(value)
    return (array.dtype.str, array.shape, array.tolist() if array.dtype == object else array.tobytes())


def _contents(path):
    """Everything outside /run, by names such as `/trials/C`, `/D@key` and `/@deck`."""
    contents = {}

    def add(name, item):
        if name.split("/")[0] == "run":
            return
        if isinstance(item, h5py.Dataset):
            scales = [[scale.name for scale in dimension.values()] for dimension in item.dims]
            contents[f"/{name}"] = (_bits(item[()]), scales)
        else:
            contents[f"/{name}"] = "group"
        contents.update({f"/{name}@{key}": _bits(item.attrs[key]) for key in item.attrs if key not in _REFERENCES})

    with h5py.File(path) as file:
        add("", file)
        file.visititems(add)
    return contents


def differences(first, second):
    """The names of the datasets, groups and attributes outside /run that differ, or that one file lacks."""
    one, other = _contents(first), _contents(second)
    return sorted(name for name in one.keys() | other.keys() if one.get(name) != other.get(name))


def assert_same_result(first, second, ignore=()):
    """`ignore` names what may differ, such as `/@deck` where two texts describe one study."""
    different = [name for name in differences(first, second) if name not in ignore]
    assert not different, f"{first} and {second} differ in {', '.join(different)}"
