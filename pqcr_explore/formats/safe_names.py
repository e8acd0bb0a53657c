"""Names that CPLEX, Gurobi and SCIP all accept in LP, PIP and MPS files."""

import re
from collections.abc import Iterable

_RESERVED = re.compile(
    r"(?i:e[0-9]*|inf.*|nan.*|free|end|st|subject|such|bounds?|bin|binary|binaries|gen|generals?"
    r"|int|integers?|semis?|sos[12]?|lazy|user|m(in|ax)(imi[sz]e|imum)?)"
)
_LONGEST = 60


def safe_names(names: Iterable[str]) -> dict[str, str]:
    """A distinct safe name for each of `names`. One that is safe already is kept."""
    proposals = {name: _proposal(name) for name in names}
    taken = {name for name, proposal in proposals.items() if proposal == name}
    for at, (name, proposal) in enumerate(proposals.items()):
        if proposal != name:
            while proposal in taken:
                proposal += f"_{at}"
            taken.add(proposal)
            proposals[name] = proposal
    return proposals


def _proposal(name: str) -> str:
    if not re.fullmatch(r"[A-Za-z0-9_#]+", name):
        name = re.sub(r"[^A-Za-z0-9_]+", "_", name).strip("_")
    name = name[:_LONGEST]
    return name if name[:1].isalpha() and not _RESERVED.fullmatch(name) else f"v_{name}"
