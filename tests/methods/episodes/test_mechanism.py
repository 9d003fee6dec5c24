import pytest

from benchmarks.mechanisms import TUNING, mechanisms


@pytest.mark.slow
@pytest.mark.parametrize("case", TUNING[:3], ids=lambda case: case[0])
def test_a_textbook_case_is_named_for_its_cause(case):
    expected, *conditions = case
    assert [name for name, _ in mechanisms(*conditions, range(3))] == [expected] * 3
