"""Polynomials, problems, and the vocabulary that every later stage shares."""
