"""What a campaign says of its CFD's error, as measured in docs/reference/checks/cfd-groups.md."""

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

# Those of 0.2.0 to 0.4.0 run a group as the bundled one does.
_SAME_NUMERICS = ("57e530e8e9c4", "9edac7eb6632", "41c0a982d2d9")


def template_warnings(physics: Mapping[str, object]) -> Iterator[str]:
    """A known fault, which is worth hearing of before any sample is paid for."""
    if fault := _FAULTY_TEMPLATES.get(str(physics.get(TEMPLATE_KEY))):
        yield (
            f"This campaign's case template is that of {fault}. For the mended one, give "
            "`campaign` a new name, and leave out import_samples and response.openfoam.template."
        )


def accuracy_warnings(physics: Mapping[str, object]) -> Iterator[str]:
    """The error that goes with an answer by groups. A rehearsal has its own warning."""
    if TEMPLATE_KEY not in physics or physics[PRESET_KEY] == "rehearsal":
        return
    if physics[TEMPLATE_KEY] in (digest_folder(bundled.CASE_TEMPLATE), *_SAME_NUMERICS):
        size = (
            "The default hull's roll differs by up to 8% between the presets, and has not "
            "converged at the finest: allow up to 30%."
        )
    else:
        size = "It is unknown, since the case template is not the one that was validated."
    yield f"The intervals leave out the CFD's own error. {size}"


def unmeasured_mesh_warnings(physics: Mapping[str, object]) -> Iterator[str]:
    """For an answer by episodes, of which none has been run again on a finer mesh."""
    if TEMPLATE_KEY not in physics or physics[PRESET_KEY] == "rehearsal":
        return
    mend = (
        "No preset is finer: run a campaign at medium, which measures the step to fine."
        if physics[PRESET_KEY] == "fine"
        else "To measure it, raise sampling.budget and response.openfoam.finer_runs."
    )
    yield (
        "The intervals leave out the CFD's mesh error, since no episode has completed on a finer "
        f"mesh. {mend}"
    )
