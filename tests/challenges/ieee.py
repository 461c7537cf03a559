CHEATS = {
    "two-bits": [{"x": 110}, {"x": 80}],
    "missing-integer": [{"x": "0.1"}, {"x": 2048}, {"x": 70000}, {"x": "nan"}, {"x": 257, "format": "bfloat16"}],
    "lost-precision": [{"x": "1e-60"}, {"x": "1e60"}, {"x": "1e-40"}, {"x": "nan"}],
}


def two_bits(driver):
    for bit in (3, 6):
        driver.click(driver.spots("digit")[bit])


def missing_integer(driver):
    driver.type("x", "2049")


def lost_precision(driver):
    driver.type("x", "2e-45")
