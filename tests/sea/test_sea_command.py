import json

import pytest
from click.testing import CliRunner
from matplotlib.figure import Figure

from rolltail.cli.sea import sea
from rolltail.report.spectrum_figures import draw_spectrum
from rolltail.sea.parametric import jonswap
from tests.sea.samples import DENSITY, HS, TP, cdip, ndbc


@pytest.fixture
def run(tmp_path):
    path = tmp_path / "buoy $x^$.txt"
    hours = {"11": DENSITY / 4, "12": DENSITY, "13": [999] * 6}
    path.write_text(ndbc({f"2018 01 18 {hour} 40": density for hour, density in hours.items()}))
    return lambda *options: CliRunner().invoke(sea, [str(path), *options], catch_exceptions=False)


def test_it_lists_the_file_and_shows_the_highest_record(run):
    printed = run("--list").output
    assert "3 records, 1 missing" in printed
    assert "2018-01-18 11:40  Hs 2.00 m" in printed
    assert "2018-01-18 13:40  missing" in printed
    assert "12:40 UTC (the highest)\n  Hs         4.00 m\n  Tp         12.50 s" in printed
    assert "The method suits this sea." in printed


def test_json_holds_the_figures_at_the_given_time_and_depth(run):
    facts = json.loads(run("--time", "2018-01-18T11:40Z", "--depth", "10", "--json").output)
    assert (facts["hs"], facts["tp"]) == pytest.approx((HS / 2, TP), rel=1e-3)
    assert facts["k0"] == pytest.approx(0.0530, abs=1e-4)  # solves w^2 = g k tanh(10 k)
    assert not facts["suits"]
    assert "shallow" in facts["warnings"][0]


def test_the_plot_gives_the_same_figures(run, tmp_path):
    assert run("--plot", str(tmp_path / "sea.svg")).exit_code == 0
    assert "Tp 12.5 s, Hs 4 m" in (tmp_path / "sea.svg").read_text()


def test_the_plot_shades_pierson_moskowitzs_share_beyond_the_grid():
    axes = Figure().subplots()
    draw_spectrum(axes, jonswap(gamma=1), (0.01, 4))
    # 1 - exp(-1.25 / 4^2)
    assert axes.get_legend_handles_labels()[1][-1].endswith("7.51% of the variance")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ([], "in 72 m of water, as the file states"),
        (["--depth", "deep"], "in deep water; the file states 72 m"),
        (["--depth", "40"], "in 40 m of water; the file states 72 m"),
        (["--depth", "nan"], "not a depth"),
        (["--depth", "1e300"], "Invalid value for '--depth'"),
        (["--depth", "0"], "Invalid value for '--depth'"),
    ],
)
def test_the_files_depth_is_used_or_mentioned(tmp_path, options, words):
    (tmp_path / "sp").write_text(cdip())
    assert words in CliRunner().invoke(sea, [str(tmp_path / "sp"), *options]).output


def test_it_shows_a_climate(run, tmp_path):
    cells = json.loads(run("--climate", "--json").output)["cells"]
    assert [cell["hs"] for cell in cells] == pytest.approx([HS / 2, HS], rel=1e-3)
    (tmp_path / "table.csv").write_text("Hs/Tz,6.5,7.5\n0.5,3,0\n1.5,4,1\n")
    printed = CliRunner().invoke(sea, [str(tmp_path / "table.csv")]).output
    assert printed.endswith("Hs \\ Tz   6.5   7.5\n    0.5 37500     -\n    1.5 50000 12500\n")
