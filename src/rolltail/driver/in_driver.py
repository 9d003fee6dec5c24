"""Running a rule's script in the driver's own process.

The steps between simulations take a fraction of the time that importing scikit-learn would.
"""

import runpy
import threading
from collections.abc import Callable
from contextlib import suppress

from snakemake_interface_common.exceptions import WorkflowError

from rolltail import bundled
from rolltail.store.layout import RESULTS


def run_script(name: str, campaign: str, *arguments: str, **options: object) -> None:
    from threadpoolctl import threadpool_limits

    main = runpy.run_path(str(bundled.ROOT / "scripts" / f"{name}.py"))["main"]
    try:
        # One thread spares the login node, and rounds alike whatever its size.
        with threadpool_limits(1):
            main(str(RESULTS / campaign), *arguments, **options)
    except SystemExit:
        raise WorkflowError("This step stopped, for the reason given above.") from None


def run_unless(
    is_stopping: Callable[[], bool], name: str, campaign: str, *arguments: str, **options: object
) -> None:
    """For a script that may take minutes, and only prepares what a later step would do itself.

    So a run that is stopped need not wait for it, and the later step reports any fault.
    """

    def run() -> None:
        with suppress(WorkflowError):
            run_script(name, campaign, *arguments, **options)

    thread = threading.Thread(target=run, daemon=True)
    thread.start()
    while thread.is_alive() and not is_stopping():
        thread.join(0.2)
