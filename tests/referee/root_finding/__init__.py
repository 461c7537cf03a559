"""Chapter 6: functions whose roots, poles, jumps and kinks are known by construction."""

from tests.referee.root_finding.guarantees import basins, bounds, orders
from tests.referee.root_finding.iterations import fixed_point
from tests.referee.root_finding.runs import library_run, run, wandering
from tests.referee.root_finding.systems import two_equations

KINDS = [run, basins, run, bounds, run, library_run, run, basins, run, orders, run, bounds, wandering, fixed_point]
KINDS += [two_equations]
