import pytest


@pytest.mark.parametrize(
    ("item", "axis", "parameter"), [(0, 0, "m1"), (0, 1, "p1"), (1, 0, "p1"), (1, 1, "n1"), (3, 0, "m1"), (3, 1, "n1")]
)
def test_each_cut_of_a_block_product_follows_the_mouse(open_window, item, axis, parameter):
    driver = open_window("products", "Strassen on blocks", view="blocks")
    for distance, place in ((-150, 1), (300, 3)):
        (handle,) = driver.spots(("cut", item, axis, 0))
        driver.drag(handle, distance * axis, distance * (1 - axis))
        assert getattr(driver.lesson, parameter) == place
