"""Outputs that are 1 Hz cosines, so that every result of a set is known in closed form."""

import math
from html.parser import HTMLParser

import numpy as np

YEAR = 365.25 * 86400
TIME = np.arange(61) / 2


def rayleigh(low, high):
    """The share of time between two speeds in class II, whose mean is 8.5 m/s."""
    return math.exp(-math.pi / 4 * (low / 8.5) ** 2) - math.exp(-math.pi / 4 * (high / 8.5) ** 2)


def channels(amplitude, mean=0.0):
    """A cosine after a wild start-up of 10 s, as a load and as something that is no load."""
    values = np.where(TIME < 10, 1e6, mean + amplitude * np.cos(2 * np.pi * TIME))
    return {("Moment", "kN-m"): values, ("Pitch", "deg"): values}


def seed_number(case):
    return int(case["code"].rpartition("_S")[2])


def pick(document, **wanted):
    (row,) = (row for row in document["rows"] if ({"channel": "Moment"} | wanted).items() <= row.items())
    return row


def lifetime_del(shares_and_amplitudes, slope):
    return sum(share * (2 * amplitude) ** slope for share, amplitude in shares_and_amplitudes) ** (1 / slope)


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.texts = [], []
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.texts.append(data)
