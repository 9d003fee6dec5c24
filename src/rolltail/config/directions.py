"""Which campaigns have a short-crested sea. Only a whole ship's can."""

from typing import Any

from pydantic import ValidationError

from rolltail.config.effects import typed_keys
from rolltail.config.remarks import Remarks
from rolltail.config.root import Config
from rolltail.config.sea import SeaSection, chosen_record
from rolltail.config.spreading import FROM_THE_FILE
from rolltail.errors import RolltailError

_Keys = dict[str, Any]

_USUAL_SPREADING = 2.0


def settle_the_spreading(content: _Keys, is_the_default: bool, remarks: Remarks) -> None:
    """Unless it `is_the_default`, a whole ship's sea is short-crested only where that is typed."""
    try:
        config = Config.model_validate(content)
        is_whole, sea = config.has_a_whole_ship, config.sea
        own = _own_spreading(sea)
    except (ValidationError, RolltailError):
        return  # the loader says why
    if not is_whole:
        keys = ["spreading"] * bool(sea.spreading) + [sea.crossing_key] * bool(sea.crossing_key)
        remarks.warnings += [
            f"{'The directions in sea.systems have' if key == 'systems' else f'sea.{key} has'} no "
            "effect, since only a whole ship meets a short-crested sea. That of a section, of "
            "groups and of the paper is long-crested, with all waves from one direction."
            for key in keys
        ]
        if sea.spreading:
            content["sea"]["spreading"] = 0
    elif "spreading" in typed_keys(content, "sea"):
        if sea.crossing_key and not sea.spreading:
            remarks.faults.append(
                f"sea.spreading: a long-crested sea has one direction, but sea.{sea.crossing_key} "
                "gives another. Remove one of them."
            )
    elif is_the_default or sea.crossing_key:
        content["sea"] = content.get("sea", {}) | {"spreading": own}
        remarks.choices.append(
            "the sea has the directions that its file gives"
            if own == FROM_THE_FILE
            else f"sea.spreading is {own:g}, for short crests, since a whole ship is given"
        )


def _own_spreading(sea: SeaSection) -> float | str:
    """Files of directions that cannot be read are a fault, and no reason for the usual."""
    spectra = chosen_record(sea)
    return (
        FROM_THE_FILE
        if spectra and (spectra.records[0].bearings or spectra.why_no_directions)
        else _USUAL_SPREADING
    )
