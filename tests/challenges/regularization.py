from explorer.model.result import result

CHEATS = {
    "halve-the-error": [{"noise": 0, "lam": 1e-12}, {"noise": 1e-5}, {"n": 2, "lam": 0}],
    "unseen-by-the-penalty": [{"x_true": None}, {"x_true": "[0 0 0 0 0 0]"}, {"x_true": "[0 1e-9 0 0 0 0]"}],
    "stop-early": [{"noise": 100, "iterations": 0}, {"noise": 0.1}, {"iterations": 3}],
}


def halve_the_error(driver):
    driver.type("noise", "2e-5")
    driver.type("lam", "2e-8")


def unseen_by_the_penalty(driver):
    driver.type("x_true", "[1 3 5 7 9 11]")


def stop_early(driver):
    driver.type("noise", "0.1")
    error = result(driver.lesson.replace(iterations=3))["values"]["error"]
    driver.drag_to(driver.spots("k")[0], 3, error)
