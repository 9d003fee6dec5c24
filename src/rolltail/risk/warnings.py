"""Reasons to doubt the risk figures that hold for any method."""

from collections.abc import Iterator

from rolltail.risk.figures import Risk

# Fewer fields than this give a bootstrap too little to go on.
_FEWEST_REALIZATIONS = 20


def beyond_reach(risk: Risk, reached: float = 0.0) -> list[str]:
    """The figures that too little of the ensemble reaches, but for angles up to `reached`."""
    extremes = {
        "the most probable largest roll": risk.most_probable_extreme,
        "the roll with a 1% chance": risk.one_percent_extreme,
    }
    return [
        *(
            f"{row.angle:g} degrees"
            for row in risk.angles
            if row.beyond_observed and row.angle > reached
        ),
        *(name for name, each in extremes.items() if each.beyond_observed and each.upper is None),
    ]


def capsizes(risk: Risk, count: int) -> Iterator[str]:
    if count:
        yield f"{count} sample(s) capsized, passing {risk.capsize_angle:g} degrees."


def of_the_question(risk: Risk, realizations: int) -> Iterator[str]:
    if any(row.angle > risk.capsize_angle for row in risk.angles):
        yield (
            f"Angles above {risk.capsize_angle:g} degrees get the figures of capsize, which is a "
            "roll past response.capsize_angle or the angle of vanishing stability."
        )
    if realizations < _FEWEST_REALIZATIONS:
        yield (
            "The intervals are unreliable with so few wave fields: "
            f"raise waves.realizations to {_FEWEST_REALIZATIONS} at the very least."
        )
