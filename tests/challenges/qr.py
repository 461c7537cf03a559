CHEATS = {
    "clear-an-entry": [{"vector": "[0 0]"}],
    "honest-rank": [{"tol": 100}, {"tol": 5}, {"tol": 0}, {"b": "[0 0 0 0]"}],
    "lose-a-rank": [{"A": "[1 2 0; 2 -1 0; 0 3 0; 1 1 0]"}, {"A": "[1 2 2; 2 -1 4; 0 3 0; 1 1 2]"}, {"tol": 3.5}],
}


def clear_an_entry(driver):
    driver.drag_to(driver.spots("Qx")[0], 13, 0)


def honest_rank(driver):
    driver.drag_to(driver.spots("tolerance")[0], y=0.05)


def lose_a_rank(driver):
    driver.type("A", "[1 2 3; 2 -1 1; 0 3 3; 1 1 2]")
