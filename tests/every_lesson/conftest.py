import pytest

from explorer.lessons import lesson_ids, lesson_named


@pytest.fixture(params=lesson_ids())
def kind(request):
    """Each lesson's class in turn."""
    return lesson_named(request.param)
