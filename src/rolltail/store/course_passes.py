"""How a polar's wave fields are allocated to its courses, and the screen that is run in them.

Every course gets the first fields. Later passes take those in doubt further, in the same fields.
With runs, the screen is fitted whenever their number has doubled, and the passes begin again.
"""

import math
from dataclasses import astuple, dataclass, replace

from rolltail.formats.digests import digest
from rolltail.methods.study import KeptFit
from rolltail.store.campaign import Campaign, screen_digest
from rolltail.store.ensembles import SMALLEST_CHUNK, wave_physics
from rolltail.store.records import Record
from rolltail.store.samples import FinishedSample, finished_samples, on_courses

# Intervals resample the fields, and with fewer they would mean little.
_FEWEST_FIELDS, _FIRST_SHARE = 8, 0.08
# Of each later pass: the share of the fields at which it ends, and the share of the courses that it
# takes, but at least so many. One that would add few fields is left out.
_MIDDLE, _LAST, _LEAST_GROWTH = (0.25, 1 / 3, 3), (1.0, 0.1, 2), 1.5
# The same wave groups pass all the tracks of a long-crested field, so each course needs more.
_MIDDLE_IN_LONG_CRESTS = 1 / 3, 1.0, 3
# In short crests, solving a field costs about as much as screening it on so many courses. Few
# courses can therefore all go further for little, up to this share of the fields.
_COURSES_A_FIELD, _MOST_FOR_FEW = 5, 0.5
# A job builds a model for each course, which takes about as long as a field does.
_SMALLEST_JOB = 4


class CoursePasses(Record):
    KIND = "course_passes"

    made_from: str
    asked: str = ""
    """A digest of what the passes were chosen for."""
    done: int = 0
    """Of the later passes."""
    fields: dict[str, int]
    """By each course's label, so that they outlive a change of the others."""
    fit: KeptFit = KeptFit()
    fitted_to: int = 0
    """The first so many samples."""


@dataclass(frozen=True)
class Pass:
    """It takes at most so many courses to so many fields."""

    fields: int
    courses: int


def passes_of(campaign: Campaign) -> CoursePasses:
    """Those on disk, as far as they still hold."""
    config, stored = campaign.config, CoursePasses.read(campaign.files.course_passes)
    made_from = digest([screen_digest(campaign), wave_physics(campaign), config.waves.periods])
    if stored is None or stored.made_from != made_from:
        stored = CoursePasses(made_from=made_from, fields={})
    courses = [each.label for each in campaign.courses_met]
    asked = digest(
        [courses, config.waves.realizations, config.risk.exposure, astuple(campaign.failure)]
    )
    return stored.model_copy(update={"asked": asked, "done": stored.done * (stored.asked == asked)})


def first_fields(campaign: Campaign) -> int:
    fields = campaign.config.waves.realizations
    return min(max(math.ceil(_FIRST_SHARE * fields), _FEWEST_FIELDS), fields)


def fields_by_course(campaign: Campaign) -> list[int]:
    """For each of the courses that are met: it is screened in the first so many."""
    stored, first = passes_of(campaign).fields, first_fields(campaign)
    most = campaign.config.waves.realizations
    return [min(max(stored.get(each.label, 0), first), most) for each in campaign.courses_met]


def later_passes(campaign: Campaign) -> list[Pass]:
    fields, courses = campaign.config.waves.realizations, len(campaign.courses_met)
    first = first_fields(campaign)
    middle = _MIDDLE if campaign.sea.spreading else _MIDDLE_IN_LONG_CRESTS
    if campaign.sea.spreading and _COURSES_A_FIELD / courses > _MIDDLE[0]:
        middle = min(_COURSES_A_FIELD / courses, _MOST_FOR_FEW), 1.0, courses
    return [
        Pass(end, min(max(round(of_courses * courses), fewest), courses))
        for of_fields, of_courses, fewest in (middle, _LAST)
        if (end := math.ceil(of_fields * fields)) >= _LEAST_GROWTH * first or end == fields > first
    ]


def next_pass(campaign: Campaign) -> Pass | None:
    """Fields are not spent on a screen that the first two fits are about to replace."""
    passes = passes_of(campaign)
    if passes.fitted_to < max(_first_fits(campaign), default=0):
        return None
    return next(iter(later_passes(campaign)[passes.done :]), None)


def fields_after_this_pass(campaign: Campaign) -> int:
    """About the most that the later passes and fits will screen, counted once for each course."""
    passes, reached, total = passes_of(campaign), first_fields(campaign), 0
    fits = sum(count > passes.fitted_to for count in _first_fits(campaign))
    for number, each in enumerate(later_passes(campaign)):
        total += (each.fields - reached) * each.courses * (fits > 0 or number >= passes.done)
        reached = each.fields
    return total + fits * first_fields(campaign) * len(campaign.courses_met)


def _first_fits(campaign: Campaign) -> list[int]:
    """The samples after which they come."""
    sampling = campaign.config.sampling
    counts = () if campaign.is_brute_force else (sampling.initial, 2 * sampling.initial)
    return [each for each in counts if each <= sampling.budget]


def settled_samples(campaign: Campaign) -> list[FinishedSample]:
    """Those of whole rounds, so that a run that was cut short decides as an unbroken one does."""
    finished = finished_samples(campaign.files)
    done, budget = {each.number for each in finished}, campaign.config.sampling.budget
    ours = on_courses(campaign.courses_met, finished)
    return ours if len(ours) >= budget else [each for each in ours if done >= set(each.round)]


def samples_to_fit(campaign: Campaign) -> list[FinishedSample]:
    """None unless a fit is due."""
    if campaign.is_brute_force:
        return []
    samples, initial = settled_samples(campaign), campaign.config.sampling.initial
    if len(samples) < initial:
        return []
    count = initial * 2 ** int(math.log2(len(samples) // initial))
    return samples[:count] if count > passes_of(campaign).fitted_to else []


def is_all_passed(campaign: Campaign) -> bool:
    return not (samples_to_fit(campaign) or next_pass(campaign))


def passes_digest(campaign: Campaign) -> str:
    return digest(passes_of(campaign).model_dump(mode="json"))


def part_so_far(campaign: Campaign) -> Campaign:
    """With the fields that are wanted so far, in jobs about as long as those of one course."""
    fields, config = fields_by_course(campaign), campaign.config
    size = max(SMALLEST_CHUNK // fields.count(max(fields)), _SMALLEST_JOB)
    wanted = {"realizations": max(fields), "chunk_size": config.waves.chunk_size or size}
    waves = config.waves.model_copy(update=wanted)
    return replace(campaign, config=config.model_copy(update={"waves": waves}))
