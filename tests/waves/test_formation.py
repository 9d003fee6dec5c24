"""The sums at a formation's ships, against the sum over every wave at every ship."""

import numpy as np
import pytest

from rolltail.waves.formation import Formation

SIDE, WAVES, INSTANTS = 900.0, 150, 50


@pytest.mark.parametrize(
    ("rows", "columns", "pairs", "speed"), [(4, 4, 0, 0.0), (8, 4, 3, 0.0), (6, 3, 2, 40.0)]
)
def test_each_ship_gets_the_waves_at_its_own_place(rows, columns, pairs, speed):
    rng = np.random.default_rng(rows)
    kx, ky = 2 * np.pi / SIDE * rng.integers(-20, 21, (2, WAVES))
    modes = (rng.standard_normal((INSTANTS, WAVES, 2)) @ [1, 1j]).astype("c8")
    shared = rng.standard_normal((WAVES, pairs))
    transfer = np.hstack([rng.standard_normal((WAVES, 4, 2)) @ [1, 1j], shared, -1j * shared])
    along, across = 0.6 * speed, -0.8 * speed

    formation = Formation(kx, ky, SIDE, rows, columns)
    summing = formation.summing(transfer, pairs, kx * along + ky * across)
    stretches = [(0, 7), (7, 40), (40, INSTANTS)]
    found = [summing.at_ships(formation.by_class(modes[a:b]), a) for a, b in stretches]

    row, column = np.divmod(np.arange(rows * columns), columns)
    time = np.arange(INSTANTS)[:, None]
    x, y = SIDE * column / columns + along * time, SIDE * row / rows + across * time
    phases = np.exp(1j * (np.multiply.outer(x, kx) + np.multiply.outer(y, ky)))
    expected = np.einsum("tw,tsw,wc->tcs", modes, phases, transfer).real
    assert np.concatenate(found) == pytest.approx(expected, abs=1e-4 * expected.std())
