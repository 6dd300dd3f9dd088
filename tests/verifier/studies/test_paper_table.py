from dataclasses import replace
from math import sqrt
from types import SimpleNamespace

import numpy as np
import pytest

from hffavrp import distance
from verify.studies.paper import table2, table_claims
from verify.studies.paper.described import ALGORITHMS
from verify.studies.paper.table2 import Indicators, Sample, Setting

TABLE = table2.printed_table()
SETTING = Setting(100, 20, "nc/2", 50)
FEW = [Setting(10, 1, "nc", 10), Setting(10, 5, "nc/2", 5), SETTING]
ADAPTED, SIMPLE, WITH_CHOICE, ON_HOLD = ALGORITHMS


@pytest.fixture(scope="module")
def runs():
    return [table2.rerun(FEW, "higher", [0, k]) for k in range(2)]


def test_the_printed_table_is_whole():
    assert len(TABLE) == 9 * 5
    assert all(tuple(row) == ALGORITHMS for row in TABLE.values())
    assert TABLE[Setting(100, 20, "nc/8", 12)][WITH_CHOICE] == (2.94, 11.51)
    for nc, _, order, d in TABLE:
        assert (
            d
            == {"nc/8": nc // 8, "nc/4": nc // 4, "nc/2": nc // 2, "nc-1": nc - 1, "nc": nc}[order]
        )


def test_jobs_do_not_change_a_rerun_and_seeds_do(runs):
    alone = table2.as_table(table2.rerun(FEW, "higher", [0, 0], jobs=1))
    assert alone == table2.as_table(runs[0]) != table2.as_table(runs[1])


def test_the_tolerance_passes_a_faithful_rerun_and_fails_another_reading(runs):
    printed = table2.as_table(runs[0])
    assert all(cell.reproduced for cell in table2.compare(printed, runs[1]))
    other = table2.compare(printed, table2.rerun(FEW, "random", [0, 1]))
    assert (SETTING, WITH_CHOICE) in [cell[:2] for cell in other if not cell.reproduced]


def test_either_indicator_alone_fails_a_cell(runs):
    error, variation = table2.as_table(runs[0])[SETTING][SIMPLE]
    for wrong in Indicators(1.1 * error, variation), Indicators(error, 1.2 * variation):
        assert not table2.compare({SETTING: {SIMPLE: wrong}}, runs[0])[0].reproduced


@pytest.mark.parametrize("rate", [0.1, 3])
def test_the_standard_errors_match_the_spread_of_simulated_tables(rate):
    rng, z = np.random.default_rng(0), table2.critical_value(len(ALGORITHMS))
    gaps = []
    for _ in range(400):
        theirs, ours = SETTING.d + 2 * rng.poisson(rate, (2, table2.TRIALS))
        table = {SETTING: {SIMPLE: table2.indicators(theirs, SETTING.d)}}
        (cell,) = table2.compare(table, {SETTING: Sample({SIMPLE: ours}, None, None)})
        errors = np.subtract(cell.tolerance, table2.LAST_DIGIT) / z
        gaps.append(np.subtract(cell.ours, cell.printed) / errors)
    assert np.std(gaps, axis=0) == pytest.approx([1, 1], abs=4 / sqrt(2 * 400))


def test_table_2_is_refuted_only_by_a_cell_that_misses_twice(runs):
    missing = table2.compare({setting: TABLE[setting] for setting in FEW}, runs[0])
    fitting = table2.compare(table2.as_table(runs[1]), runs[0])
    finding = table_claims.reproduces({"higher": missing}, "higher", missing)
    assert (finding.fault, finding.counterexample["nv"]) == ("ambiguity", 1)
    once = table_claims.reproduces({"higher": missing}, "higher", fitting)
    assert once.verdict == "no-counterexample"


def test_sampled_claims_never_hold(runs):
    for check in (
        table_claims.on_target,
        table_claims.on_hold_robust,
        table_claims.ranking_on_average,
    ):
        assert check(runs).verdict == "no-counterexample"


def test_a_generator_that_misses_d_is_refuted(monkeypatch):
    generate = table2.paper_pair
    monkeypatch.setattr(
        table2, "paper_pair", lambda nc, nv, d, *rest: generate(nc, nv, d - 1, *rest)
    )
    example = table_claims.on_target([table2.rerun(FEW[1:2], "higher", [0])]).counterexample
    assert (example["d"], example["true"]) == (5, 4)


def test_a_broken_on_hold_is_refuted(monkeypatch):
    paired = table2.EXCHANGE.paired
    broken = SimpleNamespace(paired=lambda m, *rows: paired(m, *rows) + (m == ON_HOLD))
    monkeypatch.setattr(table2, "EXCHANGE", broken)
    monkeypatch.setattr(table_claims, "distance", lambda *pair: distance(*pair) + 1)
    example = table_claims.on_hold_robust([table2.rerun(FEW[1:2], "higher", [0])]).counterexample
    assert (example["got"], example["true"]) == ({ON_HOLD: 6}, 5)


def test_a_reversed_ranking_is_refuted(runs):
    assert table_claims.ranking_on_average(runs, ALGORITHMS[::-1]).verdict == "refuted"
    tied = {
        s: replace(x, distances=dict.fromkeys(ALGORITHMS, x.distances[SIMPLE]))
        for s, x in runs[0].items()
    }
    assert table_claims.ranking_on_average([tied]).verdict == "no-counterexample"


def test_the_statements_that_the_printed_table_itself_contradicts():
    fall = table_claims.error_grows_with_customers(TABLE).counterexample
    assert fall["from"]["nv"] == fall["to"]["nv"] and fall["from"]["nc"] < fall["to"]["nc"]
    assert table_claims.few_vehicles(TABLE).counterexample == {"nc": 10, "nv": 5}
    roomy = {setting: row for setting, row in TABLE.items() if 2 * setting.nv < setting.nc}
    assert table_claims.few_vehicles(roomy).verdict == "holds"


def test_the_trends_of_the_printed_table():
    assert table_claims.error_grows(TABLE).verdict == "holds"
    dented = TABLE | {SETTING: TABLE[SETTING] | {SIMPLE: Indicators(1, 0)}}
    assert table_claims.error_grows(dented).counterexample["to"] == SETTING._asdict()
    assert (
        table_claims.varies_more(TABLE, TABLE, "", SIMPLE, [ADAPTED], 1).counterexample["nc"] == 10
    )
    assert table_claims.varies_more(TABLE, TABLE, "", SIMPLE, [ADAPTED], 1000).verdict == "holds"
    assert (
        table_claims.varies_more(TABLE, TABLE, "", WITH_CHOICE, [SIMPLE], 100).verdict == "refuted"
    )
