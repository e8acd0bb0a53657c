"""One module for each tab. Its `draw` turns a scene into markup, and changes nothing."""

from importlib import import_module

from pqcr_widgets.explorer.scene import Scene
from pqcr_widgets.kit.markup import Child


def draw_tab(scene: Scene) -> Child:
    """The current tab. Its module is imported now, so that the first page does not wait for all."""
    drawn: Child = import_module(f"{__name__}.{scene.state.tab}").draw(scene)
    return drawn
