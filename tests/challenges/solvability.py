CHEATS = {
    "no-solution": [{"A": "[2 0; 1 0]"}, {"A": "[2; 1]"}, {"A": "[0 -1; 0 1]"}],
    "three-lines": [{"b": "[0 0 0]"}, {"b": None}],
    "many-solutions": [{"A": "[1 2 1; 2 5 3; 0 0 0]", "b": "[1 4 0]"}, {"A": "[1 2 1; 2 5 3; 1 4 3]", "b": None}],
}


def no_solution(driver):
    driver.drag_to(driver.spots("column 2")[0], -2, -1)


def three_lines(driver):
    driver.type("b", "[3 3 0]")


def many_solutions(driver):
    driver.type("A", "[1 2 1; 2 5 3; 1 4 3]")
    driver.type("b", "[1 4 5]")
