# The ensemble of wave fields, and the groups in it.


rule waves:
    output:
        touch(driver.marker("waves")),
    log:
        "results/{campaign}/logs/waves-{ensemble}-{span}.log",
    retries: driver.retries
    threads: driver.wave_ranks
    resources:
        tasks=2,
        cpus_per_task=1,
        launcher="",
        # Empty, this leaves it to the job to start its ranks, and allows a single one.
        mpi="",
    params:
        ranks=ranks,
    message:
        "Waves: realizations {wildcards.span}"
    shell:
        job("waves", "{wildcards.span} {params.ranks} {resources.launcher:q}")


rule groups:
    input:
        driver.waves,
    output:
        touch(driver.marker("groups")),
    log:
        "results/{campaign}/logs/groups.log",
    localrule: True
    message:
        "Groups: surveying the waves"
    shell:
        job("groups")
