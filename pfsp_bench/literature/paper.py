"""What Huang and Wang (2006) state, in a form that runs can be tested against.

W. Q. Huang and L. Wang, "A local search method for permutation flow shop scheduling", Journal of
the Operational Research Society 57, 1248-1251, doi 10.1057/palgrave.jors.2602106.
"""

CAR = [f"car{k}" for k in range(1, 9)]
REC = [f"rec{k:02}" for k in range(1, 42, 2)]
RUNS = 20
LS_PARAMS = {"k1": 4, "k2": 6, "c1": 5, "max_descents": 1000}
LITERAL_READING = {"pivot": "first", "scan": "restart", "accept": "always"}

# What the introduction compares, by the names of our algorithms. NEH comes first.
RULES = ["neh", "cds", "ra", "palmer"]
IMPROVEMENT_METHODS = ["sa", "ga", "tabu", "tsab"]

LS_MBRE = 0.67
HH_MBRE = 0.91
LS_BETTER = [f"rec{k}" for k in (13, 15, 17, 19, 21, 25, 27, 29, 37, 41)]
LS_WORSE = ["rec31", "rec33", "rec39"]
CSTAR_IS_A_BOUND = ["rec37", "rec39", "rec41"]
LS_FASTER = [*CAR, "rec07", "rec11", "rec35"]
