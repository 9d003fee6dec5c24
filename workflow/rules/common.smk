# What the rules share. A job's script is given the campaign's folder.

import shlex
import sys
from pathlib import Path

from rolltail.driver.commentary import SAID


wildcard_constraints:
    campaign=r"[^/]+",
    ensemble=r"[0-9a-f]+",
    allocation=r"[0-9a-f]+",
    again=r"(\.[0-9a-f]+)?",
    span=r"\d+-\d+",
    mesh=r"[a-z]+-[0-9a-f]+",
    round=r"\d+-\d+",
    sample=r"\d+",


def job(name, arguments=""):
    script = Path(workflow.basedir) / "scripts" / f"{name}.py"
    command = shlex.join([sys.executable, str(script)]).replace("{", "{{").replace("}", "}}")
    outputs = f"> {{output.marker:q}}{SAID} 2> {{log:q}}"
    return f"{command} results/{{wildcards.campaign:q}} {arguments} {outputs}"


def ranks(wildcards, threads, resources):
    return driver.ranks(threads, resources)
