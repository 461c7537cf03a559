CHEATS = {
    "part-them": [{"kappa": 1e16}],
    "hurt-qr": [{"kappa": 1e7}, {"kappa": 1e14}, {"arithmetic": 3}],
    "nothing-to-fit": [{"b": "[0 0 0]"}, {"b": "[1e-200 0 0]"}, {"b": "[1e155 0 0]"}, {"b": None}],
}


def part_them(driver):
    driver.drag_to(driver.spots("κ")[0], 2000)


def hurt_qr(driver):
    driver.type("kappa", "9e6")
    driver.type("residual", "1")


def nothing_to_fit(driver):
    driver.type("b", "1 1 -2")
