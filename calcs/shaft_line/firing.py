"""The engine's firing torques on its masses, for many runs at every step.

Sines are the costly part. Since cos a · cos b and cos a · sin b hold the orders a + b and a − b, a few low
orders, multiplied by a few carriers, give every order up to the highest exactly. They are taken in
single precision, which is several times faster.
"""

import math
from collections.abc import Callable

import numpy as np

from calcs.shaft_line.model import Array
from calcs.shaft_line.plant import Plant

LOW_ORDERS = 4


class FiringTorques:
    """The waves are the carriers, a constant, and the cosines and sines of the low orders."""

    def __init__(self, plant: Plant, real: type[np.floating]) -> None:
        self.masses = np.flatnonzero(plant.firing_torques.any(axis=0))
        orders = plant.engine_orders
        torques, lowest = plant.firing_torques[:, self.masses], 2 * np.pi / plant.cycle
        bands = math.ceil(orders.max(initial=0) / lowest / LOW_ORDERS)
        # Products pay only where most orders are present, and can give only multiples of the lowest.
        if LOW_ORDERS < bands * LOW_ORDERS / 2 <= len(orders) and not (orders % lowest).any():
            low, carriers = lowest * np.arange(1, LOW_ORDERS + 1), lowest * LOW_ORDERS * np.arange(1, bands)
        else:
            low, carriers = orders, np.empty(0)
        self._carriers = len(carriers)
        self._orders = np.r_[carriers, 0, low, low][:, None]
        self._lags = np.r_[0 * carriers, 0, 0 * low, np.full(len(low), np.pi / 2)][:, None]

        if len(carriers):
            angles = np.linspace(0, plant.cycle, 4 * bands * LOW_ORDERS, endpoint=False)
            waves = np.cos(self._orders * angles - self._lags)
            products = waves[: len(carriers), None] * waves[len(carriers) + 1 :]
            terms = np.vstack([waves[len(carriers) :], *products])
            exact = (np.exp(1j * np.outer(angles, orders)) @ torques).real
            weights = np.linalg.lstsq(terms.T, exact)[0]
        else:
            weights = np.vstack([np.zeros(len(self.masses)), torques.real, -torques.imag])
        self._weights = weights.T.astype(real, order="C")

    def from_angles(self, crank_angles: Array, per_unit: float, out: Array) -> Callable[[Array], None]:
        """A function that fills `out`, masses by runs, for cranks that have turned on by so many units."""
        first = self._orders * crank_angles - self._lags
        first = (first - 2 * np.pi * np.rint(first / (2 * np.pi))).astype(np.float32)
        rates, turned = (self._orders * per_unit).astype(np.float32), np.empty_like(first[:1])
        rows = np.empty((self._carriers + self._weights.shape[1], len(crank_angles)), np.float32)
        waves, terms = rows[: len(first)], rows[self._carriers :]
        carriers, low = waves[: self._carriers, None], waves[self._carriers + 1 :]
        products = rows[len(first) :].reshape(self._carriers, *low.shape)

        def fill(units: Array) -> None:
            turned[...] = units
            np.cos(np.add(rates.dot(turned, waves), first, waves), waves)
            if self._carriers:
                np.multiply(carriers, low, products)
            self._weights.dot(terms.astype(out.dtype, copy=False), out)

        return fill
