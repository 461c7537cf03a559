CHEATS = {
    "long-step": [{"x0": 30, "y0": -1e-9}, {"x0": 0, "y0": 0}, {"g": "y = x + 100"}],
    "farthest-root": [{"x0": 2, "y0": 0}, {"f": "x = 1", "g": "y = 0"}, {"x0": -1e300}],
    "part-ways": [{"maxit": 1}, {"tol": 10}, {"x0": 0, "y0": 0}, {"method": "broyden"}],
}


def long_step(driver):
    driver.drag_to(driver.spots("start")[0], 1, -0.33)


def farthest_root(driver):
    driver.drag_to(driver.spots("start")[0], -1.4, 0.01)


def part_ways(driver):
    driver.drag_to(driver.spots("start")[0], 0.62, -0.44)
