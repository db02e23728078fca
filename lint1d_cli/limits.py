"""Fit y* within the limits that the user set."""

from __future__ import annotations

from lint1d import constrain


def within_limits(ys: list[float], fs: list[float], *, pins: list[int],
                  keep_shape: bool) -> list[float]:
    """Return y*, or the best table that obeys --pin and --keep-shape."""
    pinned = {i: fs[i] for i in pins}
    if keep_shape:
        return constrain(ys, low=min(fs), high=max(fs), pins=pinned,
                         order=order_of(fs))
    if pinned:
        return constrain(ys, pins=pinned)
    return ys


def order_of(fs: list[float]) -> str | None:
    """Return "rising" if the samples never fall, "falling" if never rise."""
    if fs[0] < fs[-1] and fs == sorted(fs):
        return "rising"
    if fs[0] > fs[-1] and fs == sorted(fs, reverse=True):
        return "falling"
    return None
