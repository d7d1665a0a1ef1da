"""What a picture holds, and how it looks."""

import numpy as np
from PIL import Image


def labels(picture):
    return {
        part.string: (part.x, part.y) for part in reversed(picture[:]) if hasattr(part, "string")
    }


def pixels(picture, folder, **options):
    picture.save(str(folder / "picture.png"), **options)
    return np.asarray(Image.open(folder / "picture.png").convert("RGB"), dtype=int)


def count_of(color, image):
    return (abs(image - color).max(axis=2) <= 2).sum()


def centre_of(color, image):
    """The mean x and y of a colour, with y upwards."""
    rows, columns = np.nonzero(abs(image - color).max(axis=2) <= 2)
    return np.array([columns.mean(), -rows.mean()])
