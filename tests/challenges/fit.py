CHEATS = {
    "by-hand": [{"reveal": True}, {"points": "[0 1; 1 1]"}],
    "leverage": [
        {"points": "[0 1; 1 0]"},
        {"points": [*([x, 1 + x / 2] for x in range(7)), [7, -9]]},
        {"points": [*([x, 1 + x / 2] for x in range(7)), [7, 0]]},
    ],
    "two-functions": [{"degree": 6}, {"basis": "1; x; x^2; x^3; x^4; x^5; x^6"}, {"weights": [1e-9] * 7}],
}


def by_hand(driver):
    for k, y in enumerate((1.4, 4.2)):
        driver.drag_to(driver.spots("end of your line")[k], y=y)


def leverage(driver):
    driver.wheel(driver.at(1, 4), -5)
    driver.drag_to(driver.spots("point")[7], 11, 0.2)


def two_functions(driver):
    driver.type("basis", "1; 1/x")
