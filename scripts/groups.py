"""Find the groups in the waves: FOLDER"""

import sys

from rolltail.jobs.context import job_of
from rolltail.jobs.groups import find_groups

with job_of(sys.argv[1]) as campaign:
    find_groups(campaign)
