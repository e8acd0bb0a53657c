"""One adapter for each outside solver, with its quirks."""
