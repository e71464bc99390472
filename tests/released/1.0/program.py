"""Uses every public name, and every flag of every command, of release 1.0. Prints what it saw.

outputs.json is what it printed under that release. Run it in a copy of this folder.
"""

import csv
import json
import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd

import pfsp_bench as pb

seen = {}


def cli(line, *more):
    command = [sys.executable, "-m", "pfsp_bench", *line.split(), *more]
    done = subprocess.run(command, capture_output=True, text=True)
    seen[line] = {"status": done.returncode}
    if "--json" in line:
        seen[line]["json"] = json.loads(done.stdout) | {"cpu_seconds": None}
    return done.stdout


def rows(path, *unsteady):
    with Path(path).open(encoding="utf-8-sig") as file:
        steady = (row for row in csv.DictReader(file) if row.get("algorithm") not in unsteady)
        return [{key: row[key] for key in row if key not in unsteady} for row in steady]


def describe(result):
    names = ["makespan", "lower_bound", "optimal", "gap", "iterations", "stop_reason", "repeatable"]
    return {name: getattr(result, name) for name in names} | {
        "order": result.order.tolist(),
        "trace": [value for _, value in result.trace],
        "is_result": isinstance(result, pb.Result) and result.cpu_seconds >= 0,
    }


def use_the_library():
    shop, rec19 = pb.load("shop.csv"), pb.load("rec19")
    own = pb.Instance([[1, 2.5], [3, 4]], name="x", job_names="ab", machine_names=["S", "T"])
    instances = {
        "file": shop,
        "arguments": pickle.loads(pickle.dumps(own)),
        "frame": pb.Instance(pd.read_csv("shop.csv")),
        "array": pb.load(np.array([[1, 2, 3], [4, 5, 6]]), rows="machines"),
        "columns": pb.load(Path("shop.csv"), columns=["Paint", 3]),
        "sheet": pb.load("book.xlsx", sheet="Second"),
        "bundled": pb.load("ta001"),
    }
    for key, each in instances.items():
        names = ["name", "n_jobs", "n_machines", "job_names", "machine_names"]
        seen[key] = {name: getattr(each, name) for name in names} | {"times": each.times.tolist()}

    order = [5, 3, 1, 0, 2, 4]
    start, end = schedule = pb.schedule(shop, order)
    seen["schedule"] = [each.tolist() for each in (start, end, schedule.start, schedule.end)]
    seen["makespan"] = [pb.makespan(instance=shop, order=order), pb.makespan([[1, 2]], [0])]
    seen["makespans"] = pb.makespans(instance=shop, orders=[order, order[::-1]]).tolist()
    seen["best_insertion"] = pb.best_insertion(instance=shop, order=order[:3], job=2)
    seen["descend"] = describe(
        pb.descend(instance=rec19, order=range(30), k1=3, pivot="best-position", scan="circular")
    )
    for name, params in [
        ("ls", {"k1": 3, "k2": 5, "c1": 4, "max_descents": 20, "accept": "better"}),
        ("ls", {"pivot": "best-position", "scan": "circular", "target": 2140}),
        ("ig", {"destroy": 2, "temperature": 0.5, "max_iterations": 300}),
        ("ig", {"start": range(30), "max_iterations": 50, "time_limit": 600}),
        *(("beam", {"guide": g, "max_iterations": 9}) for g in ("lookahead", "walpha", "gap")),
        ("beam", {"memory_mb": 0.05, "max_iterations": 99}),
        ("hh-rebuilt", {"population": 9, "cooling": 0.8, "patience": 4}),
        *((rule, {}) for rule in ("neh", "cds", "ra")),
    ]:
        result = pb.solve(instance=rec19, algorithm=name, seed=7, **params)
        seen[f"{name} {params}"] = describe(result)
    best = pb.solve(shop, workers=2, memory_mb=50)  # the order of auto is not promised
    seen["auto"] = [best.makespan, best.lower_bound, best.optimal, best.stop_reason]
    try:
        pb.load("absent.csv")
    except pb.InputError as error:
        seen["error"] = isinstance(error, ValueError)
    seen["version"] = isinstance(pb.__version__, str)


def use_the_instance_commands():
    cli("solve shop.csv --algorithm ls --seed 2 --param max_descents=3 --param k1=2 --json")
    cli("solve car1 --algorithm ig --target 7500 --time-limit 60 --json")
    cli("solve bare.csv --rows machines --algorithm ls --start 4,3,2,1 --json")
    cli("solve book.xlsx --sheet 2 --columns 2-3 --workers 2 --schedule a.xlsx --gantt a.svg")
    cli("evaluate bare.csv --rows jobs --columns 1,2 --order 3,1,2 --json")
    cli("evaluate book.xlsx --sheet Second --order 2,1 --schedule b.xlsx --gantt b.pdf")
    text = cli("evaluate shop.csv --order 6,5,4,3,2,1 --schedule c.csv --gantt c.png")
    seen["evaluated"] = [text, rows("c.csv"), list(openpyxl.load_workbook("b.xlsx").active.values)]
    seen["charts"] = [Path(name).read_bytes()[1:4].decode() for name in ("a.svg", "b.pdf", "c.png")]
    cli("show shop.csv --json")
    cli("show book.xlsx --sheet Second --rows jobs --columns M2 --json")
    cli("show absent.csv")
    seen["listed"] = ["ta120" in cli("list instances"), "max_descents" in cli("list algorithms")]
    cli("--help")
    cli("--version")


def use_the_experiment_commands():
    unsteady = "timed", "auto", "cpu_seconds", "trace", "art", "error", "repeatable"
    cli("run config.toml --out one --shard 1/2 --workers 1")
    cli("run config.toml --out two --shard 2/2 --retry-failed")
    cli("run config.toml --out far --scheduler nonsense://")
    cli("run paper --out named --shard 1/580")
    cli("report one two --out both --published theirs.csv")
    seen["runs"] = rows("both/runs.csv", *unsteady)
    seen["summary"] = [r for r in rows("both/summary.csv", *unsteady) if r["instance"] == "rec01"]
    seen["files"] = {str(path): True for path in Path("both").glob("[!.]*/*.*")}
    cli("check both both/runs.csv --max-slowdown 1.5")
    cli("check both one")
    cli("verify both")
    cli("verify folder/runs.csv --instances shop.csv")
    cli("reproduce --out config.toml --workers 1")


book = openpyxl.Workbook()
book.active.append([1, 2])
sheet = book.create_sheet("Second")
for line in ["Job", "M1", "M2"], ["a", 5, 7], ["b", 3, 9]:
    sheet.append(line)
book.save("book.xlsx")

use_the_library()
use_the_instance_commands()
use_the_experiment_commands()
print(json.dumps(seen, indent=1))
