"""Comparisons, grids of runs, their store and their tables."""
