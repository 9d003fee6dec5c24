import pytest
from hypothesis import given
from hypothesis import strategies as st

from rolltail.config.waves import WavesSection
from rolltail.store import ensembles
from tests.store.campaigns import add_chunk, campaign_in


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
    have = [n for chunk in ensembles.finished_chunks(campaign) for n in chunk.file.realizations]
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


def test_very_narrow_seas_are_told_apart(tmp_path):
    seas = [{"relative_width": width} for width in (0.005, 0.007, 0.01, 0.0101)]
    assert len({ensembles.ensemble_of(campaign_in(tmp_path, sea=sea)).folder for sea in seas}) == 4


def test_another_solver_never_reuses_chunks(tmp_path, monkeypatch):
    add_chunk(campaign_in(tmp_path), range(400))
    monkeypatch.setattr(ensembles, "SOLVER_VERSION", ensembles.SOLVER_VERSION + 1)
    assert not ensembles.finished_chunks(campaign_in(tmp_path))


def test_a_new_key_changes_the_waves_identity_only_when_it_is_used():
    class Later(WavesSection):
        current: float = 0.0

    assert Later().physics() == WavesSection().physics() != Later(current=1).physics()


def test_a_duplicate_of_a_receipt_is_passed_over(tmp_path):
    campaign = campaign_in(tmp_path, waves={"realizations": 10})
    add_chunk(campaign, range(4))
    (ensembles.ensemble_of(campaign).folder / "0-3 2.json").touch()
    assert ensembles.missing_chunks(campaign) == [range(4, 10)]
