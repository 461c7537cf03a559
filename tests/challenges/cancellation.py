CHEATS = {
    "all-digits-lost": [{"x": "1e-9"}, {"x": "6.2832"}, {"x": "0.01", "arithmetic": 2}],
    "two-fractions": [{"g": "1/(7654*7655)"}, {"g": "1/x - 1/(x + 1)"}, {"g": "1/(7655x)"}],
    "root-minus-x": [{"g": "1/(2x)"}, {"g": "0.00155763"}],
}


def all_digits_lost(driver):
    driver.type("x", "0.0008")


def two_fractions(driver):
    driver.type("g", "1/(x(x + 1))")


def root_minus_x(driver):
    driver.type("g", "1/(sqrt(x^2 + 1) + x)")
