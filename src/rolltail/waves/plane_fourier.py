"""Fourier's transform between a real field in two dimensions and its modes, in vector instructions.

A *cell* is two vectors, the real and imaginary parts of as many numbers as a vector has lanes.
A spectrum holds the half plane kx >= 0, as (block, ky, cell), with neighbouring kx in the lanes.
Each block is transformed along y, and blocks that hold no waves are left out. The rest is done a
*strip* at a time, (x, cell) with neighbouring y in the lanes, so that products of fields are formed
while they are in the cache. One complex transform along x serves two real rows of a strip.
As in `fourier`, the points stay in the butterflies' order.
"""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import combinations_with_replacement, count
from typing import Any, NamedTuple

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic
from numpy.typing import NDArray

from rolltail.waves.butterflies import INDEX, TO_GRID, TO_MODES, Complex, Real, butterfly
from rolltail.waves.compiling import inner
from rolltail.waves.fourier import VECTOR_BYTES

Buffer = NDArray[Any]

MOST_LANES = 16
"""Of any vector, on any processor."""
# Larger ones save passes, but do not fit the registers.
_RADICES = (4, 5, 6, 8)
# The processor shuffles most quickly within so many bytes.
_NEAR_BYTES = 16


class Line(NamedTuple):
    """The transform along one axis."""

    size: int
    passes: NDArray[np.int64]  # of each: its radix, the cells between its terms, its first twiddle
    twiddles: Buffer  # (twiddle, real or imaginary)


def lanes_of(dtype: type) -> int:
    return VECTOR_BYTES // np.dtype(dtype).itemsize


def fast_size(least: int) -> int:
    """The next number of points along an axis that the transform can take."""
    step = 2 * MOST_LANES
    return next(size for size in count(step * math.ceil(least / step), step) if _radices(size))


def strip_shape(along: int, dtype: type) -> tuple[int, int, int]:
    """It has a spare cell for the mirror image of kx = 0, and as many more as fill the `Lanes`."""
    return along + MOST_LANES // lanes_of(dtype), 2, lanes_of(dtype)


def _radices(size: int) -> tuple[int, ...]:
    """The fewest and most even. The largest is last, where a pass needs no twiddles."""
    for passes in range(1, size.bit_length() // 2 + 1):
        choices = combinations_with_replacement(_RADICES, passes)
        if exact := [each for each in choices if math.prod(each) == size]:
            return min(exact, key=max)
    return ()


def line(size: int, dtype: type) -> Line:
    span, passes, turns = size, [], list[Buffer]()
    for radix in _radices(size):
        span //= radix
        passes.append((radix, span, sum(map(len, turns))))
        turns.append(np.outer(np.arange(span), np.arange(1, radix)).ravel() / (radix * span))
    angles = 2 * np.pi * np.concatenate(turns)
    twiddles: Buffer = np.column_stack([np.cos(angles), np.sin(angles)]).astype(dtype)
    return Line(size, np.array(passes, np.int64), twiddles)


class _Writer:
    """Writes the steps of the transform, for arrays of one precision."""

    def __init__(self, context: Any, builder: Any, number: Any) -> None:
        self.builder, self.number = builder, context.get_value_type(number)
        self.lanes = 8 * VECTOR_BYTES // number.bitwidth
        self.near = 8 * _NEAR_BYTES // number.bitwidth
        self.vector = ir.VectorType(self.number, self.lanes)

    def scale(self, source: Any, factor: Any, target: Any, *, turns: float) -> None:
        with cgutils.for_range(self.builder, self._length(target)) as loop:
            cell = self._read(source, loop.index).scaled(self._load(factor, loop.index))
            self._write(target, loop.index, cell.turned(turns))

    def scatter(self, spectrum: Any, cells: Any, modes: Any) -> None:
        """From (real or imaginary, mode) to the `cells` of a spectrum, a vector at a time."""
        with self._each_vector(cells) as (cell, parts):
            self._write(spectrum, cell, Complex(*(self._load(modes, at) for at in parts)))

    def gather(self, spectrum: Any, cells: Any, modes: Any, factor: Any) -> None:
        """The reverse, but each is times its `factor`, and is added."""
        with self._each_vector(cells) as (cell, parts):
            found = self._read(spectrum, cell).scaled(self._load(factor, parts[0]))
            for at, part in zip(parts, (found.real, found.imag), strict=True):
                self._store(modes, at, self._load(modes, at) + part)

    @contextmanager
    def _each_vector(self, cells: Any) -> Iterator[tuple[Any, tuple[Any, Any]]]:
        builder, number = self.builder, self._length(cells)
        with cgutils.for_range(builder, number) as loop:
            cell = builder.load(builder.gep(cells.data, [loop.index]))
            yield cell, (loop.index, builder.add(loop.index, number))

    def clear(self, cells: Any, first: Any, stop: Any) -> None:
        zero = Real(self.builder, self.vector(None))
        with cgutils.for_range_slice(self.builder, first, stop, INDEX(1)) as (cell, _):
            self._write(cells, cell, Complex(zero, zero))

    def transform(self, cells: Any, size: Any, passes: Any, twiddles: Any, *, sign: int) -> None:
        """In place. Going to the modes undoes each pass, in the reverse order."""
        builder, number = self.builder, self._length(passes)

        def entry(row: Any, column: int) -> Any:
            return builder.load(builder.gep(passes.data, [self._at(INDEX(column), row, 3)]))

        with cgutils.for_range(builder, number) as loop:
            from_last = builder.sub(builder.sub(number, INDEX(1)), loop.index)
            row = loop.index if sign == TO_GRID else from_last
            radix, span, first = (entry(row, column) for column in range(3))
            own = builder.gep(twiddles.data, [builder.mul(first, INDEX(2))])
            for each in _RADICES:
                with (
                    builder.if_then(builder.icmp_signed("==", radix, INDEX(each))),
                    builder.if_else(builder.icmp_signed("==", span, INDEX(1))) as (last, other),
                ):
                    with last:
                        self._one_pass(cells, size, each, INDEX(1), None, sign)
                    with other:
                        self._one_pass(cells, size, each, span, own, sign)

    def _one_pass(
        self, cells: Any, size: Any, radix: int, span: Any, twiddles: Any, sign: int
    ) -> None:
        builder = self.builder
        stride = builder.mul(span, INDEX(radix))
        with (
            cgutils.for_range_slice(builder, INDEX(0), size, stride) as (start, _),
            cgutils.for_range(builder, span) as loop,
        ):

            def twiddled(n: int, term: Complex) -> Complex:
                if twiddles is None or n == 0:
                    return term
                at = (self._at(INDEX(2 * n - 2 + i), loop.index, 2 * radix - 2) for i in (0, 1))
                parts = (self._spread(builder.load(builder.gep(twiddles, [each]))) for each in at)
                return term.times(Complex(*parts), sign)

            places = [self._at(builder.add(start, loop.index), span, n) for n in range(radix)]
            if sign == TO_GRID:
                terms = butterfly([self._read(cells, at) for at in places], sign)
                for n, at in enumerate(places):
                    self._write(cells, at, twiddled(n, terms[n]))
            else:
                terms = [twiddled(n, self._read(cells, at)) for n, at in enumerate(places)]
                for at, term in zip(places, butterfly(terms, sign), strict=True):
                    self._write(cells, at, term)

    def to_strip(self, rows: Any, strip: Any, size: Any, kx: Any) -> None:
        """Two tiles of a block, A and B, become A + iB at kx and its conjugate's parts at -kx."""
        for places, combine in zip(self._with_mirror(size, kx), _TO_STRIP, strict=True):
            for part in range(2):
                pairs = (
                    [self._read(rows, INDEX(n + m)) for m in (0, self.lanes)]
                    for n in range(self.lanes)
                )
                tile = self._transposed([combine[part](*pair) for pair in pairs])
                for at, vector in zip(places, tile, strict=True):
                    self._store(strip, self._at(INDEX(part), at, 2), vector)

    def from_strip(self, rows: Any, strip: Any, size: Any, kx: Any, factor: Any) -> None:
        """The reverse, times 2 `factor`."""
        places, factor = self._with_mirror(size, kx), self._spread(factor)
        for half, combine in enumerate(_FROM_STRIP):
            for part in range(2):
                pairs = (
                    [self._read(strip, at) for at in both] for both in zip(*places, strict=True)
                )
                tile = self._transposed([combine[part](*pair) * factor for pair in pairs])
                for n, vector in enumerate(tile):
                    self._store(rows, INDEX(2 * (half * self.lanes + n) + part), vector)

    def _with_mirror(self, size: Any, kx: Any) -> tuple[list[Any], list[Any]]:
        builder = self.builder
        mirror = builder.sub(size, kx)
        steps = [INDEX(n) for n in range(self.lanes)]
        return [builder.add(kx, n) for n in steps], [builder.sub(mirror, n) for n in steps]

    def _transposed(self, tile: list[Real]) -> list[Real]:
        """First each small square, by interleaving, and then the squares among each other."""
        lanes, near, half = np.arange(self.lanes), self.near, self.near // 2
        low = lanes // near * near + lanes % near // 2 + lanes % 2 * self.lanes
        for _ in range(near.bit_length() - 1):
            tile = [
                tile[first + n].picked(tile[first + n + half], (low + shift).tolist())
                for first in range(0, self.lanes, near)
                for n in range(half)
                for shift in (0, half)
            ]
        for gap in (near << level for level in range((self.lanes // near).bit_length() - 1)):
            low = np.where(lanes & gap, lanes - gap + self.lanes, lanes)
            tile = [
                tile[n & ~gap].picked(tile[n | gap], (low + (n & gap)).tolist())
                for n in range(self.lanes)
            ]
        return tile

    def _length(self, array: Any) -> Any:
        return self.builder.extract_value(array.shape, 0)

    def _at(self, first: Any, steps: Any, stride: int) -> Any:
        return self.builder.add(first, self.builder.mul(steps, INDEX(stride)))

    def _spread(self, number: Any) -> Real:
        first = Real(self.builder, self.builder.insert_element(self.vector(None), number, INDEX(0)))
        return first.picked(first, [0] * self.lanes)

    def _address(self, array: Any, vector: Any) -> Any:
        start = self.builder.bitcast(array.data, self.vector.as_pointer())
        return self.builder.gep(start, [vector])

    def _load(self, array: Any, vector: Any) -> Real:
        return Real(self.builder, self.builder.load(self._address(array, vector), align=4))

    def _store(self, array: Any, vector: Any, value: Real) -> None:
        self.builder.store(value.value, self._address(array, vector), align=4)

    def _read(self, array: Any, cell: Any) -> Complex:
        return Complex(*(self._load(array, self._at(INDEX(part), cell, 2)) for part in (0, 1)))

    def _write(self, array: Any, cell: Any, value: Complex) -> None:
        for part, vector in enumerate((value.real, value.imag)):
            self._store(array, self._at(INDEX(part), cell, 2), vector)


# The real and the imaginary part: of the strip at kx and at -kx, and of the tiles A and B.
_Parts = tuple[Callable[[Complex, Complex], Real], Callable[[Complex, Complex], Real]]
_TO_STRIP: tuple[_Parts, _Parts] = (
    (lambda a, b: a.real - b.imag, lambda a, b: a.imag + b.real),
    (lambda a, b: a.real + b.imag, lambda a, b: b.real - a.imag),
)
_FROM_STRIP: tuple[_Parts, _Parts] = (
    (lambda own, image: own.real + image.real, lambda own, image: own.imag - image.imag),
    (lambda own, image: own.imag + image.imag, lambda own, image: image.real - own.real),
)


def _step(write: Callable[..., None]) -> Any:
    """A method of `_Writer` as a function of compiled code. It takes one tuple, cells first."""

    def define(_typing: Any, arguments: Any) -> Any:
        def generate(context: Any, builder: Any, _signature: Any, values: Any) -> None:
            given = [
                context.make_array(kind)(context, builder, value)
                if isinstance(kind, types.Array)
                else value
                for kind, value in zip(
                    arguments, cgutils.unpack_tuple(builder, values[0]), strict=True
                )
            ]
            write(_Writer(context, builder, arguments[0].dtype), *given)

        return types.void(arguments), generate

    return intrinsic(define)


_scale, _scale_by_i = (_step(partial(_Writer.scale, turns=turns)) for turns in (0, 0.25))
_forwards, _back = (_step(partial(_Writer.transform, sign=sign)) for sign in (TO_GRID, TO_MODES))
_to_strip, _from_strip = _step(_Writer.to_strip), _step(_Writer.from_strip)
_clear, scatter, gather = _step(_Writer.clear), _step(_Writer.scatter), _step(_Writer.gather)


# A transform is written out wherever it is named, so these two name it once.
@inner
def _line_to_grid(line: Line, cells: Buffer) -> None:
    _forwards((cells, line.size, line.passes, line.twiddles))


@inner
def _line_to_modes(line: Line, cells: Buffer) -> None:
    _back((cells, line.size, line.passes, line.twiddles))


@inner
def blocks_to_grid(
    across: Line, spectrum: Buffer, factor: Buffer, by_i: bool, half: Buffer
) -> None:
    """Fill `half` with the transform along y of the modes, each times its `factor`."""
    for number in range(len(spectrum)):
        if by_i:
            _scale_by_i((spectrum[number], factor[number], half[number]))
        else:
            _scale((spectrum[number], factor[number], half[number]))
        _line_to_grid(across, half[number])


@inner
def strip_to_grid(along: Line, half: Buffer, number: int, strip: Buffer) -> None:
    """Finish the transform for the strip of this `number`."""
    lanes, size = half.shape[3], along.size
    for block in range(len(half)):
        _to_strip((half[block, 2 * lanes * number :], strip, size, block * lanes))
    _clear((strip, len(half) * lanes, size - len(half) * lanes + 1))
    _clear((strip, size, size + 1))
    _line_to_grid(along, strip)


@inner
def strip_to_modes(along: Line, strip: Buffer, number: int, half: Buffer) -> None:
    """The reverse, for as many blocks as `half` has. Spoils the strip."""
    lanes, size = half.shape[3], along.size
    factor = strip.dtype.type(0.5 / (size * half.shape[1]))
    _line_to_modes(along, strip)
    for lane in range(lanes):
        strip[size, 0, lane], strip[size, 1, lane] = strip[0, 0, lane], strip[0, 1, lane]
    for block in range(len(half)):
        _from_strip((half[block, 2 * lanes * number :], strip, size, block * lanes, factor))


@inner
def blocks_to_modes(across: Line, half: Buffer) -> None:
    """In place, once every strip is in."""
    for number in range(len(half)):
        _line_to_modes(across, half[number])
