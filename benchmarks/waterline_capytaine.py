"""The water's rise along KCS in head waves, by linear potential theory in three dimensions.

python -m benchmarks.waterline_capytaine gives the rows that `ship_waterline` gives for CFD.
"""

import logging

import capytaine
import numpy as np
from capytaine.bem.airy_waves import froude_krylov_force

from benchmarks.ship_capytaine import MODES, floating
from benchmarks.ship_cases import public_hull
from benchmarks.waterline import waterline_swing
from rolltail.sea.dispersion import GRAVITY
from rolltail.ship.seakeeping import HEAVE, PITCH

HEIGHT, PERIOD = 3.0, 11.8
# From the shell, in m: as near as the panels allow, and where CFD's surface is read.
OFFSETS = 1.0, 4.0


def main():
    hull, omega, solver = public_hull("KCS"), 2 * np.pi / PERIOD, capytaine.BEMSolver()
    body, mass, stiffness = floating(hull)
    water = {"body": body, "omega": omega, "rho": 1.0}
    radiated = [solver.solve(capytaine.RadiationProblem(radiating_dof=m, **water)) for m in MODES]
    problem = capytaine.DiffractionProblem(wave_direction=np.pi, **water)
    diffracted = solver.solve(problem)
    radiation = np.array([[each.forces[mode] for each in radiated] for mode in MODES])
    waves = [diffracted.forces[mode] + froude_krylov_force(problem)[mode] for mode in MODES]
    motion = np.linalg.solve(stiffness - omega**2 * mass - radiation, waves)

    x, phases = np.array(hull.lines.x), np.linspace(0, 2 * np.pi, 8, endpoint=False)
    undisturbed = np.exp(-1j * omega**2 / GRAVITY * x) - motion[HEAVE]
    undisturbed += motion[PITCH] * (x - hull.lcg)
    rises = {"the undisturbed wave": undisturbed}
    for offset in OFFSETS:
        places = np.column_stack([x, hull.lines.half_breadths(hull.draft) + offset])
        own = [solver.compute_free_surface_elevation(places, r) for r in (*radiated, diffracted)]
        rises[f"with the hull's waves, {offset:g} m off"] = undisturbed + np.append(motion, 1) @ own
    print("Amplitudes (m) of the rise at the stern, amidships and the bow, and of GM")
    for name, rise in rises.items():
        real = HEIGHT / 2 * np.outer(np.exp(-1j * phases), rise).real
        print(f"{name}: {', '.join(waterline_swing(hull, phases, real))}")


if __name__ == "__main__":
    logging.disable(logging.WARNING)
    main()
