"""Prove the checks: each mistake caught and named, each correct variant accepted.

Mechanical mutants of the reference must fail too, unless they are recorded as equivalent.
Exits with 1 on any miss.
"""

import argparse
from textwrap import indent

EXAMPLE = "seqlab audit 02_viterbi"
_SECRETS = 20
_ROW = "  {:<26}{:>8}{:>8}{:>10}{:>16}{:>12}"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("stage", metavar="STAGE", nargs="?", help="default: every stage")
    parser.add_argument(
        "--quick", action="store_true", help=f"try one course secret in place of {_SECRETS}"
    )


def run(options: argparse.Namespace) -> int:
    from seqlab_autograder.checks.audit import audit_exercise
    from seqlab_autograder.stages import TOPICS, load_stage

    secrets = [f"secret {number}" for number in range(1 if options.quick else _SECRETS)]
    audits = []
    for stage in map(load_stage, [options.stage] if options.stage else TOPICS):
        print(stage.name)
        print(
            _ROW.format("exercise", "caught", "named", "accepted", "mutants killed", "equivalent")
        )
        for exercise in stage.exercises:
            audit = audit_exercise(stage.name, exercise.name, secrets)
            audits.append(audit)
            wrong, right = len(exercise.wrong), len(exercise.right)
            counts = [f"{audit.caught}/{wrong}", f"{audit.named}/{wrong}"]
            counts += [f"{audit.accepted}/{right}", f"{audit.killed}/{audit.mutants}"]
            print(_ROW.format(exercise.name, *counts, len(audit.equivalent)), flush=True)
            for name in dict.fromkeys(audit.equivalent):
                print(f"      equivalent: {name}  ({exercise.equivalent[name]})")
            for miss in audit.misses:
                print(indent(f"MISS: {miss}", "      "))
    misses = sum(len(audit.misses) for audit in audits)
    print(
        f"\nExercises: {len(audits)}. Secrets: {len(secrets)}. "
        f"Mistakes named: {sum(audit.named for audit in audits)}. "
        f"Variants accepted: {sum(audit.accepted for audit in audits)}. "
        f"Mutants killed: {sum(audit.killed for audit in audits)}, "
        f"equivalent: {sum(len(audit.equivalent) for audit in audits)}. Misses: {misses}."
    )
    return 1 if misses else 0
