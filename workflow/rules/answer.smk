# What a finished campaign gives.


rule answer:
    input:
        driver.all_samples,
    output:
        touch(driver.marker("answer")),
        report("results/{campaign}/report.html", category="Answer"),
        report("results/{campaign}/summary.json", category="Answer"),
        report(directory("results/{campaign}/figures"), patterns=["{name}.png"], category="Figures"),
        "results/{campaign}/response_pdf.nc",
    log:
        "results/{campaign}/logs/answer.log",
    localrule: True
    message:
        "Answer: risk figures and report"
    shell:
        job("answer")


rule brute_force:
    input:
        ancient(driver.answer),
    output:
        touch(driver.marker("validation")),
        "results/{campaign}/validation.nc",
    log:
        "results/{campaign}/logs/validate.log",
    localrule: True
    message:
        "Validate: the ship in every wave field"
    shell:
        job("brute_force")
