"""The ipywidgets panels of pqcr-explore."""
