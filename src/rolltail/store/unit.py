"""Whether a campaign samples episodes or groups, where its config does not say."""

from collections.abc import Iterator

from rolltail.config.meanings import Meanings
from rolltail.config.root import Config
from rolltail.config.sampling import SamplingSection
from rolltail.config.waves import MOST_POINTS, WavesSection
from rolltail.errors import RolltailError
from rolltail.response.kind import Unit

# Down to a quarter of the peak period, in deep water.
_POINTS_OF_A_KEPT_SPECTRUM = 32


def with_unit(config: Config, inherited: Unit | None, meanings: Meanings) -> Config:
    """With `sampling.unit`, and the defaults that follow from it.

    `inherited` is the unit of the stored campaign, or else of the samples that it imports.
    """
    sampling = config.sampling
    possible = config.response.kind.units(config.response.setup())
    if sampling.unit:
        unit = sampling.unit
    elif "method" in sampling.model_fields_set:
        unit = "group"
    else:
        unit = inherited if inherited and inherited in possible else possible[0]
    if unit == "group" and config.sea.climate:
        why = f"{config.response.kind.why_no_episodes}. Mend that"
        if "episode" in possible:
            why = (
                "this campaign samples groups. Leave out sampling.unit and sampling.method, or "
                "give `campaign` a new name"
            )
        raise RolltailError(f"sea.climate is answered by episodes, but {why}.")
    if unit == "group" and config.wind.blows:
        mend = "Leave out sampling.unit and sampling.method, or give `campaign` a new name"
        if "episode" not in possible:
            mend = config.response.kind.why_no_episodes
        raise RolltailError(f"A wind is answered by episodes, and not by groups. {mend}.")
    if unit == "group" and config.has_a_whole_ship:
        mend = "Leave out sampling.unit and sampling.method"
        if "episode" not in possible:
            mend = config.response.kind.why_no_episodes
        raise RolltailError(f"A whole ship is answered by episodes, and not by groups. {mend}.")
    if unit not in possible:
        raise RolltailError(
            f"sampling.unit is episode, but {config.response.kind.why_no_episodes}. Mend that, "
            "or set sampling.unit to group."
        )
    if unit == "episode" and config.needs_a_rough_period:
        raise RolltailError(
            "To choose episodes for response.command, rolltail needs an idea of the ship. Give "
            "`response.screening: {roll_period: 14}` with your own rough guess in seconds, or "
            "describe the ship under `hull`."
        )
    if unit == "group" and config.risk.acceleration.height is not None:
        raise RolltailError(
            "risk.acceleration is found from episodes, and this campaign samples groups. Remove "
            "the key, or set sampling.unit to episode under a new campaign name."
        )
    if unit == "group" and config.waves.keep_spectrum:
        raise RolltailError(
            "waves.keep_spectrum acts on episodes, and this campaign samples groups. Remove the "
            "key, or set sampling.unit to episode under a new campaign name."
        )
    waves = _waves_of_episodes(config, meanings) if unit == "episode" else config.waves
    sampling = sampling.model_copy(update={"unit": unit})
    return config.model_copy(update={"sampling": sampling, "waves": waves})


def _waves_of_episodes(config: Config, meanings: Meanings) -> WavesSection:
    waves = config.waves
    typed = waves.model_dump(exclude_unset=True)
    # Fixed amplitudes, the paper's, thin the tail.
    defaults: dict[str, object] = {"amplitudes": "rayleigh"}
    # The paper's spectrum is only a start, from which its sea is meant to evolve.
    is_kept = meanings > Meanings.RELEASE_0_4 and config.sea.spectrum != "gaussian"
    if typed.get("keep_spectrum", is_kept):
        points = min(_POINTS_OF_A_KEPT_SPECTRUM, MOST_POINTS // waves.wavelengths)
        defaults |= {"keep_spectrum": True, "points_per_wavelength": points}
    return waves.model_copy(update=defaults | typed)


def idle_with_unit(config: Config) -> Iterator[str]:
    """Typed keys that the unit leaves without effect."""
    sampling, waves = config.sampling, config.waves
    last = waves.points_per_wavelength / 2
    if "breaking_cutoff" in waves.model_fields_set and waves.breaking_cutoff > last:
        yield f"waves.breaking_cutoff has no effect, since the grid ends at {last:g} k0."
    yield from _idle_finer_runs(config)
    yield from _idle_failure(config)
    if sampling.unit != "episode":
        response = config.response
        if response.model == "openfoam" and "longest_lead" in response.openfoam.model_fields_set:
            yield "response.openfoam.longest_lead has no effect, since only episodes have a lead."
        return
    typed = sampling.model_fields_set
    if "method" in typed:
        yield "sampling.method has no effect, since it chooses groups and sampling.unit is episode."
    # A small budget cannot be given without a small first round.
    forced = {"initial"} if sampling.budget < SamplingSection().initial else set()
    if config.response.kind.is_cheap:
        for key in sorted(typed & {"initial", "batch", "tolerance"} - forced):
            yield f"sampling.{key} has no effect, since this model's answer is by brute force."


def _idle_failure(config: Config) -> Iterator[str]:
    typed = config.risk.model_dump(exclude_defaults=True).keys()
    if config.sampling.unit != "episode":
        for key in sorted(typed & {"flooding_angle", "acceptable_rate"}):
            yield f"risk.{key} has no effect, since only episodes give the rate of failure."
    elif "acceptable_rate" in typed and config.sea.climate and not config.course.is_polar:
        yield "risk.acceptable_rate has no effect, since a climate on one course has no marks."


def _idle_finer_runs(config: Config) -> Iterator[str]:
    sampling, options = config.sampling, config.response.openfoam
    if "finer_runs" not in options.model_fields_set or not options.finer_runs:
        return
    key, room = "response.openfoam.finer_runs", sampling.budget - sampling.initial
    if sampling.unit != "episode":
        yield f"{key} has no effect, since only episodes are run again."
    elif not config.response.kind.finer_runs(config.response.setup()):
        yield f"{key} has an effect only at the coarse and the medium preset."
    elif room < options.finer_runs:
        yield f"{key} is cut to the {room} samples of sampling.budget after the first round."
