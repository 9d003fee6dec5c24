import re
import time
from functools import cache

import numpy as np

from benchmarks.validate_cfd_runs import K0, SQUARE
from rolltail.bundled import CASE_TEMPLATE
from rolltail.config.response import ResponseSection
from rolltail.response.openfoam.progress import read_progress
from rolltail.response.waves import Group
from rolltail.ship.whole import Ship

GROUP = Group(amplitude=6.0, length=200.0, k0=K0, depth=np.inf)


def rehearsal(template=CASE_TEMPLATE, hull=SQUARE, measure="max_abs", capsize_angle=40, **keys):
    openfoam = {"preset": "rehearsal", **keys}
    response = ResponseSection(
        model="openfoam", measure=measure, capsize_angle=capsize_angle, openfoam=openfoam
    )
    return response.kind.build(response.setup(hull, template=template))


@cache
def small_ship():
    sizes = {"length": 80, "beam": 18, "depth": 10, "draft": 6}
    return Ship(form="container_ship", gm=1.5, **sizes).hull


def solver_starts(folder):
    return (folder / "case/log.interFoam").read_text().count("\nCreate time\n")


def solver_at(folder, moment):
    """Wait until the solver has passed a moment, and give its process id."""
    deadline = time.monotonic() + 300
    while (read_progress(folder) or [0])[0] < moment:
        assert time.monotonic() < deadline
        time.sleep(0.03)
    return int(re.findall(r"^PID +: (\d+)", (folder / "case/log.interFoam").read_text(), re.M)[-1])
