"""Where two images of a page differ. They are images that workers have drawn, never a user's own file."""

import io

import numpy as np
from PIL import Image, ImageChops
from scipy import ndimage

LEAST_CONTRAST = 32  # Of 255. Below it lies the smoothing of edges.
CELL = 8  # In pixels.
REACH = 2  # Differences that lie within twice so many cells are one place.
MOST_PLACES = 200


def differences(before: bytes, after: bytes) -> list[list[float]]:
    """Left, top, width and height as fractions of the page, from the top down."""
    old, new = (Image.open(io.BytesIO(image), formats=["PNG"]).convert("RGB") for image in (before, after))
    contrast = ImageChops.difference(old.resize(new.size), new)
    marked = contrast.point(lambda value: 255 * (value >= LEAST_CONTRAST))
    cells = np.asarray(marked.reduce(CELL)).any(axis=-1)
    places, count = ndimage.label(ndimage.binary_dilation(cells, np.ones((3, 3)), REACH))
    if count > MOST_PLACES:
        return [[0, 0, 1, 1]]
    boxes = []
    for rows, columns in ndimage.find_objects(places * cells):
        left, right = (min(1, CELL * edge / new.width) for edge in (columns.start, columns.stop))
        top, bottom = (min(1, CELL * edge / new.height) for edge in (rows.start, rows.stop))
        boxes.append([round(part, 5) for part in (left, top, right - left, bottom - top)])
    return boxes
