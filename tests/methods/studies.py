"""A method's inputs, without a campaign on disk."""

from dataclasses import replace

from rolltail.config.root import Config
from rolltail.store.campaign import resolve
from rolltail.store.study import study_of


def study_in(folder, wave_files=(), *, sea=None, **sections):
    sections["sampling"] = {"unit": "group"} | sections.get("sampling", {})
    study = study_of(resolve(Config(**sections), folder), wave_files)
    return replace(study, sea=sea or study.sea)
