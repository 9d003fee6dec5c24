"""How a climate's wave fields are allocated to its seas, in passes that learn from the last."""

import math
from collections.abc import Sequence
from dataclasses import astuple, dataclass, replace

from rolltail.config.sea import sea_of
from rolltail.errors import RolltailError
from rolltail.formats.digests import digest, rounded
from rolltail.sea.climate import SeaState
from rolltail.sea.course import Course
from rolltail.sea.families import Family, family_of
from rolltail.store.campaign import Campaign
from rolltail.store.course_passes import is_all_passed, part_so_far, passes_digest
from rolltail.store.course_shares import course_shares
from rolltail.store.ensembles import (
    FinishedChunk,
    StoredEnsemble,
    ensemble_of,
    finished_chunks,
    missing_chunks,
    sea_id,
)
from rolltail.store.records import Record

# Fields of each ensemble in the first pass, which takes at most this share of them all.
_FEWEST, _FIRST_PASS, _FIRST_SHARE = 2, 8, 1 / 3
# A sparse first pass takes the tallest sea of each period, and then goes down by such steps of Hs.
_SPARSE_STEP, _SPARSE_SEAS = 0.6, 3
# Of its family's seas and courses: those in which a later field is screened, over the IACS table.
_SHARE_SCREENED = 0.2


class Allocation(Record):
    """By each sea's label, so that it outlives a change of the table."""

    KIND = "allotment"

    made_from: str
    budget: int
    fields: dict[str, int]
    gentler: dict[str, int]
    """Steps of steepness, for the seas whose own fields could not be solved."""
    asked: str = ""
    """A digest of the courses' shares and of what is acceptable, where there are several."""


@dataclass(frozen=True)
class Allocated:
    """A sea on a course, which is screened in the first so many `fields` of its family."""

    state: SeaState
    """With the share of the time that it has on this course."""
    course: Course
    label: str
    family: Family
    fields: int
    gentler: int


def allocated(campaign: Campaign) -> list[Allocated]:
    """Empty for one sea. A sea that no pass has seen gets the first pass's fields."""
    if campaign.climate is None:
        return []
    budget, section = campaign.config.waves.realizations, campaign.config.sea
    stored = Allocation.read(campaign.files.allocation)
    if stored is None or stored.made_from != _made_from(campaign):
        stored = Allocation(made_from="", budget=budget, fields={}, gentler={})

    def family(state: SeaState) -> Family:
        keeps_shape, gentler = (
            section.spectrum != "torsethaugen",
            stored.gentler.get(_label(state), 0),
        )
        return family_of(state, campaign.sea.depth, keeps_shape=keeps_shape, gentler=gentler)

    families = {state: family(state) for state in campaign.climate.states}
    first = first_pass(campaign, len(set(families.values())))

    courses, begun = campaign.courses_met, _begun_with(campaign)

    def on(course: Course, state: SeaState, share: float) -> Allocated:
        label = f"{_label(state)}, {course.label}" if courses[1:] else _label(state)
        planned = stored.fields.get(label, 0) or first * (state in begun)
        # A lower budget takes a part of what there is, and computes nothing.
        fields = max(math.ceil(planned * min(budget / stored.budget, 1)), min(planned, first))
        gentler = stored.gentler.get(_label(state), 0)
        its_own = replace(state, share=state.share * share)
        return Allocated(its_own, course, label, families[state], fields, gentler)

    return [
        on(course, state, share)
        for state, shares in zip(families, course_shares(campaign).tolist(), strict=True)
        for course, share in zip(courses, shares, strict=True)
    ]


def _begun_with(campaign: Campaign) -> set[SeaState]:
    """The seas of the first pass."""
    assert campaign.climate
    if not campaign.is_surveyed_sparsely:
        return set(campaign.climate.states)
    by_period: dict[float, list[SeaState]] = {}
    for state in sorted(campaign.climate.states, key=lambda each: -each.hs):
        taken = by_period.setdefault(state.period, [state])
        if len(taken) < _SPARSE_SEAS and state.hs <= _SPARSE_STEP * taken[-1].hs:
            taken.append(state)
    return {state for taken in by_period.values() for state in taken}


def first_pass(campaign: Campaign, families: int) -> int:
    """The fields of each."""
    if campaign.is_surveyed_sparsely:
        return _FEWEST
    affordable = int(_FIRST_SHARE * campaign.config.waves.realizations / families)
    return min(max(affordable, _FEWEST), _FIRST_PASS)


def store_allocation(campaign: Campaign, seas: Sequence[Allocated]) -> None:
    Allocation(
        made_from=_made_from(campaign),
        budget=campaign.config.waves.realizations,
        asked=_asked(campaign),
        fields={each.label: each.fields for each in seas},
        gentler={_label(each.state): each.gentler for each in seas if each.gentler},
    ).write(campaign.files.allocation)


def fields_by_family(seas: Sequence[Allocated]) -> dict[Family, int]:
    fields: dict[Family, int] = {}
    for each in seas:
        fields[each.family] = max(fields.get(each.family, 1), each.fields)
    return fields


def screenings_to_come(campaign: Campaign) -> int:
    """About those that a climate's later passes will add: a field once for each sea and course."""
    if not (seas := allocated(campaign)):
        return 0
    families = fields_by_family(seas)
    further = max(campaign.config.waves.realizations - sum(families.values()), 0)
    return round(further * max(_SHARE_SCREENED * len(seas) / len(families), 1))


def allocation_digest(campaign: Campaign) -> str:
    if campaign.is_polar:
        return passes_digest(campaign)
    return digest(
        [
            _made_from(campaign),
            *([_asked(campaign), _is_asked(campaign)] if campaign.courses_met[1:] else []),
            *([a.label, rounded(a.state.share), a.fields, a.gentler] for a in allocated(campaign)),
        ]
    )


def is_all_allocated(campaign: Campaign) -> bool:
    """Whether no further pass is due."""
    if campaign.climate is None:
        return not campaign.is_polar or is_all_passed(campaign)
    stored, seas = Allocation.read(campaign.files.allocation), allocated(campaign)
    return (
        stored is not None
        and stored.made_from == _made_from(campaign)
        and _is_asked(campaign)
        and all(each.label in stored.fields for each in seas)
        and sum(fields_by_family(seas).values()) >= campaign.config.waves.realizations
    )


def part_for(campaign: Campaign, family: Family, fields: int) -> Campaign:
    """The campaign of one sea whose ensemble is the family's."""
    config, depth = campaign.config, rounded(family.depth)
    # With one seed, every family would have its tallest waves in the same places.
    seed = int(digest([config.seed, family.hs, family.tp, depth]), 16) % 2**32
    waves = config.waves.model_copy(update={"realizations": fields})
    return replace(
        campaign,
        config=config.model_copy(update={"seed": seed, "waves": waves}),
        sea=sea_of(config.sea.model_copy(update={"depth": depth}), family.hs, family.tp),
        climate=None,
    )


def parts_of(campaign: Campaign) -> list[Campaign]:
    """A campaign of one sea for each ensemble that is wanted so far."""
    if campaign.is_polar:
        return [part_so_far(campaign)]
    families = fields_by_family(allocated(campaign)).items()
    return [part_for(campaign, *each) for each in families] or [campaign]


def create_ensembles(campaign: Campaign) -> None:
    for part in parts_of(campaign):
        ensemble_of(part).create()


def part_named(campaign: Campaign, ensemble: str) -> Campaign:
    for part in parts_of(campaign):
        if ensemble_of(part).folder.name == ensemble:
            return part
    raise RolltailError(f"Waves {ensemble} are not this campaign's. Run the campaign again.")


def all_chunks(campaign: Campaign) -> list[FinishedChunk]:
    return [chunk for part in parts_of(campaign) for chunk in finished_chunks(part)]


def missing_waves(campaign: Campaign) -> list[tuple[StoredEnsemble, range]]:
    """What each wave job has still to compute."""
    parts = ((ensemble_of(part), missing_chunks(part)) for part in parts_of(campaign))
    return [(ensemble, span) for ensemble, spans in parts for span in spans]


def _made_from(campaign: Campaign) -> str:
    return digest([sea_id(campaign), campaign.config.seed])


def _is_asked(campaign: Campaign) -> bool:
    stored = Allocation.read(campaign.files.allocation)
    return stored is not None and stored.asked == _asked(campaign)


def _asked(campaign: Campaign) -> str:
    if not campaign.courses_met[1:]:
        return ""
    return digest([campaign.config.course.model_dump(), astuple(campaign.failure)])


def _label(state: SeaState) -> str:
    return f"{state.hs:.6g} m, {state.tp:.6g} s"
