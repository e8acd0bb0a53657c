"""What the Export menu writes, by file extension."""

from pqcr_widgets.explorer.export.latex import to_latex
from pqcr_widgets.explorer.export.web_page import to_web_page

EXPORTS = {"html": to_web_page, "tex": to_latex}
