"""Code of one vector width must never meet the tables of another, and is caught if it does."""

import subprocess
import sys

import numpy as np
import pytest

from rolltail.errors import RolltailError
from rolltail.waves import compiling, fourier
from rolltail.waves.equations import Equations
from rolltail.waves.integrator import Integrator

ON_EACH_HOST = """
import importlib, numba.core.codegen
from rolltail.waves import compiling, fourier
for host in "+avx2,-avx512f", "+avx2,+avx512f":
    numba.core.codegen.get_host_cpu_features = lambda: host
    importlib.reload(compiling), importlib.reload(fourier)
    width = fourier.plan(64, float).twiddles.shape[-1]
    print(width, compiling.entry(fourier.room_for).__qualname__)
"""


def integrator(modes=64, order=3, depth=np.inf, length=500.0, tolerance=1e-4):
    equations = Equations(length, depth, order, np.zeros(modes))
    return Integrator(equations, tolerance=tolerance, longest_step=1.0)


@pytest.mark.parametrize(("setting", "kinds"), [({"NUMBA_CPU_NAME": "generic"}, 1), ({}, 2)])
def test_hosts_that_share_cached_code_share_its_width(setting, kinds, tmp_path):
    environment = setting | {"NUMBA_CACHE_DIR": str(tmp_path)}
    said = subprocess.check_output([sys.executable, "-c", ON_EACH_HOST], env=environment, text=True)
    widths, names = zip(*map(str.split, said.splitlines()), strict=True)
    assert len(set(widths)) == len(set(names)) == kinds


@pytest.mark.parametrize("tolerance", [1e-4, 1e-9])
def test_sound_code_passes_on_any_grid(monkeypatch, tolerance):
    monkeypatch.setattr(compiling, "renew", lambda _: pytest.fail("it was compiled again"))
    for modes in (2, 3, 20, 90, 512, 8192):
        for order in (1, 2, 5, 8):
            for length, depth in ((0.5, np.inf), (2e4, 1.0), (4e6, np.inf), (4e6, 20.0)):
                assert integrator(modes, order, depth, length, tolerance).equations.modes == modes


def test_tables_of_another_width_are_caught(monkeypatch):
    integrator()
    renewed = []
    monkeypatch.setattr(compiling, "renew", renewed.append)
    # Wider, so that the code stays within its arrays.
    monkeypatch.setattr(fourier, "VECTOR_BYTES", 2 * fourier.VECTOR_BYTES)
    with pytest.raises(RolltailError, match="gets a known case wrong"):
        integrator()
    assert len(renewed) == 1
