"""Write the two Binder links into README.md: `python binder/links.py OWNER/REPOSITORY`."""

import re
import sys
from pathlib import Path
from urllib.parse import quote

README = Path(__file__).resolve().parents[1] / "README.md"
PAGES = {
    "Open the dashboard on Binder": "voila/render/notebooks/dashboard.ipynb",
    "Open the course on Binder": "lab/tree/notebooks/1-tour.ipynb",
}
_REPOSITORY = re.compile(r"(?:https://github\.com/|git@github\.com:)?([\w-]+/[\w.-]+?)(?:\.git)?/?")
_PLACE = re.compile(r"(<!-- binder -->).*?(<!-- /binder -->)", re.DOTALL)


def main(arguments: list[str]) -> None:
    repository = _REPOSITORY.fullmatch(" ".join(arguments))
    if not repository:
        sys.exit("Give the repository on GitHub: python binder/links.py OWNER/REPOSITORY")
    launch = f"https://mybinder.org/v2/gh/{repository[1]}/HEAD"
    links = " · ".join(
        f"[{title}]({launch}?urlpath={quote(path, safe='')})" for title, path in PAGES.items()
    )
    text, places = _PLACE.subn(rf"\1\n{links}\n\2", README.read_text(encoding="utf-8"))
    if not places:
        sys.exit("Put <!-- binder --><!-- /binder --> in README.md, where the links should go.")
    README.write_text(text, encoding="utf-8", newline="\n")
    print(links)


if __name__ == "__main__":
    main(sys.argv[1:])
