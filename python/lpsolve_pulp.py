"""A PuLP solver that runs the lpsolve command.

    import pulp
    from lpsolve_pulp import LPSOLVE_CMD

    problem = pulp.LpProblem("plan", pulp.LpMaximize)
    x, y = pulp.LpVariable("x", 0, 4), pulp.LpVariable("y", 0, 6)
    problem += 3 * x + 5 * y
    problem += 3 * x + 2 * y <= 18, "hours"
    problem.solve(LPSOLVE_CMD())
    print(x.value(), y.value(), problem.constraints["hours"].pi)  # 2.0 6.0 1.0
"""

import json
import subprocess
import sys

import pulp

_STATUSES = {
    "optimal": pulp.LpStatusOptimal,
    "infeasible": pulp.LpStatusInfeasible,
    "unbounded": pulp.LpStatusUnbounded,
    "limit": pulp.LpStatusNotSolved,
    "interrupted": pulp.LpStatusNotSolved,
    "failed": pulp.LpStatusUndefined,
}
_ROW_TYPES = {pulp.LpConstraintLE: "L", pulp.LpConstraintGE: "G", pulp.LpConstraintEQ: "E"}


class LPSOLVE_CMD(pulp.LpSolver_CMD):
    """Solves a linear program, and sets its values, duals, slacks and reduced costs.

    path:      the binary, if it is not lpsolve on the PATH
    mip:       False solves the relaxation; otherwise integer variables are an error
    msg:       print a line about the result to standard error
    timeLimit: in seconds
    options:   more arguments, such as ["--method", "barrier"]

    After a solve, the attribute result holds the command's JSON.
    """

    name = "LPSOLVE_CMD"

    def __init__(self, path=None, mip=True, msg=False, timeLimit=None, options=None):
        super().__init__(path=path, mip=mip, msg=msg, timeLimit=timeLimit, options=options)
        self.result = None

    def defaultPath(self):
        return self.executableExtension("lpsolve")

    def available(self):
        return bool(self.executable(str(self.path)))

    def copy(self):
        return type(self)(self.path, self.mip, self.msg, self.timeLimit, list(self.options))

    def actualSolve(self, lp):
        if self.mip and lp.isMIP():
            raise pulp.PulpSolverError("lpsolve has no integer variables; pass mip=False to relax them")
        variables, constraints = lp.variables(), list(lp.constraints.values())
        self.result = result = self._run(_mps(lp, variables, constraints))
        if self.msg:
            print("lpsolve: {status} by {method} in {iterations} iterations {message}".format(**result), file=sys.stderr)

        optimal = result["status"] == "optimal"
        for j, variable in enumerate(variables):
            variable.varValue = variable.dj = None
            if optimal:
                variable.varValue = float(result["variables"][j]["value"])
                variable.dj = float(result["variables"][j]["reduced_cost"])
        for i, constraint in enumerate(constraints):
            constraint.pi = constraint.slack = None
            if optimal:
                constraint.pi = float(result["constraints"][i]["dual"])
                constraint.slack = -constraint.constant - result["constraints"][i]["activity"]
        lp.assignStatus(_STATUSES[result["status"]])
        return lp.status

    def _run(self, model):
        command = [str(self.path), "solve", "--format", "json"]
        if self.timeLimit is not None:
            command += ["--time-limit", "%f" % self.timeLimit]
        command += [str(option) for option in self.options] + ["-"]
        try:
            done = subprocess.run(command, input=model, capture_output=True, encoding="utf-8", check=False)
            result = json.loads(done.stdout)
        except OSError as error:
            raise pulp.PulpSolverError("cannot run %s: %s" % (self.path, error)) from error
        except ValueError as error:
            raise pulp.PulpSolverError(done.stderr.strip() or "lpsolve printed no JSON") from error
        if result["status"] not in _STATUSES:
            raise pulp.PulpSolverError("lpsolve: " + result["message"])
        return result


def _mps(lp, variables, constraints):
    """Returns free MPS with every digit. PuLP's own writer rounds to 13."""
    objective = lp.objective if lp.objective is not None else pulp.LpAffineExpression()
    # The keys are identities, since == on variables builds a constraint.
    entries = {id(v): ["COST %r" % float(objective.get(v, 0))] for v in variables}
    for i, constraint in enumerate(constraints):
        for variable, coefficient in constraint.items():
            entries[id(variable)].append("R%d %r" % (i, float(coefficient)))

    lines = ["NAME", "OBJSENSE", " MAX" if lp.sense == pulp.LpMaximize else " MIN", "ROWS", " N COST"]
    lines += [" %s R%d" % (_ROW_TYPES[c.sense], i) for i, c in enumerate(constraints)]
    lines.append("COLUMNS")
    lines += [" X%d %s" % (j, entry) for j, v in enumerate(variables) for entry in entries[id(v)]]
    lines += ["RHS", " RHS COST %r" % -float(objective.constant)]
    lines += [" RHS R%d %r" % (i, -float(c.constant)) for i, c in enumerate(constraints)]
    lines.append("BOUNDS")
    for j, v in enumerate(variables):
        lines.append(" LO BND X%d %r" % (j, float("-inf" if v.lowBound is None else v.lowBound)))
        lines.append(" UP BND X%d %r" % (j, float("inf" if v.upBound is None else v.upBound)))
    return "\n".join(lines + ["ENDATA", ""])
