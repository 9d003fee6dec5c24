import pytest

from benchmarks.public_data import MissingDataError, data_file, data_is_required


def test_the_variable_names_the_folder_and_a_missing_file_says_so(tmp_path, monkeypatch):
    monkeypatch.setenv("ROLLTAIL_DATA", str(tmp_path))
    (tmp_path / "there.csv").touch()
    assert data_file("there.csv") == tmp_path / "there.csv"
    with pytest.raises(MissingDataError, match=r"absent\.csv is not in .* ROLLTAIL_DATA"):
        data_file("absent.csv")


@pytest.mark.parametrize(
    ("ci", "named", "exists", "required"),
    [
        ("true", False, True, True),
        ("true", True, False, True),
        ("true", False, False, False),
        ("", True, True, False),
    ],
)
def test_only_ci_with_a_folder_requires_every_file(
    tmp_path, monkeypatch, ci, named, exists, required
):
    folder = tmp_path / "shared" / "data"
    monkeypatch.setattr("benchmarks.public_data.ROOT", tmp_path / "checkout")
    monkeypatch.setenv("CI", ci)
    monkeypatch.setenv("ROLLTAIL_DATA", str(folder) if named else "")
    if exists:
        folder.mkdir(parents=True)
    assert data_is_required() == required
