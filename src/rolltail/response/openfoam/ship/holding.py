"""The forces on a whole hull that the flow does not give, as OpenFOAM's restraints.

All is in the case's own units, scaled as the grid says.
"""

import json
import math
import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from rolltail.arrays import Array
from rolltail.formats import atomic
from rolltail.response.openfoam.steering import state_vector, typical_rate

_THRUSTS = "thrust.json"
_X, _Y, _Z = np.eye(3)
# The most that a spring stiffens by, to keep the hull within its mesh.
_STIFFEST = 12


@dataclass(frozen=True, eq=False)
class Holding:
    """`springs` and `dampers` are those of sway, yaw and surge, and act at G's resting `centre`.

    Those of sway and surge are twice as stiff at an offset of `room`. Anchors lie a `tether` away,
    so that they pull along one axis. `lag_damping` times the step undoes the solver's lag in roll,
    and the mesh's `false_damping` at its `amplitudes` is taken off. Angles are in radians. The
    wind's side force and heeling moment, both to port, are known at `wind_time`.
    """

    interval: float
    mass: float
    centre: Array
    springs: Array
    dampers: Array
    room: float
    tether: float
    is_in_a_stream: bool
    has_thrust: bool
    roll_inertia: float
    roll_frequency: float
    linear_damping: float
    quadratic_damping: float
    lag_damping: float
    amplitudes: Array
    false_damping: Array
    first_step: float
    heel: float
    wind_time: Array
    wind_force: Array
    wind_moment: Array

    def restraints(self, time: float, state: Path | None, thrust: float) -> str:
        """For the stretch from `time`, when the hull has that `state`."""
        offset, step, roll, rate, acceleration = np.zeros(3), self.first_step, self.heel, 0.0, 0.0
        if state:
            offset = state_vector(state, "centreOfRotation") - self.centre
            step = float(re.findall(r"\ndeltaT\s+([^;]+);", state.with_name("time").read_text())[0])
            roll = math.asin(state_vector(state, "orientation")[3])
            rate, acceleration = (
                state_vector(state, name)[2] / self.roll_inertia
                for name in ("angularMomentum", "torque")
            )
        typical = typical_rate(rate, acceleration, self.roll_frequency, self.interval)
        amplitude = math.hypot(roll, rate / self.roll_frequency)
        damping = self.linear_damping + self.quadratic_damping * typical + self.lag_damping * step
        damping -= float(np.interp(amplitude, self.amplitudes, self.false_damping))
        (sway, yaw, surge), (sway_rate, yaw_rate, surge_rate) = self._stiffened(offset)
        # A pair fore and aft holds the yaw, and takes its share of the sway's off that at G.
        arm = self.room
        pair, pair_rate = yaw / (2 * arm**2), yaw_rate / (2 * arm**2)
        force, moment = (
            float(np.interp(time + self.interval / 2, self.wind_time, each))
            for each in (self.wind_force, self.wind_moment)
        )
        entries = [
            self._spring("surge", _Z, 0 * _Z, surge, surge_rate),
            self._spring("sway", _X, 0 * _Z, sway - 2 * pair, sway_rate - 2 * pair_rate),
            self._spring("yawFore", _X, arm * _Z, pair, pair_rate),
            self._spring("yawAft", _X, -arm * _Z, pair, pair_rate),
            self._pull("thrust", _Z, 0 * _Z, thrust),
            self._pull("windForce", _X, 0 * _Z, force - moment / arm),
            self._pull("windMoment", _X, arm * _Y, moment / arm),
            _restraint("addedRollDamping", "sphericalAngularDamper", coeff=damping),
        ]
        # A stream that starts at once would give the hull a blow, so that is held until a write.
        is_held = self.is_in_a_stream and not state
        return f"accelerationDamping {int(not is_held)};\nrestraints\n{{\n{''.join(entries)}}}\n"

    def thrust(self, case: Path, time: float, state: Path | None) -> float:
        """The mean so far of the water's resistance, so that the ship keeps its mean speed."""
        if not (state and self.has_thrust):
            return 0.0
        path = case / _THRUSTS
        stored = json.loads(path.read_bytes()) if path.exists() else []
        rows = [row for row in stored if row[0] < time]
        offset = state_vector(state, "centreOfRotation") - self.centre
        speed = state_vector(state, "velocity")[2]
        if rows:
            earlier, thrust, earlier_offset, earlier_speed = rows[-1]
            springs, dampers = self._stiffened(earlier_offset * _Z)
            impulse = -springs[2] * (offset[2] + earlier_offset) / 2 * (time - earlier)
            impulse -= dampers[2] * (offset[2] - earlier_offset)
            thrust += (impulse - self.mass * (speed - earlier_speed)) / time
        else:
            thrust = -self.mass * state_vector(state, "acceleration")[2]
        atomic.write_text(path, json.dumps([*rows, [time, thrust, offset[2], speed]]))
        return float(thrust)

    def _stiffened(self, offset: Array) -> tuple[Array, Array]:
        factors = np.minimum(1 + (offset * (1, 0, 1) / self.room) ** 4, _STIFFEST)
        return self.springs * factors, self.dampers * np.sqrt(factors)

    def _spring(
        self, name: str, axis: Array, at: Array, stiffness: float, damping: float, slack: float = 1
    ) -> str:
        return _restraint(
            name,
            "linearSpring",
            anchor=self.centre + at + self.tether * axis,
            refAttachmentPt=self.centre + at,
            restLength=slack * self.tether,
            stiffness=stiffness,
            damping=damping,
        )

    def _pull(self, name: str, axis: Array, at: Array, force: float) -> str:
        """A spring so far stretched that its force is steady."""
        return self._spring(name, axis, at, force / self.tether, 0.0, slack=0)


def _restraint(name: str, kind: str, **values: float | Array) -> str:
    def text(value: float | Array) -> str:
        words = " ".join(map(repr, np.ravel(value).astype(float).tolist()))
        return f"({words})" if np.ndim(value) else words

    entries = " ".join(f"{key} {text(value)};" for key, value in values.items())
    return f"    {name} {{ sixDoFRigidBodyMotionRestraint {kind}; {entries} }}\n"
