"""A view that follows a session."""

from collections.abc import Callable
from functools import partial
from typing import Any

from pqcr_explore.figures.theme import Spec
from pqcr_widgets.explorer.actions import ACTIONS
from pqcr_widgets.explorer.scene import Pending, Scene
from pqcr_widgets.explorer.session import Session
from pqcr_widgets.kit.markup import Child, Html, alert, busy, join, tag
from pqcr_widgets.kit.view import View, explain


class Pane(View):
    """Subclasses define `draw`. While it cannot, the last good picture stays, marked as such."""

    def __init__(self, session: Session, visible: Callable[[Scene], bool] | None = None) -> None:
        super().__init__()
        self.session, self.visible = session, visible
        self._live = False
        self._last: dict[str, tuple[Html, dict[str, Spec]]] = {}
        for name, action in ACTIONS.items():
            self.on(name, partial(action, session))
        session.painters.append(self.paint)
        session.refresh()

    def draw(self, scene: Scene) -> Child:
        raise NotImplementedError

    def subject(self, scene: Scene) -> str:
        """What the pane is about. A picture stands in only for a later one of the same subject."""
        return ""

    def frame(self, scene: Scene, content: Html, status: Child) -> Child:
        """`content` is out of date if there is a `status` to say why."""
        if not status and scene.session.input_error:
            status = tag(
                "span.pq-badge", "Out of date: this is the last problem that could be read"
            )
        body = tag("div.pq-body" + ".pq-stale" * bool(status), content)
        return tag("div.pq-pane", tag("div.pq-status", status), body, data_key=self.subject(scene))

    def act(self, action: str, value: Any = None) -> None:
        if action.startswith("look:"):
            action, value = "look", [action.removeprefix("look:"), value]
        super().act(action, value)

    def paint(self, everything: bool = True) -> None:
        if not (everything or self._live):
            return None
        scene = Scene(self.session)
        status: Child = None
        if self.visible and not self.visible(scene):
            self._live = False
            return self.show(None)
        try:
            self._last[self.subject(scene)] = join(self.draw(scene)), scene.figures
        except Pending as pending:
            status = alert(pending.task.error) if pending.task.error else busy(f"{pending}…")
        except Exception as error:  # on this thread nobody else would see it
            status = alert(explain(error))
        self._live = scene.live
        content, figures = self._last.get(self.subject(scene), (join(), {}))
        return self.show(self.frame(scene, content, status), figures)

    def close(self) -> None:
        if self.paint in self.session.painters:
            self.session.painters.remove(self.paint)
        super().close()
