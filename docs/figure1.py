"""Draw the article's Figure 1 from lint1d's output, as figure1.png.

    pip install ".[docs]"
    python docs/figure1.py
"""

import sys
from pathlib import Path

from matplotlib import rcParams
from matplotlib.figure import Figure

DOCS = Path(__file__).resolve().parent
sys.path.insert(0, str(DOCS.parent))

from lint1d import error_stats, interpolate, lint1d  # noqa: E402


def f(x: float) -> float:
    return x * x


def main() -> None:
    x0, dx, n = -1.5, 1.0, 4
    nodes = [x0 + i * dx for i in range(n)]
    xs = [x0 + k / 100 * dx for k in range(100 * (n - 1) + 1)]
    halves = [
        ("(a) Chords through $f(x_i)$", [f(x) for x in nodes], "#c44e00"),
        ("(b) Segments through $y_i^*$", lint1d(x0, dx, n, f), "#0067b1")]

    rcParams.update({"font.size": 18, "lines.linewidth": 3,
                     "axes.spines.top": False, "axes.spines.right": False})
    figure = Figure(figsize=(12, 7.5), layout="constrained")
    axes = figure.subplots(2, 2, sharex=True, sharey="row",
                           height_ratios=[3, 2])
    for (title, y, color), (top, bottom) in zip(halves, axes.T):
        top.set_title(title)
        top.plot(xs, [f(x) for x in xs], "k--", label="$f(x) = x^2$")
        top.plot(nodes, y, "o-", color=color, markersize=11,
                 label="lookup $u(x)$")
        top.legend(loc="upper center", frameon=False)

        errors = [interpolate(x0, dx, y, x) - f(x) for x in xs]
        mse = error_stats(x0, dx, y, f).mse
        bottom.set_title(f"mean square error 1/{1 / mse:.0f}", fontsize=18)
        bottom.axhline(0, color="black", linewidth=1)
        bottom.plot(xs, errors, color=color)
        bottom.fill_between(xs, errors, color=color, alpha=0.2)
        bottom.set(xlabel="$x$", xticks=nodes)
    axes[0, 0].set_ylabel("$y$")
    axes[1, 0].set_ylabel("error $u - f$")
    # An opaque background keeps the black ink readable on a dark page.
    figure.savefig(DOCS / "figure1.png", dpi=110, facecolor="white")


if __name__ == "__main__":
    main()
