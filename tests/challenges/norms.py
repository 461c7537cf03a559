CHEATS = {
    "longest-axis": [{"x": "[100 0]"}, {"x": "[0 0]"}, {"p": "inf", "x": "[1 1]"}, {"x": "[1 1 1]"}],
    "right-corner": [{"x": "[100 100]"}, {"x": "[0 0]"}],
    "small-eigenvalues": [{"A": "[0 0; 0 0]"}, {"A": "[20 20]"}, {"A": "[0 20; -20 0]"}],
}


def longest_axis(driver):
    driver.drag_to(driver.spots("x")[0], 0.73, 0.68)


def right_corner(driver):
    driver.drag_to(driver.spots("x")[0], 1, -1)


def small_eigenvalues(driver):
    driver.type("A", "[0.5 20; 0 0.5]")
