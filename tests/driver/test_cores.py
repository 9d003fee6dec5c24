import pytest

from rolltail.driver.cores import ranks_by_work, wave_ranks


def chunks(total, size=100):
    return [range(start, min(start + size, total)) for start in range(0, total, size)]


@pytest.mark.parametrize(
    ("realizations", "cores", "ranks"),
    [
        (400, 1, [1] * 4),
        (400, 2, [1] * 4),
        (300, 2, [2] * 3),
        (400, 6, [3] * 4),
        (400, 32, [8] * 4),
        (100, 12, [12]),
        (450, 8, [2, 2, 2, 2, 8]),
        (203, 8, [4, 4, 3]),
        (1050, 2, [1] * 10 + [2]),
    ],
)
def test_no_core_is_left_idle_however_the_chunks_fall(realizations, cores, ranks):
    spans = chunks(realizations)
    assert [wave_ranks(span, spans, cores) for span in spans] == ranks


@pytest.mark.parametrize(
    ("fields", "share", "cores", "ranks"),
    [(10, 0.2, 2, 1), (10, 0.5, 2, 2), (10, 0.2, 16, 5), (2, 0.2, 16, 2), (10, 1.0, 4, 4)],
)
def test_a_ships_job_gets_several_ranks_only_if_it_would_end_last(fields, share, cores, ranks):
    assert ranks_by_work(range(fields), share, cores) == ranks
