"""The look that all figures share, and how they reach the page."""

import base64
import io
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

# Okabe and Ito's palette, which colour-blind readers can tell apart.
BLUE, ORANGE, GREEN, RED, PURPLE, SKY = (
    "#0072b2", "#e69f00", "#009e73", "#d55e00", "#cc79a7", "#56b4e9",
)  # fmt: skip
GREY, INK = "#8a8f98", "#1f2328"
PALETTE = (BLUE, ORANGE, GREEN, RED, PURPLE, SKY, GREY)

_DOTS_PER_INCH = 100
_STYLE: dict[Any, Any] = {
    # An opaque ground keeps the labels readable on a dark theme.
    "figure.facecolor": "white",
    "axes.facecolor": "white",
    "font.size": 10,
    "text.color": INK,
    "text.parse_math": False,  # words such as "$5" are not formulas
    "axes.formatter.use_mathtext": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlesize": 10,
    "legend.frameon": False,
}


@contextmanager
def canvas(
    title: str, alt: str, size: tuple[float, float] = (7.5, 3.6), **grid: Any
) -> Iterator[Any]:
    """Yield axes to draw on (`grid` goes to `subplots`), then show the figure.

    The title states the finding; `alt` describes the picture to a reader who cannot see it.
    """
    import matplotlib
    from cycler import cycler
    from IPython.display import display
    from matplotlib.figure import Figure

    with matplotlib.rc_context({**_STYLE, "axes.prop_cycle": cycler(color=PALETTE)}):
        figure = Figure(figsize=size, layout="constrained")
        figure.suptitle(title, x=0.01, ha="left", fontweight="bold", fontsize=11, wrap=True)
        yield figure.subplots(**grid)
        picture = io.BytesIO()
        figure.savefig(picture, format="png", dpi=_DOTS_PER_INCH, metadata={"Software": None})
    display(
        {"image/png": base64.b64encode(picture.getvalue()).decode(), "text/plain": title},
        metadata={"image/png": {"alt": alt}},
        raw=True,
    )


def log_scale(axis: Any) -> None:
    """Give a logarithmic axis (`axes.xaxis` or `axes.yaxis`) labels that need no formulas."""
    from matplotlib.ticker import NullFormatter

    getattr(axis.axes, f"set_{axis.axis_name}scale")("log")
    axis.set_major_formatter(lambda value, _: f"{value:g}")
    axis.set_minor_formatter(NullFormatter())
