CHEATS = {
    "worst-rounding": [{"x": "0.3"}, {"x": 100}, {"x": "6.5"}, {"rounding": "chop"}, {"digits": 1}],
    "forty-numbers": [{"digits": 5, "emin": -2}, {"digits": 4, "emin": -2, "emax": 1}],
    "exact-base": [{"base": 12}, {"x": "1/2"}, {"base": 9}],
}


def worst_rounding(driver):
    driver.drag_to(driver.spots("x")[0], 4.5)


def forty_numbers(driver):
    driver.type("digits", "4")
    driver.type("emin", "-2")


def exact_base(driver):
    driver.type("base", "6")
