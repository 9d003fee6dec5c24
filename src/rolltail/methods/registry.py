"""Every method, by the unit that it samples."""

from importlib import import_module

from rolltail.methods.cache import PosteriorCache
from rolltail.methods.interface import Method
from rolltail.methods.study import Study
from rolltail.response.kind import Unit

# Named, not imported: scikit-learn would slow every command that only reads a campaign.
_METHODS: dict[Unit, tuple[str, str]] = {
    "episode": ("episodes.method", "EpisodeMethod"),
    "group": ("groups.method", "GroupMethod"),
}
_OVER_A_CLIMATE = "climate.method", "ClimateMethod"
_ON_MANY_COURSES = "polar.method", "PolarMethod"


def build_method(unit: Unit, study: Study, cache: PosteriorCache | None = None) -> Method:
    module, name = _OVER_A_CLIMATE if study.climate else _METHODS[unit]
    if study.is_polar:
        module, name = _ON_MANY_COURSES
    return getattr(import_module(f"rolltail.methods.{module}"), name)(study, cache)
