"""The answer in words, alike on the terminal and on the page."""

import math
from collections.abc import Callable, Sequence

from rolltail.constants import HOUR, YEAR
from rolltail.methods.interface import Answer, EpisodeFigures
from rolltail.methods.stopping import Assessment
from rolltail.report.summary import SampleCounts, State, Summary
from rolltail.risk.figures import (
    AngleRisk,
    Estimate,
    Evidence,
    Extreme,
    LevelRisk,
    OpenEstimate,
    Risk,
)
from rolltail.risk.long_term import LongTerm
from rolltail.risk.model_error import factors
from rolltail.sea.climate import PERIOD_LABELS
from rolltail.sea.spectrum import Sea

_SPANS = ((YEAR, "years"), (86400, "days"), (HOUR, "h"), (60, "min"), (1, "s"))
_NEARLY_CERTAIN = ">99%"
_WORTH_A_WORD = 1e-3
RISK_HEADINGS = ("Roll past", "Chance in {exposure}", "Times an hour", "Mean time between")
_MARKS = {
    "*": "Extrapolated beyond the waves simulated: go by the interval.",
    "†": "One wave field gives most of this rate: go by the interval, or raise waves.realizations.",
    "‡": "Most of this rate follows crests far beyond Forristall's, which long-crested waves "
    "breed more often than a real sea does.",
}


def figure(value: float, digits: int = 2) -> str:
    rounded = float(f"{value:.{digits}g}")
    return f"{rounded:,.0f}" if 100 <= rounded < 1e6 else f"{rounded:g}"


def count(number: int, thing: str) -> str:
    return f"{number} {thing}{'s' * (number != 1)}"


def duration(seconds: float | None) -> str:
    if seconds is None:
        return "unbounded"
    if seconds == YEAR:
        return "a year"
    size, unit = next((span for span in _SPANS if seconds >= 2 * span[0]), _SPANS[-1])
    return f"{figure(seconds / size)} {unit}"


def chance(probability: float) -> str:
    """Never rounded to a certainty."""
    if probability > 0.99:
        return _NEARLY_CERTAIN
    return "<0.0001%" if probability < 1e-6 else f"{figure(100 * probability)}%"


def percent(share: float) -> str:
    if 0.99 < share < 1:
        return "over 99%"
    return "under 0.0001%" if 0 < share < 1e-6 else f"{figure(100 * share)}%"


def interval(estimate: Estimate | OpenEstimate, form: Callable[..., str] = figure) -> str:
    """An estimate that rests on no event at all is shown as a bound alone."""
    value, lower, upper = map(form, (estimate.value, estimate.lower, estimate.upper))
    if estimate.value == 0 and lower != upper:
        return "unknown" if upper == _NEARLY_CERTAIN else f"up to {upper}"
    if estimate.value is None and lower != upper:
        return f"at least {lower}"
    if estimate.upper is None and value != upper:
        return f"{value} (at least {lower})"
    return value if value == lower == upper else f"{value} ({lower} to {upper})"


def level(estimate: Extreme, unit: str = "°") -> str:
    """A roll angle, or another response, with its interval."""
    text, lower = (f"{each:.1f}{unit}" for each in (estimate.value, estimate.lower))
    if estimate.capsizes:
        text += " or more, which is capsize"
    remarks = "extrapolated" * estimate.beyond_observed, doubt(estimate.evidence)
    beyond = "".join(f"; {each}" for each in remarks if each)
    if estimate.upper is None:
        return f"{text} (95% interval from {lower}, with no upper end{beyond})"
    return f"{text} (95% interval {lower} to {estimate.upper:.1f}{unit}{beyond})"


def doubt(evidence: Evidence | None) -> str:
    """The few or unusual waves that decide a figure, if any do."""
    if evidence is None:
        return ""
    one_field = f"one wave field gives {evidence.share_of_realization:.0%} of such rolls"
    crests = f"crests of about {evidence.crest:.1f} Hs, far beyond Forristall's"
    if evidence.decided_by_one_field:
        return f"{one_field}, after {crests}" if evidence.decided_by_rare_crests else one_field
    return f"most such rolls follow {crests}" if evidence.decided_by_rare_crests else ""


def marks(row: AngleRisk | LevelRisk) -> str:
    """To follow its name in a table."""
    evidence = row.evidence
    found = (
        "*" * row.beyond_observed
        + "†" * bool(evidence and evidence.decided_by_one_field)
        + "‡" * bool(evidence and evidence.decided_by_rare_crests)
    )
    return found and f" {found}"


def key_to_marks(rows: Sequence[AngleRisk | LevelRisk]) -> str:
    used = "".join(map(marks, rows))
    return "".join(f" {mark} {meaning}" for mark, meaning in _MARKS.items() if mark in used)


def tail_so_far(fit: Assessment) -> str:
    if fit.level is None:
        return "none has given a response"
    subject = "1 group in 10,000 rolls past"
    if fit.of_extreme:
        subject = f"the largest roll{within_hours(fit)} is most probably"
    ends = "" if fit.exact else f" ({fit.lower:.1f}° to {fit.upper:.1f}° by the samples alone)"
    return f"{subject} {fit.level:.1f}°{ends}"


def within_hours(fit: Assessment) -> str:
    """A round's figure is counted, so it cannot reach a longer exposure, as the answer does."""
    return f" in the {duration(HOUR * fit.within_hours)} counted" if fit.within_hours else ""


def known_error(spread: float, of_a_whole_ship: bool = False) -> str:
    least, most = factors(spread)
    if of_a_whole_ship:
        return (
            f" The intervals allow for a true roll {1 - least:.0%} less or {most - 1:.0%} more "
            "than the fast model's, by CFD of one ship; near the onset of parametric roll it may "
            "err by more."
        )
    return (
        f" The intervals hold the fast model's own error, by which the true roll may be "
        f"{1 - least:.0%} less or {most - 1:.0%} more; CFD would narrow them."
    )


def unknown_error(model: str) -> str:
    return f" The intervals leave out the error of {model}, which is not known." if model else ""


def headline(answer: Answer, of_the_model: str = "") -> str:
    """It may be quoted alone, so it carries a failed check of the group approximation."""
    if answer.climate:
        return _long_term_headline(answer.climate, answer.risk, of_the_model)
    risk, check = answer.risk, answer.group_check
    text = (
        f"In {duration(risk.exposure)} in this sea, the largest roll is most probably "
        f"{level(risk.most_probable_extreme)}, with a 1% chance of passing "
        f"{level(risk.one_percent_extreme)}."
    )
    if risk.most_probable_extreme.capsizes:
        text = f"In {duration(risk.exposure)} in this sea, the ship most probably capsizes."
    if risk.capsize.probability.value > 0:
        text += f" The chance of capsize is {_of_capsize(risk.capsize.probability, risk)}."
    text += of_the_model
    if check.error is not None and not check.passed:
        side = "high" if check.error > 0 else "low"
        text += (
            f" But a check of the method in this sea came out {abs(check.error):.0%} too {side}."
        )
    if answer.episodes and answer.episodes.steady is False:
        counted, first = answer.episodes, answer.episodes.by_time[0]
        text += (
            f" The roll drifts as the waves evolve: those figures are for {counted.start} to "
            f"{counted.end} peak periods after its start. For {first.start} to {first.end}, the "
            f"largest roll is most probably {first.extreme:.1f}°."
        )
    return text


def _of_capsize(probability: Estimate, risk: Risk) -> str:
    return "; ".join(filter(None, [interval(probability, chance), doubt(risk.capsize.evidence)]))


def _long_term_headline(long_term: LongTerm, risk: Risk, of_the_model: str) -> str:
    worst = long_term.worst_sea
    text = (
        f"In this climate, the roll passes {level(long_term.one_year)} once a year, and "
        f"{level(long_term.twenty_five_year)} once in 25 years."
    )
    if long_term.capsize.chance.value >= _WORTH_A_WORD:
        text += (
            f" The chance of capsize in a year is {_of_capsize(long_term.capsize.chance, risk)}."
        )
    return (
        f"{text} The worst sea is {sea_state(long_term, worst.hs, worst.period)}.{of_the_model} "
        f"This assumes {long_term.course}, {long_term.wind} and no avoiding of storms, and is "
        "not a regulatory assessment."
    )


def sea_state(long_term: LongTerm, hs: float, period: float) -> str:
    return f"Hs {hs:.3g} m, {PERIOD_LABELS[long_term.period_name]} {period:.3g} s"


def by_groups(episodes: EpisodeFigures) -> str:
    if episodes.by_groups is None or not episodes.by_groups.episodes:
        return ""
    ship = "this ship" if episodes.brute_force else "the screen"
    error = episodes.by_groups.groups / episodes.by_groups.episodes - 1
    return (
        f"The paper's Gaussian groups would put the most probable largest roll of {ship} at "
        f"{episodes.by_groups.groups:.1f}°, which is {abs(error):.0%} too "
        f"{'high' if error > 0 else 'low'}."
    )


def verdict(summary: Summary) -> str:
    if summary.converged and summary.episodes and summary.episodes.brute_force:
        hours = figure(summary.episodes.hours, 3)
        return f"The answer is by brute force: the ship's rolls were counted over {hours} hours."
    return verdict_of(summary.state, summary.samples, summary.why_not_converged)


def verdict_of(state: State, samples: SampleCounts, reason: str) -> str:
    """Whether the campaign converged."""
    if state == "converged":
        return f"Converged after {samples.total} samples."
    if state == "unfinished":
        return f"Unfinished: {samples.total} of {samples.budget} samples have run."
    return f"Not converged: the budget ran out at {samples.total} samples, and {reason}."


def other_warnings(summary: Summary) -> list[str]:
    """The warnings but for the verdict, which is shown on its own."""
    return [warning for warning in summary.warnings if warning != verdict(summary)]


def table_key(risk: Risk) -> str:
    return "Brackets hold 95% intervals." + key_to_marks([*risk.angles, risk.capsize])


def answer_table(risk: Risk, long_term: LongTerm | None) -> list[list[str]]:
    """A climate's rates are by the year."""
    rows = risk_table(risk)
    if long_term:
        yearly = (interval(each.times) for each in [*long_term.angles, long_term.capsize])
        for row, times in zip(rows, ["Times a year", *yearly], strict=True):
            row[RISK_HEADINGS.index("Times an hour")] = times
    return rows


def risk_table(risk: Risk) -> list[list[str]]:
    """Headings, then a row an angle. Brackets hold 95% intervals."""
    rows = [[text.format(exposure=duration(risk.exposure)) for text in RISK_HEADINGS]]
    for name, each in _angles(risk):
        rows.append(
            [
                name,
                interval(each.probability, chance),
                interval(each.per_hour),
                interval(each.mean_time_between, duration),
            ]
        )
    return rows


def design_table(risk: Risk, *, by_episodes: bool) -> list[list[str]]:
    """The waves that cause each angle, and where its interval's width comes from."""
    own = ["Design episode"] if by_episodes else ["Share of groups", "Design group"]
    rows = [["Roll past", *own, "Uncertainty from simulations, waves"]]
    for name, each in _angles(risk):
        episode, group, share = each.design_episode, each.design_group, each.share
        cells = [f"{episode.file} ({episode.roll:.1f}°)" if episode else "none"]
        if each.per_group:
            design = f"A {group.amplitude:.3g} m, L {group.length:.3g} m" if group else "none"
            cells = [interval(each.per_group), design]
        parts = f"{share.surrogate:.0%}, {share.ensemble:.0%}"
        rows.append([name, *cells, parts if share.surrogate + share.ensemble else "none"])
    return rows


def _angles(risk: Risk) -> list[tuple[str, AngleRisk]]:
    named = [(f"{each.angle:g}°", each) for each in risk.angles]
    named.append((f"capsize ({risk.capsize_angle:g}°)", risk.capsize))
    return [(name + marks(each), each) for name, each in named]


def water(depth: float) -> str:
    return f"{depth:g} m of water" if math.isfinite(depth) else "deep water"


def crests(sea: Sea) -> str:
    if (spreading := sea.spreading) is None:
        return "long-crested"
    words = f"short-crested, by {spreading.description}"
    if spreading.comes_from is not None:
        words += (
            f"; headings are to the peak's, which come from {round(spreading.comes_from) % 360:03}°"
        )
    elif not sea.is_symmetric:
        words += "; headings are to the direction 0°, that of the wind sea"
    return words
