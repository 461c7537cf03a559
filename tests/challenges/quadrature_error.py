CHEATS = {
    "trapezoid-wins": [{"b": 4}],
    "broken-order": [{"f": "x^p where p = 3.3"}, {"f": "x^2.3 + p where p = 1"}],
}


def trapezoid_wins(driver):
    driver.type("b", "6.3")


def broken_order(driver):
    driver.type("f", "x^p where p = 2.3")
