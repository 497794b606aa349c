"""Smooth random fields, from which terrain, clouds and paper get their texture."""

import cv2
import numpy as np

LATTICE = 256


class Noise:
    def __init__(self, seed):
        self.random = np.random.default_rng(seed)
        self.lattice = self.random.uniform(-1, 1, (LATTICE + 1, LATTICE + 1)).astype(np.float32)
        self.lattice[-1] = self.lattice[0]
        self.lattice[:, -1] = self.lattice[:, 0]

    def at(self, x, y):
        """One octave, from -1 to 1, with features about one unit wide."""
        x, y = np.broadcast_arrays(x, y)
        left, top = np.floor(x), np.floor(y)
        u, v = ease(x - left), ease(y - top)
        corner = (top.astype(np.int32) % LATTICE) * (LATTICE + 1) + left.astype(np.int32) % LATTICE
        steps = (0, 1, LATTICE + 1, LATTICE + 2)
        a, b, c, d = (self.lattice.take(corner + step) for step in steps)
        return (a + (b - a) * u) * (1 - v) + (c + (d - c) * u) * v

    def octaves(self, x, y, count):
        for _ in range(count):
            yield self.at(x, y)
            # Each octave is turned, so that the lattice does not show.
            x, y = 1.6 * x - 1.2 * y + 17.3, 1.2 * x + 1.6 * y + 5.1

    def clouds(self, x, y, count, gain=0.5):
        return sum(layer * gain**n for n, layer in enumerate(self.octaves(x, y, count))) / 1.5

    def ridges(self, x, y, count):
        """From 0 to about 1: sharp crests, rough near the top and smooth in the valleys."""
        total, weight = 0, 1
        for n, layer in enumerate(self.octaves(x, y, count)):
            crest = (1 - np.abs(layer)) ** 2 * weight
            total, weight = total + crest * 0.5**n, np.clip(crest * 1.5 + 0.2, 0, 1)
        return total / 1.7


def ease(t):
    return t * t * (3 - 2 * t)


def step(low, high, value):
    """0 up to `low`, 1 from `high`, and smooth between."""
    return ease(np.clip((value - low) / (high - low), 0, 1))


def colour(code):
    """A colour such as "3a6fb0" as linear light."""
    return (np.frombuffer(bytes.fromhex(code), np.uint8).astype(np.float32) / 255) ** 2.2


def blend(under, over, amount):
    return under + (over - under) * np.asarray(amount, np.float32)[..., None]


def blur(field, radius):
    return cv2.GaussianBlur(field.astype(np.float32), (0, 0), radius)
