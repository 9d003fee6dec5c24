"""The share of each sea's time that a climate's ship spends on each course."""

import numpy as np

from rolltail.arrays import Array
from rolltail.sea.headings import equally_likely, on_route
from rolltail.store.campaign import Campaign, as_met

# A course that is never held still gets its marks, and may be turned to.
_LEAST_SHARE = 1e-9


def course_shares(campaign: Campaign) -> Array:
    """(sea, course), for the courses that are met. Speeds are equally likely."""
    headings, by_heading = _by_heading(campaign)
    met = campaign.courses_met
    shares = np.zeros((len(by_heading), len(met)))
    for typed in campaign.courses:
        place = met.index(as_met(typed, campaign.sea))
        shares[:, place] += by_heading[:, headings.index(typed.heading)]
    return np.maximum(shares / shares.sum(axis=1, keepdims=True), _LEAST_SHARE)


def shares_in_words(campaign: Campaign) -> str:
    assert campaign.climate
    section, (headings, by_heading) = campaign.config.course, _by_heading(campaign)
    source = "as course.weights has it" if section.weights else "with waves from all round alike"
    if len(headings) == 1:
        source = "with one heading held throughout"
    if section.bearing:
        bearings = " and ".join(f"{each:g}°" for each in section.bearing)
        source = f"by the climate's directions, steering {bearings}"
    overall = np.average(by_heading, axis=0, weights=[x.share for x in campaign.climate.states])
    shares = ", ".join(f"{h:g}° {x:.0%}" for h, x in zip(headings, overall, strict=True))
    speeds = "; each speed as often" if len(campaign.courses) > len(headings) else ""
    return f"{source}: {shares}{speeds}"


def _by_heading(campaign: Campaign) -> tuple[list[float], Array]:
    """The headings that were typed, and their shares, (sea, heading)."""
    section, climate = campaign.config.course, campaign.climate
    assert climate
    headings = sorted({each.heading for each in campaign.courses})
    if section.bearing:
        return headings, np.array(
            [on_route(headings, section.bearing, x) for x in climate.directions]
        )
    shares = equally_likely(headings)
    if weights := section.weights_by_heading:
        shares = np.array([weights[each] for each in headings]) / sum(weights.values())
    return headings, np.tile(shares, (len(climate.states), 1))
