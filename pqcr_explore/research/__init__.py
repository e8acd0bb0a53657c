"""What builds on the three phases: the best quadratization, and the equalities that matter."""
