CHEATS = {
    "nearly-a-parabola": [
        {"points": "[-1 0; 0 2; 2 3]"},
        {"points": "[-1 0; 0 2; 1000 1; 2 3]"},
        {"basis": "lagrange"},
    ],
    "most-leverage": [{"points": [[k, 5 * (k == 0)] for k in range(11)]}, {"points": [[k, 5] for k in range(11)]}],
    "count-the-years": [{"basis": "lagrange"}, {"points": "[0 3; 1 5]"}],
}


def nearly_a_parabola(driver):
    driver.drag_to(driver.spots("point")[2], y=3)


def most_leverage(driver):
    driver.drag_to(driver.spots("point")[5], y=0.9)


def count_the_years(driver):
    driver.type("points", "[-1 3; 0 5; 1 4; 2 7]")
