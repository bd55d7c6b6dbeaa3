"""From a run to a verdict: right or wrong, and if wrong, why."""

from seqlab.checks import rules
from seqlab.checks.evidence import Evidence, Finding
from seqlab.checks.observation import Run
from seqlab.checks.resemblance import resembles
from seqlab.checks.suite import Suite, digest
from seqlab.checks.suspects import known_mistake, partial_mistake
from seqlab.checks.verdict import Verdict

# The first rule that finds something names the cause, so the more exact ones come first.
_RULES = (
    rules.too_slow,
    rules.returns_nothing,
    rules.returns_strange,
    rules.undefined_name,
    known_mistake,
    rules.keeps_state,
    rules.parts_swapped,
    rules.ignores_argument,
    resembles,
    rules.edge_case,
    rules.meddles_where_wrong,
    rules.known_error,
)


def diagnose(suite: Suite, run: Run) -> Verdict:
    name = suite.name
    if run.stop or not run.outcomes:
        return _stopped(name, run)
    if all(outcome.detail.startswith("NotImplementedError") for outcome in run.outcomes):
        return Verdict(name, "not started", note="It still raises NotImplementedError.")
    if called := [helper for helper in suite.forbids if helper in run.reads]:
        cause = f"It calls `{called[0]}`, but this exercise is to get there without it."
        return Verdict(name, "wrong", cause, f"calls {called[0]}", behaviour=called[0])
    evidence = Evidence(suite, run)
    meddling = rules.changes_argument(evidence)
    if evidence.failures:
        finding = next(filter(None, (rule(evidence) for rule in _RULES)), None)
        return _wrong(evidence, finding, meddling.cause if meddling and meddling != finding else "")
    if meddling:
        return _wrong(evidence, meddling, "The value that it returns is right.")
    if len(run.outcomes) != len(suite.calls):
        return _stopped(name, Run.stopped("crashed"))
    return Verdict(name, "right", note=rules.list_for_array(evidence))


def _wrong(evidence: Evidence, finding: Finding | None, remark: str) -> Verdict:
    partial = None if finding else partial_mistake(evidence)
    shown = finding or partial
    trial = (shown and shown.trial) or evidence.failures[0]
    notes = [remark]
    if partial:
        notes.append(f"On most inputs, but not all, it behaves like this mistake: {partial.cause}")
    if trial.outcome.kind == "raised":
        place = f" at this line: `{trial.outcome.line}`" if trial.outcome.line else "."
        notes.append(f"It raises {trial.outcome.detail.partition(':')[0]}{place}")
    if not finding:
        notes += [
            rules.shared_trait(evidence),
            rules.reads_variable(evidence),
            rules.tally(evidence),
        ]
    return Verdict(
        evidence.suite.name,
        "wrong",
        finding.cause if finding else "",
        finding.name if finding else "",
        "\n".join(filter(None, notes)),
        evidence.suite.witness(trial.probe, trial.outcome),
        digest(" ".join(t.mark for t in evidence.distinct if not t.probe.tied), 12),
    )


def _stopped(name: str, run: Run) -> Verdict:
    if run.stop == "slow":
        slow = rules.TOO_SLOW
        return Verdict(name, "wrong", slow.cause, slow.name, run.detail, behaviour=run.stop)
    if run.stop == "missing" and not run.detail:
        note = f"There is no function `{name}`: run the cell that defines it, and keep its name."
        return Verdict(name, "not started", note=note)
    note = run.detail or "It ended the process that was running it."
    return Verdict(name, "wrong", note=note, behaviour=run.stop)
