"""Check the answer by brute force: FOLDER"""

import sys

from rolltail.jobs.answer import publish_validation
from rolltail.jobs.context import job_of

with job_of(sys.argv[1]) as campaign:
    publish_validation(campaign)
