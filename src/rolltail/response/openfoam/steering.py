"""What stock interFoam cannot do by itself, done to its files while it stops.

A steered solver stops at each write. The waves are then forced, the tank is set moving after the
hull, and the wind's load is set and quadratic roll damping made linear for the next stretch. All
that this needs is in the case, so that Allrun can do the same:
`python -m rolltail.response.openfoam.steering CASE`.
"""

import re
import sys
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path

import numpy as np

from rolltail.arrays import Array
from rolltail.response.openfoam import writes
from rolltail.response.openfoam.forcing import Forcing
from rolltail.response.openfoam.motion import TIME_ROUNDING, read_motion
from rolltail.response.openfoam.overrides import override
from rolltail.response.openfoam.progress import read_end_time
from rolltail.response.openfoam.track import Track, read_track
from rolltail.response.openfoam.wind_load import WindLoad

_PLAN = "constant/steering.npz"
STATE = "uniform/sixDoFRigidBodyMotionState"
_PARTS = {"forcing": Forcing, "wind": WindLoad}


@dataclass(frozen=True)
class Steering:
    """In SI units, for the mesh's slice of the hull.

    The tank's speed would bring its middle to the hull in `following_time`, and may
    hold the hull's own speed too. The `spring` pulls at
    `centre_height`, from an anchor that lies `tether` upstream. The solver damps heave
    falsely by `heave_lag` times its step, which is taken off again.
    """

    interval: float
    following_time: float
    follows_sway: bool
    spring: float
    tether: float
    centre_height: float
    inertia: float
    roll_frequency: float
    first_rate: float
    linear_damping: float
    quadratic_damping: float
    heave_lag: float = 0.0
    forcing: Forcing | None = None
    wind: WindLoad | None = None

    def save(self, case: Path) -> None:
        values = {name: value for name, value in vars(self).items() if name not in _PARTS}
        for name in (name for name in _PARTS if getattr(self, name)):
            part = vars(replace(getattr(self, name)))
            values |= {f"{name}.{key}": value for key, value in part.items()}
        np.savez(case / _PLAN, **values)

    def of_the_wind(self, time: float, name: str) -> float:
        return self.wind.at(time, name) if self.wind else 0.0

    def damping(self, rate: float, acceleration: float) -> float:
        """The linear coefficient that takes as much energy over the next stretch."""
        typical = typical_rate(rate, acceleration, self.roll_frequency, self.interval)
        return max(0.0, self.linear_damping + self.quadratic_damping * typical)


def typical_rate(rate: float, acceleration: float, frequency: float, interval: float) -> float:
    """The roll rate at which quadratic damping takes its energy over the next stretch."""
    turn = frequency * np.linspace(0, interval, 16)
    rates = abs(rate * np.cos(turn) + acceleration / frequency * np.sin(turn))
    return float(np.average(rates, weights=rates**2)) if rates.max() > 1e-12 else 0.0


def is_steered(case: Path) -> bool:
    return (case / _PLAN).exists()


def steer(case: Path) -> None:
    """Make the latest whole write ready to go on from."""
    steering = _load(case / _PLAN, (case / _PLAN).stat().st_mtime_ns)
    parts, names = writes.processors(case) or [case], writes.complete_times(case, newest=1)
    time = float(names[-1]) if names else 0.0
    rate, acceleration, step, roll = steering.first_rate, 0.0, 0.0, 0.0
    track = read_track(case).until(time)
    if names:
        state = parts[0] / names[-1] / STATE
        rate, acceleration = (
            state_vector(state, name)[2] / steering.inertia
            for name in ("angularMomentum", "torque")
        )
        motion = read_motion(case).until(time * (1 + TIME_ROUNDING))
        step, roll = float(motion.steps[-1]), float(motion.roll[-1])
    if steering.forcing and track.stops[-1] < time:
        with writes.editing([part / names[-1] for part in parts]):
            track = _force(steering, parts, names[-1], track)
            track.save(case)
    else:
        track.save(case)

    is_last = read_end_time(case) - time < steering.interval
    # With fewer digits, OpenFOAM may not find the folder of a time that it wrote itself.
    controls = f"stopAt {'endTime' if is_last else 'nextWrite'};\ntimePrecision 17;\n"
    override(case / "system" / "controlDict", controls)
    middle = time + steering.interval / 2
    anchor = (
        steering.of_the_wind(middle, "anchor") - steering.tether - float(track.position(middle))
    )
    restraints = _restraints(steering, anchor, steering.damping(rate, acceleration), step)
    if wind := steering.wind:
        force, moment = wind.at(middle, "force"), wind.at(middle, "moment")
        restraints += _wind_restraints(steering, force, moment, np.radians(roll))
    override(case / "constant" / "dynamicMeshDict", restraints)


def _force(steering: Steering, parts: list[Path], name: str, track: Track) -> Track:
    assert steering.forcing
    time, state = float(name), parts[0] / name / STATE
    hull_x = float(state_vector(state, "centreOfRotation")[0])
    before, after = track.speeds[-1], hull_x / steering.following_time
    velocity = state_vector(state, "velocity")
    if steering.follows_sway:
        after += (
            before + velocity[0] + state_vector(state, "acceleration")[0] * steering.interval / 2
        )
    else:
        after += steering.of_the_wind(time, "anchor_speed")
    velocity[0] += before - after
    entry = f"\nvelocity ({' '.join(map(repr, velocity.tolist()))});"
    position = float(track.position(time)) - steering.of_the_wind(time, "origin")
    target = steering.forcing.target(time, position)
    for part in parts:
        target.impose(part, name, hull_x, (before, after))
        path = part / name / STATE
        path.write_text(re.sub(r"\nvelocity\s[^;]*;", entry, path.read_text()))
    return track.then(time, after)


def _restraints(steering: Steering, anchor: float, damping: float, step: float) -> str:
    return f"""restraints
{{
    mooring
    {{
        sixDoFRigidBodyMotionRestraint linearSpring;
        anchor          ({anchor} {steering.centre_height} 0);
        refAttachmentPt (0 {steering.centre_height} 0);
        restLength      {steering.tether};
        stiffness       {steering.spring};
        damping         0;
    }}
    heaveLag
    {{
        sixDoFRigidBodyMotionRestraint linearSpring;
        anchor          (0 {steering.tether} 0);
        refAttachmentPt (0 {steering.centre_height} 0);
        restLength      0;
        stiffness       0;
        damping         {-steering.heave_lag * step};
    }}
    addedRollDamping
    {{
        sixDoFRigidBodyMotionRestraint sphericalAngularDamper;
        coeff           {damping};
    }}
}}
"""


def _wind_restraints(steering: Steering, force: float, moment: float, roll: float) -> str:
    """Stock OpenFOAM has no set load, but a spring of great length pulls with a steady force.

    Two of them act straight above and below the centre of gravity, at the `roll` (rad) of now.
    """
    arm, springs = steering.tether / 1000, ""
    for name, side in ("windAbove", 1), ("windBelow", -1):
        x, y = side * arm * np.array([-np.sin(roll), np.cos(roll)])
        springs += f"""    {name}
    {{
        sixDoFRigidBodyMotionRestraint linearSpring;
        anchor          ({steering.tether} {steering.centre_height + side * arm} 0);
        refAttachmentPt ({x} {steering.centre_height + y} 0);
        restLength      0;
        stiffness       {(force + side * moment / arm) / (2 * steering.tether)};
        damping         0;
    }}
"""
    return f"restraints\n{{\n{springs}}}\n"


def state_vector(state: Path, name: str) -> Array:
    return np.array(re.findall(rf"\n{name}\s+\(([^)]*)\)", state.read_text())[0].split(), float)


@lru_cache(maxsize=1)
def _load(path: Path, _version: int) -> Steering:
    with np.load(path) as file:
        stored = {name: value if value.ndim else value.item() for name, value in file.items()}
    for part, kind in _PARTS.items():
        if names := [name for name in stored if name.startswith(f"{part}.")]:
            stored[part] = kind(**{name.partition(".")[2]: stored.pop(name) for name in names})
    return Steering(**stored)


def _main(case: Path) -> None:
    """Say `more` for as long as there is a stretch to run."""
    if not read_motion(case).has_reached(read_end_time(case)):
        steer(case)
        print("more")


if __name__ == "__main__":
    _main(Path(sys.argv[1]))
