"""Writing Fourier's transform in vector instructions: the arithmetic, and the butterflies."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from llvmlite import ir

TO_GRID, TO_MODES = 1, -1
INDEX, _LANE = ir.IntType(64), ir.IntType(32)


@dataclass(frozen=True)
class Real:
    """A vector in the code that is being written. Arithmetic on it writes instructions."""

    builder: Any
    value: Any

    def _apply(self, instruction: str, other: "Real") -> "Real":
        write = getattr(self.builder, instruction)
        return Real(self.builder, write(self.value, other.value, flags=["contract"]))

    def __add__(self, other: "Real") -> "Real":
        return self._apply("fadd", other)

    def __sub__(self, other: "Real") -> "Real":
        return self._apply("fsub", other)

    def __mul__(self, other: "Real") -> "Real":
        return self._apply("fmul", other)

    def __neg__(self) -> "Real":
        return Real(self.builder, self.builder.fneg(self.value))

    def constant(self, numbers: Any) -> "Real":
        kind = self.value.type
        return Real(self.builder, kind(np.broadcast_to(numbers, kind.count).tolist()))

    def picked(self, other: "Real", lanes: Sequence[int]) -> "Real":
        """These lanes, counting on from this vector into the other."""
        mask = ir.VectorType(_LANE, len(lanes))(list(lanes))
        return Real(self.builder, self.builder.shuffle_vector(self.value, other.value, mask))


@dataclass(frozen=True)
class Complex:
    real: Real
    imag: Real

    def __add__(self, other: "Complex") -> "Complex":
        return Complex(self.real + other.real, self.imag + other.imag)

    def __sub__(self, other: "Complex") -> "Complex":
        return Complex(self.real - other.real, self.imag - other.imag)

    def scaled(self, factor: "Real | float") -> "Complex":
        factor = factor if isinstance(factor, Real) else self.real.constant(factor)
        return Complex(self.real * factor, self.imag * factor)

    def times(self, other: "Complex", sign: int = 1) -> "Complex":
        """With a negative sign, by the other's conjugate."""
        a, b, c, d = self.real, self.imag, other.real, other.imag if sign > 0 else -other.imag
        return Complex(a * c - b * d, b * c + a * d)

    def turned(self, turns: Any) -> "Complex":
        """By so many whole turns: one number, or one a lane."""
        if not np.any(turns):
            return self
        if np.all(np.abs(turns) == 0.25):
            real, imag = self.imag, self.real
            return Complex(-real, imag) if turns > 0 else Complex(real, -imag)
        angle, constant = 2 * np.pi * turns, self.real.constant
        return self.times(Complex(constant(np.cos(angle)), constant(np.sin(angle))))

    def picked(self, other: "Complex", lanes: Sequence[int]) -> "Complex":
        return Complex(self.real.picked(other.real, lanes), self.imag.picked(other.imag, lanes))

    def mirrored(self) -> "Complex":
        """The conjugate, with its lanes in the reverse order."""
        backwards = self.picked(self, range(self.real.value.type.count)[::-1])
        return Complex(backwards.real, -backwards.imag)


def butterfly(terms: list[Complex], sign: int) -> list[Complex]:
    """The discrete transform of a few terms, lane by lane."""
    count = len(terms)
    if count % 2 == 0:
        even, odd = butterfly(terms[::2], sign), butterfly(terms[1::2], sign)
        pairs = [(even[k], odd[k].turned(sign * k / count)) for k in range(count // 2)]
        return [a + b for a, b in pairs] + [a - b for a, b in pairs]
    half = range(1, count // 2 + 1)
    sums, differences = [terms[j] + terms[-j] for j in half], [terms[j] - terms[-j] for j in half]
    result = [sum(sums, terms[0])] * count
    for k in half:
        roots = [cmath.exp(2j * math.pi * j * k / count) for j in half]
        cosines = [each.scaled(root.real) for each, root in zip(sums, roots, strict=True)]
        sines = [each.scaled(root.imag) for each, root in zip(differences, roots, strict=True)]
        along, across = sum(cosines, terms[0]), sum(sines[1:], sines[0]).turned(sign / 4)
        result[k], result[-k] = along + across, along - across
    return result
