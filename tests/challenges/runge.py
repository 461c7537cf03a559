CHEATS = {
    "eleven-nodes": [
        {"nodes": "chebyshev", "n": 21},
        {"nodes": "-5 -4.8 -4.3 -3.6 -2.8 -1.8 -0.8 0 0.8 1.8 2.8 3.6 4.3 4.8 5", "n": 11},
    ],
    "beat-chebyshev": [{"n": 15}],
    "spoil-exp": [{"n": 2}],
}


def eleven_nodes(driver):
    driver.choose("nodes", "Chebyshev")


def beat_chebyshev(driver):
    for k, x in ((2, -0.16), (3, 0.16)):
        driver.drag_to(sorted(driver.spots("node"), key=lambda spot: spot.rect.x())[k], x)


def spoil_exp(driver):
    driver.type("n", "41")
