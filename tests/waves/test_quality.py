"""A sensor's faults are mended or refused, and no real crest is touched."""

import numpy as np
import pytest

from benchmarks.public_data import data_file
from rolltail.config.waves import WavesSection
from rolltail.errors import RolltailError
from rolltail.formats.series import Series
from rolltail.sea.library import jonswap
from rolltail.waves.ensemble import Ensemble
from rolltail.waves.measured import read_measured
from rolltail.waves.quality import without_faults

TIME = 0.4 * np.arange(1500)
_RANDOM = np.random.default_rng(1)
_PHASES = np.outer(TIME, _RANDOM.uniform(0.45, 0.9, 40)) + _RANDOM.uniform(0, 7, 40)
SEA = (np.sqrt(2 / 40) * np.cos(_PHASES).sum(axis=1)).round(2)  # Hs 4 m


def checked(values, time=TIME):
    notes, series = [], Series(time, values, [], [], "elevation", has_unit=True)
    return without_faults(series, np.zeros(len(values), bool), notes, "record"), notes


def is_untouched(values, time):
    found, notes = checked(values, time)
    return not notes and np.array_equal(found, values)


def spoilt(first, values):
    record = SEA.copy()
    record[first : first + len(values)] = values
    return record


@pytest.mark.parametrize("values", [[25, 25], [-6], [9, 8, 9.5], [1e4], [12, 0, 12], [6, 25, 6]])
@pytest.mark.parametrize("first", [300, 707, 1111])
def test_a_short_fault_is_mended_with_its_time(first, values):
    found, (note,) = checked(spoilt(first, values))
    assert found == pytest.approx(SEA, abs=0.1)
    assert f" {TIME[first]:g} s" in note


@pytest.mark.parametrize("first", [0, len(SEA) - 1])
def test_a_spike_at_either_end_is_left_off(first):
    found, _ = checked(spoilt(first, [25]))
    assert np.flatnonzero(found != SEA) == np.flatnonzero(np.isnan(found)) == [first]


@pytest.mark.parametrize(
    ("values", "kind"),
    [
        (np.full(50, SEA[499]), "a stuck value"),
        (np.zeros(50), "a stuck value"),
        (np.full(300, 25.0), "a stuck value"),
        (np.full(1000, 3.0), "a stuck value"),
        (SEA[500:530] + 10, "a dropout"),
        (SEA[500:] + 10, "a shift of level"),
        (SEA[500:520] + 25 * np.hanning(20), "values out of range"),
        (_RANDOM.normal(0, 6, 100), ".*"),
    ],
)
def test_a_long_fault_is_refused_by_its_time(values, kind):
    with pytest.raises(
        RolltailError, match=rf"has {kind} from (199|20\d)[.\d]* s to .* after the start"
    ):
        checked(spoilt(500, values), 1.7e9 + TIME)


def test_a_record_full_of_spikes_is_refused():
    with pytest.raises(RolltailError, match="of the record is a sensor's faults"):
        checked(np.where(np.arange(len(SEA)) % 8 == 4, 25, SEA))


def test_the_reader_mends_a_dropout_and_names_the_line_of_a_long_one(tmp_path):
    def read(values):
        np.savetxt(path, np.c_[TIME, values], "%g", ",", header="time (s),eta (m)", comments="")
        return read_measured(path, np.inf)

    path = tmp_path / "record.csv"
    mended = read(spoilt(300, [25, 25]))
    assert mended.elevation == pytest.approx(read(SEA).elevation, abs=0.03)
    assert "a spike from 120 s to 120.4 s" in mended.notes[0]
    with pytest.raises(RolltailError, match=r"line 302: .* from 120 s to 139\.6 s"):
        read(spoilt(300, np.full(50, 25)))


def test_measured_waves_are_untouched_however_coarsely_they_are_logged():
    time, sea = np.loadtxt(data_file("wafo_sea.dat")).T
    for every in (1, 2, 3):
        for logged in (sea, sea.round(1)):
            assert is_untouched(logged[::every], time[::every])
    for path in data_file("flume/runs.csv").parent.glob("3*.csv"):
        time, millimetres = np.loadtxt(path, delimiter=",", skiprows=1, usecols=(0, 1)).T
        assert is_untouched(millimetres / 1000, time)


def test_the_steepest_crests_of_a_breaking_sea_are_untouched():
    ensemble = Ensemble(jonswap(hs=9, tp=10), WavesSection(), 5)
    records = np.vstack([ensemble.realize(field, [], recorded=40).records for field in range(3)])
    assert records.max() > 1.4 * 9
    time = 10 / 16 * np.arange(records.shape[1])
    assert all(is_untouched(each.astype(float), time) for each in records)


@pytest.mark.parametrize("step", [0.02, 0.4, 1.2])
def test_a_focused_or_a_solitary_wave_in_calm_water_is_untouched(step):
    time, omega = np.arange(0, 200, step), np.linspace(0.3, 1.9, 100)
    spectrum = omega**-5 * np.exp(-1.25 * (0.63 / omega) ** 4)
    linear = np.exp(1j * np.outer(time - 100, omega)) @ (9 * spectrum / spectrum.sum())
    noise = np.random.default_rng(0).normal(0, 0.02, len(time))
    assert is_untouched((linear + 0.04 * linear**2).real + noise, time)
    assert is_untouched((5 / np.cosh((time - 100) / 2) ** 2).round(3), time)
