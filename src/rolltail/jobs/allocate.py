"""End a pass over the waves: choose a climate's seas, or a polar's courses, for the next."""

from dataclasses import replace

from rolltail.jobs.allocate_courses import allocate_courses
from rolltail.methods.climate.method import ClimateMethod
from rolltail.methods.study import Study
from rolltail.sea.families import STEEPNESSES
from rolltail.store.allocation import (
    allocated,
    create_ensembles,
    fields_by_family,
    store_allocation,
)
from rolltail.store.campaign import Campaign
from rolltail.store.study import whole_study
from rolltail.system.terminal import say

# The passes after the first end at these shares of the fields. One that would add few is left out.
_PASSES, _LEAST_GROWTH = (0.2, 0.5, 1.0), 1.5
# A family in which more of the fields fail is too steep to solve, and is made this much gentler.
_MOST_UNSOLVED, _GENTLER = 0.25, 2


def run(campaign: Campaign) -> None:
    if campaign.is_polar:
        say(f"Polar: {allocate_courses(campaign)}.")
    else:
        say(f"Climate: {allocate(campaign, whole_study(campaign))}.")


def allocate(campaign: Campaign, study: Study) -> str:
    """Returns what was decided."""
    seas = allocated(campaign)
    fails = {
        family: each.unsolved(each.solved) > max(_MOST_UNSOLVED * each.solved, 1)
        for family, each in {each.family: each for each in study.conditions}.items()
    }
    unsolved = [
        fails[condition.family] and sea.gentler < STEEPNESSES
        for condition, sea in zip(study.conditions, seas, strict=True)
    ]
    if any(unsolved):
        seas = [
            replace(sea, gentler=sea.gentler + _GENTLER * failed)
            for sea, failed in zip(seas, unsolved, strict=True)
        ]
        count = sum(unsolved) // len(study.courses)
        news = f"{count} seas are too steep to solve, and get gentler waves at their Hs"
    else:
        budget, spent = campaign.config.waves.realizations, sum(fields_by_family(seas).values())
        ends = (round(share * budget) for share in _PASSES)
        total = next((end for end in ends if end >= _LEAST_GROWTH * spent), budget)
        fields = ClimateMethod(study).allocate(total)
        raised = sum(now > sea.fields for sea, now in zip(seas, fields, strict=True))
        seas = [replace(sea, fields=int(n)) for sea, n in zip(seas, fields, strict=True)]
        further = sum(fields_by_family(seas).values()) - spent
        what = "pairs of sea and course" if study.courses[1:] else "seas"
        news = f"{further} more wave fields go to {raised} of the {len(seas)} {what}"
    store_allocation(campaign, seas)
    create_ensembles(campaign)
    return news
