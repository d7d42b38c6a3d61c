import inspect
import pickle
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import heatsheet as hs
from tests.support import ROOT, refused


def test_scalars_lists_and_arrays():
    assert type(hs.biot(2, 3, 4)) is float
    assert hs.biot([1, 2], 1, k=2).tolist() == [0.5, 1]
    assert hs.biot(np.ones((2, 1, 3), dtype=np.int8), np.ones((4, 1)), 1).shape == (2, 4, 3)
    assert hs.theta_slab([], 1).shape == (0,)
    assert hs.transient_regime([0.01, 1], 1).tolist() == ["lumped", "one term"]


def test_a_series_keeps_its_index():
    h = pd.Series([2.0, 4.0], index=["b", "a"])
    pd.testing.assert_series_equal(hs.biot(h, 1, 2), pd.Series([1.0, 2.0], index=["b", "a"], name="biot"))
    refused("#VALUE!", "different indexes", hs.biot, h, h.sort_index(), 1)


def test_a_refusal_is_a_value_error_with_the_first_bad_index():
    with pytest.raises(ValueError, match=r"Re is 50, .* \(at index 1\)") as caught:
        hs.nu_dittus([1e5, 50, -1], 1)
    assert pickle.loads(pickle.dumps(caught.value)).index == 1


def test_on_error_nan():
    h = pd.Series([1, None, -1], dtype="Int64")
    np.testing.assert_array_equal(hs.biot(h, 1, 1, on_error="nan"), [1, np.nan, np.nan])
    refused("#VALUE!", "on_error", hs.biot, 1, 1, 1, on_error="ignore")


def test_nan_is_never_a_default():
    refused("#N/A", "position is missing", hs.theta_slab, 1, 1, np.nan)


def test_inputs_are_left_alone():
    Bi = np.array([1.0, -1.0])
    Bi.flags.writeable = False
    assert not np.shares_memory(hs.char_length("slab", Bi, on_error="nan"), Bi)


def test_help_is_there():
    assert list(inspect.signature(hs.nu_dittus).parameters) == [
        "Re",
        "Pr",
        "heating",
        "Pr_wall",
        "extrapolate",
        "on_error",
    ]
    assert "Dittus and Boelter" in hs.nu_dittus.__doc__


def test_importing_loads_only_numpy_and_scipy():
    heavy = {"pandas", "CoolProp", "lxml", "formualizer", "click", "xlwings", "scipy.integrate", "scipy.optimize"}
    probe = "import sys, heatsheet.hosts.libreoffice.worker, heatsheet; heatsheet.theta_slab(1, 1); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", probe], capture_output=True, text=True, check=True).stdout
    assert heavy & set(loaded.split()) == set()


def test_mypy_sees_the_functions(folder, monkeypatch):
    from mypy import api

    (folder / "use.py").write_text(
        "import heatsheet\n"
        "reveal_type(heatsheet.theta_slab(1, 0.2))\n"
        "reveal_type(heatsheet.theta_slab([1, 2], 0.2))\n"
        "heatsheet.theta_slab(1, Fourier=0.2)\n"
    )
    (folder / "mypy.ini").write_text("[mypy]\nfollow_imports = silent\nignore_missing_imports = True\n")
    monkeypatch.setenv("MYPYPATH", str(ROOT / "udfs"))
    scalar, array, misspelt, *_ = api.run(["use.py"])[0].splitlines()
    assert scalar.endswith('float"') and "ndarray" in array and "use.py:4: error" in misspelt


def test_a_warning_gives_the_first_row_of_a_long_column_and_counts_the_answered_others():
    # In parallel flow with equal capacity rates F = tanh(NTU)/NTU, which is 0.762 at 1, 0.482 at 2 and 0.332 at 3.
    NTU = np.ones(400_000)
    NTU[[150_000, 150_001, 399_999]] = 2, 3, 3
    with pytest.warns(hs.HeatWarning, match=r"^F is 0\.482\. .* \(and 2 more like it\)$"):
        hs.hx_effectiveness(NTU, 1, "parallel")
    L = np.full(400_000, 0.1)
    L[[5, 200_000, 300_000]] = 7, 8, 9
    with pytest.warns(hs.HeatWarning, match=r"^L is 8 m, .* \(and 1 more like it\)$"):
        hs.r_wall(np.where(L == 7, -1, 1), 1, L, on_error="nan")


def test_a_range_that_varies_is_told_for_each_row():
    said = hs.heat_caution("SHAPE_BOX", 0.01, 1, 1, [0.01, 0.5, 1], True).tolist()
    assert said[0] == ""
    assert "(0.1 or more)" in said[1]
    assert "(0.2 or more)" in said[2]
