"""Random jobs for test_lone.py: formulas with a 0/0 point, and other shapes.

Each is in u, the distance from the point.
"""

import math
import re
from decimal import Decimal
from typing import NamedTuple

from ..helpers import FORMATS


def phi(order, u):
    """Return exp(u) less its first terms, over u**order, by its series."""
    if abs(u) > 2:
        first = math.fsum(u**k / math.factorial(k) for k in range(order))
        return (math.exp(u) - first) / u**order
    return math.fsum(u**k / math.factorial(k + order) for k in range(60))


def psi(order, u):
    """Return the same for cos(u) or sin(u), with the first term positive."""
    return math.fsum((-u*u)**k / math.factorial(2*k + order)
                     for k in range(30))


def sinc(u):
    return math.sin(u) / u if u else 1.0


def series_guard(stable, point, width=0.2, terms=11):
    """Return a wide guard whose VALUE is a polynomial, in Newton's form."""
    xs = [point + width * math.cos(math.pi * (k + 0.5) / terms)
          for k in range(terms)]
    ys = list(map(stable, xs))
    for k in range(1, terms):
        ys[k:] = [(ys[i] - ys[i - 1]) / (xs[i] - xs[i - k])
                  for i in range(k, terms)]
    series = "0"
    for x, y in zip(xs[::-1], ys[::-1]):
        series = f"{y}+(x-{x})*({series})"
    return f"{series} if abs(x-{point}) < {width} else"


# Each formula as a user types it, and a form that loses no digits.
GAPS = {
    "(exp(u)-1)/u": lambda u: phi(1, u),
    "(exp(2*u)-1-2*u)/u^2": lambda u: 4 * phi(2, 2 * u),
    "(exp(u)-1-u-u^2/2)/u^3": lambda u: phi(3, u),
    "(-4-u+exp(u)*(4-3*u+u^2))/u^3":
        lambda u: phi(1, u) - 3 * phi(2, u) + 4 * phi(3, u),
    "u/(1-exp(-u/10))": lambda u: 10 / phi(1, -u / 10),
    "(1-cos(u))/u^2": lambda u: sinc(u / 2)**2 / 2,
    "(1-cos(u))/u^2+3*u": lambda u: sinc(u / 2)**2 / 2 + 3 * u,
    "(sqrt(9+u)-3)/u": lambda u: 1 / (math.sqrt(9 + u) + 3),
    "ln(1+u/9)/u": lambda u: math.log1p(u / 9) / u if u else 1 / 9,
    "(exp(u)-1-u)/u": lambda u: u * phi(2, u),  # its limit is 0
    "cos(pi*(1+u/4)/2)/(1-(1+u/4)^2)":  # of a raised-cosine filter
        lambda u: math.pi / 2 * sinc(math.pi * u / 8) / (2 + u / 4),
    "sin(u)/u": sinc,
}

DEBYE = "2*(exp(-x^2)+x^2-1)/x^4"

# These lose all their digits up to a hundredth away from the point.
DEEP = {
    "2*(exp(-u^2)+u^2-1)/u^4": lambda u: 2 * phi(2, -u*u),  # Debye's function
    "(u^2+2*cos(u)-2)/u^4+u/3": lambda u: 2 * psi(4, u) + u / 3,
    "u^4/(cos(u)-1+u^2/2)": lambda u: 1 / psi(4, u),
    "(exp(u)-1-u-u^2/2-u^3/6)/u^4": lambda u: phi(4, u),
    "(2*u-3*sin(u)+u*cos(u))/u^5": lambda u: psi(4, u) - 3 * psi(5, u),
    "(exp(u)-1-u-u^2/2-u^3/6-u^4/24)/u^5": lambda u: phi(5, u),
    "(cos(u)-1+u^2/2-u^4/24)/u^6": lambda u: -psi(6, u),
    "(1-exp(-u^2)*(1+u^2+u^4/2))/u^6": lambda u: math.exp(-u*u) * phi(3, u*u),
}

# These have a limit only from u > 0.
ONE_SIDED = {
    "u*ln(u)": lambda u: u and u * math.log(u),
    "sqrt(u)*ln(u)": lambda u: u and math.sqrt(u) * math.log(u),
    "atan(1/u)": lambda u: math.atan2(1, u),
    "(exp(u)-1)/abs(u)": lambda u: phi(1, u),
    "(exp(sqrt(u))-1)/sqrt(u)": lambda u: phi(1, math.sqrt(u)),
    "(sqrt(u)-sin(sqrt(u)))/u^1.5": lambda u: psi(3, math.sqrt(u)),
}

# w is a width, from a step of the grid down to a thousandth of one.
SHAPES = [
    "abs(u)", "max(u, 0)+u^2", "abs(u)^0.5", "abs(u)^0.1", "-abs(u)^0.01",
    "u>0", "u>=0", "(u>0)-(u<0)+u", "floor(u/w/1000)", "u%1", "tanh(u/w)",
    "exp(-(u/w)^2)", "cos(u)+exp(-(u/w)^2)", "1/(1+(u/w)^2)", "abs(u)<3*w",
    "u+exp(-abs(u/w))", "1/(abs(u)+w/1000)", "ln(abs(u)+1e-300)",
    "1/(u+1e-30)", "1/(u^2+1e-60)", "exp(u)/(u+1e-30)+100*u",
    "(u>0)/(u+1e-30)", "sin(u+1e-300)/(u+1e-300)", "sin(3*u)", "0.3*u-7",
    "floor(1000*cos(u))", "ceil(abs(u)*10)", "(abs(u)<w)+u", "(u>0)*exp(u)",
    "u+0.001*sin(1e9*u)", "0 if u==0 else 1/ln(abs(u)/99)"]

PLACES = ["node", "midpoint", "first", "last"]


class Job(NamedTuple):
    formula: str
    options: str
    point: float
    place: str
    is_hit: bool  # the sample is the point itself, to the last bit
    x: float  # that sample
    inward: int  # the sign of the way from an end into the table


def random_job(rng, curve, is_hit=None, places=PLACES):
    """Put the curve's point on a sample of a grid of short decimals."""
    while True:
        point = Decimal(rng.choice(["0", "0", "-0.04", "1.3", "-40"]))
        dx = Decimal(rng.choice(["0.1", "0.05", "0.2", "0.3", "0.07", "0.01"]))
        dx *= rng.choice([1, -1])
        n = rng.choice([4, 7, 12, 21])
        place = rng.choice(places)
        steps = {"node": rng.randint(1, n - 2), "first": 0, "last": n - 1,
                 "midpoint": rng.randint(0, n - 2) + Decimal("0.5")}[place]
        x0 = point - steps * dx
        x = float(x0) + float(steps) * float(dx)
        hits = x == float(point)
        if is_hit in (None, hits):
            break
    width = abs(dx) / rng.choice([1, 10, 100, 1000])
    inward = 1 if (dx > 0) == (place == "first") else -1
    u = f"(x-{point})" if point else "x"
    if curve in ONE_SIDED and inward < 0:
        u = f"({point}-x)"
    formula = re.sub(r"\bu\b", u, curve)
    formula = re.sub(r"\bw\b", str(width), formula)
    options = (f"--x0 {x0} --dx {dx} -n {n} --format {rng.choice(FORMATS)} "
               f"--panels {rng.choice([1, 1, 1, 3, 8])}")
    return Job(formula, options, float(point), place, hits, x, inward)
