"""An episode that just rolls the ship past an angle, for `rolltail simulate` to replay."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from rolltail.methods.episodes.choices import Episodes
from rolltail.methods.episodes.events import Events
from rolltail.methods.episodes.findings import Findings
from rolltail.methods.episodes.mechanism import mechanism_of
from rolltail.methods.episodes.posterior import Posterior
from rolltail.methods.episodes.screen import Screen
from rolltail.methods.episodes.voyages import screen_in
from rolltail.response.surfaces import waves_around
from rolltail.risk.figures import DesignEpisode, Risk
from rolltail.waves.record_file import read_record, read_surface, read_wind
from rolltail.waves.tracks import TrackWaves

_CANDIDATES = 5
# Of the screen's roll in the event, for its largest roll in the episode.
_ALIKE = 0.02
_CONDITIONS_TRIED, _NEAR = 12, 0.05


def design_episode(
    findings: Findings[Posterior[Events]], angle: float, episodes: Episodes, path: Path
) -> DesignEpisode | None:
    """In the condition that passes the angle most often.

    Its events may all fall short of the angle, or far past it. The next is then tried.
    """
    angle, reaching = min(angle, findings.posterior.limit), []
    order = np.argsort(-findings.shares(angle), kind="stable")[:_CONDITIONS_TRIED].tolist()
    for condition in order:
        found = _in_condition(findings, condition, angle, episodes, path)
        if found and (len(order) == 1 or abs(found.roll / angle - 1) <= _NEAR):
            return found
        if found and found.roll > angle:
            reaching.append((found.roll, condition))
    path.unlink(missing_ok=True)
    return _in_condition(findings, min(reaching)[1], angle, episodes, path) if reaching else None


def with_mechanism(
    risk: Risk, findings: Findings[Posterior[Events]], episodes: Episodes, path: Path
) -> Risk:
    """From an episode that just fails or, if none does, the worst."""
    assert risk.failure
    episode = design_episode(
        findings, min(risk.failure.angle, risk.largest_observed), episodes, path
    )
    mechanism = episode.mechanism if episode else None
    return replace(risk, failure=replace(risk.failure, mechanism=mechanism, design_episode=episode))


def _in_condition(
    findings: Findings[Posterior[Events]], number: int, angle: float, episodes: Episodes, path: Path
) -> DesignEpisode | None:
    """Of the mildest events that reach the angle, the one in the lowest waves, the likeliest."""
    posterior = findings.posterior
    window, condition = posterior.windows[number], posterior.conditions[number]
    screen = screen_in(posterior.fit.screen, condition)
    roll = posterior.roll_in(number, findings.samples)
    reaching = np.flatnonzero(roll >= angle)
    mildest = reaching[np.lexsort((window.scores[reaching, 1], roll[reaching]))][:_CANDIDATES]
    mildest = mildest[roll[mildest] <= 1.05 * roll[mildest].min(initial=np.inf)]
    if not len(mildest):
        return None
    # The lead may hold a larger roll than the event, or too little of its build-up.
    for event in sorted(mildest, key=lambda event: window.scores[event, 1]):
        choice = episodes.choice_at(condition, screen, window.place_of(event), "design")
        episodes.write(choice, path)
        waves = _waves_at(path, screen)
        replayed = screen.largest(screen.motion(waves))[0]
        if abs(replayed / window.scores[event, 0] - 1) < _ALIKE:
            break
    expected = float(min(roll[event] * replayed / window.scores[event, 0], posterior.limit))
    name = f"{path.parent.name}/{path.name}"
    found = DesignEpisode(name, *window.place_of(event), expected, choice.hs, choice.tp)
    if not screen.whole_ship:
        return found
    heading, speed = condition.course.heading, condition.course.speed
    return replace(found, heading=heading, speed=speed, mechanism=mechanism_of(screen, waves))


def _waves_at(path: Path, screen: Screen) -> TrackWaves:
    waves = screen.waves_of(read_record(path)[1][None])
    if (ship := screen.whole_ship) and (surface := read_surface(path)):
        waves = waves_around(ship, [surface], waves.step)
    return replace(waves, wind=read_wind(path))
