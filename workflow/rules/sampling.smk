# One round of the loop: propose groups, simulate each, fit the surrogate.

from rolltail.driver.in_driver import run_script, run_unless
from rolltail.store.ensembles import parse_span


# A whole hull's, which all its samples at one preset share.
rule mesh:
    output:
        marker=touch(driver.marker("mesh")),
    log:
        "results/{campaign}/logs/mesh-{mesh}.log",
    retries: driver.retries
    threads: driver.case_ranks
    resources:
        tasks=driver.case_ranks,
        cpus_per_task=1,
        launcher="",
        mpi="",
    params:
        ranks=ranks,
    message:
        "Mesh: {wildcards.mesh}"
    shell:
        job("mesh", "{wildcards.mesh} {params.ranks} {resources.launcher:q}")


rule propose:
    input:
        driver.groups,
    output:
        marker=touch(driver.marker("propose")),
    localrule: True
    message:
        "Propose: samples {wildcards.round}"
    run:
        run_script("propose", wildcards.campaign, wildcards.round, cache=driver.posteriors)


rule simulate:
    input:
        driver.meshes,
        ancient(driver.marker("propose")),
    output:
        marker=touch(driver.marker("simulate")),
    log:
        "results/{campaign}/logs/simulate-{round}-{sample}.log",
    retries: driver.retries
    threads: driver.case_ranks
    resources:
        tasks=driver.case_ranks,
        cpus_per_task=1,
        launcher="",
        mpi="",
    params:
        ranks=ranks,
    message:
        "Simulate: sample {wildcards.sample}"
    shell:
        job("simulate", "{wildcards.sample} {params.ranks} {resources.launcher:q}")


# Brute force's samples take milliseconds, and a job for each would take a second to start.
rule replay:
    input:
        ancient(driver.marker("propose")),
    output:
        marker=touch(driver.marker("replay")),
    localrule: True
    message:
        "Simulate: samples {wildcards.round}"
    run:
        for sample in parse_span(wildcards.round):
            run_script("simulate", wildcards.campaign, str(sample), "1")


# Beside the round's simulations, so that the next round need not wait for it.
rule refit:
    input:
        ancient(driver.marker("propose")),
    output:
        marker=touch(driver.marker("refit")),
    localrule: True
    message:
        "Refit: screening the sea again"
    run:
        arguments = "refit", wildcards.campaign, wildcards.round
        run_unless(driver.is_stopping, *arguments, cache=driver.posteriors)


checkpoint fit:
    input:
        driver.simulations,
    output:
        marker=touch(driver.marker("fit")),
    localrule: True
    message:
        "Fit: the answer so far"
    run:
        run_script("fit", wildcards.campaign, cache=driver.posteriors)
