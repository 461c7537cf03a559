import pytest

from explorer.lessons import lesson_ids, lesson_named


@pytest.fixture(scope="session", params=lesson_ids())
def kind(request):
    """Each lesson's class in turn. The scope puts a lesson's tests side by side, so that its proofs are made once."""
    return lesson_named(request.param)


@pytest.fixture(autouse=True)
def no_typesetting_ahead(monkeypatch):
    """A window prepares the formulas of steps that these tests never turn to."""
    monkeypatch.setattr("explorer.views.session.worker._STEPS_AHEAD", 0)
