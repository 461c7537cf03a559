CHEATS = {
    "farthest-root": [{"x0": -1}, {"x0": 0.5}],
    "long-way": [{"x0": 0.5773}, {"x0": 1e6}],
    "distant-root": [{"x0": 22}],
}


def farthest_root(driver):
    driver.drag_to(driver.spots("start")[0], 0.54)


def long_way(driver):
    driver.type("x0", "0.465")


def distant_root(driver):
    driver.type("x0", "1.6")
