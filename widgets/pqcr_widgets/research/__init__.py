"""The explorer's Research tab."""

from pqcr_widgets.research.pane import ResearchPane

PANES = {"research": [ResearchPane]}
