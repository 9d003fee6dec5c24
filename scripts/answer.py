"""Write the risk figures and the report: FOLDER"""

import sys

from rolltail.jobs.answer import publish
from rolltail.jobs.context import job_of

with job_of(sys.argv[1]) as campaign:
    publish(campaign)
