CHEATS = {
    "fall-between": [{"points": "[0 0 -1; 4 2 5]"}, {"points": "[0 2 1; 4 0 1]"}],
    "place-the-node": [{"nodes": "1 2 4 10"}, {"nodes": "8 9 10"}],
}


def fall_between(driver):
    for k in (0, 1):
        driver.drag(driver.spots("slope")[k], 0, -70)


def place_the_node(driver):
    driver.drag_to(driver.spots("point")[1], 3.2)
