CHEATS = {
    "free-node": [{"n": 3}, {"nodes": "0 0.5 1", "n": 2}, {"nodes": "0.2113 0.7887"}],
    "positive-weights": [{"n": 8}, {"nodes": "open"}, {"nodes": "0 0.5 1", "n": 9}],
}


def node(driver, k):
    return sorted(driver.spots("node"), key=lambda spot: spot.rect.x())[k]


def free_node(driver):
    driver.drag_to(node(driver, 1), 0.667)


def positive_weights(driver):
    for k, x in ((1, 0.09), (7, 0.91)):
        driver.drag_to(node(driver, k), x)
