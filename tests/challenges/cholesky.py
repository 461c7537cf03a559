CHEATS = {
    "border": [{"A": "[0 0 0; 0 0 0; 0 0 0]"}, {"A": "[4 2 -2; 2 17 7; -2 7 4.999]"}],
    "positive-entries": [{"A": "[1 2 0.5; 2 1 0.5; 0.5 0.5 1]"}, {"A": "[1 0.9 0.9; 0.1 1 0.1; 0.1 0.1 1]"}],
    "negative-direction": [{"v": "[0 0]"}, {"v": "[1 -1]"}],
}


def border(driver):
    driver.type("A", "[4 2 -2; 2 17 7; -2 7 5]")


def positive_entries(driver):
    driver.type("A", "[1 0.9 0.9; 0.9 1 0.1; 0.9 0.1 1]")


def negative_direction(driver):
    driver.drag_to(driver.spots("v")[0], -1.25, 1)
