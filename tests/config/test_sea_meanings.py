"""What the sea's keys leave to be inferred, in a new campaign and in one of release 0.2.0."""

import math

import pytest

from rolltail.config.loading import understand
from rolltail.config.meanings import Meanings
from rolltail.config.sea import build_sea
from rolltail.errors import RolltailError
from tests.config.files import write
from tests.sea import samples


def understood(folder, keys, meanings=Meanings.CURRENT):
    write(folder, samples.cdip(), "buoy.txt")
    write(folder, samples.table(""), "table.csv")
    config, remarks = understand([write(folder, f"sea: {{{keys}}}")], None, lambda _: meanings)
    return build_sea(config.sea), " ".join([*remarks.choices, *remarks.warnings])


@pytest.mark.parametrize(
    ("keys", "kind", "said"),
    [
        ("tz: 8", "Bretschneider", "sea.spectrum is bretschneider, since sea.tz is given"),
        ("t1: 8", "Bretschneider", "sea.spectrum is bretschneider, since sea.t1 is given"),
        ("tz: 8, gamma: 2", "JONSWAP", "sea.spectrum is jonswap, since sea.gamma is given"),
        ("tp: 9, shape: 3", "Ochi-Hubble", "sea.spectrum is ochi_hubble, since sea.shape is given"),
        ("tz: 8, relative_width: 0.1", "Gaussian", ""),
        ("tz: 8, spectrum: gaussian", "Gaussian", ""),
        ("tp: 9", "Gaussian", ""),
    ],
)
def test_the_keys_choose_the_spectrum_aloud(tmp_path, keys, kind, said):
    sea, remarks = understood(tmp_path, f"hs: 4, {keys}")
    assert (sea.description.split()[0], remarks) == (kind, said)


@pytest.mark.parametrize(
    ("keys", "meanings", "depth", "said"),
    [
        ("", Meanings.CURRENT, 72, "sea.depth is 72 m, as buoy.txt states"),
        ("depth: deep", Meanings.CURRENT, math.inf, "deep, as given, though buoy.txt states 72 m"),
        ("depth: null", Meanings.CURRENT, math.inf, "deep, as given, though buoy.txt states 72 m"),
        ("depth: 90", Meanings.CURRENT, 90, "90 m, as given, though buoy.txt states 72 m"),
        ("", Meanings.RELEASE_0_2, math.inf, "sea.depth stays deep"),
    ],
)
def test_a_files_depth_is_used_or_mentioned(tmp_path, keys, meanings, depth, said):
    sea, remarks = understood(tmp_path, f"file: buoy.txt, {keys}", meanings)
    assert sea.depth == depth
    assert said in remarks


def test_what_a_sea_takes_from_the_papers_is_said(tmp_path):
    sea, remarks = understood(tmp_path, "spectrum: jonswap, tp: 14")
    assert (sea.hs, remarks) == (pytest.approx(12), "sea.hs is the paper's, since none is given")
    assert "the peak period is the paper's" in understood(tmp_path, "spectrum: pm, hs: 4")[1]


def test_an_older_campaign_keeps_its_reading_of_a_table_that_is_refused(tmp_path):
    write(tmp_path, "Normalised spectrum\n" + samples.table("f (Hz),S (m2/Hz)"), "old.csv")
    with pytest.raises(RolltailError, match="are scaled"):
        understood(tmp_path, "file: old.csv")
    sea, remarks = understood(tmp_path, "file: old.csv", Meanings.RELEASE_0_2)
    assert (sea.hs, sea.tp) == pytest.approx((samples.HS, samples.TP))
    assert "keeps release 0.2.0's reading" in remarks
    with pytest.raises(RolltailError, match="Hz or rad/s"):
        understood(tmp_path, "file: table.csv", Meanings.RELEASE_0_2)


def test_units_are_idle_only_for_a_file_with_its_own(tmp_path):
    _, remarks = understood(tmp_path, "file: buoy.txt, units: 'rad/s, m2 s'")
    assert "sea.units has no effect, since buoy.txt has units of its own" in remarks
    assert understood(tmp_path, "file: table.csv, units: 'Hz, m2/Hz'")[1] == ""
