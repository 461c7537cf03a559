CHEATS = {
    "smooth-the-root": [{"f": "k t^(1.5k - 1) cos(t^k) where k = 0"}, {"f": "k t where k = 2"}, {"levels": 16}],
    "fool-the-estimate": [{"b": 0.1}, {"levels": 1, "b": 100}],
}


def smooth_the_root(driver):
    driver.type("f", "k t^(1.5k - 1) cos(t^k) where k = 2")


def fool_the_estimate(driver):
    driver.type("b", "12.55")
