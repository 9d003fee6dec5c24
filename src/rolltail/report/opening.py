"""The question that a report answers, in plain words: the ship, the sea and the method."""

from pathlib import Path
from typing import TYPE_CHECKING

from rolltail.hull.shape import Hull
from rolltail.report.phrases import count, crests, figure, water
from rolltail.report.summary import Summary
from rolltail.store.campaign import Campaign

if TYPE_CHECKING:
    from rolltail.ship.loaded import LoadedHull

_SIMULATORS = {
    "roll_equation": "the roll equation",
    "ship": "the fast model",
    "section": "the section model",
    "openfoam": "OpenFOAM",
    "command": "your simulator",
}


def the_ship(campaign: Campaign) -> str:
    capsize = campaign.capsize_in_words
    return f"{_described(campaign)} {_wind(campaign)}{capsize[0].upper()}{capsize[1:]}."


def _wind(campaign: Campaign) -> str:
    if account := campaign.wind_account:
        return f"The wind: {'; '.join(account)}. "
    return "There is no wind. " if campaign.model.hull_use == "floated" else ""


def _described(campaign: Campaign) -> str:
    if equation := campaign.model.equation(campaign.setup):
        return (
            f"The paper's roll equation, with a natural period of {equation.natural_period:.3g} s, "
            f"at {equation.heading:g}° to the waves."
        )
    if campaign.ship:
        return _whole_ship(campaign)
    hull, afloat, section = campaign.hull, campaign.afloat, ""
    if hull and afloat:
        section = (
            f"{hull.beam:.4g} m in beam and {hull.depth:.4g} m deep, at a draft of "
            f"{hull.draft:.4g} m, with a GM of {hull.gm:.3g} m and a roll period of "
            f"{afloat.roll_period:.3g} s."
        )
        if campaign.model.hull_use == "floated":
            lying = "It lies beam on, with no speed."
            return f"A midship section {section} {_damping(hull)} {lying}"
    command = _command(campaign)
    return f"{command} It is described as a section {section}" if section else command


def _whole_ship(campaign: Campaign) -> str:
    ship, form = campaign.ship, campaign.config.hull.form
    assert ship
    kind = f"stand-in for a {form.replace('_', ' ')}" if form else "whole hull"
    sizes = (
        f"{kind}, {ship.length:.4g} m long and {ship.waterline_beam:.4g} m in beam, at a draft of "
        f"{ship.draft:.4g} m, with a GM of {ship.gm:.3g} m."
    )
    lead = "Its course:" if len(campaign.courses) == 1 else "It is tried on"
    course = f"{lead} {campaign.course_in_words}."
    if campaign.model.hull_use != "floated":
        return f"{_command(campaign)} It is described as a {sizes} {course}"
    held = "It holds its course and its mean speed, which leaves out broaching."
    return f"A {sizes} {_damping(ship)} {course} {held}"


def _command(campaign: Campaign) -> str:
    words = campaign.config.response.command
    return f"Your own simulator: {' '.join(Path(w).name if w[:1] == '/' else w for w in words)}."


def the_sea(campaign: Campaign) -> str:
    sea = campaign.sea
    return (
        f"Waves with a significant height of {sea.hs:.3g} m and a peak period of "
        f"{sea.tp:.3g} s, in {water(sea.depth)}. {sea.description}. The waves are {crests(sea)}."
    )


def the_method(campaign: Campaign, summary: Summary) -> str:
    simulator = _SIMULATORS[campaign.config.response.model]
    fields = count(
        summary.climate.fields if summary.climate else summary.waves.realizations,
        "random wave field",
    )
    runs = f"{count(summary.samples.total, 'run')} of {simulator}"
    if not (episodes := summary.episodes):
        return (
            f"The wave groups of {fields} were counted, and the roll in each was estimated from "
            f"{runs} in single groups."
        )
    at_sea = f"was left in {fields}, for {figure(episodes.hours, 3)} hours in all"
    if episodes.brute_force:
        return f"The ship, as {simulator} has it, {at_sea}. Its large rolls were counted."
    return (
        f"A fast model of the ship {at_sea}. Its rolls were corrected by {runs} in the same waves."
    )


def _damping(hull: "Hull | LoadedHull") -> str:
    if hull.damping is not None or hull.quadratic_damping is not None:
        return "Its roll damping is as you gave it."
    if hull.bilge_keel:
        return (
            f"It has bilge keels of {hull.bilge_keel:g} m along {hull.bilge_keel_span:.0%} of its "
            "length."
        )
    return "It has no bilge keels."
