"""Phase 3: find an optimum and prove it."""
