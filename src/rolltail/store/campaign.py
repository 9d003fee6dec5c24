"""A campaign's inputs, resolved once by the driver and stored for its jobs.

Jobs may start days later, so they never read a config, spectrum or template that a user can edit.
"""

import shutil
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from rolltail import __version__, bundled
from rolltail.config.checks import sea_warnings
from rolltail.config.hull import HullSection
from rolltail.config.root import Config
from rolltail.config.sea import build_sea
from rolltail.errors import RolltailError
from rolltail.hull.shape import Hull
from rolltail.response.openfoam.template import check_template
from rolltail.sea.spectrum import Sea
from rolltail.store.cfd_error import template_warnings
from rolltail.store.fingerprint import TEMPLATE_KEY, Fingerprint, digest_template, fingerprint
from rolltail.store.layout import RESULTS, Layout
from rolltail.store.records import read_record, write_record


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


def resolve(config: Config, directory: Path = Path()) -> Campaign:
    """The campaign that a config asks for. Nothing is written."""
    files, sea = Layout(directory / RESULTS / config.campaign), build_sea(config.sea)
    model = config.response.model
    template, release = _template(config, files) if model == "openfoam" else (None, None)
    physics = fingerprint(config, sea, template)
    return Campaign(
        files=files,
        config=config,
        sea=sea,
        hull=None if model == "roll_equation" else config.hull.build(),
        fingerprint=physics,
        warnings=[
            *sea_warnings(config, sea),
            *_model_warnings(config),
            *template_warnings(physics),
        ],
        template=template,
        template_release=release,
    )


def store(campaign: Campaign) -> None:
    copy = campaign.files.template
    if campaign.template and digest_template(copy) != campaign.fingerprint[TEMPLATE_KEY]:
        shutil.rmtree(copy, ignore_errors=True)
        shutil.copytree(campaign.template, copy, copy_function=shutil.copy)
    write_record(
        campaign.files.inputs,
        {
            "config": campaign.config.model_dump(mode="json"),
            "hull": campaign.hull.to_dict() if campaign.hull else None,
            "fingerprint": campaign.fingerprint,
            "warnings": campaign.warnings,
            "template_release": campaign.template_release,
            "sea": campaign.sea.to_dict(),
        },
    )


def load(folder: Path) -> Campaign:
    """The campaign as its last driver stored it."""
    files = Layout(folder)
    record = read_record(files.inputs)
    if record is None:
        raise RolltailError(f"{files.inputs} is missing or damaged. Run the campaign to write it.")
    # A fault of its template may have come to light since.
    warnings = [*record["warnings"], *template_warnings(record["fingerprint"])]
    return Campaign(
        files=files,
        config=Config.model_validate(record["config"]),
        sea=Sea.from_dict(record["sea"]),
        hull=Hull.from_dict(record["hull"]) if record["hull"] else None,
        fingerprint=record["fingerprint"],
        warnings=list(dict.fromkeys(warnings)),
        template=files.template if TEMPLATE_KEY in record["fingerprint"] else None,
        template_release=record["template_release"],
    )


def _template(config: Config, files: Layout) -> tuple[Path, str | None]:
    """The template, and the release that it came with unless it is the user's own."""
    if own := config.response.openfoam.template:
        check_template(own)
        return own, None
    # An upgrade may bring another template. A campaign carries on with the one that it began
    # with, and a new one begins with that of the samples that it takes over.
    sources = [files] if files.inputs.exists() else map(files.other, config.import_samples)
    for source in sources:
        release = (read_record(source.inputs) or {}).get("template_release")
        if release not in (None, __version__) and source.template.is_dir():
            return source.template, release
    check_template(bundled.CASE_TEMPLATE)
    return bundled.CASE_TEMPLATE, __version__


def _model_warnings(config: Config) -> Iterator[str]:
    response = config.response
    if response.model == "roll_equation" and config.hull != HullSection():
        yield (
            "hull has no effect, since response.model is roll_equation: the answer is for that "
            "equation's ship. For your hull, set response.model to openfoam."
        )
    if response.model == "openfoam" and response.openfoam.preset == "rehearsal":
        yield "response.openfoam.preset is rehearsal, which is too coarse to give a usable roll."
