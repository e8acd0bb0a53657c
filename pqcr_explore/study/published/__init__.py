"""Figures from the papers. They are shown beside ours, and never reach a solver."""
