"""Which columns of a table hold the frequency and the density, by their headings."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from rolltail.arrays import Array
from rolltail.errors import RolltailError
from rolltail.formats.tables import Table
from rolltail.formats.text import excerpt
from rolltail.sea.files.kinds import unknown_format
from rolltail.sea.files.units import Axis, Units, find_units, words

_AXIS = re.compile(r"(wave |angular )?(f|t|w|omega|fre[qk]\w*|period\w*)")
_DENSITY = re.compile(
    r"^(log 10 |ln )?(s|e|sf|sw|ef|szz|psd)\b|\b(spectr\w+|densit\w+|energy|psd|db)\b"
)
_ENCOUNTER = re.compile(
    r"\b(encounter\w*|enc|begegnung\w*|apparent|[wf]enc"
    r"|(omega|[wfts]) ?e(?= (hz|rad|[sm]|ft|persecond)\b|$))\b"
)
_WIDTH = re.compile(r"\b(d ?(f|w|omega)|delta\w*|\w*width|bw|step|spacing|resolution)\b")
_LOWER = re.compile(
    r"\b(f|w|freq)?(lo|low|lower|min|minimum|from(?= (hz|rad|s)\b|$)|start|left|begin)\b|^[fw] 1\b"
)
_UPPER = re.compile(
    r"\b(f|w|freq)?(hi|high|up|upper|max|maximum|to(?= (hz|rad|s)\b|$)|end|stop|right)\b|^[fw] 2\b"
)
_NOT_THE_SEA = re.compile(r"\b(motion|error|std|confidence|ci|lower|upper)\b")
_OTHER_QUANTITY = re.compile(
    r"\b(response|rao|roll|pitch|surge|sway|cumul\w*|cum|sqrt|double (height|ampl\w*))\b"
)
TWO_SIDED = re.compile(r"^(?!.*\b(one|single|1) ?sided).*\b(two|double|2) ?sided\b")
_ARGUMENTS: dict[Axis, str] = {
    "Hz": r"\b(s|e|szz|psd|density|spectrum) ?f\b",
    "rad/s": r"\b(s|e|szz|psd|density|spectrum) ?(zeta |eta )?(w|omega)\b",
}


@dataclass(frozen=True, eq=False)
class Column:
    heading: str
    values: Array

    @property
    def units(self) -> Units:
        return find_units(self.heading)

    @property
    def argument(self) -> Axis | None:
        """The frequency that a density is written as a function of: S(f) or S(omega)."""
        name = re.sub(r"\bm 2 s\b.*", "", words(self.heading))
        return next((axis for axis, form in _ARGUMENTS.items() if re.search(form, name)), None)

    def says(self, pattern: re.Pattern[str]) -> bool:
        return bool(pattern.search(words(self.heading)))


def names_an_axis(heading: str) -> bool:
    units = find_units(heading)
    return not units.density and bool(units.axis or _AXIS.fullmatch(words(heading)))


def names_a_density(heading: str) -> bool:
    units = find_units(heading)
    return bool(units.density or (_DENSITY.search(words(heading)) and not names_an_axis(heading)))


def choose_columns(table: Table, path: Path) -> tuple[list[Column], list[Column]]:
    """The columns that could be the waves' frequency or period, and their density."""
    columns = [Column(*each) for each in zip(table.headings, table.values.T, strict=True)]
    axes = [each for each in columns if names_an_axis(each.heading)]
    densities = [each for each in columns if each.units.density]
    # Beside a frequency, a density with no unit of its own may be headed "per Hz".
    if len(columns) == 2 and (len(axes) < 2 or any(each.says(_DENSITY) for each in columns)):
        first, second = columns
        swapped = axes == [second] or densities == [first]
        axes, densities = ([second], [first]) if swapped else ([first], [second])
    else:
        axes = [each for each in axes if not each.says(_WIDTH) and np.ptp(each.values) != 0]
        densities = densities or [each for each in columns if names_a_density(each.heading)]
    if not (axes and densities):
        raise unknown_format(
            path,
            f"it has {len(columns)} columns of numbers, and their headings do not single out a "
            "frequency and a density",
        )
    axes, densities = _as_the_waves_have(axes, path), _as_the_waves_have(densities, path)
    axes = _centres([each for each in axes if each.units.axis] or axes, columns, path)
    own = [each for each in densities if not (each.says(_OTHER_QUANTITY) or each.says(TWO_SIDED))]
    if not own:
        raise not_the_density(path, densities[0].heading)
    return axes, [each for each in own if not each.says(_NOT_THE_SEA)] or own


def not_the_density(path: Path, heading: str) -> RolltailError:
    return RolltailError(
        f"{path}: {excerpt(heading)} is not the waves' one-sided spectral density. Give that, "
        "whose area is the variance of the elevation."
    )


def listed(columns: list[Column]) -> str:
    return " and ".join(excerpt(each.heading) for each in columns[:6])


def _as_the_waves_have(columns: list[Column], path: Path) -> list[Column]:
    if fixed := [each for each in columns if not each.says(_ENCOUNTER)]:
        return fixed
    raise encountered(path, columns[0].heading)


def encountered(path: Path, heading: str) -> RolltailError:
    return RolltailError(
        f"{path}: {excerpt(heading)} is over the encounter frequency of a moving ship. Give the "
        "spectrum over the waves' own frequency."
    )


def _centres(axes: list[Column], columns: list[Column], path: Path) -> list[Column]:
    lower, upper = ([each for each in axes if each.says(edge)] for edge in (_LOWER, _UPPER))
    if centres := [each for each in axes if each not in lower + upper]:
        return centres
    edge = axes[0]
    alike = [each for each in columns if each.units.axis == edge.units.axis and each is not edge]
    for other in alike:
        if other in (upper if edge in lower else lower):
            return [Column(edge.heading, (edge.values + other.values) / 2)]
    for width in (each for each in alike if each.says(_WIDTH)):
        return [Column(edge.heading, edge.values + width.values / (2 if edge in lower else -2))]
    raise RolltailError(
        f"{path}: {listed([edge])} is one edge of each band. Add the other edge, or the centre."
    )
