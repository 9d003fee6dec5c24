import pytest

from rolltail.errors import RolltailError
from rolltail.store.campaign import resolve
from tests.config.files import load

HULL = "hull: {beam: 19, depth: 8.5, draft: 5.5, gm: 2, roll_period: 10.5, damping: 5%}\n"
ASKED = "risk: {acceleration: {height: 18}}\n"


def test_levels_may_be_in_g(tmp_path):
    config = load(tmp_path, HULL + "risk: {acceleration: {height: 18, levels: [2, 0.5 g, 6 m/s²]}}")
    assert config.risk.acceleration.levels == pytest.approx([2, 4.905, 6])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (ASKED, "needs a ship that sways"),
        (ASKED + "response: {command: [ship, '{waves}']}", "needs a ship that sways"),
        (ASKED + HULL + "sampling: {unit: group}", "is found from episodes"),
        (HULL + "risk: {acceleration: {height: 18, levels: [5g]}}", "'5g' is not an acceleration"),
    ],
)
def test_what_cannot_give_it_is_refused(tmp_path, content, message):
    with pytest.raises(RolltailError, match=message):
        resolve(load(tmp_path, content), tmp_path)
