"""The panel method against capytaine on long prisms: python -m benchmarks.section_capytaine

The forces on two lengths differ by those on a stretch without ends, which is the section's case.
"""

import logging
from dataclasses import replace

import capytaine
import numpy as np
from capytaine.bem.airy_waves import froude_krylov_force

from rolltail.hull import seakeeping
from rolltail.hull.outline import graded, mirrored, simplify
from rolltail.hull.shape import Hull

HULL = Hull(beam=20, depth=12, bilge_radius=4, draft=6, kg=5, gyradius=7)
LENGTHS, SLICE = (120, 240), 5.0
# Wavenumber times beam, and the water's depth.
CASES = [(0.8, np.inf), (1.5, np.inf), (2.5, np.inf)]
MODES = ("sway", "heave", "roll")


def prism(length):
    """Along y. Waves go towards +x, so that a turn about +y is a roll to leeward."""
    half = graded(simplify(HULL.sides()[0], 0.03), 22)
    outline, ys = mirrored(half), np.arange(0, length / 2 + 1e-6, SLICE)
    # The last rings shrink to the middle of the waterline, and close the end.
    rings = [(y, 1) for y in ys] + [(ys[-1], share) for share in (0.8, 0.5, 0.01)]
    vertices = np.array([(share * x, y, share * z) for y, share in rings for x, z in outline])
    count = len(outline)
    first = (count * np.arange(len(rings) - 1)[:, None] + np.arange(count - 1)).ravel()
    faces = np.column_stack([first, first + count, first + count + 1, first + 1])
    mesh = capytaine.ReflectionSymmetricMesh(capytaine.Mesh(vertices, faces), plane="xOz")
    dofs = capytaine.rigid_body_dofs(rotation_center=(0, 0, HULL.kg - HULL.draft))
    chosen = dict(zip(MODES, (dofs["Surge"], dofs["Heave"], dofs["Pitch"]), strict=True))
    return capytaine.FloatingBody(mesh, chosen)


def forces(body, omega, depth):
    """By force: radiation in each mode, as added mass + i damping / omega, then the wave's."""
    solver, water = capytaine.BEMSolver(), {"omega": omega, "water_depth": depth, "rho": 1.0}
    problems = [capytaine.RadiationProblem(body=body, radiating_dof=m, **water) for m in MODES]
    problems.append(capytaine.DiffractionProblem(body=body, wave_direction=0.0, **water))
    results = [solver.solve(problem, keep_details=False) for problem in problems]
    table = np.array([[result.forces[mode] for result in results] for mode in MODES])
    table[:, :3] /= omega**2
    table[:, 3] += [froude_krylov_force(problems[3])[mode] for mode in MODES]
    return table


def main():
    logging.disable(logging.WARNING)
    bodies = [prism(length) for length in LENGTHS]
    print(f"Ours over capytaine's, in sway, heave and roll; {bodies[1].mesh.nb_faces} faces")
    for relative, depth in CASES:
        ours = seakeeping.solve(HULL, relative / HULL.beam, depth)
        short, long = (forces(body, ours.omega[0], depth) for body in bodies)
        table = (long - short)[None] / np.ptp(LENGTHS)
        theirs = replace(ours, radiation=table[..., :3], incident=0, diffraction=table[..., 3])
        ratios = {
            "radiation": np.diag(ours.radiation[0]) / np.diag(theirs.radiation[0]),
            "wave force": (ours.incident + ours.diffraction)[0] / theirs.diffraction[0],
            "motion": (seakeeping.motions(HULL, ours) / seakeeping.motions(HULL, theirs))[0],
        }
        listed = "; ".join(f"{name} {abs(each).round(3)}" for name, each in ratios.items())
        print(f"k beam {relative}, depth {depth:g}: {listed}", flush=True)


if __name__ == "__main__":
    main()
