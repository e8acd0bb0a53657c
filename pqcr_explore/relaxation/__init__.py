"""Phase 2: the semidefinite relaxation SDP_Z, its solvers and its certificates."""
