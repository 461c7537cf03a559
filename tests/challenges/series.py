CHEATS = {
    "first-lost-term": [{"last": 512}, {"last": 514}, {"last": 513, "order": "backward"}],
    "fewest-digits": [{"arithmetic": used} for used in (17, 19, "double", "exact")] + [{"last": 0}],
}


def first_lost_term(driver):
    driver.type("last", "513")


def fewest_digits(driver):
    driver.type("arithmetic", "18")
