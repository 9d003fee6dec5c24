"""How a climate's wave fields are allocated to its seas, in passes that learn from the last."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from rolltail.config.sea import sea_of
from rolltail.errors import RolltailError
from rolltail.formats.digests import digest, rounded
from rolltail.sea.climate import SeaState
from rolltail.sea.families import Family, family_of
from rolltail.store.campaign import Campaign
from rolltail.store.course_passes import is_all_passed, part_so_far, passes_digest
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


class Allocation(Record):
    """By each sea's label, so that it outlives a change of the table."""

    KIND = "allotment"

    made_from: str
    budget: int
    fields: dict[str, int]
    gentler: dict[str, int]
    """Steps of steepness, for the seas whose own fields could not be solved."""


@dataclass(frozen=True)
class Allocated:
    """A sea, which is screened in the first so many `fields` of its family."""

    state: SeaState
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

    def fields(label: str) -> int:
        planned = stored.fields.get(label, first)
        # A lower budget takes a part of what there is, and computes nothing.
        return max(math.ceil(planned * min(budget / stored.budget, 1)), min(planned, first))

    return [
        Allocated(state, each, fields(_label(state)), stored.gentler.get(_label(state), 0))
        for state, each in families.items()
    ]


def first_pass(campaign: Campaign, families: int) -> int:
    """The fields of each."""
    affordable = int(_FIRST_SHARE * campaign.config.waves.realizations / families)
    return min(max(affordable, _FEWEST), _FIRST_PASS)


def store_allocation(campaign: Campaign, seas: Sequence[Allocated]) -> None:
    Allocation(
        made_from=_made_from(campaign),
        budget=campaign.config.waves.realizations,
        fields={_label(each.state): each.fields for each in seas},
        gentler={_label(each.state): each.gentler for each in seas if each.gentler},
    ).write(campaign.files.allocation)


def fields_by_family(seas: Sequence[Allocated]) -> dict[Family, int]:
    fields: dict[Family, int] = {}
    for each in seas:
        fields[each.family] = max(fields.get(each.family, 0), each.fields)
    return fields


def allocation_digest(campaign: Campaign) -> str:
    if campaign.is_polar:
        return passes_digest(campaign)
    return digest(
        [
            _made_from(campaign),
            *(
                [_label(a.state), rounded(a.state.share), a.fields, a.gentler]
                for a in allocated(campaign)
            ),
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
        and all(_label(each.state) in stored.fields for each in seas)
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


def _label(state: SeaState) -> str:
    return f"{state.hs:.6g} m, {state.tp:.6g} s"
