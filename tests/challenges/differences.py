CHEATS = {
    "best-step": [{"h": 1e-60}, {"h": 1e-3, "scheme": "richardson"}],
    "flat-spot": [{"h": 0.001}, {"scheme": "central"}, {"x": "pi/2"}],
}


def best_step(driver):
    driver.drag_to(driver.spots("h")[0], 2e-8, panel=2)


def flat_spot(driver):
    driver.drag_to(driver.spots("x")[0], 0)
