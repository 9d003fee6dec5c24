"""Write the campaign's summary and report."""

from rolltail.errors import RolltailError
from rolltail.report.climate_page import write_climate_page
from rolltail.report.page import write_page
from rolltail.report.polar_files import write_course_files
from rolltail.report.summarising import summarise
from rolltail.store import locks
from rolltail.store.campaign import Campaign
from rolltail.store.freshness import answer_digest
from rolltail.store.receipts import Receipt, sizes_of
from rolltail.store.sample_table import write_table
from rolltail.store.samples import finished_samples, on_courses
from rolltail.store.study import method_of


def run(campaign: Campaign) -> None:
    files = campaign.files
    # `rolltail report` may run beside the driver's own last job.
    with locks.holding(files.lock("answer")):
        made_from = answer_digest(campaign)  # first, so that a sample that ends meanwhile voids it
        finished = finished_samples(files)
        if not any(sample.gave_a_response for sample in on_courses(campaign.courses_met, finished)):
            raise RolltailError(f"No sample in {files.folder} has given a response yet.")
        method = method_of(campaign)  # refuses missing waves before anything is withdrawn
        files.state("answer").unlink(missing_ok=True)
        summary = summarise(campaign, finished, method.answer([each.run for each in finished]))
        write_table(files.table, finished)
        summary.write(files.summary)
        tables = write_course_files(campaign, summary.as_shown())
        (write_climate_page if summary.climate else write_page)(campaign, summary, finished)
        if summary.state != "unfinished":
            products = [files.summary, files.pdf, files.surrogate, files.table, files.report]
            products += tables
            Receipt(made_from=made_from, sizes=sizes_of(products)).write(files.state("answer"))
