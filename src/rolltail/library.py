"""A campaign's results, for notebooks."""

import json
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from rolltail.errors import RolltailError
from rolltail.store.campaign import CampaignRecord
from rolltail.store.layout import Layout
from rolltail.store.sample_table import table_of
from rolltail.store.samples import finished_samples


@dataclass(frozen=True)
class Results:
    """Each property reads the files afresh, so it follows a campaign that is running."""

    folder: Path

    @property
    def samples(self) -> pd.DataFrame:
        """A row for each finished sample, with the columns of samples.csv."""
        headings, rows = table_of(finished_samples(Layout(self.folder)))
        return pd.DataFrame(rows, columns=headings)

    @property
    def courses(self) -> pd.DataFrame:
        """A row for each course of a polar, with the columns of polar.csv."""
        path = Layout(self.folder).polar[0]
        if len(self.summary.get("courses", ())) < 2 or not path.exists():
            raise RolltailError(
                f"{self.folder} is no polar. Give a list in course.heading or course.speed, or "
                'read summary["risk"].'
            )
        return pd.read_csv(path)

    @property
    def summary(self) -> dict[str, Any]:
        """The content of summary.json."""
        path = Layout(self.folder).summary
        try:
            return json.loads(path.read_bytes())
        except (FileNotFoundError, ValueError):
            raise RolltailError(
                f"{path} is missing or damaged. Finish the campaign with `rolltail run`, or "
                "sum up its samples so far with `rolltail report`."
            ) from None


def open_campaign(folder: str | PathLike[str]) -> Results:
    """The campaign in a folder such as results/my-ship. Nothing in it is changed."""
    path = Path(folder).expanduser().absolute()
    if CampaignRecord.read(Layout(path).inputs) is None:
        raise RolltailError(
            f"{path} holds no campaign. Give a campaign's own folder, as in results/<campaign>."
        )
    return Results(path)
