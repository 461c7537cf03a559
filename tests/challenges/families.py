CHEATS = {
    "banish-the-pole": [{"points": "[0 0; 3 2]"}, {"points": "[0 0; 1 2; 3 2]"}, {"m": 0}],
    "same-angle": [{"points": "[0 1; 1 3; 2.5 2; 4 -1; 4.001 3]"}, {"points": "[0 1; 1 3; 2.5 2; 4 -1; 7 50]"}],
}


def banish_the_pole(driver):
    driver.drag_to(driver.spots("point")[1], y=0.8)


def same_angle(driver):
    driver.drag_to(driver.spots("point")[4], 6.37)
