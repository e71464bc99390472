"""The outcome of `check`, in words."""

from pfsp_bench.analysis.regression import SIGNIFICANCE, Regression
from pfsp_bench.report.table import Table, fixed, significant

_SHOWN = 100


def describe(regression: Regression) -> str:
    rows, tests = regression.differences, regression.tests
    verdict = "passed" if regression.passed else "FAILED"
    summary = f"Check {verdict}: {regression.compared} runs compared, with {len(rows)} differences."
    if not tests.empty:
        summary += (
            f" Runs that a clock stopped were compared by {len(tests)} tests at the "
            f"{SIGNIFICANCE:.0%} level: {tests.worse.sum()} found a worsening."
        )
    tables = [table.terminal() for table in _tables(regression) if table.rows]
    return "\n".join([*tables, summary])


def _tables(regression: Regression) -> list[Table]:
    rows, errors = regression.differences, ["bre", "are", "wre"]
    columns = [f"{key}_{side}" for key in errors for side in ("old", "new")]
    return [
        Table(
            "differences",
            "Rows that differ",
            ["Algorithm", "Instance", "Seed", "Change"],
            rows.head(_SHOWN).to_numpy().tolist(),
            f"And {len(rows) - _SHOWN} more." * (len(rows) > _SHOWN),
        ),
        Table(
            "worse",
            "Significantly worse",
            ["Algorithm", "Instance", "Mean before", "Mean after", "p (Holm)"],
            [
                [
                    row.algorithm,
                    row.instance,
                    fixed(row.old),
                    fixed(row.new),
                    significant(row.p_holm),
                ]
                for row in regression.tests[regression.tests.worse].itertuples()
            ],
        ),
        Table(
            "effects",
            "Effect on the errors, in %",
            [
                "Algorithm",
                "Instance",
                *(f"{k.upper()} {s}" for k in errors for s in ("before", "after")),
            ],
            [
                [row.algorithm, row.instance, *(fixed(row[column], 3) for column in columns)]
                for _, row in regression.effects.head(_SHOWN).iterrows()
            ],
        ),
        Table(
            "mean_effects",
            "Effect on MBRE, in %",
            ["Algorithm", "Instances", "MBRE before", "MBRE after"],
            [
                [row.algorithm, f"{row.family}*", fixed(row.bre_old, 3), fixed(row.bre_new, 3)]
                for row in regression.mean_effects.itertuples()
            ],
        ),
        Table(
            "slowdowns",
            "Slower than the limit",
            ["Algorithm", "CPU time ratio"],
            [[row.algorithm, fixed(row.ratio)] for row in regression.slowdowns.itertuples()],
        ),
    ]
