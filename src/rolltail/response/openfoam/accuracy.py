"""What a campaign says of its CFD's error. The figures are those of docs/cfd-validation.md."""

from collections.abc import Iterator, Mapping

from rolltail import bundled
from rolltail.formats.digests import digest_folder

TEMPLATE_KEY = "response.openfoam.template"
PRESET_KEY = "response.openfoam.preset"

# By digest, which also knows a user's unedited copy.
_FAULTY_TEMPLATES = {
    "f93b5946cf45": "rolltail 0.1.0, whose waves grow on their way to the hull. That overstated "
    "the default hull's three-hour extreme by 14%, and its roll in one steep group by half",
}


def template_warnings(physics: Mapping[str, object]) -> Iterator[str]:
    """A known fault, which is worth hearing of before any sample is paid for."""
    if fault := _FAULTY_TEMPLATES.get(str(physics.get(TEMPLATE_KEY))):
        yield (
            f"This campaign's case template is that of {fault}. For the mended one, give "
            "`campaign` a new name, and leave out import_samples and response.openfoam.template."
        )


def accuracy_warnings(physics: Mapping[str, object]) -> Iterator[str]:
    """The error that goes with any answer by OpenFOAM. A rehearsal has its own warning."""
    if TEMPLATE_KEY not in physics or physics[PRESET_KEY] == "rehearsal":
        return
    if physics[TEMPLATE_KEY] == digest_folder(bundled.CASE_TEMPLATE):
        size = (
            "The default hull's roll differs by up to 8% between the presets, and has not "
            "converged at the finest: allow up to 30%."
        )
    else:
        size = "It is unknown, since the case template is not the one that was validated."
    yield f"The intervals leave out the CFD's own error. {size}"
