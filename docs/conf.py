"""Sphinx's settings for the manual."""

import re
from pathlib import PurePosixPath

from pygments.lexers import TextLexer
from sphinx.application import Sphinx

from rolltail.version import __version__

project = "rolltail"
release = __version__
extensions = ["myst_parser", "sphinx-mathjax-offline"]
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
# Quotes and dashes are already as they should be, and --options must stay so.
smartquotes = False
highlight_language = "none"
html_theme = "furo"
html_static_path = ["static"]
html_css_files = ["manual.css"]
html_title = f"rolltail {release}"
html_show_copyright = False
html_show_sourcelink = False

_PARTS = {
    "tutorial": "Tutorial",
    "how-to": "How-to",
    "theory": "Theory",
    "reference": "Reference",
    "reference/checks": "Checks",
}


def _add_menus(app: Sphinx, page: str, source: list[str]) -> None:
    """So that index.md stays plain Markdown. Its links without an anchor give the order."""
    if page != "index":
        return
    linked = re.findall(r"\]\(([\w/-]+)\.md\)", source[0])
    pages = dict.fromkeys([*linked, *sorted(app.env.found_docs)])
    for folder, caption in _PARTS.items():
        own = "\n".join(each for each in pages if str(PurePosixPath(each).parent) == folder)
        source[0] += f"\n```{{toctree}}\n:hidden:\n:caption: {caption}\n\n{own}\n```\n"


def setup(app: Sphinx) -> None:
    app.add_lexer("csv", TextLexer)
    app.connect("source-read", _add_menus)
