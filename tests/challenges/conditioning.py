CHEATS = {
    "harmless-change": [{"db": "[0 0]"}, {"db": "[1e-9 1.2e-9]"}, {"A": "[1 0; 0 1]"}],
    "safe-side": [{"b": "[0 0]"}, {"b": "[2000 2400]"}, {"db": "[0 0]"}],
    "false-comfort": [{"x_approx": "[1 1]"}, {"x_approx": "[0 0]"}, {"x_approx": None}],
}


def harmless_change(driver):
    driver.type("db", "0.04 0.05")


def safe_side(driver):
    driver.type("b", "1 -1")


def false_comfort(driver):
    driver.type("x_approx", "3 0")
