"""A section's tank at rest, steered as a whole hull's is, to compare one launch with restarts."""

import os
import signal

from rolltail.errors import RolltailError
from rolltail.response.openfoam import coupling, fields, steering
from rolltail.response.openfoam.template import AIR_DENSITY


class RestingTank:
    def __init__(self, case, part):
        self.part, self.plan = part, steering._load(case / steering._PLAN, 0)
        self.densities = 1025.0, AIR_DENSITY

    def blend(self, time):
        if (fault := os.environ.get("BLEND_FAULT")) and float(time) > 5:
            if fault == "error":
                raise RolltailError("The waves ran out.")
            os.kill(os.getpid(), signal.SIGKILL)
        changes, edit = {}, fields.edit_field
        fields.edit_field = lambda path, change: changes.update({path.name: change})
        try:
            self.plan.forcing.target(float(time), 0.0).impose(self.part, time, 0.0, (0.0, 0.0))
        finally:
            fields.edit_field = edit
        return changes

    def restraints(self, time):
        """Heavy damping sets in half-way."""
        late = time is not None and float(time) > 15
        damping = late * self.plan.inertia * self.plan.roll_frequency
        return steering._restraints(self.plan, -self.plan.tether, damping, 0.0)


if __name__ == "__main__":
    coupling.serve(RestingTank)
