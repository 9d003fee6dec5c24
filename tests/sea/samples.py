"""Small spectrum files in each owner's layout, all holding one sea whose Hs is known exactly."""

import json

import numpy as np

from rolltail.sea.files.reading import read_spectra

FREQUENCY = np.array([0.04, 0.06, 0.08, 0.10, 0.12, 0.14])
DENSITY = np.array([0.0, 12.5, 25.0, 10.0, 2.5, 0.0])  # 1 m2 in all
HS, TP = 4.0, 12.5
WEIGHT = 1025 * 9.81

DIRECTIONS = np.arange(0, 360, 10.0)
# cos^2 about 40 degrees, per degree; its first circular moment is 8 / (3 pi).
SPREADING = np.maximum(np.cos(np.radians(DIRECTIONS - 40)), 0) ** 2 / 90
SPREAD = np.degrees(np.sqrt(2 * (1 - 8 / (3 * np.pi))))


def row(values, form="{:7.2f}"):
    return "".join(form.format(value) for value in values)


def ndbc(records, header="#YY  MM DD hh mm"):
    lines = [f"{time} {d if isinstance(d, str) else row(d)}" for time, d in records.items()]
    return "\n".join([header + row(FREQUENCY, "{:7.3f}").replace("0.", " ."), *lines, ""])


def ndbc_real_time(records):
    lines = ["#YY  MM DD hh mm Sep_Freq  < spec_1 (freq_1) spec_2 (freq_2) ... >"]
    for time, density in records.items():
        pairs = (f"{d} ({f:.3f})" for d, f in zip(density, FREQUENCY, strict=True))
        lines.append(f"{time} 9.999 {' '.join(pairs)} ")
    return "\n".join([*lines, ""])


def swan(blocks, *, locations=1, timed=False, directions=None, quantity="VaDens"):
    lines = ["SWAN   1      version", "$ a remark"]
    lines += ["TIME", "  1   coding"] * timed
    lines += ["LONLAT", f"  {locations}   locations", *(f" {n}.5 60.0" for n in range(locations))]
    lines += ["AFREQ", f"  {FREQUENCY.size}", *map(str, FREQUENCY)]
    if directions is None:
        lines += ["QUANT", "  3", quantity, "unit", "-0.9900E+02"]
        lines += ["NDIR", "degr", "-0.9990E+03", "DSPRDEGR", "degr", "-0.9000E+01"]
    else:
        lines += ["NDIR", f"  {len(directions)}", *map(str, directions)]
        lines += ["QUANT", "  1", quantity, "unit", "-99"]
    return "\n".join([*lines, *blocks, ""])


def swan_1d(density):
    rows = (f"{d:12.5E}  270.0   25.0" if d > 0 else "-0.9900E+02 -999.0   -9.0" for d in density)
    return "\n".join(["LOCATION     1", *rows])


def swan_2d(density, spreading=SPREADING):
    table = np.outer(density, spreading)
    factor = table.max() / 99000
    return "\n".join(["FACTOR", f"{factor:.8E}", *(row(r / factor, "{:6.0f}") for r in table)])


def wavewatch(times, points):
    def wrapped(values):
        return [row(values[i : i + 7], "{:11.3E}") for i in range(0, len(values), 7)]

    counts = row([FREQUENCY.size, DIRECTIONS.size, len(points)], "{:6d}")
    lines = [f"'WAVEWATCH III SPECTRA'{counts} 'a grid'", *wrapped(FREQUENCY)]
    lines += wrapped(np.radians(DIRECTIONS))
    for time in times:
        lines.append(time)
        for name, density in points.items():
            lines.append(f"'{name:10}'  21.67-158.12     472.7   6.00  60.0   0.05 139.8")
            lines += wrapped(np.outer(SPREADING * 180 / np.pi, density).ravel())
    return "\n".join([*lines, ""])


def table(heading="frequency (Hz),density (m2/Hz)", axis=FREQUENCY, density=DENSITY):
    return "\n".join([heading, *(f"{a},{d}" for a, d in zip(axis, density, strict=True)), ""])


def read(folder, content, units=None):
    path = folder / "spectrum"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_spectra(path, units)


def sea_of(spectra, time=None, location=None):
    return spectra.sea(spectra.choose(time, location))


def datawell(shares=DENSITY / 25):
    header = [10, 100 * HS, 9.5, "2.5000E+1", 25.05, 19.65, 7, -0.176, 0.375, 0.262, 213.8, 68.2]
    rows = (f"{f},{s:.4E},270.0,25.0,1.5,2.3" for f, s in zip(FREQUENCY, shares, strict=True))
    return "\n".join([*map(str, header), *rows, ""])


def triaxys(density=DENSITY, *, directional=False, date="2018-01-31 21:00(UTC)"):
    lines = [
        "TRIAXYS BUOY DATA REPORT - TAS00001",
        f"TYPE    = {'' if directional else 'NON-'}DIRECTIONAL SPECTRUM",
        f"DATE    = {date}",
        f"NUMBER OF FREQUENCIES = {FREQUENCY.size}",
        "INITIAL FREQUENCY (Hz) = 0.040",
        "FREQUENCY SPACING (Hz) = 0.020",
    ]
    if directional:  # north is there twice, as 0 and 360 degrees
        lines += ["DIRECTION SPACING (DEG) = 10", "ROWS = 0.04 TO 0.14 Hz"]
        lines += [row(d * np.append(SPREADING, SPREADING[0]), "{:13.5E}") for d in density]
    else:
        lines += ["COLUMN 1 = FREQUENCY (Hz)", "COLUMN 2 = SPECTRAL DENSITY (M^2/Hz)"]
        lines += [f"{f:.3f}  {d:.7E}" for f, d in zip(FREQUENCY, density, strict=True)]
    return "\n".join([*lines, ""])


def octopus(density=DENSITY):
    lines = ["Forecast", f"nfreqs,{FREQUENCY.size}", f"ndir,{DIRECTIONS.size}", "nrecs,1"]
    lines += ["Latitude, 56.5", "Longitude, 3.2", "Depth,72.5", "", "CCYYMM,DDHHmm,LPoint,WD,WS"]
    lines += ["201801,'312100,a,123,11.6", f"freq,{row(FREQUENCY, '{},')}anspec"]
    for direction, share in zip(DIRECTIONS, SPREADING * 10, strict=True):
        lines.append(f"{direction:.0f},{row(share * density * 0.02, '{:.7f},')}0.1,")
    return "\n".join([*lines, "fSpec,0", "den,0", ""])


def _spotter_bands(density):
    constants = {"df": 0.02, "a1": 0, "b1": 0, "a2": 0, "b2": 0}
    constants |= {"direction": 270, "directionalSpread": 25}
    bands = {name: [value] * FREQUENCY.size for name, value in constants.items()}
    return bands | {"varianceDensity": list(density)}


def spotter_csv(density=DENSITY):
    bands = {"f": FREQUENCY} | _spotter_bands(density)
    cells = {f"{name}_{i} ": x for name, values in bands.items() for i, x in enumerate(values)}
    rows = [
        ["Epoch Time ", "Significant Wave Height (m) ", *cells],
        [1517434200, HS, *["-"] * len(cells)],
        [1517432400, HS, *cells.values()],
    ]
    return "\n".join(",".join(map(str, each)) for each in rows)


def spotter_json(density=DENSITY):
    spectrum = {"frequency": list(FREQUENCY), "timestamp": "2018-01-31T21:00:00.000Z"}
    waves = [{"significantWaveHeight": HS, "timestamp": "2018-01-31T22:00:00.000Z"}]
    data = {"spotterId": "S", "waves": waves, "frequencyData": [spectrum | _spotter_bands(density)]}
    return json.dumps({"data": data})


def cdip(density=DENSITY, stamp="201801312100"):
    a1 = 1 - np.radians(25) ** 2 / 2
    lines = [
        f"File Name: sp10001{stamp}     Analyzed(UTC): 2018 02/01 0310 hrs",
        "Water Depth(m):    72 MLLW    Sensor Depth(m): N/A      Sensor Elev(m):   72.0",
        "Hs(m):  4.00   Tp(s): 12.50   Dp(deg):   0   Ta(s): 11.90",
        "",
        " freq   Band      energy   Dmean     a1       b1       a2       b2    Check",
        "  Hz    width     m*m/Hz    deg                                       factor",
    ]
    for f, d in zip(FREQUENCY, density, strict=True):
        moments = f"0 {a1:.4f} 0.0000 0.5000 0.0000 1.00" if d else ". . . . . ."
        lines.append(f"{f:.4f}  0.0200 {d:10.4f}   {moments}")
    return "\n".join([*lines, ""])
