"""Settings of the manual. `nox -s docs` builds it."""

import sys
from pathlib import Path

from closeout import __version__

sys.path.insert(0, str(Path(__file__).parent))

project = "closeout"
release = __version__
copyright = "the closeout contributors"

extensions = ["myst_parser", "sphinx.ext.autodoc", "closeout.sphinx", "generated_pages"]
exclude_patterns = ["_build"]
myst_enable_extensions = ["dollarmath", "amsmath", "colon_fence", "deflist"]
myst_heading_anchors = 3

default_role = "literal"
autodoc_member_order = "bysource"
autodoc_typehints_format = "short"
python_maximum_signature_line_length = 100
toc_object_entries = False

html_theme = "furo"
html_title = "closeout"
