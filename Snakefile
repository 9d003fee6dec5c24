# From a sea state to the chance of a large roll. docs/reference/architecture.md explains the loop.

from snakemake.utils import min_version

min_version("9.27")

from rolltail.driver.workflow import Driver

driver = Driver(workflow)


include: "workflow/rules/common.smk"
include: "workflow/rules/waves.smk"
include: "workflow/rules/sampling.smk"
include: "workflow/rules/answer.smk"


rule all:
    default_target: True
    input:
        driver.answer,
    localrule: True


rule validate:
    input:
        driver.validation,
    localrule: True


onstart:
    driver.start()


onsuccess:
    driver.finish()


onerror:
    driver.fail()
