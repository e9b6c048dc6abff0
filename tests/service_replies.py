"""What the tests expect of any reply from the service."""

from contextvars import copy_context

from monotrend.errors import QUOTING_JSON


def described(reply, model):
    """The reply's content, which has all of the model's fields and no others."""
    assert reply.status_code == 200, reply.text
    assert model.model_validate_json(reply.content, strict=True).model_dump() == reply.json()
    return reply.json()


def refusal(reply, status=422):
    assert reply.status_code == status, reply.text
    assert reply.headers["content-type"] == "application/problem+json"
    assert reply.json()["status"] == status
    assert len(reply.content) < 600
    return reply.json()


def quoting_json(function, *arguments, **options):
    """Call the library so that its errors are worded as they are over HTTP."""
    context = copy_context()
    context.run(QUOTING_JSON.set, True)
    return context.run(function, *arguments, **options)
