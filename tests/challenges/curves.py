CHEATS = {
    "tie-a-loop": [{"points": "[3 0; 8 5; 0 5; 5 0; 9 9]"}, {"points": "[3 0; 6 5; 2 5; 5 0]", "kind": "spline"}],
    "gather-knots": [{"degree": 1, "at": "3/7"}],
}


def tie_a_loop(driver):
    for k, x in ((1, 8), (2, 0)):
        driver.drag_to(driver.spots("point")[k], x, 4.5)


def gather_knots(driver):
    for k in (0, 2):
        driver.drag_to(driver.spots("knot")[k], 0.4, panel=1)
