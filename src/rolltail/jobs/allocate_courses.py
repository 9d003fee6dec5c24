"""End a pass over a polar: fit the screen again, or choose the courses that get the next fields."""

from rolltail.methods.polar.method import PolarMethod
from rolltail.store.campaign import Campaign
from rolltail.store.course_passes import (
    fields_by_course,
    next_pass,
    passes_of,
    samples_to_fit,
    settled_samples,
)
from rolltail.store.study import whole_study


def allocate_courses(campaign: Campaign) -> str:
    """Returns what was decided."""
    passes, method = passes_of(campaign), PolarMethod(whole_study(campaign))
    changes: dict[str, object] = {}
    news = "no course needs more wave fields"
    if samples := samples_to_fit(campaign):
        fit = method.refitted([each.run for each in samples])
        changes = {"fit": fit, "fitted_to": len(samples)}
        news = f"a fit to {len(samples)} samples predicts them little better, so the screen is kept"
        if fit.offsets != passes.fit.offsets:
            changes |= {"fields": {}, "done": 0}
            news = f"the screen is fitted to {len(samples)} samples, and is run again"
    elif due := next_pass(campaign):
        courses, fields = campaign.courses_met, fields_by_course(campaign)
        chosen = method.in_doubt([each.run for each in settled_samples(campaign)])[: due.courses]
        raised = {courses[each].label: due.fields for each in chosen if fields[each] < due.fields}
        changes = {"fields": passes.fields | raised, "done": passes.done + 1}
        if raised:
            news = f"screening goes on to {due.fields} wave fields on {len(raised)} of the "
            news += f"{len(courses)} courses"
    passes.model_copy(update=changes).write(campaign.files.course_passes)
    return news
