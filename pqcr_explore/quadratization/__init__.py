"""Phase 1: rewrite a polynomial as a quadratic in more variables."""
