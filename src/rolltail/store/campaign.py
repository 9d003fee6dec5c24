"""A campaign's inputs, resolved once by the driver and stored for its jobs.

Jobs may start days later, so they never read a config, spectrum or template that a user can edit.
"""

import math
import shutil
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING

from pydantic import Field, JsonValue

from rolltail import bundled
from rolltail.config import capsize
from rolltail.config.checks import sea_warnings
from rolltail.config.chosen_columns import chosen_columns
from rolltail.config.hull_account import hull_warnings
from rolltail.config.meanings import Meanings, setup_as_begun
from rolltail.config.remarks import Remarks
from rolltail.config.root import Config
from rolltail.config.sea import build_climate, build_sea
from rolltail.config.wind_account import describe_wind, wind_warnings
from rolltail.errors import RolltailError
from rolltail.formats.columns import Chosen
from rolltail.formats.digests import digest, digest_folder, rounded
from rolltail.hull.hydrostatics import Hydrostatics, hydrostatics
from rolltail.hull.resonance import natural_period
from rolltail.hull.shape import Hull
from rolltail.response.kind import ModelKind, Setup, Unit
from rolltail.response.openfoam.accuracy import TEMPLATE_KEY, template_warnings
from rolltail.response.openfoam.template import check_template
from rolltail.risk.failure import FAILURE_ANGLE, Criterion
from rolltail.sea.climate import Climate
from rolltail.sea.course import Course, courses_in_words
from rolltail.sea.spectrum import Sea
from rolltail.sea.wind import Wind
from rolltail.store.fingerprint import Fingerprint, fingerprint
from rolltail.store.layout import RESULTS, Layout
from rolltail.store.records import Record, Warnings
from rolltail.store.unit import idle_with_unit, with_unit
from rolltail.version import SCREENS_OF, __version__

if TYPE_CHECKING:
    from rolltail.ship.loaded import LoadedHull


class CampaignRecord(Record):
    KIND = "campaign"

    meanings: Meanings
    config: Config
    hull: dict[str, JsonValue] | None
    fingerprint: Fingerprint
    warnings: Warnings
    template_release: str | None
    sea: dict[str, JsonValue]
    climate: Climate | None = None
    columns: dict[str, Chosen] = Field(default_factory=dict)
    ship: dict[str, JsonValue] | None = None
    ship_account: list[str] = Field(default_factory=list)


@dataclass(frozen=True, eq=False)
class Campaign:
    files: Layout
    config: Config
    sea: Sea
    hull: Hull | None
    fingerprint: Fingerprint
    warnings: list[str]
    template: Path | None
    """The case template in use, for OpenFOAM."""
    template_release: str | None
    """The rolltail that the template came with, unless it is the user's own."""
    choices: tuple[str, ...] = ()
    """What the config left to be inferred, for the plan."""
    climate: Climate | None = None
    """If there is one, `sea` is the storm that stands for it."""
    meanings: Meanings = Meanings.CURRENT
    columns: dict[str, Chosen] = field(default_factory=dict)
    """Those that were read of each table, by the key that names it."""
    ship: "LoadedHull | None" = None
    """A whole ship, which takes the place of `hull`."""
    ship_account: Sequence[str] = ()
    """How it was understood, in lines. A job cannot tell, since it never reads the hull's file."""

    @property
    def is_symmetric(self) -> bool:
        """Whether the answer is alike with the waves from port and from starboard."""
        return self.sea.is_symmetric and not self.config.lopsided_key

    def wind_in(self, sea: Sea) -> Wind | None:
        return self.config.build_wind(sea, self.ship or self.hull)

    @property
    def wind_account(self) -> list[str]:
        """In lines, of which a campaign without wind has none."""
        wind = self.wind_in(self.sea)
        return (
            describe_wind(self.config, wind, self.courses_met, self.ship or self.hull)
            if wind
            else []
        )

    @property
    def courses(self) -> list[Course]:
        """As they were typed."""
        return self.config.course.courses(is_symmetric=self.is_symmetric)

    @property
    def courses_met(self) -> list[Course]:
        """Those on which the waves are met, each once."""
        return list(dict.fromkeys(as_met(each, self.sea) for each in self.courses))

    @property
    def course(self) -> Course:
        """The first of those."""
        return self.courses_met[0]

    @property
    def is_polar(self) -> bool:
        """Whether each of several courses in one sea has an answer of its own."""
        return self.climate is None and len(self.courses_met) > 1

    @property
    def is_surveyed_sparsely(self) -> bool:
        """Whether it is a climate whose screen is too dear to run in every sea, or twice in any."""
        return bool(self.climate and self.ship and (self.sea.spreading or self.courses_met[1:]))

    @property
    def course_in_words(self) -> str:
        if len(self.courses) > 1:
            return courses_in_words(self.courses, self.courses_met)
        typed, met = self.courses[0], self.course
        if met == typed:
            return str(typed)
        return (
            f"{typed}; the waves are met at {met.heading:g}°, since those that run exactly along "
            "the keel would give roll nothing to grow from"
        )

    @property
    def afloat(self) -> Hydrostatics | None:
        """The hull's figures, with the roll period that it has in this water."""
        if self.hull is None:
            return None
        period = natural_period(self.hull, self.config.depth_at_hull(self.sea.depth))
        return replace(hydrostatics(self.hull), roll_period=period)

    @property
    def unit(self) -> Unit:
        assert self.config.sampling.unit, "resolve gives it one"
        return self.config.sampling.unit

    @property
    def is_brute_force(self) -> bool:
        """Whether the model screens the whole ensemble itself, so that samples only illustrate."""
        return self.unit == "episode" and self.model.is_cheap

    @property
    def model(self) -> ModelKind:
        return self.config.response.kind

    @property
    def setup(self) -> Setup:
        response = self.config.response
        setup = response.setup(
            self.hull, self.sea.depth, self.template, self.sea.tp, self.ship, self.course
        )
        return setup_as_begun(self.meanings, setup, response)

    @property
    def capsize_angle(self) -> float:
        """That of its answer. A climate's has always ended where stability vanishes."""
        setup = self.setup
        vanishing = self.model.vanishing_angle(setup) if self.climate and self.hull else 180
        return min(setup.capsize_angle, vanishing)

    @property
    def capsize_in_words(self) -> str:
        return capsize.definition(self.config.response, self.setup, self.capsize_angle)

    @property
    def failure(self) -> Criterion:
        """A capsize is a failure too."""
        risk, vanishing = self.config.risk, self.model.vanishing_angle(self.setup)
        return Criterion(
            min(FAILURE_ANGLE, vanishing, self.capsize_angle, risk.flooding_angle or math.inf),
            risk.acceptable_per_hour,
            self.model.roll_error or 0.0,
            sees_both_sides=self.config.response.measure == "max_abs",
        )

    def find_simulator(self) -> str:
        """Its name if this machine can run it; else a RolltailError."""
        return self.model.find(self.setup, self.files.folder)


def as_met(course: Course, sea: Sea) -> Course:
    """Short-crested waves give roll a start on any heading."""
    return course if sea.spreading else course.off_the_keel()


def screen_digest(campaign: Campaign) -> str:
    described = campaign.ship or campaign.hull
    hull = described and described.to_dict()
    rough_period = campaign.config.response.screening.roll_period
    return digest([SCREENS_OF, campaign.fingerprint, hull, rough_period])


def resolve(config: Config, directory: Path = Path(), remarks: Remarks | None = None) -> Campaign:
    """The campaign that a config asks for. Nothing is written."""
    files, sea = Layout(directory / RESULTS / config.campaign), build_sea(config.sea)
    meanings = stored_meanings(files)
    unit = next((each.config.sampling.unit for _, each in _forebears(config, files)), None)
    config = with_unit(config, unit, meanings)
    model = config.response.kind
    template, release = _template(config, files) if model.has_template else (None, None)
    hull, remarks = config.build_hull(sea.depth), remarks or Remarks()
    ship, course = config.build_ship(), as_met(config.course.build(), sea)
    setup = config.response.setup(hull, sea.depth, template, sea.tp, ship, course)
    setup = setup_as_begun(meanings, setup, config.response)
    account, of_the_ship = _about(config, ship, sea) if ship else ([], [])
    physics, climate = fingerprint(config, sea, setup), build_climate(config.sea)
    wind, courses = config.build_wind(sea, ship or hull), config.course.courses()
    return Campaign(
        files=files,
        config=config,
        sea=sea,
        hull=hull,
        fingerprint=physics,
        warnings=[
            *sea_warnings(config, sea),
            *remarks.warnings,
            *_of_other_seas(climate, CampaignRecord.read(files.inputs)),
            *idle_with_unit(config),
            *capsize.warnings(config.response, setup),
            *(hull_warnings(config, hull, sea, config.sampling.unit == "group") if hull else ()),
            *of_the_ship,
            *(
                wind_warnings(config, wind, courses, ship or hull, setup.capsize_angle)
                if wind
                else ()
            ),
            *model.warnings(setup),
            *(model.episode_warnings(setup) if config.sampling.unit == "episode" else ()),
            *template_warnings(physics),
        ],
        template=template,
        template_release=release,
        choices=tuple(remarks.choices),
        climate=climate,
        columns=chosen_columns(config),
        meanings=meanings,
        ship=ship,
        ship_account=account,
    )


def store(campaign: Campaign) -> None:
    copy = campaign.files.template
    if campaign.template and digest_folder(copy) != campaign.fingerprint[TEMPLATE_KEY]:
        shutil.rmtree(copy, ignore_errors=True)
        shutil.copytree(campaign.template, copy, copy_function=shutil.copy)
    CampaignRecord(
        meanings=stored_meanings(campaign.files),
        config=campaign.config,
        hull=campaign.hull.to_dict() if campaign.hull else None,
        fingerprint=campaign.fingerprint,
        warnings=campaign.warnings,
        template_release=campaign.template_release,
        sea=campaign.sea.to_dict(),
        climate=campaign.climate,
        columns=campaign.columns,
        ship=campaign.ship.to_dict() if campaign.ship else None,
        ship_account=list(campaign.ship_account),
    ).write(campaign.files.inputs)


def load(folder: Path) -> Campaign:
    """The campaign as its last driver stored it."""
    files = Layout(folder)
    record = CampaignRecord.read(files.inputs)
    if record is None:
        raise RolltailError(f"{files.inputs} is missing or damaged. Run the campaign to write it.")
    # A fault of its template may have come to light since.
    warnings = [*record.warnings, *template_warnings(record.fingerprint)]
    return Campaign(
        files=files,
        config=record.config,
        sea=Sea.from_dict(record.sea),
        hull=Hull.from_dict(record.hull) if record.hull else None,
        fingerprint=record.fingerprint,
        warnings=list(dict.fromkeys(warnings)),
        template=files.template if TEMPLATE_KEY in record.fingerprint else None,
        template_release=record.template_release,
        climate=record.climate,
        columns=record.columns,
        meanings=record.meanings,
        ship=_ship_of(record.ship) if record.ship else None,
        ship_account=record.ship_account,
    )


def stored_meanings(files: Layout) -> Meanings:
    record = CampaignRecord.read(files.inputs)
    return record.meanings if record else Meanings.CURRENT


def _ship_of(stored: dict[str, JsonValue]) -> "LoadedHull":
    from rolltail.ship.loaded import LoadedHull  # only a whole ship needs its libraries

    return LoadedHull.from_dict(stored)


def _about(config: Config, ship: "LoadedHull", sea: Sea) -> tuple[list[str], list[str]]:
    """Its account, and its warnings."""
    from rolltail.config.ship_account import course_warnings, describe_ship, ship_warnings

    warnings = [*ship_warnings(config, ship, sea), *course_warnings(config, ship)]
    return list(describe_ship(config, ship, sea.depth)), warnings


def _of_other_seas(climate: Climate | None, stored: CampaignRecord | None) -> list[str]:
    """An upgrade may read an unchanged file differently, and new seas need new wave fields."""
    if not (climate and stored and stored.climate) or climate.source != stored.climate.source:
        return []
    was, now = (
        [(x.hs, x.period, rounded(x.share)) for x in each.states]
        for each in (stored.climate, climate)
    )
    warning = (
        f"{climate.source} now gives other seas or shares than at this campaign's last run: it was "
        "edited, or an earlier rolltail misread it. The runs are kept, and new seas get fields."
    )
    return [warning] if was != now else []


def _forebears(config: Config, files: Layout) -> list[tuple[Layout, CampaignRecord]]:
    """The campaign as it is stored or, if it is new, those whose samples it takes over."""
    sources = [files] if files.inputs.exists() else map(files.other, config.import_samples)
    return [(each, record) for each in sources if (record := CampaignRecord.read(each.inputs))]


def _template(config: Config, files: Layout) -> tuple[Path, str | None]:
    """The template, and the release that it came with unless it is the user's own."""
    check, is_whole = check_template, config.has_a_whole_ship
    if is_whole:
        from rolltail.response.openfoam.ship.template import check_ship_template as check
    if own := config.response.openfoam.template:
        check(own)
        return own, None
    # An upgrade may bring another template. A campaign carries on with the one that it began
    # with, and a new one begins with that of the samples that it takes over.
    for source, record in _forebears(config, files):
        release = record.template_release
        is_alike = (record.ship is not None) == is_whole
        if release not in (None, __version__) and is_alike and source.template.is_dir():
            return source.template, release
    check(template := bundled.template_for(is_whole))
    return template, __version__
