CHEATS = {
    "early-loss": [{"kappa": 1e7}, {"kappa": 2e4}, {"arithmetic": 2}, {"A": "[1 1; 1 1]"}],
    "crooked-corner": [{"A": "[1 2; 0 0]"}, {"A": "[0 0; 0 0]"}, {"A": "[0]"}, {"A": "hilb(3)"}, {"A": None}],
}


def early_loss(driver):
    driver.choose("method", "Classical Gram–Schmidt")
    driver.drag_to(driver.spots("κ")[0], 1.5e4)


def crooked_corner(driver):
    driver.drag_to(driver.spots("column")[1], 1.1, 0.75)
