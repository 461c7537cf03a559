CHEATS = {
    "rearrange": [{"g": "0.792059968430677"}, {"g": "(x + 0.792059968430677)/2"}, {"g": "0.7921"}],
    "flatten": [{"g": "cbrt(2x + 5)/9"}, {"g": "x - c (x^3 - 2x - 5) where c = 0"}],
}


def rearrange(driver):
    driver.type("g", "x = ln(3 - x)")


def flatten(driver):
    driver.type("g", "x - c (x^3 - 2x - 5) where c = 0.09")
