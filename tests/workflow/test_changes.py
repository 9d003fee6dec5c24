"""Changing one's mind about a campaign that has finished samples."""

import json
import shutil

import pytest

pytestmark = pytest.mark.slow

SAMPLES = "samples/*/result.json"
CHUNKS = "waves/*/*.nc"


def test_a_larger_budget_extends_and_a_new_title_stays_text(finished):
    title = "<script>alert(1)</script> $(touch pwned) {x}"
    finished.configure(title=title, sampling={"budget": 6, "batch": 2}, risk={"angles": [7]})
    before, waves = finished.rows(), finished.written(CHUNKS)
    finished.run()
    assert finished.calls("start") == [5, 6]
    assert finished.rows()[:4] == before
    assert finished.written(CHUNKS) == waves
    assert [each["angle"] for each in finished.summary()["risk"]["angles"]] == [7]
    page = (finished.results / "report.html").read_text()
    assert "&lt;script&gt;alert(1)&lt;/script&gt; $(touch pwned) {x}" in page
    assert "<script" not in page


def test_more_realizations_compute_only_the_new_ones_and_keep_the_samples(finished):
    samples, waves = finished.written(SAMPLES), finished.written(CHUNKS)
    finished.without_mpi().configure(waves={"realizations": 20})
    assert "Waves: realizations 16-19" in finished.run("-np")
    finished.run()
    assert {path.name for path in finished.written(CHUNKS).keys() - waves.keys()} == {"16-19.nc"}
    assert finished.written(CHUNKS).items() > waves.items()
    assert finished.written(SAMPLES) == samples
    assert finished.summary()["waves"]["realizations"] == 20


def test_another_hs_gets_new_waves_but_keeps_the_samples(finished):
    samples, before = finished.written(SAMPLES), finished.summary()
    finished.without_mpi().configure(sea={"hs": 9}, waves={"chunk_size": 16})
    finished.run()
    assert finished.written(SAMPLES) == samples
    extremes = [
        each["risk"]["most_probable_extreme"]["value"] for each in (finished.summary(), before)
    ]
    assert extremes[0] / extremes[1] == pytest.approx(0.75, abs=0.08)


def test_another_stored_time_needs_no_new_waves(finished):
    finished.configure(waves={"periods": 0})
    output = finished.run("-np")
    assert "Groups:" in output
    assert "Waves:" not in output
    assert "Simulate:" not in output


def test_a_changed_measure_and_carrier_stop_the_campaign_and_delete_nothing(finished):
    before = finished.written("**/*")
    finished.configure(response={"measure": "max"}, sea={"tp": 14})
    output = finished.run(succeeds=False)
    assert "response.measure: was max_abs, is now max" in output
    assert "sea.k0" in output
    assert "new name" in output
    assert finished.status()["config_changed"]
    assert finished.written("**/*") == before


def test_a_new_campaign_imports_compatible_samples(finished, reference):
    finished.configure(campaign="second", import_samples=["results/small"], sampling={"budget": 5})
    shutil.copytree(reference.results / "waves", finished.results / "waves")
    finished.run()
    assert finished.calls("start") == [5]
    assert [row["response"] for row in finished.rows()[:4]] == [
        row["response"] for row in reference.rows()
    ]
    assert finished.rows()[0]["imported_from"] == "small/1"
    assert "Nothing to be done" in finished.run()


def test_samples_of_other_physics_are_not_imported(finished):
    finished.configure(campaign="second", import_samples=["small"], sea={"depth": 500})
    assert "sea.depth" in finished.run(succeeds=False)
    assert not finished.results.exists()


def test_a_newer_format_is_refused(finished):
    path = finished.results / "campaign.json"
    path.write_text(json.dumps(json.loads(path.read_text()) | {"format_version": 99}))
    assert "format version 99" in finished.run(succeeds=False)
    assert "Upgrade" in finished.rolltail("status", "config.yaml", succeeds=False)


def test_an_unfinished_campaign_gets_a_report_that_says_so(finished):
    finished.configure(sampling={"budget": 9})
    assert "Unfinished: 4 of 9" in finished.rolltail("report", "config.yaml")
    assert "Unfinished: 4 of 9" in (finished.results / "report.html").read_text()
    assert finished.summary()["converged"] is False
