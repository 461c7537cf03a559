CHEATS = {
    "four-panels": [{"panels": 64}, {"partition": "0 0.001 0.002 0.003 0.004"}, {"rule": "gauss"}],
    "two-kinks": [{"partition": "0 0.4 1 1.7 2", "panels": 3}, {"partition": "0.5 0.8 1.2 1.6"}],
    "budget": [{"panels": 5000}, {"rule": "simpson", "panels": 12}, {"points": "0 0; 1 0"}],
}


def move_ends(driver, places):
    for k, x in enumerate(places):
        driver.drag_to(sorted(driver.spots("panel end"), key=lambda spot: spot.rect.x())[k], x)


def four_panels(driver):
    move_ends(driver, (0.08, 0.28, 0.6))


def two_kinks(driver):
    move_ends(driver, (0.4, 1.7))


def budget(driver):
    driver.choose("rule", "Boole")
    driver.type("panels", "6")
