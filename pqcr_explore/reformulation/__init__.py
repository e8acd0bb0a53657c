"""Convex and linear reformulations of a quadratization."""
