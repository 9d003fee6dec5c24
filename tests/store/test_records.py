import errno
import json
import os

import pytest

from rolltail.driver.halting import Halt
from rolltail.errors import RolltailError
from rolltail.formats import atomic
from rolltail.store.sample_table import write_table
from rolltail.store.samples import PROPOSAL, RESULT, finished_samples, read_samples
from tests.store.campaigns import add_sample, campaign_in


def test_a_sample_with_files_but_no_readable_proposal_is_not_overwritten(tmp_path):
    campaign = campaign_in(tmp_path)
    add_sample(campaign, 1, status=None)
    (campaign.files.sample(1) / PROPOSAL).write_text('{"format_version": 1, "ampl')
    with pytest.raises(RolltailError, match=r"proposal\.json is missing or damaged"):
        read_samples(campaign.files)


def test_a_full_disk_leaves_the_old_record_whole(tmp_path, monkeypatch):
    def full(_descriptor):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    Halt(accepted=1).write(tmp_path / "halt.json")
    monkeypatch.setattr(atomic.os, "fsync", full)
    with pytest.raises(OSError, match="No space"):
        Halt(accepted=2).write(tmp_path / "halt.json")
    assert Halt.read(tmp_path / "halt.json") == Halt(accepted=1)
    assert [path.name for path in tmp_path.iterdir()] == ["halt.json"]


def test_a_cause_cannot_become_a_spreadsheet_formula(tmp_path):
    campaign = campaign_in(tmp_path)
    add_sample(campaign, 1, status="failed", cause="=cmd()")
    write_table(campaign.files.table, finished_samples(campaign.files))
    assert ",'=cmd()," in campaign.files.table.read_text()


@pytest.mark.parametrize("edit", [{"status": "done"}, {"kind": "halt"}, {"fingerprint": None}])
def test_an_edited_result_is_refused_rather_than_run_again(tmp_path, edit):
    campaign = campaign_in(tmp_path)
    add_sample(campaign, 1)
    path = campaign.files.sample(1) / RESULT
    path.write_text(json.dumps(json.loads(path.read_text()) | edit))
    with pytest.raises(RolltailError, match=r"result\.json is not as rolltail wrote it"):
        read_samples(campaign.files)


@pytest.mark.parametrize(
    ("printed", "status"), [("9999", "failed"), ("inf", "failed"), ("95", "capsized")]
)
def test_an_error_code_that_format_1_took_for_a_capsize_is_a_failure(tmp_path, printed, status):
    campaign = campaign_in(tmp_path)
    cause = f"the command printed {printed} (response.capsize_angle is 90)"
    add_sample(campaign, 1, status="capsized", largest=90.0, cause=cause)
    path = campaign.files.sample(1) / RESULT
    path.write_text(json.dumps(json.loads(path.read_text()) | {"format_version": 1}))
    assert finished_samples(campaign.files)[0].status == status
