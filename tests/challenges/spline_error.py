CHEATS = {
    "just-enough": [{"n": 52}, {"n": 54}],
    "suit-natural-ends": [{"f": "x"}, {"f": "1e-20 e^x"}, {"boundary": "clamped"}],
    "order-one-and-a-half": [{"f": "|x|"}],
}


def just_enough(driver):
    driver.type("n", "53")


def suit_natural_ends(driver):
    driver.type("f", "sin(2pi x)")


def order_one_and_a_half(driver):
    driver.type("f", "|x|^1.5")
