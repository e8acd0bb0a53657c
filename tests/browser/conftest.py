import pytest

from tests.browser import hosts


@pytest.fixture(scope="package")
def browser():
    pytest.importorskip("playwright")
    if not hosts.chromium_path():
        pytest.skip("put chromium on PATH")
    with hosts.chromium() as running:
        yield running


@pytest.fixture(scope="package")
def voila(browser, tmp_path_factory):
    with hosts.serve("voila", tmp_path_factory.mktemp("voila")) as host:
        yield host


@pytest.fixture(scope="package")
def lab(browser, tmp_path_factory):
    with hosts.serve("lab", tmp_path_factory.mktemp("lab")) as host:
        yield host


@pytest.fixture
def page(browser):
    """A fresh page. The test fails if the console reports an error."""
    opened = hosts.new_page(browser)
    yield opened
    opened.context.close()
    assert opened.errors == []
