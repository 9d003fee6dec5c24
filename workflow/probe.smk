# For `rolltail doctor --submit`: small jobs that have the names, and so the resources, of real ones.

import sys

from rolltail.driver.probe import Probe

probe = Probe(workflow)
python = sys.executable
command = "{python:q} -m rolltail.driver.probe {rule} {resources.tasks} {resources.launcher:q}"


rule all:
    input:
        probe.jobs,
    localrule: True


rule waves:
    output:
        touch("waves.done"),
    retries: 0
    resources:
        tasks=2,
        cpus_per_task=1,
        launcher="",
        mpi="",
    shell:
        command


rule simulate:
    output:
        touch("simulate.done"),
    retries: 0
    resources:
        tasks=int(config["ranks"]),
        cpus_per_task=1,
        launcher="",
        mpi="",
    shell:
        command


onerror:
    probe.fail()
