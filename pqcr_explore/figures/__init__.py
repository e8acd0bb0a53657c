"""Pure functions: a result in, a plotly figure out."""
