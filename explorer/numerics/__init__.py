"""The algorithms of the course, typed formulas and the arithmetics they run in. No Qt, no drawing."""
