import csv
import json
import math
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from beadloss import InputError, SizeRequest, zeta
from beadloss.analysis.bead_rule import bead_size
from beadloss.analysis.correlation.fitted import load_correlation
from beadloss.analysis.correlation.study_fit import fit_study
from beadloss.analysis.correlation.surface import orifice_analogy
from beadloss.analysis.correlation.surface_fit import fit_surface
from beadloss.cases.ids import method_digest
from beadloss.report.calculator.zeta_tables import catalogue

FRESH = Path(__file__).parents[3] / "benchmarks" / "envelope.csv"
RANDOM = np.random.RandomState(0)
POINTS = RANDOM.uniform((0.7, 0.02, 4, 0), (0.98, 0.25, 6.3, 1), (300, 4))


@pytest.mark.slow
def test_the_shipped_coefficients_are_those_that_the_shipped_cases_give(reference):
    refitted, shipped = fit_study(reference), load_correlation()
    assert shipped.surface.cases >= 400
    assert refitted.surface.scales == tuple(shipped.surface.scales)
    assert np.allclose(refitted.surface.terms, shipped.surface.terms, rtol=1e-6, atol=1e-3)
    assert refitted.calibration.rounding == shipped.calibration.rounding
    assert refitted.half_width() == pytest.approx(shipped.half_width(), rel=1e-5)
    assert refitted.formula.coefficients == tuple(shipped.formula.coefficients)


def test_the_shipped_data_comes_from_todays_method():
    assert load_correlation().provenance["method"] == method_digest()


@pytest.mark.parametrize(("kind", "percentile_95"), [("random", 0.06), ("rim", 0.25)])
def test_cases_that_no_fit_has_seen(shipped_rows, kind, percentile_95):
    names = ("d0_ratio", "b_ratio", "re", "rounding", "zeta")
    with FRESH.open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if row["kind"] == kind]
    assert {row["converged"] for row in rows} == {"true"}
    assert {row["method"] for row in rows} == {method_digest()}
    fresh = np.array([[row[name] for name in names] for row in rows], float)
    seen = {tuple(float(row[name]) for name in names[:4]) for row in shipped_rows}
    assert len(fresh) >= 40
    assert seen.isdisjoint(map(tuple, fresh[:, :4]))
    errors = np.abs(zeta(*fresh.T[:4]).zeta / fresh[:, 4] - 1)
    assert np.median(errors) <= 0.02
    assert np.percentile(errors, 95) <= percentile_95


def test_the_rim_moves_nothing_in_the_core_and_takes_over_with_no_step():
    surface = load_correlation().surface
    d0, b, log_re, rounding = POINTS.T
    inside = ~surface.core.excludes(d0, b, 10**log_re, rounding)
    inputs = d0[inside], b[inside], 10 ** log_re[inside], rounding[inside]
    assert inside.sum() > 100
    assert (surface.zeta(*inputs) == replace(surface, rim=None).zeta(*inputs)).all()
    along = surface.zeta(0.96, 0.036, np.geomspace(1.9e6, 5e6, 1000), 0.1)
    assert np.abs(np.diff(np.log(along))).max() < 5e-4
    assert along[-1] == pytest.approx(surface.rim.zeta(0.96, 0.036, 5e6, 0.1))


@pytest.mark.parametrize("velocity", [0.5, 3])
def test_the_cfd_covers_every_standard_size(velocity):
    surface, request = load_correlation().surface, SizeRequest(velocity=velocity)
    sizes = [size for series in catalogue().values() for size in series]
    beads = [bead_size(size.d_mm, size.wall_mm) for size in sizes]
    inputs = np.array([(b.d0_ratio, b.b_ratio, request.reynolds(b.d_mm)) for b in beads]).T
    assert len(sizes) > 700
    assert not surface.extent.excludes(*inputs, 0.087).any()


@pytest.mark.parametrize("calibrated", [True, False])
def test_zeta_is_positive_rises_as_the_bead_grows_and_vanishes_with_it(calibrated):
    d0 = 1 - np.geomspace(1e-6, 0.7, 300)[:, None]
    _, b, log_re, rounding = POINTS.T
    values = zeta(d0, b, 10**log_re, None if calibrated else rounding).zeta
    assert (values > 0).all()
    assert (np.diff(values, axis=0) > 0).all()
    assert values[0].max() < 1e-5


def test_a_large_array_gives_what_small_ones_give():
    d0, b, log_re, rounding = POINTS.T
    small = zeta(d0, b, 10**log_re, rounding).zeta
    large = zeta(np.tile(d0, (40, 1)), b, 10**log_re, rounding).zeta
    assert np.abs(large / small - 1).max() < 1e-3


def test_arrays_give_what_scalars_give():
    d0, b, log_re, rounding = POINTS[:20].T
    together = zeta(d0, b, 10**log_re, rounding)
    for n in range(20):
        alone = zeta(d0[n], b[n], 10 ** log_re[n], rounding[n])
        assert (type(alone.zeta), type(alone.extrapolated)) == (float, bool)
        assert (alone.zeta, alone.low) == pytest.approx((together.zeta[n], together.low[n]))
        assert alone.extrapolated == together.extrapolated[n]
    assert zeta([], [], 1e5).zeta.shape == (0,)


@pytest.mark.parametrize(
    ("inputs", "flags"),
    [
        ((0.85, 0.15, 1e5), (False, False, False)),
        ((0.95, 0.05, 1e5), (True, False, True)),
        ((0.85, 0.15, 5e6), (True, False, True)),
        ((0.85, 0.15, 8e6), (True, True, True)),
        ((0.755, 0.08, 1e5), (False, True, True)),  # each size was measured, but h/b is over 1.5
    ],
)
def test_the_two_ranges_are_flagged_apart(inputs, flags):
    found = zeta(*inputs)
    assert (found.outside_measured, found.outside_cfd, found.extrapolated) == flags


@pytest.mark.parametrize(
    "inputs",
    [
        *[(d0, 0.1, 1e5) for d0 in (1.2, 0, math.nan, "wide", [0.8, -1])],
        *[(0.8, b, 1e5) for b in (0, math.inf)],
        (0.8, 0.1, 500),
        (0.8, 0.1, 1e5, 1.1),
        ([0.8, 0.9], [0.1] * 3, 1e5),
    ],
)
def test_meaningless_input_is_refused(inputs):
    with pytest.raises(InputError):
        zeta(*inputs)


def test_the_fit_finds_a_known_law_and_holds_it_still_beyond_the_cases():
    d0, b, log_re, rounding = POINTS[:60].T
    law = orifice_analogy(d0) * b**-0.3 * (10**log_re) ** 0.05 * (rounding + 0.15) ** -0.4
    surface = fit_surface(d0, b, 10**log_re, rounding, law)
    expected = orifice_analogy(0.85) * 0.12**-0.3 * 1e5**0.05 * 0.45**-0.4
    assert surface.zeta(0.85, 0.12, 1e5, 0.3) == pytest.approx(expected, rel=0.01)
    assert surface.zeta(0.85, 0.12, 1e7, 0.3) == surface.zeta(0.85, 0.12, 1e9, 0.3)


def test_the_printed_formulas_agree_with_the_correlation_over_their_range(in_this_process):
    short = json.loads(in_this_process("formula", "--json").stdout)
    names = ("d0_ratio", "b_ratio", "re")
    d0, b, re = (np.exp(RANDOM.uniform(*np.log(short[name]), 3000)) for name in names)
    aspect = (1 - d0) / 2 / b
    inside = (aspect >= short["h_over_b"][0]) & (aspect <= short["h_over_b"][1])
    points = np.column_stack([d0, b, re])[inside]
    typed = []
    for point in points.tolist():
        values = dict(zip(names, point, strict=True))
        exec(short["python"], values)
        typed.append(values["zeta"])
    assert np.abs(typed / zeta(*points.T).zeta - 1).max() <= min(0.10, short["worst_error"] + 0.005)
    cells = dict(zip(("A2", "B2", "C2"), points.T, strict=True)) | {"LN": np.log}
    assert eval(short["excel"][1:].replace("^", "**"), cells) == pytest.approx(typed)


@pytest.mark.slow
def test_the_formulas_worst_error_holds_between_its_points_and_on_the_edges(reference):
    correlation = fit_study(reference)
    short = correlation.formula
    ranges = np.array([short.d0_ratio, short.b_ratio, short.re])
    # A beta distribution with both shapes under 1 crowds the points against the edges.
    shares = np.random.default_rng(0).beta(0.3, 0.3, (200_000, 3))
    d0, b, re = (ranges[:, 0] * (ranges[:, 1] / ranges[:, 0]) ** shares).T
    aspect = (1 - d0) / 2 / b
    errors = np.abs(short.zeta(d0, b, re) / zeta(d0, b, re).zeta - 1)
    worst = errors[(aspect >= short.h_over_b[0]) & (aspect <= short.h_over_b[1])].max()
    assert short.worst_error == pytest.approx(worst, abs=0.001)
    assert load_correlation().formula.worst_error == pytest.approx(worst, abs=0.001)


def test_millimetres_and_ratios_give_one_answer(beadloss):
    done = beadloss("zeta", "--bore", 50, "--d0", 42.5, "--b", 5, "--re", "1e5", "--json")
    printed, found = json.loads(done.stdout), dict(vars(zeta(0.85, 0.1, 1e5)))
    assert printed["budget"] == pytest.approx(found.pop("budget"))
    for kind in ("warnings", "assumptions"):
        assert printed[kind] == list(found.pop(kind))
    assert {key: printed[key] for key in found} == pytest.approx(found)


@pytest.mark.cfd
def test_a_users_study_takes_the_place_of_the_shipped_one(in_this_process, solved_study):
    case = next(csv.DictReader((solved_study / "cases.csv").read_text("utf-8-sig").splitlines()))
    flags = [
        f"--{n.replace('_', '-')}={case[n]}" for n in ("d0_ratio", "b_ratio", "rounding", "re")
    ]
    found = json.loads(in_this_process("zeta", *flags, "--from", solved_study, "--json").stdout)
    assert found["zeta"] == pytest.approx(float(case["zeta"]), rel=0.05)
    # That was plain CFD. A design value takes in the study's tested welds.
    bead = [float(case[name]) for name in ("d0_ratio", "b_ratio", "re")]
    assert (found["tested_welds"], zeta(*bead, source=solved_study).tested_welds) == (0, 1)
    # It is a correction to the shipped fit, so that one's cases count too.
    assert not zeta(0.85, 0.15, 1e5, source=solved_study).outside_cfd
    assert zeta(0.5, 0.2, 1e5, source=solved_study).outside_cfd


def test_a_folder_with_no_correlation_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"has no correlation\.json"):
        zeta(0.85, 0.15, 1e5, source=tmp_path)
    (tmp_path / "correlation.json").write_text('{"format": 99}')
    with pytest.raises(InputError, match="Upgrade"):
        zeta(0.85, 0.15, 1e5, source=tmp_path)


@pytest.mark.parametrize(
    ("arguments", "also_absent"),
    [
        (["--help"], {"numpy", "pydantic", "yaml", "fluids"}),
        (["zeta", "--d0-ratio=0.85", "--b-ratio=0.1", "--re=1e5"], {"fluids"}),
        (["table", "--od=110"], set()),
    ],
)
def test_help_and_look_ups_load_no_heavy_library(arguments, also_absent):
    command = [sys.executable, "-P", "-X", "importtime", "-m", "beadloss", *arguments]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    heavy = {"gmsh", "pyvista", "snakemake", "foamlib", "scipy", "matplotlib", "pandas"}
    assert "click" in loaded
    assert loaded.isdisjoint(heavy | also_absent)


def test_a_run_starts_without_scipys_large_parts():
    code = "import sys, beadloss.report.verdict, beadloss.studies; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-P", "-c", code], text=True).split()
    assert "scipy" in loaded
    assert {"scipy.special", "scipy.linalg", "scipy.ndimage"}.isdisjoint(loaded)


def test_a_long_array_gives_the_values_of_single_look_ups_and_a_steady_gradient():
    d0 = np.linspace(0.85, 0.8501, 20_000)
    curve = zeta(d0, 0.15, 1e5).zeta
    assert curve[::1999] == pytest.approx([zeta(x, 0.15, 1e5).zeta for x in d0[::1999]], rel=1e-10)
    slope = (zeta(0.8501, 0.15, 1e5).zeta - zeta(0.85, 0.15, 1e5).zeta) / 1e-4
    assert slope < 0
    assert np.diff(curve) / np.diff(d0) == pytest.approx(slope, rel=0.01)


def test_a_look_up_takes_numpy_and_pandas_values():
    frame = pd.DataFrame({"d0": [0.8, 0.9], "re": pd.array([50_000, 100_000], dtype="Int64")})
    found = zeta(
        frame["d0"], np.float32(0.125), frame["re"], np.int64(1), bore_mm=pd.Index([40, 50])
    )
    assert found.zeta == pytest.approx(
        [zeta(0.8, 0.125, 5e4, 1).zeta, zeta(0.9, 0.125, 1e5, 1).zeta]
    )
    assert zeta(np.float64(0.8), np.array(0.125), np.int32(50_000)) == zeta(0.8, 0.125, 5e4)
