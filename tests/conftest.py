import json
import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

os.environ["QT_QPA_PLATFORM"] = os.environ.get("EXPLORER_TEST_PLATFORM", "offscreen")

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")

SHARED = Path(__file__).resolve().parents[2] / "shared"


@pytest.fixture(scope="session")
def shared():
    """The folder beside the checkout that holds the course and other people's data."""
    if not (SHARED / "reference").is_dir():
        pytest.skip("needs the course and reference data in ../shared")
    return SHARED


@pytest.fixture(scope="session")
def worked(shared):
    """The course's recomputed examples and checks, by id."""
    data = json.loads((shared / "course/worked-examples.json").read_text(encoding="utf-8"))
    return {entry["id"]: entry for entry in data["examples"] + data["checks"]}
