import pytest

from rolltail.config.loading import understand
from rolltail.errors import RolltailError
from rolltail.store.campaign import load, resolve, store
from rolltail.store.ensembles import wave_physics
from rolltail.store.fingerprint import differences

SECTION = {"beam": 20, "depth": 12, "draft": 6.5, "gm": 1.0}
SEA = {"hs": 5.5, "tp": 11}
WIND = {"speed": "26 m/s", "area": 1400, "length": 120, "height": 7}


def campaign(folder, wind, **keys):
    config, remarks = understand([], {"hull": SECTION, "sea": SEA, "wind": wind} | keys)
    return resolve(config, folder, remarks)


def test_a_wind_is_stored_and_changes_the_samples_but_not_the_waves(tmp_path):
    windy, calm = campaign(tmp_path, WIND), campaign(tmp_path, {})
    assert not any(key.startswith("wind") for key in calm.fingerprint)
    assert differences(calm.fingerprint, windy.fingerprint) == ["wind.speed: was null, is now 26.0"]
    assert wave_physics(windy) == wave_physics(calm)
    alike = WIND | {"speed": "93.6 km/h", "area": "1400 m²", "direction": 360}
    assert campaign(tmp_path, alike).fingerprint == windy.fingerprint
    store(windy)
    # 504 Pa on 11.67 m² a metre, with a lever of 10.25 m, against 1.3 MN a metre and a GM of 1 m.
    assert "5.879 kN a metre, a steady heel of 2.6°" in load(windy.files.folder).wind_account[1]


@pytest.mark.parametrize("speed", [None, "hs", "follows Hs"])
def test_a_wind_that_follows_hs_is_the_wind_seas(tmp_path, speed):
    sea = SEA | {"swell": {"hs": 4, "tp": 16}}
    found = campaign(tmp_path, WIND | {"speed": speed}, sea=sea)
    # The IMO's adverse conditions pair 5.5 m with 19 m/s.
    assert found.wind_in(found.sea).speed == pytest.approx(19, abs=0.2)


@pytest.mark.parametrize(
    ("wind", "keys", "fault"),
    [
        (WIND | {"speed": 25}, {}, "write 25 m/s or 25 kn"),
        (WIND | {"speed": "Beaufort 9"}, {}, "is not a wind speed"),
        (WIND | {"speed": "-5 m/s"}, {}, "set wind.direction"),
        ({"speed": "hs"}, {}, "Give wind.area and wind.height"),
        (WIND | {"length": None}, {}, "as wind.length"),
        (WIND | {"height": 2}, {}, "at least 5.83 m above"),
        (WIND, {"response": {"measure": "max"}}, "heel the ship to the other"),
        (WIND, {"hull": {}}, "roll equation has no ship"),
        (WIND, {"sampling": {"unit": "group"}}, "not by groups"),
    ],
)
def test_a_wind_that_cannot_act_is_refused(tmp_path, wind, keys, fault):
    with pytest.raises(RolltailError, match=fault):
        campaign(tmp_path, wind, **keys)


@pytest.mark.parametrize(
    ("wind", "warning"),
    [
        (WIND | {"speed": 0}, "no effect, since wind.speed is 0"),
        ({"gusts": True}, "there is no wind without"),
        (WIND | {"area": 12}, "less than the bare hull"),
        (WIND | {"speed": "75 m/s", "height": 30}, "capsizes this ship in calm water"),
    ],
)
def test_a_wind_that_is_hardly_meant_is_warned_of(tmp_path, wind, warning):
    assert warning in "".join(campaign(tmp_path, wind).warnings)
