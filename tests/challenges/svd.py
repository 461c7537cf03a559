CHEATS = {
    "flatten": [{"A": "[0 0; 0 0]"}, {"A": "[1 0; 0 0.01]"}],
    "make-round": [{"A": "[1 0; 0 1]"}, {"A": "[2]"}, {"A": None}],
    "compress": [{"k": 80}, {"A": "[1 0; 0 1]"}],
}


def flatten(driver):
    driver.drag_to(driver.spots("column")[1], -1.2, 0.6)


def make_round(driver):
    driver.drag_to(driver.spots("column")[1], 0.6, 1.2)


def compress(driver):
    driver.type("k", "13")
