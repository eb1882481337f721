"""The colours of plots. The window's theme needs them before numpy is loaded."""

from typing import Literal

Colour = Literal["blue", "orange", "green", "red", "purple", "sky", "yellow", "grey", "ink"]

# The colour-blind-safe set of Okabe and Ito. "ink" is the text colour, so it turns light in a dark theme.
COLOURS: dict[Colour, str] = {
    "blue": "#0072B2",
    "orange": "#E69F00",
    "green": "#009E73",
    "red": "#D55E00",
    "purple": "#CC79A7",
    "sky": "#56B4E9",
    "yellow": "#F0E442",
    "grey": "#8C939B",
    "ink": "#20242A",
}
