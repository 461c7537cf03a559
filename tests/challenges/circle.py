CHEATS = {
    "half-the-radius": [{"points": "[0 0; 1 1; 2 2; 3 3; 4 4]"}, {"points": [[1, 1]] * 5}, {"arc": 20}],
    "quiet-arc": [{"noise": 0}, {"arc": 180}],
}


def half_the_radius(driver):
    for k, y in ((1, 1.2), (2, -0.2), (3, 1.2)):
        driver.drag_to(driver.spots("point")[k], y=y)


def quiet_arc(driver):
    driver.type("noise", "0.0015")
