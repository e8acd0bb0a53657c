import pytest

import pqcr_explore as pq
from pqcr_widgets import ResearchPanel
from pqcr_widgets.kit.view import Upload


class Tab:
    def __init__(self, source):
        self.panel = ResearchPanel(source)
        self.panel._session.settle()
        self.pane = self.panel.children[-1]

    def act(self, action, value=None):
        self.pane.act(action, value)
        self.panel._session.settle()
        assert self.pane.error == ""
        assert "Unexpected" not in self.pane.html
        return self.pane.html


@pytest.fixture
def open_tab():
    tabs = []
    yield lambda source: tabs.append(Tab(source)) or tabs[-1]
    for tab in tabs:
        tab.panel.close()


def test_suggestions_and_points_open_in_the_explorer(open_tab):
    tab = open_tab("example-1")
    tab.act("add suggested", 0)
    assert tab.panel.quadratization.size == 8
    assert tab.panel.result.bound == pytest.approx(-1 / 24, abs=1e-4)
    tab.act("open point", "full")
    assert tab.panel.quadratization.size == 10
    tab.act("open point", "minimum")
    assert tab.panel.quadratization.size == 6
    assert "33–39 of 39" in tab.act("open listed", 38)
    assert tab.panel.result.bound <= -0.625 + 1e-6


def test_switching_equalities_moves_the_bound_and_keeps_the_ranking(open_tab):
    tab = open_tab("example-1")
    tab.act("topic", "equalities")
    tab.act("look:ranked", "beta")
    assert "6 equalities" in tab.act("keep", 0)
    expected = pq.root_bound(tab.panel.problem, "alpha delta lambda").bound
    assert tab.panel.result.bound == pytest.approx(expected, abs=1e-4)
    assert "Switch 5 back on" in tab.act("switch", 0)
    tab.act("keep", 6)
    assert tab.panel.result.bound == pytest.approx(-0.625, abs=1e-4)


def test_the_fewest_equalities_are_kept_by_a_click(open_tab):
    tab = open_tab("example-1")
    found = pq.rank_equalities(tab.panel.problem).fewest()
    assert f"{found.count} of 13" in tab.act("topic", "equalities")
    html = tab.act("keep fewest")
    assert f"Switch {13 - found.count} back on" in html
    assert 0 < (html + tab.act("look:ranking", 1)).count(">on</button>") <= found.count
    assert tab.panel.result.bound == pytest.approx(found.root.bound, abs=1e-3)


def test_an_uploaded_certificate_is_checked(open_tab):
    tab = open_tab(pq.problem("x y - x - y"))
    tab.act("topic", "proof")
    good = pq.certify(pq.root_bound(pq.instance("example-e"))).text.encode()
    assert "at least -81" in tab.act("check certificate", Upload("proof.json", good))
    html = tab.act("check certificate", Upload("<i>.json", good.replace(b'"-48"', b'"-47"')))
    assert "rejected" in html
    assert "<i>.json" not in html


@pytest.mark.parametrize(
    "source",
    [
        pq.problem("7"),
        pq.problem("x y z", ["x + y >= 3"]),
        pq.problem({("<img>", "y", "z"): 1, ("y",): -1}, sense="max"),
        pq.root_bound(pq.problem("x y z - x"), families="beta"),
    ],
    ids=["constant", "infeasible", "markup in a name", "no alpha"],
)
def test_every_topic_copes(open_tab, source):
    tab = open_tab(source)
    for topic in ("quadratizations", "equalities", "proof"):
        html = tab.act("topic", topic)
        assert "pq-card" in html or "pq-alert" in html
        assert "<img>" not in html
