"""What a real ship's config means where it is silent, today and in a campaign of release 0.4.0."""

import math

import numpy as np
import pytest

from benchmarks.public_data import data_file
from rolltail.config.meanings import Meanings
from rolltail.config.root import Config
from rolltail.hull.stability import righting_lever
from rolltail.response.waves import WaveRecord
from rolltail.store.campaign import CampaignRecord, load, resolve, store
from rolltail.store.inherited import wanted_campaign
from rolltail.store.reuse import import_samples, importable_samples
from rolltail.store.samples import finished_samples
from tests.config.files import write
from tests.store.campaigns import add_sample

SHIP = "beam: 19, depth: 8.5, bilge_radius: 1.8, draft: 5.5, gm: 2, roll_period: 10.5"
HULL, SEA = f"hull: {{{SHIP}}}\n", "sea: {spectrum: jonswap, hs: 4, tp: 10}\n"


def new(folder, content):
    return wanted_campaign([write(folder, content)], folder)


def old(folder, content):
    """Under a record that says that release 0.4.0 began it."""
    store(first := resolve(Config(), folder))
    record = CampaignRecord.read(first.files.inputs)
    record.model_copy(update={"meanings": Meanings.RELEASE_0_4}).write(first.files.inputs)
    return new(folder, content)


def said(campaign):
    return " ".join([*campaign.choices, *campaign.warnings])


@pytest.mark.parametrize("response", ["model: section", "command: [a]", "capsize_angle: 80"])
def test_a_hull_capsizes_where_its_righting_lever_vanishes(tmp_path, response):
    campaign = new(tmp_path, f"{SEA}{HULL}response: {{{response}}}")
    angle = campaign.capsize_angle
    assert list(np.sign(righting_lever(campaign.hull, [angle, angle + 0.5]))) == [1, -1]
    assert campaign.model.build(campaign.setup).capsize_angle == angle
    assert "stability vanishes about there" in campaign.capsize_in_words
    assert ("response.capsize_angle is 80°, but" in said(campaign)) == ("80" in response)
    store(campaign)
    assert load(campaign.files.folder).setup.capsize_angle == angle


def test_openfoam_stops_at_the_lesser_of_its_own_limit_and_that_angle(tmp_path):
    cfd = f"{SEA}response: {{model: openfoam}}\n"
    stiff, tender = (new(tmp_path, cfd + each) for each in (HULL, HULL.replace("gm: 2", "gm: 0.9")))
    assert stiff.capsize_angle == 40
    assert "mesh gives out" in stiff.capsize_in_words
    assert tender.setup.capsize_angle < 40
    assert righting_lever(tender.hull, tender.capsize_angle + 0.5) < 0


def test_a_softening_equation_stops_where_its_restoring_vanishes(tmp_path):
    keys = "response: {roll_equation: {beta1: 0.25, beta2: -1, epsilon1: 1, epsilon2: 1}}"
    time = np.linspace(0, 200, 1001)
    wave = WaveRecord(time, 4 * np.sin(np.pi * time / 200) ** 2, math.inf)
    today, before = new(tmp_path / "a", keys), old(tmp_path / "b", keys)
    assert today.capsize_angle == pytest.approx(math.degrees(0.5), abs=0.5)
    ends = [each.model.build(each.setup).simulate(wave, tmp_path) for each in (today, before)]
    assert [each.status for each in ends] == ["capsized", "capsized"]
    assert [each.largest_roll for each in ends] == [today.capsize_angle, 90]


def test_a_stored_campaign_keeps_its_angle_and_a_new_one_judges_its_samples_afresh(tmp_path):
    keys = f"{SEA}{HULL}response: {{command: [a]}}\nsampling: {{unit: group}}\n"
    before = old(tmp_path, keys)
    store(before)
    assert before.capsize_angle == load(before.files.folder).capsize_angle == 90
    assert "though stability vanishes" in before.capsize_in_words
    add_sample(before, 1, largest=57.6)
    add_sample(before, 2, largest=28.9)
    today = new(tmp_path, f"{keys}campaign: b\nimport_samples: [{before.files.folder}]")
    import_samples(today, importable_samples(today))
    runs = [(each.status, each.run.value) for each in finished_samples(today.files)]
    assert runs == [("capsized", today.capsize_angle), ("completed", 28.9)]


def test_keels_without_a_span_are_short(tmp_path):
    keys = f"{SEA}hull: {{{SHIP}, bilge_keel: 0.4}}"
    today, before = new(tmp_path / "a", keys), old(tmp_path / "b", keys)
    assert (today.hull.bilge_keel_span, before.fingerprint["hull.bilge_keel_span"]) == (0.25, 1)
    assert "assumed to run along 25%" in said(today)
    assert "whole length" in said(before)
    assert "keels" not in said(new(tmp_path / "c", keys[:-1] + ", bilge_keel_span: 1}"))


def test_a_real_hull_gets_an_ordinary_spectrum(tmp_path):
    keys = f"{HULL}sea: {{hs: 4, tp: 10}}"
    today, before = new(tmp_path / "a", keys), old(tmp_path / "b", keys)
    assert today.sea.to_dict() == new(tmp_path / "c", HULL + SEA).sea.to_dict()
    assert "sea.spectrum is jonswap" in said(today)
    assert before.config.sea.spectrum == "gaussian"
    assert "keeps the paper's narrow spectrum" in said(before)


@pytest.mark.parametrize("keys", ["model: section", "command: [a], screening: {roll_period: 9}"])
def test_the_papers_spectrum_stays_where_there_is_no_real_hull(tmp_path, keys):
    campaign = new(tmp_path, f"response: {{{keys}}}\nsea: {{hs: 4, tp: 10}}")
    assert campaign.config.sea.spectrum == "gaussian"
    assert ("paper's narrow gaussian" in said(campaign)) == ("command" in keys)


@pytest.mark.parametrize(
    ("sea", "tp"), [("hs: 4", 10.5), ("hs: 4, spectrum: bretschneider", 10.5), ("hs: 9", 12)]
)
def test_a_sea_without_a_period_peaks_at_resonance_unless_that_is_too_steep(tmp_path, sea, tp):
    keys = f"{HULL}sea: {{{sea}}}"
    today = new(tmp_path / "a", keys)
    assert today.sea.tp == pytest.approx(tp)
    assert f"its peak is put at {tp:g} s" in said(today)
    assert old(tmp_path / "b", keys).sea.tp == pytest.approx(14.95, abs=0.01)


def test_iacs_revision_2_has_its_own_spectrum_under_any_name(tmp_path):
    def spectrum(begun, revision, more=""):
        folder = tmp_path / f"{begun.__name__}{revision}{len(more)}"
        write(folder, data_file(f"iacs_rec34_rev{revision}.csv").read_bytes(), "table.csv")
        campaign = begun(folder, f"sea: {{climate: table.csv{more}}}")
        sea = campaign.config.sea
        return sea.spectrum, sea.gamma, "meant for JONSWAP with gamma 1.5" in said(campaign)

    assert spectrum(new, 2) == spectrum(new, 2, ", spectrum: jonswap") == ("jonswap", 1.5, True)
    assert spectrum(new, 2, ", gamma: 2") == ("jonswap", 2, True)
    assert spectrum(old, 2) == ("bretschneider", 3.3, True)
    assert spectrum(new, 1) == ("bretschneider", 3.3, False)
