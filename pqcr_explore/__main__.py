"""`python -m pqcr_explore` is the `pqcr-explore` command."""

from pqcr_explore.cli.main import main

if __name__ == "__main__":
    main()
