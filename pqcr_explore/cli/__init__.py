"""The `pqcr-explore` command."""
