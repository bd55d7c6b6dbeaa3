"""A correct function that stands in from another process behaves as it would in the notebook."""

import pickle

import pytest

from seqlab.afresh.channel import Kind, Message
from seqlab.checks import wire
from seqlab.checks.diagnosis import diagnose
from seqlab.checks.observation import observe
from seqlab.checks.suite import SECONDS, visible_suites
from seqlab_autograder.running.stand_ins import answer_call
from seqlab_autograder.stages import TOPICS, load_stage


def across_the_wire(helper):
    def call(*arguments, **keywords):
        request = Message(Kind.CALL, helper.name, payload=wire.dumps([arguments, keywords]))
        reply = answer_call({helper.name: helper.reference}, request)
        assert reply.kind == Kind.DONE, reply.payload
        return pickle.loads(reply.payload)

    return call


@pytest.mark.parametrize("stage", TOPICS)
def test_right_answers_pass_with_every_earlier_function_standing_in(stage):
    stand_ins = {}
    for exercise in load_stage(stage).exercises:
        suite = visible_suites(stage)[exercise.name]
        for source in [exercise.source, *(variant.source for variant in exercise.variants)]:
            namespace = exercise.namespace(source)
            if any(name in source for name in stand_ins):
                namespace.update(stand_ins)
                verdict = diagnose(suite, observe(namespace, exercise.name, suite.calls, SECONDS))
                assert verdict.passed, verdict.text()
        stand_ins[exercise.name] = across_the_wire(exercise)
