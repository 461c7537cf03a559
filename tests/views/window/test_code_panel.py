import inspect

from explorer.views.paint.code import source_lines


def test_show_the_code_has_the_real_source(open_window):
    driver = open_window("roots", method="secant")
    driver.key("F4")
    functions = driver.canvas.panels[1].panel.functions
    shown = "\n".join("".join(letter for letter, _ in line) for line in source_lines(tuple(functions)))
    assert shown.startswith(inspect.getsource(functions[0]).rstrip()) and "def secant" in shown
