"""The cheapest diet, with PuLP:  PYTHONPATH=python python3 examples/pulp_diet.py"""

import pulp

from lpsolve_pulp import LPSOLVE_CMD

diet = pulp.LpProblem("diet", pulp.LpMinimize)
oats, milk = pulp.LpVariable("oats", 0), pulp.LpVariable("milk", 0)
diet += 3 * oats + 4 * milk
diet += 2 * oats + milk >= 8, "energy"
diet += oats + 3 * milk >= 9, "protein"

print(pulp.LpStatus[diet.solve(LPSOLVE_CMD())], pulp.value(diet.objective))
for variable in diet.variables():
    print(variable.name, variable.value())
for name, constraint in diet.constraints.items():
    print("a unit more of", name, "costs", constraint.pi)
