"""What a whole ship does in calm water and in regular waves, for the plan and the report."""

from dataclasses import dataclass

import numpy as np

from rolltail.arrays import Array
from rolltail.sea.spectrum import Sea
from rolltail.ship.loaded import LoadedHull
from rolltail.ship.stability import gm_in_wave, vanishing_angle
from rolltail.store.campaign import Campaign

WAVE_LENGTHS_A_HEIGHT = 60
"""Of the wave, as long as the ship, on which its stability is shown."""


@dataclass(frozen=True, eq=False)
class ShipSummary:
    """Heel is in degrees, and lengths are in m."""

    hull: LoadedHull
    sea: Sea
    speed: float
    """At which the RAOs are shown, in m/s."""
    capsize_angle: float
    heel: Array
    lever: Array
    wave_height: float
    crests: Array
    """Forward of midships."""
    gm: Array
    """With the crest at each of those."""

    def lines(self) -> dict[str, str]:
        top = self.lever.argmax()
        return {
            "GZ": f"at most {self.lever[top]:.3g} m, at {self.heel[top]:.0f}°, free to trim",
            "GM": f"from {self.gm.min():.2f} to {self.gm.max():.2f} m as a wave passes that is "
            f"as long as the ship and {self.wave_height:.2g} m high",
        }


def summarise_ship(campaign: Campaign) -> ShipSummary:
    """The RAOs are for the speed of the first course."""
    hull, sea, capsize_angle = campaign.ship, campaign.sea, campaign.capsize_angle
    assert hull
    heel = np.arange(0.0, min(1.1 * vanishing_angle(hull), 180) + 1)
    height, crests = hull.length / WAVE_LENGTHS_A_HEIGHT, np.linspace(-0.5, 0.5, 41) * hull.length
    speed, gm = campaign.course.speed, gm_in_wave(hull, height, crests)
    return ShipSummary(hull, sea, speed, capsize_angle, heel, hull.gz(heel), height, crests, gm)
