import numpy as np

from benchmarks.validate_cfd_runs import K0, SQUARE
from rolltail.bundled import CASE_TEMPLATE
from rolltail.config.openfoam import OpenFoamSection, openfoam_model
from rolltail.response.interface import Group

GROUP = Group(amplitude=6.0, length=200.0, k0=K0, depth=np.inf)


def rehearsal(template=CASE_TEMPLATE, hull=SQUARE, measure="max_abs", capsize_angle=40, **keys):
    section = OpenFoamSection(preset="rehearsal", **keys)
    return openfoam_model(
        section, hull=hull, template=template, measure=measure, capsize_angle=capsize_angle
    )


def solver_starts(folder):
    return (folder / "case/log.interFoam").read_text().count("\nCreate time\n")
