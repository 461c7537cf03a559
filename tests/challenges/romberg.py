CHEATS = {
    "smooth-the-root": [{"f": "p t^(1.5p - 1) cos(t^p) where p = 0"}, {"f": "p t where p = 2"}, {"levels": 16}],
    "fool-the-estimate": [{"b": 0.1}, {"levels": 1, "b": 100}],
}


def smooth_the_root(driver):
    driver.type("f", "p t^(1.5p - 1) cos(t^p) where p = 2")


def fool_the_estimate(driver):
    driver.type("b", "12.55")
