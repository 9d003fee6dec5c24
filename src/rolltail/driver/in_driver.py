"""The two steps between simulations, which run in the driver's own process.

Each takes a fraction of the time that importing scikit-learn would, every round, in a new one.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from snakemake_interface_common.exceptions import WorkflowError

from rolltail.jobs.context import job_of
from rolltail.store.campaign import Campaign
from rolltail.store.ensembles import unlabel
from rolltail.store.layout import RESULTS


def propose(name: str, samples: str) -> None:
    from rolltail.jobs.propose import propose_round

    with _step(name) as campaign:
        propose_round(campaign, unlabel(samples))


def fit(name: str) -> None:
    from rolltail.jobs.fit import fit_round

    with _step(name) as campaign:
        fit_round(campaign)


@contextmanager
def _step(name: str) -> Iterator[Campaign]:
    from threadpoolctl import threadpool_limits

    try:
        # One thread spares the login node, and rounds alike whatever its size.
        with threadpool_limits(1), job_of(str(RESULTS / name)) as campaign:
            yield campaign
    except SystemExit:
        raise WorkflowError("This step stopped, for the reason given above.") from None
