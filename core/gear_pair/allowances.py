"""Tooth thickness by the series of DIN 3967:1978, and centre distances by the js fits of ISO 286. Sizes in mm.

The table of DIN 3967 follows one public transcription. Columns c, cd and 25 agree with STplus and KISSsoft listings.
"""

import re
from bisect import bisect_left

#: The upper ends of the ranges of reference diameter.
DIAMETERS = (10, 50, 125, 280, 560, 1000, 1600, 2500, 4000)
CONFIRMED_SERIES = ("c", "cd", "25")
_THINNING = {  # -A_sne, µm
    "a": (100, 135, 180, 250, 330, 450, 600, 820, 1100),
    "ab": (85, 110, 150, 200, 280, 370, 500, 680, 920),
    "b": (70, 95, 125, 170, 230, 310, 420, 560, 760),
    "bc": (58, 75, 105, 140, 190, 260, 340, 460, 620),
    "c": (48, 65, 85, 115, 155, 210, 290, 390, 520),
    "cd": (40, 54, 70, 95, 130, 175, 240, 320, 430),
    "d": (33, 44, 60, 80, 110, 145, 200, 270, 360),
    "e": (22, 30, 40, 56, 75, 100, 135, 180, 250),
    "f": (10, 14, 19, 26, 35, 48, 64, 85, 115),
    "g": (5, 7, 9, 12, 17, 22, 30, 41, 56),
    "h": (0, 0, 0, 0, 0, 0, 0, 0, 0),
}
_TOLERANCE = {  # T_sn, µm
    "21": (3, 5, 6, 8, 10, 12, 16, 20, 25),
    "22": (5, 8, 10, 12, 16, 20, 25, 30, 40),
    "23": (8, 12, 16, 20, 25, 30, 40, 50, 60),
    "24": (12, 20, 25, 30, 40, 50, 60, 80, 100),
    "25": (20, 30, 40, 50, 60, 80, 100, 130, 160),
    "26": (30, 50, 60, 80, 100, 130, 160, 200, 250),
    "27": (50, 80, 100, 130, 160, 200, 250, 300, 400),
    "28": (80, 130, 160, 200, 250, 300, 400, 500, 600),
    "29": (130, 200, 250, 300, 400, 500, 600, 800, 1000),
    "30": (200, 300, 400, 500, 600, 800, 1000, 1300, 1600),
}
#: The ends of the ranges of centre distance.
DISTANCES = (6, 10, 18, 30, 50, 80, 120, 180, 250, 315, 400, 500, 630, 800, 1000, 1250, 1600, 2000)
_FITS = {  # IT, µm
    "js5": (6, 8, 9, 11, 13, 15, 18, 20, 23, 25, 27, 32, 36, 40, 47, 55, 65),
    "js6": (9, 11, 13, 16, 19, 22, 25, 29, 32, 36, 40, 44, 50, 56, 66, 78, 92),
    "js7": (15, 18, 21, 25, 30, 35, 40, 46, 52, 57, 63, 70, 80, 90, 105, 125, 150),
    "js8": (22, 27, 33, 39, 46, 54, 63, 72, 81, 89, 97, 110, 125, 140, 165, 195, 230),
    "js9": (36, 43, 52, 62, 74, 87, 100, 115, 130, 140, 155, 175, 200, 230, 260, 310, 370),
}
_SAME_SIZE = 6  # decimals: a size computed a hair above the end of a range still belongs to it


def series_columns(series: str) -> tuple[str, str]:
    """The letters and the number of "cd25" or "25 cd". A ValueError's words read on from a field's name."""
    parts = sorted(re.findall(r"[a-z]+|\d+|\S", series.lower()), reverse=True)
    if len(parts) != 2 or parts[0] not in _THINNING or parts[1] not in _TOLERANCE:
        raise ValueError(
            f"must be one of {', '.join(_THINNING)} with a number from 21 to 30, such as cd25; not '{series}'"
        )
    return parts[0], parts[1]


def series_allowance(series: str, diameter: float) -> tuple[float, float]:
    """The upper allowance A_sne and the tolerance T_sn at a reference diameter. Raises ValueError beyond the table."""
    letters, number = series_columns(series)
    row = bisect_left(DIAMETERS, round(abs(diameter), _SAME_SIZE))
    if row == len(DIAMETERS):
        raise ValueError(f"is tabulated up to a reference diameter of {DIAMETERS[-1]} mm, not {abs(diameter):g} mm")
    return -_THINNING[letters][row] / 1000, _TOLERANCE[number][row] / 1000


def fit_deviation(fit: str, centre_distance: float) -> float:
    """A_a = ± IT / 2. Raises ValueError beyond the table."""
    row = bisect_left(DISTANCES, round(centre_distance, _SAME_SIZE))
    if not 0 < row < len(DISTANCES):
        raise ValueError(
            f"is tabulated above {DISTANCES[0]} and up to {DISTANCES[-1]} mm, not for {centre_distance:g} mm"
        )
    return _FITS[fit][row - 1] / 2000
