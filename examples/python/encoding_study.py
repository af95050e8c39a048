"""How four encodings of at-most-k grow, and what PySAT's Glucose makes of them. It draws encoding_study.svg."""

import hallset
import matplotlib.pyplot as plt
import pandas as pd
from pysat.solvers import Glucose4


def cover_of_a_cycle(nodes: int) -> hallset.Model:
    """Asks for a vertex cover with one node too few, so that the solver has to count."""
    model = hallset.Model()
    chosen = model.bool_vars(nodes)
    model.post(chosen[node - 1] | chosen[node] for node in range(nodes))
    model.post(sum(chosen) < nodes // 2)
    return model


rows = []
for nodes in range(20, 101, 20):
    for name in hallset.encodings()["at-most-k"]:
        formula = cover_of_a_cycle(nodes).encode(encoding={"at-most-k": name})
        with Glucose4(bootstrap_with=formula.clauses) as solver:
            assert not solver.solve()
            conflicts = solver.accum_stats()["conflicts"]
        rows.append({"nodes": nodes, "encoding": name, "clauses": len(formula.clauses), "conflicts": conflicts})

study = pd.DataFrame(rows).pivot(index="nodes", columns="encoding")
print(study["clauses"])
figure, axes = plt.subplots(1, 2, figsize=(9, 3.5), layout="constrained")
for measure, axis in zip(["clauses", "conflicts"], axes, strict=True):
    study[measure].plot(ax=axis, ylabel=measure, marker="o")
figure.savefig("encoding_study.svg")
