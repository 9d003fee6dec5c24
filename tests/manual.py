"""The manual's own text, for tests that run it."""

import re

from rolltail.bundled import ROOT

DOCS = ROOT / "docs"


def code_under(page, heading):
    """The first block of code after that heading."""
    section = (DOCS / page).read_text(encoding="utf-8").split(f"## {heading}\n")[1]
    return re.search(r"```\w+\n(.*?)```", section, re.DOTALL)[1]
