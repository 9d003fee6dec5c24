import numpy as np
import pytest
from scipy.optimize import brentq

from benchmarks.public_data import data_file
from rolltail.errors import RolltailError
from rolltail.sea.files.reading import read_spectra
from rolltail.sea.scatter.reading import read_scatter
from tests.sea.samples import DENSITY, FREQUENCY, HS, ndbc


def read(folder, records):
    (folder / "buoy.txt").write_text(
        ndbc({f"2018 01 {at} 00": each for at, each in records.items()})
    )
    return read_scatter(folder / "buoy.txt")


def test_a_record_counts_for_the_time_that_it_stands_for(tmp_path):
    hourly = {f"01 {hour:02}": DENSITY / 4 for hour in range(9)}
    three_hourly = {f"01 {hour}": DENSITY for hour in (11, 14, 17)}
    after_a_gap = {"20 00": 0 * DENSITY, "20 01": [999] * 6}
    scatter = read(tmp_path, hourly | three_hourly | after_a_gap)
    period = (DENSITY / FREQUENCY).sum() / DENSITY.sum()
    np.testing.assert_allclose(
        scatter.cells, [(HS / 2, period, 10 / 19), (HS, period, 8 / 19)], rtol=1e-3
    )
    assert "1 with missing values" in scatter.notes[0]
    assert "not a whole year" in scatter.notes[1]


def test_one_record_is_no_climate(tmp_path):
    with pytest.raises(RolltailError, match=r"name the file in sea\.file"):
        read(tmp_path, {"01 00": DENSITY})


def level_passed(seas, natural_period, per_second):
    """By a linear ship that feels the wave slope, in Bretschneider seas of an Hs and a T0m1."""
    hs, period, share = np.transpose(seas)[..., None]
    f = np.linspace(0.02, 0.4, 400)
    ratio = f * period / 0.8572
    density = 5 / 16 * hs**2 / f * ratio**-4 * np.exp(-1.25 * ratio**-4)
    tuning = f * natural_period
    roll = density * f**4 / ((1 - tuning**2) ** 2 + (0.2 * tuning) ** 2)
    m0, m2 = (np.trapezoid(roll * f**n, f) for n in (0, 2))
    crossings = share[:, 0] * np.sqrt(m2 / m0)
    return brentq(lambda a: crossings @ np.exp(-(a**2) / (2 * m0)) - per_second, 0, 10)


@pytest.mark.parametrize("natural_period", [7, 12, 20])
@pytest.mark.parametrize("days", [1, 30, 365])
def test_the_bins_keep_the_tail_of_the_records(natural_period, days):
    path = data_file("ndbc_2018_swden.txt")
    records = read_spectra(path).records
    one_by_one = [
        (
            r.hs,
            np.trapezoid(r.density / r.frequency, r.frequency) / (r.hs / 4) ** 2,
            1 / len(records),
        )
        for r in records
    ]
    binned, exact = (
        level_passed(seas, natural_period, 1 / (86400 * days))
        for seas in (read_scatter(path).cells, one_by_one)
    )
    assert binned == pytest.approx(exact, rel=0.01)
