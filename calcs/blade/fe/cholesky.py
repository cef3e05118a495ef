"""Multifrontal Cholesky factorisation (Duff and Reid 1983), as dense matrix products in NumPy.

A front is a panel, the rows of its own unknowns, and a square on its border. The square is never
formed: its parts are added straight to the update that the front hands on, which is kept negated.
Of every symmetric matrix only the upper triangle counts.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import pairwise

import numpy as np

from calcs.blade.fe.block import Front, Ints
from calcs.blade.interpolation import Floats

# The most rows of a panel that are eliminated together.
STRIP = 40


class Factor:
    """U of K = Uᵀ U. Raises `numpy.linalg.LinAlgError` unless K is positive definite.

    NumPy has no triangular solver and SciPy's is slow to import, so each strip of a panel holds the
    transposed inverse of its diagonal block in that block's place.
    """

    def __init__(self, fronts: Sequence[Front], stiffness: Callable[[Ints], Floats]) -> None:
        # Once glibc has freed a block this large, it reuses smaller ones instead of mapping them afresh.
        np.empty(30 << 20, np.uint8)
        # Mapping fresh memory page by page costs as much as the arithmetic, so all of it is taken at
        # once. A front reads its halves' updates from one stack and writes its own to the other.
        kept = _Stack(np.zeros(sum(front.own_size * front.size for front in fronts)))
        stacks = [_Stack(np.empty(_room(fronts))) for _ in range(2)]
        scratch = np.empty(max(front.size + 1 for front in fronts if not front.halves) ** 2)
        self._panels = [(front, kept.push(front.own_size, front.size)) for front in fronts]

        for front, panel in self._panels:
            own, border = front.own_size, len(front.border)
            halves = [(half, stacks[1 - front.depth % 2].pop()) for half in front.halves]
            for half, update in halves:
                for source, target in half.to_panel:
                    block = panel[target]
                    block -= update[source]
            assembled = panel if halves else _assemble(front, stiffness, scratch)
            _eliminate(assembled, panel)
            right = panel[:, own:]
            passed_on = np.matmul(right.T, right, out=stacks[front.depth % 2].push(border, border))
            if not halves:
                passed_on -= assembled[own:, own:]
            for half, update in halves:
                for source, target in half.to_border:
                    block = passed_on[target]
                    block += update[source]

    def solve(self, loads: Floats) -> Floats:
        """K⁻¹ times each row."""
        x = np.array(loads, order="C")
        for front, panel in self._panels:
            own = x[:, front.own]
            for start, end in _strips(len(panel)):
                strip = own[:, start:end]
                if start:
                    strip -= own[:, :start] @ panel[:start, start:end]
                strip[:] = strip @ panel[start:end, start:end].T
            x[:, front.border] = x.take(front.border, axis=1) - own @ panel[:, len(panel) :]
        for front, panel in reversed(self._panels):
            own, size = x[:, front.own], len(panel)
            own -= x.take(front.border, axis=1) @ panel[:, size:].T
            for start, end in reversed(_strips(size)):
                strip = own[:, start:end]
                if end < size:
                    strip -= own[:, end:] @ panel[start:end, end:size].T
                strip[:] = strip @ panel[start:end, start:end]
        return x

    def eliminations(self) -> Iterator[tuple[Front, Floats, Floats]]:
        """Each front in order, with U⁻ᵀ on its own unknowns, and the rows of U from those to its border."""
        for front, panel in self._panels:
            size = len(panel)
            inverse = np.zeros((size, size))
            for start, end in _strips(size):
                inverse[start:end, start:end] = block = panel[start:end, start:end]
                if start:
                    inverse[start:end, :start] = -block @ (
                        panel[:start, start:end].T @ inverse[:start, :start]
                    )
            yield front, inverse, panel[:, size:]


class _Stack:
    """Matrices in one piece of memory."""

    def __init__(self, memory: Floats) -> None:
        self._memory, self._used = memory, 0
        self._matrices: list[Floats] = []

    def push(self, rows: int, columns: int) -> Floats:
        start, self._used = self._used, self._used + rows * columns
        self._matrices.append(self._memory[start : self._used].reshape(rows, columns))
        return self._matrices[-1]

    def pop(self) -> Floats:
        self._used -= self._matrices[-1].size
        return self._matrices.pop()


def _room(fronts: Sequence[Front]) -> int:
    """Enough for the updates that wait at one time: at most two from each depth."""
    greatest: dict[int, int] = {}
    for front in fronts:
        greatest[front.depth] = max(greatest.get(front.depth, 0), len(front.border) ** 2)
    return 2 * sum(greatest.values())


def _assemble(front: Front, stiffness: Callable[[Ints], Floats], scratch: Floats) -> Floats:
    size = front.size + 1
    summed = scratch[: size**2]
    summed.fill(0)
    entries = size * front.rows[:, :, None] + front.rows[:, None, :]
    np.add.at(summed, entries.ravel(), stiffness(front.elements).ravel())
    return summed.reshape(size, size)[:-1, :-1]


@cache
def _strips(rows: int) -> list[tuple[int, int]]:
    count = -(-rows // STRIP)
    return list(pairwise(rows * strip // count for strip in range(count + 1)))


def _eliminate(assembled: Floats, panel: Floats) -> None:
    for start, end in _strips(len(panel)):
        strip = assembled[start:end, start:]
        if start:
            product = panel[:start, start:end].T @ panel[:start, start:]
            strip = np.subtract(strip, product, out=product)
        inverse = _inverse_factor(strip[:, : end - start])
        panel[start:end, end:] = inverse @ strip[:, end - start :]
        panel[start:end, start:end] = inverse


def _inverse_factor(matrix: Floats) -> Floats:
    """U⁻ᵀ. The factor of [[A, I], [I, huge]] holds it, and takes less time than a factor and an inverse."""
    size = len(matrix)
    bordered = _border(size).copy()
    bordered[:size, :size] = matrix
    return np.asarray(np.linalg.cholesky(bordered.T), float)[size:, :size].T


@cache
def _border(size: int) -> Floats:
    return np.eye(2 * size, k=size) + np.diag(np.repeat([0, 1e100], size))
