"""Europeans, by integrating a closed form over the factors that it leaves."""

import functools
import math

import numpy as np
from scipy.special import ndtr, ndtri, roots_hermitenorm, roots_legendre
from scipy.stats import qmc

from ..market import Array, Market, per_asset, scale_of, weights_of
from ..program import Json
from .reference import Reference, from_two_resolutions

# Gauss-Hermite nodes on the strongest of the other factors, by their number. More factors take Sobol points.
HERMITE_NODES = {2: 64, 3: 28, 4: 14}
SOBOL_SCRAMBLINGS = 8
SOBOL_BITS = 11


def price(trade: Json) -> Reference | None:
    market = Market(trade, [])
    discount, covariance = market.discounts[-1], market.covariances[-1]
    legs = discount * market.forwards[-1] * weights_of(trade)
    strike, scale = discount * trade["strike"], scale_of(trade)
    if trade.get("payoff", "basket") != "basket":
        return best_or_worst(trade, legs, covariance, strike)
    if trade["type"] == "call":  # It is the put on the opposite legs and strike.
        legs, strike = -legs, -strike
    if len(legs) == 2:
        fine, coarse = (two_asset_put(legs, covariance, strike, points) for points in (6001, 4000))
        return from_two_resolutions(fine, coarse, scale, "conditional quadrature")
    put = ConditionalPut(legs, covariance, strike)
    if nodes := HERMITE_NODES.get(len(legs) - 1):
        fine, coarse = (put.by_hermite(count) for count in (nodes, nodes * 3 // 4))
        return from_two_resolutions(fine, coarse, scale, "conditional quadrature")
    means = [put.mean(points, np.full(len(points), 1 / len(points))) for points in sobol_normals(len(legs) - 1)]
    # Student's t with 7 degrees of freedom exceeds 5 with the chance 0.16%.
    accuracy = 5 * float(np.std(means, ddof=1)) / math.sqrt(len(means)) + 1e-8 * scale
    return Reference(float(np.mean(means)), accuracy, "computed: conditional Sobol points")


def black(sign: float, forward: Array, strike: Array, deviation: float) -> Array:
    """The mean of (sign x (S - strike))+, for a strike of either sign."""
    high = np.log(forward / np.maximum(strike, 1e-200)) / deviation + deviation / 2
    return np.asarray(sign * (forward * ndtr(sign * high) - strike * ndtr(sign * (high - deviation))))


def normal_grid(reach: float, points: int) -> tuple[Array, Array]:
    """The trapezoid rule, which converges faster than any power on smooth functions."""
    z = np.linspace(-reach, reach, points)
    return z, np.exp(-z * z / 2) * (z[1] - z[0]) / math.sqrt(2 * math.pi)


def two_asset_put(legs: Array, covariance: Array, strike: float, points: int) -> float:
    """Black's formula for the leg that moves more, given the other."""
    inner, outer = np.argsort(-np.abs(legs) * np.sqrt(np.diag(covariance)))
    own = math.sqrt(covariance[outer, outer])
    shared = covariance[0, 1] / own
    z, weights = normal_grid(8 + max(own, abs(shared)), points)
    forward = abs(legs[inner]) * np.exp(shared * (z - shared / 2))
    left = strike - legs[outer] * np.exp(own * (z - own / 2))
    side = float(np.sign(legs[inner]))
    return float(weights @ black(-side, forward, side * left, math.sqrt(covariance[inner, inner] - shared ** 2)))


class ConditionalPut:
    """Choi's method: along one factor the basket only rises, so given the others it has one root."""

    def __init__(self, legs: Array, covariance: Array, strike: float) -> None:
        self.legs, self.strike = legs, strike
        signs = np.sign(legs)
        first = covariance @ legs / math.sqrt(legs @ covariance @ legs)
        first = signs * np.maximum(signs * first, 0.15 * np.sqrt(np.diag(covariance)))
        self.first = first / math.sqrt(first @ np.linalg.solve(covariance, first))
        rest = (covariance - np.outer(self.first, self.first)) * np.outer(legs, legs)
        variances, vectors = np.linalg.eigh(rest)
        self.others = (vectors * np.sqrt(np.abs(variances)))[:, :0:-1].T / legs

    def mean(self, points: Array, weights: Array) -> float:
        factors = np.exp(points @ self.others - (self.others ** 2).sum(axis=0) / 2)
        terms = self.legs * factors
        root = self.root(terms * np.exp(-self.first ** 2 / 2))
        deltas = factors * ndtr(root[:, None] - self.first)
        put = weights @ (self.strike * ndtr(root) - deltas @ self.legs)
        # The factors have mean 1, so what the rule makes of them is a control variate.
        sums = weights @ factors
        return float(put + ((sums - 1) * (weights @ deltas) / sums) @ self.legs)

    def root(self, terms: Array) -> Array:
        """Newton's method on the log of the ratio of the positive terms to the negative, which is nearly linear."""
        rising, falling = 1.0 * (self.legs > 0), 1.0 * (self.legs < 0)
        z = np.zeros(len(terms))
        for _ in range(30):
            values = np.abs(terms) * np.exp(z[:, None] * self.first)
            above = values @ rising + max(-self.strike, 1e-100)
            below = values @ falling + max(self.strike, 1e-100)
            slope = values @ (rising * self.first) / above - values @ (falling * self.first) / below
            before, z = z, np.clip(z - np.log(above / below) / np.maximum(slope, 1e-30), -20, 20)
            if np.abs(z - before).max() < 1e-3:  # The put is level at its root, so the error is far smaller.
                break
        return z

    def by_hermite(self, nodes: int) -> float:
        rules = [hermite(max(nodes * (8 - axis) // 8, 4)) for axis in range(len(self.others))]
        points = np.stack(np.meshgrid(*(rule[0] for rule in rules), indexing="ij"), axis=-1).reshape(-1, len(rules))
        weights = functools.reduce(np.multiply.outer, (rule[1] for rule in rules)).ravel()
        kept = weights > 1e-15
        return self.mean(points[kept], weights[kept])


@functools.cache
def hermite(nodes: int) -> tuple[Array, Array]:
    points, weights = roots_hermitenorm(nodes)
    return points, weights / weights.sum()


@functools.cache
def sobol_normals(dimensions: int) -> list[Array]:
    return [ndtri(qmc.Sobol(dimensions, seed=seed).random_base2(SOBOL_BITS) + 2.0 ** -31)
            for seed in range(SOBOL_SCRAMBLINGS)]


def common_loadings(correlation: Array) -> Array | None:
    """The b with correlation_ij = b_i b_j, if there are any."""
    if len(correlation) == 2:
        size = math.sqrt(abs(correlation[0, 1]))
        return np.array([size, math.copysign(size, correlation[0, 1])])
    square = correlation[0, 1] * correlation[0, 2] / correlation[1, 2] if correlation[1, 2] else 0
    if square <= 0:
        return None
    loadings = np.array([square, *correlation[0, 1:]]) / math.sqrt(square)
    fits = np.allclose(np.outer(loadings, loadings) + np.diag(1 - loadings ** 2), correlation, rtol=0, atol=1e-12)
    return loadings if fits and np.abs(loadings).max() < 1 else None


def best_or_worst(trade: Json, legs: Array, covariance: Array, strike: float) -> Reference | None:
    """A call is the integral over u > strike of the chance that U > u. Given a common factor, legs are independent."""
    deviations = np.sqrt(np.diag(covariance))
    loadings = common_loadings(covariance / np.outer(deviations, deviations))
    if loadings is None or min(strike, *legs) <= 0:
        return None
    own = np.sqrt(1 - loadings ** 2)
    medians = np.log(legs) - deviations ** 2 / 2
    side = 1 if trade["type"] == "call" else -1
    marginals = list(zip(medians, deviations, loadings, own))
    # The panels follow each leg's own spread.
    edges = (medians[:, None] + deviations[:, None] * [-8, -4, -2, 0, 2, 4, 7, 11]).ravel()
    edges = np.sort([math.log(strike), *edges[side * (edges - math.log(strike)) > 0]])

    def integrate(nodes: int, spacing: float) -> float:
        x, w = roots_legendre(nodes)
        halves = np.diff(edges)[:, None] / 2
        logs = (edges[:-1, None] + halves * (1 + x)).ravel()
        z, weights = normal_grid(10, int(20 / (spacing * own.min())))
        inside = np.ones((len(logs), len(z)))  # The chance that all legs are below u, or for a min above it.
        for median, deviation, loading, rest in marginals:
            score = (((logs - median) / deviation)[:, None] - loading * z) / rest
            inside *= ndtr(score if trade["payoff"] == "max" else -score)
        pays_inside = (trade["payoff"] == "max") == (side < 0)
        return float(((halves * w).ravel() * np.exp(logs)) @ (inside if pays_inside else 1 - inside) @ weights)

    fine, coarse = integrate(10, 0.5), integrate(8, 0.65)
    return from_two_resolutions(fine, coarse, scale_of(trade), "quadrature on a common factor")


def smile_vanilla(trade: Json) -> Reference | None:
    """Local vol gives back the surface, so one asset has Black's price at its implied vol."""
    if len(trade["spots"]) > 1:
        return None
    smile = per_asset(trade, "vols", None)[0]
    market = Market(trade | {"vols": smile["atm"]}, [])
    forward, theta = market.forwards[-1] * weights_of(trade), market.covariances[-1, 0, 0]
    phi = smile["eta"] / (theta ** smile["gamma"] * (1 + theta) ** (1 - smile["gamma"]))
    x = phi * math.log(trade["strike"] / forward[0])
    variance = theta / 2 * (1 + smile["rho"] * x + math.sqrt((x + smile["rho"]) ** 2 + 1 - smile["rho"] ** 2))
    value = black(1 if trade["type"] == "call" else -1, forward, np.array([trade["strike"]]), math.sqrt(variance))
    return Reference(float(market.discounts[-1] * value[0]), 1e-10 * scale_of(trade), "Black's formula")
