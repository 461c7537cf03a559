CHEATS = {"order-three": [{"x0": -2}, {"x0": 2.41421356237}], "order-one": [{"x0": -3}, {"x0": 1e6}]}


def order_three(driver):
    driver.type("x0", "1.3")


def order_one(driver):
    driver.type("x0", "0.5")
