CHEATS = {
    "small-push": [{"b": "[-25 -17 -8 1]"}, {"b": "[-25.999 -16.999 -7.999 1]"}, {"b": None}],
    "lose-the-digits": [{"b": "[1/3 1]"}, {"b": "[0 0]"}, {"b": None}, {"arithmetic": 1}],
}


def small_push(driver):
    driver.type("b", "-26 -17 -8 1.001")


def lose_the_digits(driver):
    driver.type("b", "0.334 1")
