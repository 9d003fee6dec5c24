import fcntl
import os

import pytest

from rolltail.driver import ownership
from rolltail.errors import RolltailError
from tests.store.campaigns import campaign_in


@pytest.mark.parametrize("number", [37, 38, 95, 524])
def test_without_flock_a_driver_warns_and_a_second_is_still_refused(
    tmp_path, monkeypatch, capsys, number
):
    def unsupported(*_):
        raise OSError(number, os.strerror(number))

    monkeypatch.setattr(fcntl, "flock", unsupported)
    files = campaign_in(tmp_path).files
    ownership.claim(files)
    assert "has no flock" in capsys.readouterr().out
    assert ownership.running_driver(files).pid == os.getpid()
    with pytest.raises(RolltailError, match=f"process {os.getpid()}"):
        ownership.claim(files)
