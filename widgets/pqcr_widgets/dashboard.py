"""The dashboard that Voila serves: the pages Explore and Studies."""

from typing import Any

import ipywidgets as widgets


def dashboard() -> Any:
    """The pages Explore and Studies. The second is built when it is first opened."""
    from pqcr_widgets import explore

    explorer = explore()
    second = widgets.VBox()
    pages = widgets.Tab([explorer, second], titles=("Explore", "Studies"))
    pages.add_class("pq-pages")

    def build(_: object) -> None:
        if not second.children:
            from pqcr_widgets.studies.page import studies

            second.children = [studies()]

    pages.observe(build, "selected_index")
    return pages
