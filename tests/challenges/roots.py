CHEATS = {
    "newton-cycles": [{"x0": "sqrt(2/3)"}, {"x0": -1.7692923542386314}, {"x0": 1e200}],
    "multiplicity": [{"x0": 0}, {"multiplicity": 99}, {"maxit": 3}],
    "beat-brent": [{"picks": "3^(1/5)"}, {"picks": "1.25 1.245 s p"}],
}


def newton_cycles(driver):
    driver.drag_to(driver.spots("start")[0], 0.0)


def multiplicity(driver):
    driver.type("multiplicity", "5")


def beat_brent(driver):
    driver.click(driver.at(1.5, 0))
    assert driver.lesson.picks == ("midpoint",)
    driver.type("picks", "m s p p p p")
