import numpy as np
import pandas as pd
import pytest

from benchmarks.public_data import data_file
from rolltail.errors import RolltailError
from rolltail.sea.scatter.reading import read_scatter, read_spectra_or_scatter

SEAS = [(0.5, 6.5, 0.3), (0.5, 7.5, 0.1), (1.5, 6.5, 0.15), (1.5, 7.5, 0.25), (1.5, 8.5, 0.125)]
SEAS += [(2.5, 8.5, 0.075)]
PLAIN = "Hs/Tp,6.5,7.5,8.5\n0.5,12,4,0\n1.5,6,10,5\n2.5,0,0,3\n"
BODY = PLAIN.split("\n", 1)[1]
PERCENT = "0.5,30,10,0\n1.5,15,25,12.5\n2.5,0,0,7.5\n"


def read(folder, content):
    path = folder / "table.csv"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_scatter(path)


SPELLINGS = {
    "counts": PLAIN,
    "percent": "Hs (m) / Tp (s) [%],6.5,7.5,8.5\n" + PERCENT,
    "percent unsaid": "Hs \\ Tp,6.5,7.5,8.5\n" + PERCENT,
    "percent signs": "Hs/Tp,6.5,7.5,8.5\n0.5,30%,10%,0%\n1.5,15%,25%,12.5%\n2.5,0%,0%,7.5%\n",
    "per mille": "Per mille\nHs/Tp,6.5,7.5,8.5\n0.5,300,100,\n1.5,150,250,125\n2.5,-,-,75\n",
    "shares": "Hs/Tp,6.5,7.5,8.5\n0.5,.3,1e-1,0\n1.5,0.15,0.25,1.25E-01\n2.5,0,NaN,0.075\n",
    "weights that add up to 0.1": "# weights\nHs/Tp,6.5,7.5,8.5\n0.5,0.03,0.01,0\n"
    "1.5,0.015,0.025,0.0125\n2.5,0,0,0.0075\n",
    "hours": "Hours a week\nHs/Tp,6.5,7.5,8.5\n0.5,50.4,16.8,\n1.5,25.2,42,21\n2.5,,,12.6\n",
    "german": "Hs/Tp;6,5;7,5;8,5\r\n0,5;30;10;\r\n1,5;15;25;12,5\r\n2,5;;;7,5\r\n",
    "utf-16 tabs": PLAIN.replace(",", "\t").encode("utf-16"),
    "ranges": "Hs/Tp,6-7,7 \u2013 8,8 to 9\n<1,12,4,0\n1.0 - 2.0,6,10,5\n2-3,0,0,3\n",
    "open ends": "Hs/Tp,<7,7-8,>8\n0-1,12,4,0\n1-2,6,10,5\n2+,0,0,3\n",
    "pandas": 'Hs/Tp,"(6, 7]","(7, 8]","(8, 9]",All\n"(0, 1]",12,4,0,16\n"(1, 2]",6,10,5,21\n'
    '"(2, 3]",0,0,3,3\nAll,18,14,8,40\n',
    "inequalities": ",6<Tp<=7,7<Tp<=8,8<Tp<=9\n0<Hs<=1,12,4,0\n1<Hs<=2,6,10,5\n2<Hs<=3,0,0,3\n",
    "upper edges": "# Hs and Tp are the upper limits of the bins\nHs,7,8,9\n1,12,4,0\n2,6,10,5\n"
    "3,0,0,3\n",
    "lower edges": "Hs/Tp (lower edges),6,7,8\n0,12,4,0\n1,6,10,5\n2,0,0,3\n",
    "one axis of edges": "Upper limit of Hs, bin centres of Tp\n,6.5,7.5,8.5\n1,12,4,0\n2,6,10,5\n"
    "3,0,0,3\n",
    "less than": "Hs/Tp,<7,<8,<9\n<1,12,4,0\n<2,6,10,5\n<3,0,0,3\n",
    "both edges": ",Tp from,6,7,8\nHs from,Hs to,7,8,9\n0,1,12,4,0\n1,2,6,10,5\n2,3,0,0,3\n",
    "sums": "Hs/Tp,6.5,7.5,8.5,Sum,Cum.\n0.5,12,4,0,16,16\n1.5,6,10,5,21,37\n2.5,0,0,3,3,40\n"
    "Total,18,14,8,40,\nMean,0.83,1.21,1.88,,\n",
    "sums in percent": "Hs/Tp,6.5,7.5,8.5,Total\n0.5,12,4,0,40\n1.5,6,10,5,52.5\n2.5,0,0,3,7.5\n",
    "bare sums": "Hs/Tp,6.5,7.5,8.5,\n0.5,12,4,0,16\n1.5,6,10,5,21\n2.5,0,0,3,3\n,18,14,8,40\n",
    "empty columns": PLAIN.replace(",", ",,"),
    "descending": "Hs/Tp,6.5,7.5,8.5\n2.5,0,0,3\n1.5,6,10,5\n0.5,12,4,0\n",
    "heading row": "Site 4, 1990-2020\nPosition,56.5,3.2\n\n,,Peak period (s),,\n,,6.5,7.5,8.5\n"
    "Hs (m),0.5,12,4,0\n,1.5,6,10,5\n,2.5,0,0,3\n\nSource: hindcast 2\n",
    "named labels": "Hs,Tp=6.5,Tp=7.5,Tp=8.5\n0.5 m,12,4,0\n1.5 m,6,10,5\n2.5 m,0,0,3\n",
    "centimetres": "Hs (cm) / Tp (s),6.5,7.5,8.5\n50,12,4,0\n150,6,10,5\n250,0,0,3\n",
    "spaces": "Hs (m) / Tp (s) 6.5 7.5 8.5\n0.5 12 4 -\n1.5 6 10 5\n2.5 - - 3\n",
    "aligned blanks": "Hs/Tp   6.5  7.5  8.5\n0 - 1    12    4\n1 - 2     6   10    5\n"
    "2 - 3               3\n",
    "no corner": "Tp across\n6.5 7.5 8.5\n" + BODY.replace(",", " "),
    "printed frame": "Tp   6.5  7.5  8.5\nHs\n" + BODY.replace(",", "    "),
    "commented labels": "# Hs/Tp 6.5 7.5 8.5\n" + BODY.replace(",", " "),
    "matrix": "% Tp across\n0,6.5,7.5,8.5\n" + BODY,
    "markdown": "| Hs/Tp | 6.5 | 7.5 | 8.5 |\n|---|---|---|---|\n| 0.5 | 12 | 4 | |\n"
    "| 1.5 | 6 | 10 | 5 |\n| 2.5 | | | 3 |\n",
    "transposed": "Tp \\ Hs,0.5,1.5,2.5\n6.5,12,6,0\n7.5,4,10,0\n8.5,0,5,3\n",
    "transposed in words": "rows Tp, columns Hs\n,0.5,1.5,2.5\n6.5,12,6,0\n7.5,4,10,0\n8.5,0,5,3\n",
    "corner the wrong way": "Tp/Hs,6.5,7.5,8.5\n" + BODY,
    "list": "hs,tp,count\n0.5,6.5,12\n0.5,7.5,4\n1.5,6.5,6\n1.5,7.5,10\n1.5,8.5,5\n2.5,8.5,3\n",
    "list by direction": "Tp (s) Hs (m) dir weight\n6.5 0.5 0 5\n6.5 0.5 90 7\n7.5 0.5 0 4\n"
    "6.5 1.5 0 6\n7.5 1.5 0 10\n8.5 1.5 0 5\n8.5 2.5 0 3\n",
    "pandas' lowest bin": 'Hs/Tp,"(6.0, 7.0]","(7.0, 8.0]","(8.0, inf]"\n"(-0.001, 1.0]",12,4,0\n'
    '"(1.0, 2.0]",6,10,5\n"(2.0, 3.0]",0,0,3\n',
    "pandas printed": "Tp      (6, 7]  (7, 8]  (8, 9]\nHs\n(0, 1]      12       4       0\n"
    "(1, 2]       6      10       5\n(2, 3]       0       0       3\n",
    "pivot": "Count of Hs,Tp\nRow Labels,6-7,7-8,8-9,Grand Total\n0-1,12,4,,16\n1-2,6,10,5,21\n"
    "2-3,,,3,3\nGrand Total,18,14,8,40\n",
    "shares in labels": "Hs/Tp,6-7 | 45%,7-8 | 35%,8-9 (20%)\n0-1 | 40%,12,4,0\n"
    "1-2 | 52.5%,6,10,5\n2-3 | 7.5%,0,0,3\n",
    "periods below": "Hs (m),,,,Total\n2-3,0,0,3,3\n1-2,6,10,5,21\n0-1,12,4,0,16\n"
    "Tp (s),<7,7-8,8-9,\n",
    "list of edges": "hs_min;hs_max;tp;%\n0;1;6,5;30\n0;1;7,5;10\n1;2;6,5;15\n1;2;7,5;25\n"
    "1;2;8,5;12,5\n2;3;8,5;7,5\nTotal;;;100\n",
}


@pytest.mark.parametrize("name", SPELLINGS)
def test_a_table_is_the_same_however_it_is_saved(tmp_path, name):
    scatter = read(tmp_path, SPELLINGS[name])
    np.testing.assert_allclose(scatter.cells, SEAS)
    assert scatter.period_names == ("tp",)


@pytest.mark.parametrize(
    ("corner", "name"),
    [
        ("Hs/Tz", "tz"),
        ("Hm0 [m] / Tm02 [s]", "tz"),
        ("Hs/Tm0,2", "tz"),
        ("H1/3 \\ T2", "tz"),
        ("Hs / zero up-crossing period", "tz"),
        ("Hs/T_m01", "t1"),
        ("Hs/T1", "t1"),
        ("Hs/Te", "t0m1"),
        ("Hs/Tm-1,0", "t0m1"),
        ("Hs/T0m1", "t0m1"),
        ("# Tp is 1.4 Tz\nHs/Tz", "tz"),
        ("Hs/T1/3", None),
        ("Hs / mean period", None),
    ],
)
def test_the_period_is_the_one_named(tmp_path, corner, name):
    scatter = read(tmp_path, f"{corner},6.5,7.5,8.5\n{BODY}")
    assert scatter.period_names == ((name,) if name else ())
    np.testing.assert_allclose(scatter.cells, SEAS)


@pytest.mark.parametrize("head", ["Hs (ft) / Tp (s)", "Wave height in feet\nHs/Tp", "H_m0 [ft]"])
def test_feet_become_metres(tmp_path, head):
    cells = read(tmp_path, f"{head},6.5,7.5,8.5\n{BODY}").cells
    assert sorted({cell.hs for cell in cells}) == [0.1524, 0.4572, 0.762]


@pytest.mark.parametrize("text", ["Hs (m) / Tp (s),12\n2,75\n6,25\n", "Hs/Tp 12\n2 3\n6 1\n"])
def test_a_table_may_have_one_period(tmp_path, text):
    assert list(read(tmp_path, text).cells) == [(2, 12, 0.75), (6, 12, 0.25)]


def test_calms_take_their_share_of_the_time(tmp_path):
    scatter = read(tmp_path, "Hs/Tp (%),6.5,7.5\nCalm,87.5\n1.5,5,7.5\n")
    np.testing.assert_allclose(scatter.cells, [(1.5, 6.5, 0.05), (1.5, 7.5, 0.075)])
    assert "87.5% of the time is calm." in scatter.notes


def test_a_tallest_bin_without_a_top_is_pointed_out(tmp_path):
    assert "no upper end and 7.5% of the time" in read(tmp_path, SPELLINGS["open ends"]).notes[-1]


@pytest.mark.parametrize(
    "table",
    [
        "Row Labels,6.5,7.5,8.5\n" + BODY,
        "Row Labels,0.5,1.5,2.5\n6.5,12,6,\n7.5,4,10,\n8.5,,5,3\n",
    ],
)
@pytest.mark.parametrize("counted", ["Hs", "Tp"])
def test_a_pivot_tables_words_name_neither_axis(tmp_path, counted, table):
    scatter = read(tmp_path, f"Count of {counted},Column Labels,,\n{table}")
    np.testing.assert_allclose(scatter.cells, SEAS)
    assert scatter.period_names == ()
    assert read_spectra_or_scatter(scatter.path) == scatter


def test_a_pivot_tables_blanks_are_passed_over_unless_they_hold_seas(tmp_path):
    table = "Count of Hs,Column Labels\nRow Labels,6.5,7.5,8.5,(blank),Grand Total\n"
    table += "0.5,12,4,,,16\n1.5,6,10,5,,21\n2.5,,,3,,3\n(blank),,,,,\nGrand Total,18,14,8,,40\n"
    np.testing.assert_allclose(read(tmp_path, table).cells, SEAS)
    with pytest.raises(RolltailError, match="is not that of its cells"):
        read(tmp_path, table.replace("3,,3", "3,9,12"))


@pytest.mark.parametrize(
    "counted",
    [
        lambda hs, tp: pd.crosstab(hs, tp, margins=True),
        lambda hs, tp: pd.crosstab(tp, hs, normalize=True),
        lambda hs, tp: hs.groupby([hs, tp], observed=False).size().rename(None),
        lambda hs, tp: pd.concat([hs, tp], axis=1).value_counts(),
    ],
)
def test_pandas_bins_are_read_however_they_were_counted(tmp_path, counted):
    hs, tp = np.repeat(SEAS, [round(40 * each[2]) for each in SEAS], axis=0).T[:2]
    hs = pd.cut(pd.Series(hs, name="Hs"), [0, 1, 2, 3], include_lowest=True)
    counted(hs, pd.cut(pd.Series(tp, name="Tp"), [6, 7, 8, 9])).to_csv(tmp_path / "table.csv")
    np.testing.assert_allclose(read_spectra_or_scatter(tmp_path / "table.csv").cells, SEAS)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (PLAIN.replace(",10,", ",1O,"), "line 3: '1O' does not say how often"),
        ("JONSWAP Hs 4 m Tp 10 s\n0 0\n0.1 20\n0.2 3\n", "Hz or rad/s"),
        ("f,0,90,180\n0.05,0.1,0.3,0.2\n0.1,0.5,0.2,0.1\n", "not a spectrum"),
        ("time,Hs,Peak period (s)\n2020-01-01,150,8\n2020-01-02,90,9\n", "no sea has 'Hs'"),
    ],
)
def test_a_faulty_file_gets_the_message_of_the_kind_that_it_resembles(tmp_path, content, message):
    (tmp_path / "table.csv").write_text(content)
    with pytest.raises(RolltailError, match=message):
        read_spectra_or_scatter(tmp_path / "table.csv")


LIST = {"Hs (m)": [1, 2, 3.5, 5, 7.5], "Tp (s)": [7, 8.5, 10, 12, 14]}
LIST |= {"Probability (%)": [55, 30, 12, 2.5, 0.5]}


@pytest.mark.parametrize(
    "others",
    [
        {"Sea state number": [3, 4, 5, 6, 7]},
        {"Case no. (weighted)": [2, 3, 5, 8, 9]},
        {"": range(5), "Number": range(1, 6)},
        {"Hours": [4818, 2628, 1051, 219, 44], "Duration (h)": [3] * 5},
        {"Probability of exceedance": [1, 0.45, 0.15, 0.03, 0.005]},
        {"Hmax (m)": [2, 4, 7, 9, 14], "Hs swell (m)": [1, 1, 2, 2, 3]},
        {"Peak frequency (Hz)": [0.14, 0.12, 0.1, 0.08, 0.07], "Tz (s)": [5, 6, 7, 8.5, 10]},
    ],
)
def test_other_columns_of_a_list_never_matter(tmp_path, others):
    columns, random = list((LIST | others).items()), np.random.default_rng(0)
    for _ in range(6):
        rows = zip(*([name, *values] for name, values in columns), strict=True)
        scatter = read(tmp_path, "\n".join(",".join(map(str, row)) for row in rows))
        np.testing.assert_allclose(scatter.cells, np.transpose([*LIST.values()]) / (1, 1, 100))
        assert list(scatter.chosen.values()) == list(LIST)
        random.shuffle(columns)


def test_of_two_periods_the_energy_period_is_read_unless_the_other_is_asked_for(tmp_path):
    scatter = read(tmp_path, "Hm0,Te,Tp,weight\n1.2,7.7,9,0.6\n2.6,9.4,11,0.4\n")
    assert (scatter.cells, scatter.period_names) == (((1.2, 7.7, 0.6), (2.6, 9.4, 0.4)), ("t0m1",))
    assert "set sea.climate_period to tp" in scatter.notes[1]
    assert read_scatter(scatter.path, period="tp").cells == ((1.2, 9, 0.6), (2.6, 11, 0.4))


def test_a_rare_sea_is_not_lost_to_the_rounding_of_another_column(tmp_path):
    cells = read(tmp_path, "hs,tp,percent,count\n1,7,100.0,99997\n9,12,0.0,3\n").cells
    assert cells[-1] == (9, 12, 3e-5)


def test_the_counts_of_one_or_two_seas_are_no_row_numbers(tmp_path):
    assert read(tmp_path, "Hs,Tz,n\n2,8,1\n").cells == ((2, 8, 1),)
    assert read(tmp_path, "Hs,Tz,n\n2,8,1\n3,9,3\n").cells == ((2, 8, 0.25), (3, 9, 0.75))


def test_a_list_keeps_its_directions(tmp_path):
    first, second, *_ = read(tmp_path, SPELLINGS["list by direction"]).directions
    np.testing.assert_allclose(first, [(0, 5 / 12), (90, 7 / 12)], rtol=1e-5)
    assert second == ((0, 1),)


def test_a_vast_table_is_refused_unread(tmp_path):
    rows = (f"{0.01 * i:.2f}" + ",1" * 840 for i in range(1, 1001))
    head = "Hs/Tp," + ",".join(f"{3 + 0.02 * i:.2f}" for i in range(840))
    (tmp_path / "table.csv").write_text("\n".join([head, *rows]))
    with pytest.raises(RolltailError, match="limit of 100,000 cells"):
        read_spectra_or_scatter(tmp_path / "table.csv")


FAULTS = [
    ("Hs,Tp,Probability of exceedance\n1,7,0.72\n2,8,0.28\n", "'Probability of exc.* includes"),
    ("Hs,Tp,P(H<Hs) %\n1,7,40\n2,8,60\n", "includes other seas"),
    ("hs,tp,number\n1,7,1\n2,8,2\n3,9,3\n", "'number' numbers the rows"),
    ("hs,tp,winter count,summer count\n1,7,1,9\n2,8,5,1\n", "could each be the weight"),
    ("Sum of Hs,Column Labels\nRow Labels,6.5,7.5,8.5\n" + BODY, "'Sum of Hs', which does not"),
    ("Hs/Tp (%),6.5,7.5\n0.5,30,10\n1.5,15,25\n", "add up to 80, not to 100"),
    ("Hs/Tp,6.5,7.5\n0.5,0.3,0.1\n1.5,0.15,0.25\n", "add up to 0.8, not to 1,"),
    ("# per 100000\n" + PLAIN, "not to 100000"),
    (SPELLINGS["sums"].replace("6,10,5", "6,1,5"), "line 3: the sum 21 is not that of its cells"),
    (SPELLINGS["sums"].replace("2.5,0,0,3,3,40\n", ""), "line 4: the sum 8 is not"),
    (PLAIN.replace("6,10,5", "6,10"), "line 3: its cells do not match the 3 labels"),
    (PLAIN.replace("6,10,5", "6,10,5,2"), "line 3: the sum 2 is not"),
    ("Hs/Tp 6.5 7.5 8.5\n0.5 12 4\n1.5 6 10 5\n2.5 3\n", "line 2: its cells do not match"),
    (PLAIN.replace(",10,", ",1O,"), "line 3: '1O' does not say how often"),
    (PLAIN.replace(",10,", ",-10,"), "line 3: '-10' does not say how often"),
    (PLAIN.replace(",0,3", ",*,3"), r"line 4: '\*' does not say how often"),
    (PLAIN.replace("\n1.5", "\n01-Feb"), "line 3: a spreadsheet made the date"),
    (PLAIN.replace("\n1.5", "\nl.5"), "line 3: 'l.5' is no label"),
    (PLAIN.replace("\n2.5", "\n1.5"), "line 4: the label 1.5 repeats"),
    (PLAIN.replace("7.5", "7.S"), "line 1: '7.S' is no label"),
    (PLAIN + "February\n" + PLAIN, "line 6: .* one table"),
    ("Hs/Tp,6,7\n0,1,2\n1,3,4\n", "line 2: an Hs of 0 may be calm"),
    ("Hs/Tp,6,7\n<1,1,2\n<2,3,4\n<3,3,6\n", "looks cumulative"),
    (PLAIN.replace("Hs", "Hmax"), "headed 'Hmax'"),
    ("Hs/Tp,6.5,7.5\n50,1,2\n150,3,4\n", "line 2: no sea has the Hs 50 m"),
    ("Hs/Tp\t6.5\t7.5\n0.5\t1,200\t2\n", "'1,200' can be read in two ways"),
    ("Hs/Tp,6.5,7.5\n0.5,0,0\n", "every cell is empty"),
    (BODY, "no row of periods"),
    ("time,hs,tp\n1,2.1,8\n2,2.3,8.5\n", "line 1: no column says how often"),
    ("hs,tp,count\n2,n/a,1\n2,8,1\n", "line 2: 'n/a' is no Hs or period"),
    ("hs,tp a,tp b,count\n2,8,6,1\n", "'tp a' and 'tp b' could each be the Tp"),
    ("f (Hz),S (m2/Hz)\n0.05,1\n0.1,20\n0.2,3\n", "is no scatter table"),
]


@pytest.mark.parametrize(("content", "message"), FAULTS)
def test_what_is_unclear_is_refused(tmp_path, content, message):
    with pytest.raises(RolltailError, match=message):
        read(tmp_path, content)


def test_a_damaged_table_gets_an_answer_or_a_message(tmp_path):
    random = np.random.default_rng(0)
    tables = [each for each in SPELLINGS.values() if isinstance(each, str)]
    for _ in range(600):
        text = list(tables[random.integers(len(tables))])
        for place in random.integers(len(text), size=3):
            text[place] = random.choice([*',;\n\t -<>%#".0e9', "", "Sum", "calm", "Hs"])
        try:
            cells = np.array(read(tmp_path, "".join(text)).cells)
        except RolltailError:
            continue
        assert (cells > 0).all()
        assert cells[:, 2].sum() < 1 + 1e-9


@pytest.mark.parametrize(("revision", "name"), [(1, "tz"), (2, "t0m1")])
def test_the_iacs_tables_are_what_numpy_reads(revision, name):
    path = data_file(f"iacs_rec34_rev{revision}.csv")
    grid = np.genfromtxt(path, delimiter=",")
    shares = grid[1:, 1:] / grid[1:, 1:].sum()
    expected = [(grid[i + 1, 0], grid[0, j + 1], shares[i, j]) for i, j in np.argwhere(shares)]
    scatter = read_scatter(path)
    np.testing.assert_allclose(scatter.cells, expected)
    assert scatter.period_names == (name,)
