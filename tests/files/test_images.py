import struct
import zlib

import numpy as np
import pytest
from PIL import Image

from explorer import files
from explorer.numerics.errors import InputError

GREYS = np.array([[0, 60, 120], [180, 240, 255]], dtype=np.uint8)


@pytest.mark.parametrize("kind", ["PNG", "BMP", "TIFF", "WEBP"])
def test_greys_come_back_whatever_the_file_is_called(tmp_path, kind):
    Image.fromarray(GREYS).save(tmp_path / "picture.dat", kind, lossless=True)
    assert files.read_matrix(tmp_path / "picture.dat").data() == GREYS.tolist()


def test_colours_are_weighted_as_in_television(tmp_path):
    Image.fromarray(255 * np.eye(3, dtype=np.uint8)[None]).save(tmp_path / "rgb.png")
    assert files.read_matrix(tmp_path / "rgb.png").data() == [[76, 150, 29]]


def test_what_is_transparent_is_white(tmp_path):
    Image.fromarray(np.array([[[0, 0, 0, 0], [0, 0, 0, 255], [0, 0, 0, 51]]], dtype=np.uint8)).save(tmp_path / "a.png")
    Image.fromarray(GREYS).convert("P").save(tmp_path / "p.png", transparency=60)
    assert files.read_matrix(tmp_path / "a.png").data() == [[255, 0, 204]]
    assert files.read_matrix(tmp_path / "p.png").data()[0] == [0, 255, 120]


def test_sixteen_bits_are_scaled_and_not_clipped(tmp_path):
    Image.fromarray(GREYS.astype(np.uint16) * 257).save(tmp_path / "deep.png")
    assert files.read_matrix(tmp_path / "deep.png").data() == GREYS.tolist()


@pytest.mark.parametrize("name", ["photo.jpg", "photo.tif", "photo.png"])
def test_a_large_photograph_is_turned_upright_and_scaled(tmp_path, name):
    pixels = np.zeros((1200, 2400), dtype=np.uint8)
    pixels[:, :1200] = 255
    exif = Image.Exif()
    exif[0x0112] = 6  # To be turned clockwise, which brings the white left half to the top.
    Image.fromarray(pixels).save(tmp_path / name, exif=exif)
    grid = files.read_matrix(tmp_path / name)
    assert grid.shape == (500, 250)
    assert grid.array[:240].min() > 250 and grid.array[260:].max() < 5
    assert "2400×1200 to 500×250" in grid.notices[0]


def test_broken_and_huge_pictures_are_refused(tmp_path):
    Image.fromarray(np.random.default_rng(0).integers(0, 255, (50, 50), dtype=np.uint8)).save(tmp_path / "whole.png")
    data = (tmp_path / "whole.png").read_bytes()
    header = b"IHDR" + struct.pack(">II", 50_000, 50_000) + data[24:29]
    huge = data[:12] + header + struct.pack(">I", zlib.crc32(header)) + data[33:]
    for content, word in [(data[:200], "damaged"), (b"", "damaged"), (b"1 2\n3 4", "damaged"), (huge, "million")]:
        (tmp_path / "bad.png").write_bytes(content)
        with pytest.raises(InputError, match=f"bad.png: .*{word}"):
            files.read_matrix(tmp_path / "bad.png")
    with pytest.raises(InputError, match="no table"):
        files.read_points(tmp_path / "whole.png")


def test_a_table_may_start_like_a_bitmap(tmp_path):
    (tmp_path / "health.csv").write_text("BMI,age\n21,30\n25,40\n")
    assert files.read_matrix(tmp_path / "health.csv").data() == [[21, 30], [25, 40]]
