CHEATS = {
    "least-bending": [{"boundary": "natural"}, {"points": "[0 0; 7 0]"}],
    "spend-six-nodes": [{"nodes": "0 0.01 0.05 0.2 0.5 1 2 4"}, {"nodes": "1 1.5 2 2.5 3 4"}],
}


def least_bending(driver):
    for k, slope in enumerate((1.6, 1.7)):
        tips = next(mark for mark in driver.session.scene.panels[0].marks if getattr(mark, "name", "") == "end slope")
        driver.drag_to(driver.spots("end slope")[k], y=2 + slope * (tips.x[k] - 7 * k))


def spend_six_nodes(driver):
    driver.type("nodes", "0 0.1 0.4 1 2 4")
