CHEATS = {
    "mix-columns": [{"B": None}, {"B": "[0 1 0; 1 0 0; -2 0 1]"}],
    "zero-product": [{"B": "[0; 0; 0]"}, {"B": "[1e-300; 0; 0]"}, {"B": None}],
}


def mix_columns(driver):
    driver.type("B", "[0 1 -2; 1 0 0; 0 0 1]")


def zero_product(driver):
    driver.type("B", "[1; 3; -1]")
