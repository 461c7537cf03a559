import pytest

from tests.referee import SHARES, Trial, root_finding, tried


@pytest.mark.parametrize("chapter", SHARES)
def test_a_quick_run_finds_no_fault(chapter):
    trials = [tried(chapter, seed) for seed in range(40)]
    assert [fault for trial in trials for fault in trial.faults] == []
    assert sum(trial.counts["checks"] for trial in trials) >= 40


@pytest.mark.parametrize("seed", [2002975, 2005919], ids=["a wave far out", "an overflow after the last step"])
def test_rare_runs_of_the_secant_method(seed, monkeypatch):
    monkeypatch.setattr(root_finding, "KINDS", [root_finding.run])  # A new kind would give the seed to another.
    assert tried("root_finding", seed).faults == []


def test_it_objects_to_a_wrong_value_and_to_a_bound_below_the_error():
    trial = Trial()
    trial.compute("runge", f="1/x", a=2, b=4, nodes=[2, 2.75, 4])
    trial.bound("node_bound", "9/256")
    assert not trial.faults
    trial.value("node_bound", "9/255")
    trial.bound("node_bound", "9/255")
    assert len(trial.faults) == 2
