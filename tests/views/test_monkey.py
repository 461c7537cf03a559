import subprocess
import sys
from pathlib import Path


def test_random_input_breaks_nothing():
    command = [sys.executable, "-m", "tests.monkey", "--actions", "400", "--round", "50", "--seed", "1"]
    run = subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True, text=True)
    assert run.returncode == 0, run.stdout + run.stderr
    assert "400 actions in" in run.stdout
