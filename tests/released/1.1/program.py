"""Prints the orders that release 1.1 promised to keep, under each rule."""

import json

import pfsp_bench as pb

ITERATIONS = {"neh": 1, "ig": 30, "ls": 2, "exact": 2}
problems = [("vrm001", {}), ("sdst50-ta011", {})]
problems += [
    ("ta011", {"objective": objective, "flow": flow})
    for objective in ("makespan", "flowtime")
    for flow in ("buffered", "blocking", "no-wait")
]
seen = {}
for name, rules in problems:
    for algorithm, iterations in ITERATIONS.items():
        result = pb.solve(pb.load(name, **rules), algorithm, seed=5, max_iterations=iterations)
        key = " ".join([algorithm, name, *rules.values()])
        seen[key] = f"{result.value}: {' '.join(map(str, result.order))}"
print(json.dumps(seen, indent=1))
