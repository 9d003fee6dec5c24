"""Run one sample: FOLDER NUMBER RANKS [LAUNCHER]"""

import sys

from rolltail.jobs.context import job_of
from rolltail.jobs.simulate import run_sample

folder, number, ranks, *launcher = sys.argv[1:]
with job_of(folder) as campaign:
    run_sample(campaign, int(number), int(ranks), " ".join(launcher))
