# What a finished campaign gives.


rule answer:
    input:
        driver.all_samples,
    output:
        marker=touch(driver.marker("answer")),
        page=report("results/{campaign}/report.html", category="Answer"),
        summary=report("results/{campaign}/summary.json", category="Answer"),
        figures=report(
            directory("results/{campaign}/figures"), patterns=["{name}.png"], category="Figures"
        ),
        pdf="results/{campaign}/response_pdf.nc",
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
        marker=touch(driver.marker("validation")),
        validation="results/{campaign}/validation.nc",
    log:
        "results/{campaign}/logs/validate.log",
    localrule: True
    message:
        "Validate: the ship in every wave field"
    shell:
        job("brute_force")
