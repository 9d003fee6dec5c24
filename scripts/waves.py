"""Compute one chunk of the wave ensemble: FOLDER FIRST-LAST RANKS [LAUNCHER]"""

import sys

from rolltail.jobs.context import job_of
from rolltail.jobs.waves import run_chunk
from rolltail.store.ensembles import unlabel

folder, span, ranks, *launcher = sys.argv[1:]
with job_of(folder) as campaign:
    run_chunk(campaign, unlabel(span), int(ranks), " ".join(launcher))
