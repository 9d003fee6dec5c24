"""Verify and validate the OpenFOAM model: the tables of docs/reference/checks/cfd*.md.

    python -m benchmarks.validate_cfd [STUDY ...]

Runs are kept in results/cfd-validation/, so a second call costs nothing and an interrupted one
carries on. It ends with the targets that are missed, and then exits with 1.
"""

import argparse
import sys
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks import linear_seakeeping
from benchmarks.validate_cfd_campaigns import campaigns, held_out
from benchmarks.validate_cfd_cluster import blend_share, ship_campaign, ship_model_error, two_ranks
from benchmarks.validate_cfd_forces import forced_heel, held_hull, measured_eddies
from benchmarks.validate_cfd_records import (
    damping,
    delivery,
    large_rolls,
    long_wave,
    reflections,
    replay,
    spring,
)
from benchmarks.validate_cfd_runs import (
    FLUME_PERIODS,
    K0,
    OVERLOADED,
    RESONANT_SHIP,
    ROUNDED_SQUARE,
    SHIP,
    SQUARE,
    Runs,
    arrival,
    calm_tank,
    decay,
    edited_template,
    endless_train_tank,
    flume_tank,
    group_tank,
    hos_envelope,
    open_water_tank,
)
from benchmarks.validate_cfd_section import (
    PRESETS,
    bilge_eddies,
    box,
    extremes,
    large_decays,
    refinement,
    worst_episodes,
)
from benchmarks.validate_cfd_ship import OF_A_WHOLE_HULL
from benchmarks.validate_cfd_tables import MISSED, Table, change, judged
from rolltail.errors import RolltailError
from rolltail.hull.hydrostatics import hydrostatics
from rolltail.response.openfoam.tank import (
    REFINEMENT,
    GroupTank,
    Tank,
    saturation_length,
    tank_around,
)
from rolltail.response.waves import Group

PAPER = (8.1, 332.7)
STEEP = (14.0, 200.0)
# Along the upper edge of the default campaign's p(A, L). Longer groups run at the bound's length.
HARSHEST = ((17.0, 105.0), (20.0, 140.0), (18.0, 200.0), (17.0, 320.0), (16.5, 700.0))
MILDEST = (0.1, 330.0)


def roll(runs: Runs, tank: Tank, ranks: int = 1) -> float:
    response = runs.run(tank, ranks).response
    return np.nan if response is None else response


def label(tank: GroupTank) -> str:
    return f"{tank.group.amplitude:g}, {tank.group.length:.4g}"


def calm(runs: Runs) -> Table:
    yield "Preset", "Still water: roll (deg)", "heave (m)", "Decay: period (s)", "damping ratio", ""
    for preset in REFINEMENT:
        still = abs(runs.run(calm_tank(SQUARE, preset, 1.5)).history).max()
        pushed = runs.run(calm_tank(SQUARE, preset, 3.5, "roll"))
        period, ratio = decay(pushed, "roll", hydrostatics(SQUARE).roll_period)
        angle, heave = float(still["roll"]), float(still["heave"])
        verdict = judged(angle < 0.01 and heave < 0.01 and ratio > 0)
        yield preset, f"{angle:.0e}", f"{heave:.0e}", f"{period:.2f}", f"{ratio:.3f}", verdict


def waves(runs: Runs) -> Table:
    yield "A, L (m)", "Envelope (m)", "by HOS", "Within 5%", "Height (m)", "by HOS", "Within 5%"
    tanks = [open_water_tank(amplitude, PAPER[1]) for amplitude in (2.0, 8.0, 14.0)]
    for tank in (*tanks, endless_train_tank(8.0, periods=20)):
        row: list[object] = [label(tank)]
        for cfd, hos in arrival(runs, tank).values():
            row += [f"{cfd:.2f}", f"{hos:.2f}", change(cfd, hos, 0.05)]
        yield tuple(row)


def theory(runs: Runs) -> Table:
    yield "Hull", "Preset", "Heave (m)", "by theory", "", "Roll (deg)", "by theory", ""
    cases = ("square", SQUARE, "coarse"), ("square", SQUARE, "medium"), ("ship", SHIP, "coarse")
    for name, hull, preset in cases:
        tank = group_tank(2.0, PAPER[1], preset, hull=hull)
        history = runs.run(tank).history
        row: list[object] = [name, preset]
        for mode, expected in linear_seakeeping.motion(tank, history.time.values).items():
            cfd, linear = float(abs(history[mode]).max()), abs(expected).max()
            row += [f"{cfd:.2f}", f"{linear:.2f}", change(cfd, linear)]
        yield tuple(row)


def flume(runs: Runs) -> Table:
    yield "Motion", "Period (s)", "Measured (s)", "Within 5%"
    for mode, measured in FLUME_PERIODS.items():
        period, _ = decay(runs.run(flume_tank(mode, "coarse")), mode, measured)
        yield mode, f"{period:.3f}", measured, change(period, measured, 0.05)


def presets(runs: Runs) -> Table:
    costs = "Attempts", "Cells", "Steps", "CPU (s)"
    yield "Hull; A, L (m)", "Preset", *costs, "Roll (deg)", "From fine", "Error band"
    cases = (
        ("square", SQUARE, PAPER),
        ("square", SQUARE, STEEP),
        ("rounded square", ROUNDED_SQUARE, PAPER),
        ("resonant ship", RESONANT_SHIP, (4.0, PAPER[1])),
    )
    for name, hull, group in cases:
        tanks = [group_tank(*group, preset, hull=hull) for preset in PRESETS]
        rolls = [roll(runs, tank) for tank in tanks]
        for preset, tank, value, band in zip(
            PRESETS, tanks, rolls, error_bands(rolls), strict=True
        ):
            details, limit = runs.run(tank).details, 0.05 if preset == "medium" else None
            errors = (
                ("", "") if np.isnan(band) else (change(value, rolls[-1], limit), f"{band:.0%}")
            )
            yield (
                f"{name}; {label(tank)}",
                preset,
                details["attempts"],
                details["cells"],
                details["time_steps"],
                f"{details['cpu_seconds']:.0f}",
                f"failed ({MISSED})" if np.isnan(value) else f"{value:.2f}",
                *errors,
            )


def error_bands(rolls: list[float]) -> list[float]:
    """Each preset's distance from the fine roll, plus the fine roll's own uncertainty.

    That is a grid convergence index with the observed order held to 1 at most, since the scheme is
    formally of first order. Rolls that do not converge monotonically get three times their spread.
    """
    coarse, medium, fine = rolls
    ratio = REFINEMENT["fine"] / REFINEMENT["medium"]
    if (coarse - medium) / (medium - fine) >= ratio:
        own = 1.25 * abs(medium - fine) / (ratio - 1)
    else:
        own = 3 * float(np.ptp(rolls))
    return [(abs(value - fine) + own) / fine for value in rolls]


def sensitivity(runs: Runs) -> Table:
    yield "Change", "Roll (deg)", "Effect"
    tank = group_tank(*PAPER)
    base = roll(runs, tank)
    yield "none", f"{base:.2f}", ""
    longer = tank.downstream + 0.5 * (tank.upstream + tank.downstream)
    variants = {
        "tank 1.5 times as long": (replace(tank, downstream=longer), 1, 0.02),
        "end 3 periods later": (
            replace(tank, end_time=tank.end_time + 3 * tank.wave_period),
            1,
            0.02,
        ),
        "two MPI ranks": (tank, 2, 0.01),
        "half the time step": (replace(tank, longest_step=tank.longest_step / 2), 1, None),
        "spring a quarter as stiff": (replace(tank, spring_period=2 * tank.spring_period), 1, None),
        "spring twice as stiff": (
            replace(tank, spring_period=tank.spring_period / 2**0.5),
            1,
            None,
        ),
    }
    for phase in (90, 180):
        variants[f"carrier phase {phase} deg"] = (
            group_tank(*PAPER, phase=np.radians(phase)),
            1,
            None,
        )
    for name, (variant, ranks, limit) in variants.items():
        value = roll(runs, variant, ranks)
        yield name, f"{value:.2f}", change(value, base, limit)
    edits = {
        "widest moving mesh": ("dynamicMeshDict", "needed_distance", "outer_distance"),
        "air a third as viscous": ("transportProperties", "air_viscosity", "air_viscosity / 3"),
    }
    for name, (file, old, new) in edits.items():
        with TemporaryDirectory() as scratch:
            template = edited_template(Path(scratch), f"constant/{file}", old, new)
            value = roll(replace(runs, template=template), tank)
        yield name, f"{value:.2f}", change(value, base)


def whole_tanks(*lengths: float) -> list[GroupTank]:
    """A group at the bound's length, then longer ones that are not shortened."""
    lengths = saturation_length(SQUARE, K0, np.inf), *lengths
    return [tank_around(SQUARE, Group(PAPER[0], length, K0, np.inf), 1.0) for length in lengths]


def long_waves(_: Runs) -> Table:
    yield "L (m)", "Envelope by HOS (m)", "From the bound", "Linear roll (deg)", "From the bound"
    tanks = whole_tanks(1000.0, 2000.0, 3000.0)
    envelopes = [hos_envelope(tank) for tank in tanks]
    motions = [linear_seakeeping.motion(tank, np.arange(0, tank.end_time, 0.1)) for tank in tanks]
    rolls = [abs(motion["roll"]).max() for motion in motions]
    for tank, envelope, value in zip(tanks, envelopes, rolls, strict=True):
        yield (
            f"{tank.group.length:.0f}",
            *(f"{envelope:.2f}", change(envelope, envelopes[0], 0.03)),
            *(f"{value:.2f}", change(value, rolls[0], 0.03)),
        )


def bound(runs: Runs) -> Table:
    yield "L simulated (m)", "CPU (s)", "Roll (deg)", "From the bounded run"
    tanks = whole_tanks(2 * saturation_length(SQUARE, K0, np.inf), 2000.0)
    for tank in tanks:
        value, seconds = roll(runs, tank), runs.run(tank).details["cpu_seconds"]
        effect = change(value, roll(runs, tanks[0]), 0.03)
        yield f"{tank.group.length:.0f}", f"{seconds:.0f}", f"{value:.2f}", effect


def survival(runs: Runs) -> Table:
    yield "Hull; A, L (m)", "Status", "Attempts", "CPU (s)", "Roll (deg)", "Drift (m)", ""
    cases = [("square", group_tank(*group), "completed") for group in (MILDEST, *HARSHEST)]
    cases.append(("overloaded", group_tank(12.0, 200.0, hull=OVERLOADED), "capsized"))
    for name, tank, expected in cases:
        outcome = runs.run(tank)
        yield (
            f"{name}; {label(tank)}",
            outcome.status,
            outcome.details["attempts"],
            f"{outcome.details['cpu_seconds']:.0f}",
            f"{outcome.largest_roll:.1f}",
            f"{float(abs(outcome.history['sway']).max()):.0f}",
            judged(outcome.status == expected),
        )


OF_RECORDS = (
    delivery,
    reflections,
    replay,
    long_wave,
    damping,
    spring,
    large_rolls,
    box,
    bilge_eddies,
    measured_eddies,
    forced_heel,
    held_hull,
    large_decays,
    refinement,
    worst_episodes,
    extremes,
    campaigns,
    held_out,
)
OF_GROUPS = calm, waves, flume, theory, presets, sensitivity, long_waves, bound, survival
ON_A_CLUSTER = two_ranks, blend_share, ship_campaign, ship_model_error
STUDIES = {
    study.__name__: study for study in (*OF_RECORDS, *OF_GROUPS, *OF_A_WHOLE_HULL, *ON_A_CLUSTER)
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("studies", nargs="*", metavar="STUDY", help=", ".join(STUDIES))
    names = parser.parse_args().studies or list(STUDIES)
    if unknown := set(names) - set(STUDIES):
        parser.error(f"no study {unknown.pop()}: choose from {', '.join(STUDIES)}")
    runs, missed = Runs(Path("results/cfd-validation").resolve()), []
    for name in names:
        print(f"\n## {name}\n")
        for number, row in enumerate(STUDIES[name](runs)):
            line = f"| {' | '.join(map(str, row))} |"
            print(line + ("" if number else "\n" + "|---" * len(row) + "|"), flush=True)
            missed += [f"{name}: {line}"] * (MISSED in line)
    print("\nStill out:" if missed else "\nEvery target is met.", *missed, sep="\n")
    return int(bool(missed))


if __name__ == "__main__":
    try:
        sys.exit(main())
    except RolltailError as error:
        sys.exit(str(error))
