"""Match an answer's marks with those of the known mistakes."""

from seqlab.checks.evidence import Evidence, Finding, Trial
from seqlab.checks.suite import RIGHT, Suspect

_ENOUGH = 3  # wrong values in common that chance does not explain


def _shared(evidence: Evidence, suspect: Suspect) -> list[Trial]:
    return [trial for trial in evidence.failures if suspect.marks[trial.number] == trial.mark]


def _untied_values(trials: list[Trial]) -> int:
    return len({t.mark for t in trials if not t.probe.tied and t.outcome.kind == "returned"})


def _tie_breaks(evidence: Evidence, suspect: Suspect) -> int | None:
    """On how many probes the two differ as ties allow; None if they differ otherwise."""
    count = 0
    for trial in evidence.distinct:
        theirs = suspect.marks[trial.number]
        if theirs != trial.mark:
            if not trial.probe.tied or "!" in theirs + trial.mark:
                return None
            count += 1
    return count


def known_mistake(evidence: Evidence) -> Finding | None:
    """The mistake that behaves as the answer does on every probe."""
    if all(trial.outcome.kind != "returned" for trial in evidence.distinct):
        return None  # any number of slips raise the same error everywhere
    matches = []
    for suspect in evidence.suite.suspects:
        breaks, shared = _tie_breaks(evidence, suspect), _shared(evidence, suspect)
        if shared and breaks is not None and (not breaks or _untied_values(shared) >= _ENOUGH):
            matches.append((breaks, Finding(suspect.name, suspect.cause, shared[0])))
    return min(matches, key=lambda match: match[0])[1] if matches else None


def partial_mistake(evidence: Evidence) -> Finding | None:
    """A mistake that accounts for most of the wrong values, but not for all."""
    for suspect in sorted(evidence.suite.suspects, key=lambda s: -len(_shared(evidence, s)))[:1]:
        shared = _shared(evidence, suspect)
        theirs = sum(suspect.marks[trial.number] != RIGHT for trial in evidence.distinct)
        most = max(len(evidence.failures), theirs) * 0.6
        if _untied_values(shared) >= _ENOUGH and len(shared) >= most:
            return Finding(suspect.name, suspect.cause, shared[0])
    return None
