# The ensembles of wave fields, which a climate or a polar gets in passes, and the groups in them.


rule waves:
    output:
        marker=touch(driver.marker("waves")),
    log:
        "results/{campaign}/logs/waves-{ensemble}-{span}{again}.log",
    priority: driver.share_of_the_pass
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
        job("waves", "{wildcards.ensemble} {wildcards.span} {params.ranks} {resources.launcher:q}")


checkpoint allocate:
    input:
        driver.waves,
    output:
        marker=touch(driver.marker("allocate")),
    log:
        "results/{campaign}/logs/allocate-{allocation}.log",
    localrule: True
    message:
        "Passes: choosing where the answer is in doubt"
    shell:
        job("allocate")


rule groups:
    input:
        driver.waves,
    output:
        marker=touch(driver.marker("groups")),
    log:
        "results/{campaign}/logs/groups{again}.log",
    localrule: True
    message:
        "Groups: surveying the waves"
    shell:
        job("groups")
