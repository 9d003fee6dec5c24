"""The planner and the records that it reads, without Snakemake."""

import errno
import fcntl
import os
import shutil
from contextlib import nullcontext
from dataclasses import asdict

import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.validate_cfd_runs import edited_template
from rolltail import bundled
from rolltail.config.root import Config
from rolltail.driver import halting, ownership
from rolltail.errors import RolltailError
from rolltail.formats import atomic
from rolltail.methods.stopping import Assessment
from rolltail.report.summary import openfoam_warnings
from rolltail.store import campaign, ensembles, progress, reuse
from rolltail.store.cfd_error import accuracy_warnings
from rolltail.store.command_files import command_files, edit_warnings
from rolltail.store.records import read_record, write_receipt, write_record
from rolltail.store.sample_table import write_table
from rolltail.store.samples import PROPOSAL, RESULT, finished_entries, read_entries


def campaign_in(folder, **keys):
    return campaign.resolve(Config.model_validate(keys), folder)


def add_sample(campaign, number, span=None, status="completed", largest=5.0, cause=""):
    record = {
        "amplitude": float(number),
        "length": 500.0,
        "round": span or [number, number],
        "fingerprint": campaign.fingerprint,
    }
    write_record(campaign.files.sample(number) / PROPOSAL, record)
    if status:
        response = largest if status == "completed" else None
        result = {"status": status, "response": response, "largest_roll": largest, "cause": cause}
        result["provenance"] = {"command_files": command_files(campaign.config)}
        write_record(campaign.files.sample(number) / RESULT, record | result)


def add_fits(campaign, uncertainty=0.5):
    bases = progress.fit_bases(campaign, finished_entries(campaign.files))
    fits = {b: asdict(Assessment(n, 1, 1, 20, 19, 21, uncertainty)) for n, b in bases.items()}
    write_record(campaign.files.state("fits"), {"fits": fits})


def add_chunk(campaign, span):
    store = ensembles.wave_store(campaign)
    store.create()
    store.path(span).write_text("waves")
    write_receipt(store.path(span).with_suffix(".json"), store.folder.name, [store.path(span)])


def test_rounds_are_the_initial_design_then_batches_cut_at_the_budget(tmp_path):
    campaign, rounds = campaign_in(tmp_path, sampling={"budget": 13, "batch": 4}), []
    while numbers := progress.next_round(campaign):
        rounds.append(ensembles.label(numbers))
        for number in numbers:
            add_sample(campaign, number, [numbers[0], numbers[-1]])
        add_fits(campaign)
    assert rounds == ["1-6", "7-10", "11-13"]


def test_a_round_that_was_begun_is_finished_even_if_the_batch_changes(tmp_path):
    campaign = campaign_in(tmp_path, sampling={"initial": 2, "batch": 1})
    add_sample(campaign, 1, [1, 4])
    add_sample(campaign, 2, [1, 4], status=None)
    assert progress.next_round(campaign) == range(1, 5)


def test_a_settled_tail_stops_early_until_the_tolerance_or_the_waves_change(tmp_path):
    campaign = campaign_in(tmp_path, sampling={"budget": 40})
    for number in range(1, 21):
        add_sample(campaign, number)
    add_fits(campaign, uncertainty=0.001)
    assert progress.next_round(campaign) is None
    stricter = campaign_in(tmp_path, sampling={"budget": 40, "tolerance": 0})
    assert progress.next_round(stricter) == range(21, 22)
    assert progress.next_round(campaign_in(tmp_path, waves={"realizations": 800})) == range(20, 21)

    shutil.rmtree(campaign.files.sample(7))
    add_fits(campaign, uncertainty=0.001)
    assert progress.next_round(campaign) == range(7, 8)


@given(
    stored=st.lists(st.tuples(st.integers(0, 60), st.integers(1, 30)), max_size=5),
    realizations=st.integers(1, 80),
    size=st.integers(1, 40),
)
def test_stored_and_planned_chunks_hold_each_realization_once(
    tmp_path_factory, stored, realizations, size
):
    waves = {"realizations": realizations, "chunk_size": size}
    campaign = campaign_in(tmp_path_factory.mktemp("chunks"), waves=waves)
    spans = [range(start, start + count) for start, count in stored]
    for span in spans:
        add_chunk(campaign, span)
    have = [n for chunk in ensembles.finished_chunks(campaign) for n in chunk.realizations]
    planned = [n for span in ensembles.missing_chunks(campaign) for n in span]
    assert sorted(have + planned) == list(range(realizations))
    assert not any(n in span for n in planned for span in spans)


@pytest.mark.parametrize(
    "change", [{"seed": 1}, {"sea": {"relative_width": 0.06}}, {"waves": {"order": 2}}]
)
def test_other_wave_physics_never_reuses_chunks(tmp_path, change):
    add_chunk(campaign_in(tmp_path), range(400))
    assert not ensembles.missing_chunks(campaign_in(tmp_path, title="another"))
    assert not ensembles.finished_chunks(campaign_in(tmp_path, **change))


def test_a_sample_with_files_but_no_readable_proposal_is_not_overwritten(tmp_path):
    campaign = campaign_in(tmp_path)
    add_sample(campaign, 1, status=None)
    (campaign.files.sample(1) / PROPOSAL).write_text('{"format_version": 1, "ampl')
    with pytest.raises(RolltailError, match=r"proposal\.json is missing or damaged"):
        read_entries(campaign.files)


def test_a_full_disk_leaves_the_old_record_whole(tmp_path, monkeypatch):
    def full(_descriptor):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    write_record(tmp_path / "result.json", {"response": 1})
    monkeypatch.setattr(atomic.os, "fsync", full)
    with pytest.raises(OSError, match="No space"):
        write_record(tmp_path / "result.json", {"response": 2})
    assert read_record(tmp_path / "result.json") == {"response": 1}
    assert [path.name for path in tmp_path.iterdir()] == ["result.json"]


def test_failures_that_reached_a_roll_are_kept_when_the_user_carries_on(tmp_path):
    campaign = campaign_in(tmp_path)
    add_sample(campaign, 1)
    for number in (2, 3, 4):
        halting.halt_on_streak(campaign.files, sampling_is_over=False)
        add_sample(campaign, number, status="failed", largest=31.0, cause="the mesh gave out")
    with pytest.raises(RolltailError, match="3 samples failed in a row"):
        halting.halt_on_streak(campaign.files, sampling_is_over=False)
    halting.resume_after_halt(campaign.files)
    halting.halt_on_streak(campaign.files, sampling_is_over=False)
    assert [entry.sample.value for entry in finished_entries(campaign.files)] == [5, 31, 31, 31]


def test_failures_in_a_row_halt_even_if_the_last_of_the_round_works(tmp_path):
    campaign = campaign_in(tmp_path)
    for _ in range(2):  # the second time after a mend that did not help
        for number in (1, 2, 3):
            add_sample(campaign, number, status="failed", largest=0.0)
        add_sample(campaign, 4)
        with pytest.raises(RolltailError, match="3 samples failed in a row"):
            halting.halt_on_streak(campaign.files, sampling_is_over=False)
        shutil.rmtree(campaign.files.samples)
        halting.resume_after_halt(campaign.files)


@pytest.mark.parametrize(("largest", "refused"), [(0.0, False), (35.0, True)])
def test_other_physics_displaces_only_samples_that_got_nowhere(tmp_path, largest, refused):
    add_sample(campaign_in(tmp_path), 1, status="failed", largest=largest)
    changed = campaign_in(tmp_path, response={"measure": "max"})
    with pytest.raises(RolltailError, match="measure") if refused else nullcontext():
        assert len(reuse.outdated_entries(changed)) == 1


def test_a_commands_script_may_move_or_be_mended_but_not_be_swapped(tmp_path):
    def with_script(folder, text):
        atomic.write_text(tmp_path / folder / "ship.py", text)
        command = ["python", str(tmp_path / folder / "ship.py")]
        return campaign_in(tmp_path, response={"model": "command", "command": command})

    frigate = with_script("frigate", "print(5)")
    add_sample(frigate, 1)
    basis = progress.answer_basis(frigate)
    moved = with_script("elsewhere", "print(5)")
    assert (reuse.outdated_entries(moved), progress.answer_basis(moved)) == ([], basis)
    with pytest.raises(RolltailError, match=r"now runs .*tanker"):
        reuse.outdated_entries(with_script("tanker", "print(9)"))

    edited = with_script("frigate", "print(6)")
    assert reuse.outdated_entries(edited) == []
    assert progress.answer_basis(edited) != basis
    assert "ship.py" in edit_warnings(edited.config, finished_entries(edited.files))[0]


@pytest.mark.parametrize(("simulated", "warned"), [(500.0, False), (300.0, True)])
def test_a_group_that_cfd_shortened_is_warned_of(tmp_path, simulated, warned):
    campaign = campaign_in(tmp_path)
    add_sample(campaign, 1)
    (entry,) = finished_entries(campaign.files)
    entry.record["provenance"]["simulated_length"] = simulated
    assert any("shortened to 300 m" in text for text in openfoam_warnings([entry])) == warned


def test_an_answer_by_cfd_states_its_error_only_for_the_validated_template(tmp_path):
    def said(model="openfoam", **keys):
        campaign = campaign_in(tmp_path, response={"model": model, "openfoam": keys})
        assert not any("waves grow" in warning for warning in campaign.warnings)
        return " ".join(accuracy_warnings(campaign.fingerprint))

    own = edited_template(tmp_path, "system/fvSchemes", "vanLeerV", "upwind")
    assert "%" in said()
    assert "unknown" in said(template=own)
    assert said(preset="rehearsal") == said("roll_equation") == ""


def test_a_cause_cannot_become_a_spreadsheet_formula(tmp_path):
    campaign = campaign_in(tmp_path)
    add_sample(campaign, 1, status="failed", cause="=cmd()")
    write_table(campaign.files.table, finished_entries(campaign.files))
    assert ",'=cmd()," in campaign.files.table.read_text()


def test_an_edited_template_stops_a_campaign_but_an_upgrade_does_not(tmp_path, monkeypatch):
    template = shutil.copytree(bundled.CASE_TEMPLATE, tmp_path / "bundled")
    monkeypatch.setattr(bundled, "CASE_TEMPLATE", template)
    campaign = campaign_in(tmp_path, response={"model": "openfoam"})
    campaign.store(campaign)
    add_sample(campaign, 1)

    with (template / "system" / "fvSchemes").open("a") as file:
        file.write("// edited\n")
    with pytest.raises(RolltailError, match=r"response\.openfoam\.template"):
        reuse.outdated_entries(campaign_in(tmp_path, response={"model": "openfoam"}))

    monkeypatch.setattr(campaign, "__version__", "99")
    for _ in range(2):
        upgraded = campaign_in(tmp_path, response={"model": "openfoam", "openfoam": {"ranks": 4}})
        campaign.store(upgraded)
        assert reuse.outdated_entries(upgraded) == []
        assert "edited" not in (upgraded.template / "system" / "fvSchemes").read_text()


def test_without_flock_a_driver_warns_and_a_second_is_still_refused(tmp_path, monkeypatch, capsys):
    def unsupported(*_):
        raise OSError(errno.ENOSYS, "Function not implemented")

    monkeypatch.setattr(fcntl, "flock", unsupported)
    files = campaign_in(tmp_path).files
    ownership.claim(files)
    assert "has no flock" in capsys.readouterr().out
    with pytest.raises(RolltailError, match=f"process {os.getpid()}"):
        ownership.claim(files)
