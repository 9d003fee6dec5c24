import shutil
from contextlib import nullcontext

import pytest

from rolltail import bundled
from rolltail.errors import RolltailError
from rolltail.formats import atomic
from rolltail.store import reuse
from rolltail.store.campaign import store
from rolltail.store.freshness import answer_digest
from rolltail.store.reuse import edit_warnings
from rolltail.store.rounds import next_round
from rolltail.store.samples import GIVEN_UP, RESULT, finished_samples, read_samples
from tests.store.campaigns import add_sample, campaign_in


@pytest.mark.parametrize(("largest", "refused"), [(0.0, False), (35.0, True)])
def test_other_physics_displaces_only_samples_that_got_nowhere(tmp_path, largest, refused):
    add_sample(campaign_in(tmp_path), 1, status="failed", largest=largest)
    changed = campaign_in(tmp_path, response={"measure": "max"})
    with pytest.raises(RolltailError, match="measure") if refused else nullcontext():
        assert len(reuse.outdated_samples(changed)) == 1


def test_a_commands_script_may_move_or_be_mended_but_not_be_swapped(tmp_path):
    def with_script(folder, text):
        atomic.write_text(tmp_path / folder / "ship.py", text)
        command = ["python", str(tmp_path / folder / "ship.py")]
        return campaign_in(tmp_path, response={"model": "command", "command": command})

    frigate = with_script("frigate", "print(5)")
    add_sample(frigate, 1)
    basis = answer_digest(frigate)
    moved = with_script("elsewhere", "print(5)")
    assert (reuse.outdated_samples(moved), answer_digest(moved)) == ([], basis)
    with pytest.raises(RolltailError, match=r"now runs .*tanker"):
        reuse.outdated_samples(with_script("tanker", "print(9)"))

    edited = with_script("frigate", "print(6)")
    assert reuse.outdated_samples(edited) == []
    assert answer_digest(edited) != basis
    assert "ship.py" in edit_warnings(edited, finished_samples(edited.files))[0]


def test_an_edited_template_stops_a_campaign_but_an_upgrade_does_not(tmp_path, monkeypatch):
    template = shutil.copytree(bundled.CASE_TEMPLATE, tmp_path / "bundled")
    monkeypatch.setattr(bundled, "CASE_TEMPLATE", template)
    campaign = campaign_in(tmp_path, response={"model": "openfoam"})
    store(campaign)
    add_sample(campaign, 1)

    with (template / "system" / "fvSchemes").open("a") as file:
        file.write("// edited\n")
    with pytest.raises(RolltailError, match=r"response\.openfoam\.template"):
        reuse.outdated_samples(campaign_in(tmp_path, response={"model": "openfoam"}))

    monkeypatch.setattr("rolltail.store.campaign.__version__", "99")
    for _ in range(2):
        upgraded = campaign_in(tmp_path, response={"model": "openfoam", "openfoam": {"ranks": 4}})
        store(upgraded)
        assert reuse.outdated_samples(upgraded) == []
        assert "edited" not in (upgraded.template / "system" / "fvSchemes").read_text()


def test_a_command_has_no_hull_unless_given_one_and_correcting_it_keeps_the_samples(tmp_path):
    command = {"model": "command", "command": ["ship", "{amplitude}"]}
    bare = campaign_in(tmp_path, response=command)
    add_sample(bare, 1)
    hull = {"beam": 32, "depth": 19, "draft": 11, "kg": 10, "gyradius": 11.5}
    corrected = campaign_in(tmp_path, response=command, hull=hull)
    assert (bare.hull, corrected.hull.beam) == (None, 32)
    assert reuse.outdated_samples(corrected) == []
    assert answer_digest(corrected) != answer_digest(bare)


def test_a_late_import_replaces_unfinished_samples_in_the_same_waves(tmp_path):
    first = campaign_in(tmp_path, campaign="first")
    for number in 1, 2, 9:
        add_sample(first, number, largest=10.0 + number)
    second = campaign_in(tmp_path, import_samples=[first.files.folder])
    for number, status in enumerate(["completed", None, None], start=1):
        add_sample(second, number, (1, 3), status)

    reuse.import_samples(second, reuse.importable_samples(second))
    rolls = {each.number: each.result.response for each in finished_samples(second.files)}
    assert rolls == {1: 5.0, 2: 12.0, 4: 19.0}
    assert read_samples(second.files)[1].round == next_round(second) == range(1, 4)
    assert reuse.importable_samples(second) == []


def test_a_run_that_was_given_up_half_way_is_paid_for(tmp_path, monkeypatch):
    campaign = campaign_in(tmp_path)
    add_sample(campaign, 1, status="failed", largest=0.0)
    (campaign.files.sample(1) / RESULT).rename(campaign.files.sample(1) / GIVEN_UP)
    monkeypatch.setattr(reuse, "read_progress", lambda _folder: (50.0, 100.0, 3600.0))
    with pytest.raises(RolltailError, match="1 samples run with other inputs"):
        reuse.outdated_samples(campaign_in(tmp_path, response={"measure": "max"}))
