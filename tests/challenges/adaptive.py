CHEATS = {
    "hide-the-peak": [{"f": "x + 2e^(-(25(x-c))^2) where c = 5"}, {"f": "sin(4 pi x)^2 + c where c = 0.5"}, {"tol": 1}],
    "cheap-kink": [{"b": 0.3}, {"tol": 1}, {"b": 1.8}],
}


def hide_the_peak(driver):
    driver.type("f", "x + 2e^(-(25(x-c))^2) where c = 0.62")


def cheap_kink(driver):
    driver.type("b", "1.2")
