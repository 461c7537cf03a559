CHEATS = {
    "find-the-misprint": [{"points": "[0 1; 1 0; 2 -5; 3 -8]"}, {"points": [[k, 0] for k in range(7)]}],
    "three-terms": [{"points": "[1 0; 2 0.693; 3 1.099]"}, {"at": 2}],
}


def find_the_misprint(driver):
    driver.type("points", "[0 1; 1 0; 2 -5; 3 -8; 4 -3; 5 16; 6 55]")


def three_terms(driver):
    driver.type("points", "[5 1.609; 4 1.386; 6 1.792; 3 1.099; 2 0.693; 1 0]")
