import gc
import json
import os
from functools import lru_cache
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

os.environ["QT_QPA_PLATFORM"] = os.environ.get("EXPLORER_TEST_PLATFORM", "offscreen")
os.environ["WAKEPY_FAKE_SUCCESS"] = "yes"  # No test asks the machine to stay awake.

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")

SHARED = Path(__file__).resolve().parents[2] / "shared"


def pytest_collection_finish():
    """What has been imported stays, so the collector need not look at it again."""
    gc.freeze()
    gc.set_threshold(10_000)


@pytest.fixture(scope="session", autouse=True)
def compiled_once():
    """Or each program that a test starts would spend a second on compiling the same source."""
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("PYTHONDONTWRITEBYTECODE", raising=False)
        yield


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


@pytest.fixture
def open_window(qapp):
    """Opens real windows, and checks afterwards that nothing failed in them and that nothing is left of them."""
    from tests.driving import Driver

    drivers = []

    def opener(*arguments, **keywords):
        drivers.append(Driver(*arguments, **keywords))
        return drivers[-1]

    before = len(qapp.allWidgets())
    yield opener
    failures = [failure for driver in drivers for failure in driver.dispose()]
    assert not failures, failures[0]
    left = len(qapp.allWidgets())
    assert left <= before


@pytest.fixture
def without_proofs(monkeypatch):
    """Windows stop at the estimate: for a test of the controls that would spend its time on proofs it never reads."""
    monkeypatch.setattr("explorer.views.session.worker.Worker._prove", lambda *_: None)


@pytest.fixture
def short_sweeps(monkeypatch):
    """The cancellation lesson plots its errors at 40 places only, and remembers none of this for later tests."""
    from explorer.lessons.floating_point.cancellation import plots, study
    from explorer.numerics.proof.effort import proof

    monkeypatch.setattr(study, "_MOST_SAMPLES", 40)
    monkeypatch.setattr(plots, "sweep_in_time", proof(study.sweep.__wrapped__))
    for name in ("heights", "_true_heights"):
        monkeypatch.setattr(study, name, lru_cache(getattr(study, name).__wrapped__))
    monkeypatch.setattr(plots, "heights", study.heights)
    monkeypatch.setattr(plots, "heights_in_time", proof(study.heights))


@pytest.fixture(autouse=True)
def private_folders(tmp_path_factory, monkeypatch):
    """No test reads or writes the settings of whoever runs it."""
    monkeypatch.setenv("NUMERICS_EXPLORER_HOME", str(tmp_path_factory.getbasetemp() / "home"))


@pytest.fixture
def posix_shell(monkeypatch):
    monkeypatch.setattr("explorer.model.transcripts.sys", type("sys", (), {"platform": "linux"}))
