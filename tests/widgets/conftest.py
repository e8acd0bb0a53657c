import html
import re

import pytest

from pqcr_widgets import explore


class Driver:
    """An explorer without a browser. Each action returns once every view is up to date."""

    def __init__(self, explorer):
        self.explorer, self.session = explorer, explorer._session
        self.editor, self.bar, self.body = explorer.children
        self.session.settle()

    def act(self, action, value=None):
        self.editor.act(action, value)
        self.editor._writer.wait()
        self.session.settle()
        assert self.editor.error == ""
        assert "Unexpected" not in self.editor.html + self.bar.html + self.body.html
        return self

    @staticmethod
    def text(view):
        return html.unescape(re.sub("<[^>]*>", "", view.html))


@pytest.fixture
def drive():
    opened = []

    def start(*source, **settings):
        opened.append(explore(*source, **settings))
        return Driver(opened[-1])

    yield start
    for explorer in opened:
        explorer.close()
