CHEATS = {
    "three-digits": [{"pivoting": "scaled"}, {"arithmetic": 12}, *({"pivots": [row]} for row in (1, 2, 3, 4))],
    "zero-pivot": [{"A": "[0 1 1; 1 1 2; 1 3 1]"}, {"A": "[1 1 1; 1 1 1; 1 2 3]"}],
    "most-growth": [{"A": "[1 0 0 1; -1 1 0 1; -1 -1 1 1; -1 -1 -1 1]"}, {"A": "[0.01 1 1; 1 1 0; 1 0 1]"}],
}


def three_digits(driver):
    for place in ((3, 0), (1, 1), (2, 2)):
        driver.click(next(spot for spot in driver.spots() if spot.key[-2:] == place))


def zero_pivot(driver):
    driver.type("A", "[2 1 3; 4 2 1; 6 2 7]")


def most_growth(driver):
    driver.type("A", "[1 0 1; -1 1 1; -1 -1 1]")
