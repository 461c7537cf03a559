CHEATS = {
    "third-pivot": [{"d": "1 2 1 2"}, {"d": "0 2 2 2"}, {"d": "2/3 2 2"}],
    "one-bump": [{"b": "0 0 0 0 0"}, {"d": "1 1 1 1 1", "c": "0 0 0 0", "e": "0 0 0 0"}],
    "thousand-times": [{"d": [1] * 17}, {"d": [2] * 1000}],
}


def third_pivot(driver):
    driver.type("d", "2/3 2 2 2")


def one_bump(driver):
    driver.type("b", "0 -1 2 -1 0")


def thousand_times(driver):
    panel = next(
        k
        for k, shown in enumerate(driver.session.scene.panels)
        if "flops" in getattr(getattr(shown, "y", None), "label", "")
    )
    driver.drag_to(driver.spots("order")[0], 67, panel=panel)
