CHEATS = {
    "both-ends": [{"nodes": None}, {"nodes": "-1 -0.65465 0 0.65465 1", "n": 5}],
    "own-weight": [{"weight": "3 sqrt(x) e^x"}, {"weight": "chebyshev"}],
}


def both_ends(driver):
    for k, x in ((1, -0.447), (2, 0.447)):
        spots = [spot for spot in driver.spots("node") if spot in driver.canvas.panels[0].spots]
        driver.drag_to(sorted(spots, key=lambda spot: spot.rect.x())[k], x)


def own_weight(driver):
    driver.type("weight", "sqrt(x)")
