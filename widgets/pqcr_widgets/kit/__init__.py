"""What every page is built from: a view, markup, tables and background work."""
