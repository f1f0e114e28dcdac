"""A PuLP solver that runs the lpsolve command.

from lpsolve_pulp import LPSOLVE_CMD

problem.solve(LPSOLVE_CMD(timeLimit=60, gapRel=0.01))
"""

from __future__ import annotations

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from typing import TypedDict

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


class Result(TypedDict):
    """The keys of the command's JSON that the solver reads."""

    status: str
    message: str
    method: str
    iterations: int
    variables: list[dict[str, float | None]]
    constraints: list[dict[str, float | None]]


class LPSOLVE_CMD(pulp.LpSolver_CMD):
    """Solves a linear or integer program, and sets its values, duals, slacks and reduced costs.

    path:      the binary, if it is not lpsolve on the PATH
    mip:       False solves the relaxation, without integers and sets
    msg:       print a line about the result, and any warnings, to standard error
    timeLimit: in seconds
    options:   more arguments, such as ["--method", "barrier"]
    gapRel:    the relative gap at which an integer program is optimal
    threads:   the most to use
    warmStart: start an integer program from the variables' values
    gapAbs:    the absolute gap at which it is optimal too

    At a limit the status is LpStatusNotSolved. If there is a point, the variables have it, and
    sol_status is LpSolutionIntegerFeasible. The attribute result holds the command's JSON.
    """

    name = "LPSOLVE_CMD"

    def __init__(
        self,
        path: str | os.PathLike[str] | None = None,
        mip: bool = True,
        msg: bool = False,
        timeLimit: float | None = None,
        options: Sequence[str | float] | None = None,
        gapRel: float | None = None,
        threads: int | None = None,
        warmStart: bool = False,
        gapAbs: float | None = None,
    ) -> None:
        settings = {"gapRel": gapRel, "gapAbs": gapAbs, "threads": threads, "warmStart": warmStart}
        super().__init__(path=path, mip=mip, msg=msg, timeLimit=timeLimit, options=options, **settings)
        self.result: Result | None = None

    def defaultPath(self) -> str:
        return str(self.executableExtension("lpsolve"))

    def available(self) -> bool:
        return bool(self.executable(str(self.path)))

    def copy(self) -> LPSOLVE_CMD:
        return type(self)(self.path, self.mip, self.msg, self.timeLimit, list(self.options), **self.optionsDict)

    def actualSolve(self, lp: pulp.LpProblem, **_: object) -> int:
        model = _Model(lp, self.mip)
        self.result = result = self._run(model)
        if self.msg:
            line = "lpsolve: {status} by {method} in {iterations} iterations {message}"
            print(line.format(**result), file=sys.stderr)
        has_point = result["status"] == "optimal" or result["status"] != "unbounded" and bool(result["variables"])
        model.assign(result if has_point else None)
        stopped_at_point = has_point and result["status"] != "optimal"
        lp.assignStatus(_STATUSES[result["status"]], pulp.LpSolutionIntegerFeasible if stopped_at_point else None)
        return int(lp.status)

    def _arguments(self) -> Iterator[str]:
        if self.timeLimit is not None:
            yield f"--time-limit={max(self.timeLimit, 1e-6):f}"
        for flag, key in (("gap", "gapRel"), ("absolute-gap", "gapAbs"), ("threads", "threads")):
            if self.optionsDict.get(key) is not None:
                yield f"--{flag}={self.optionsDict[key]}"
        yield from map(str, self.options)

    def _run(self, model: _Model) -> Result:
        command = [str(self.path), "solve", "--format", "json", *self._arguments(), "-"]
        with tempfile.TemporaryDirectory() as folder:
            if self.optionsDict.get("warmStart") and model.discrete and (values := model.values()):
                first = os.path.join(folder, "first.sol")
                with open(first, "w", encoding="ascii") as out:
                    out.write(values)
                command += ["--read-solution", first]
            try:
                done = subprocess.run(command, input=model.mps(), capture_output=True, encoding="utf-8", check=False)
                result: Result = json.loads(done.stdout)
            except OSError as error:
                raise pulp.PulpSolverError(f"cannot run {self.path}: {error}") from error
            except ValueError as error:
                raise pulp.PulpSolverError(done.stderr.strip() or "lpsolve printed no JSON") from error
        if result["status"] not in _STATUSES:
            raise pulp.PulpSolverError("lpsolve: " + result["message"])
        if self.msg:
            sys.stderr.write(done.stderr)
        return result


def _sets(lp: pulp.LpProblem) -> list[tuple[int, list[tuple[pulp.LpVariable, float]]]]:
    """Returns the order and the weighted members of each set."""
    if not hasattr(lp, "has_sos"):
        by_order = {1: lp.sos1, 2: lp.sos2}
        return [(order, list(members.items())) for order, sets in by_order.items() for members in sets.values()]
    if not lp.has_sos():
        return []
    # PuLP 4 shows its sets only in an export, by the variables' names.
    export, named = lp.toDataclass(), lp.variablesDict()
    return [
        (order, [(named[name], weight) for name, weight in members.items()])
        for order, sets in {1: export.sos1, 2: export.sos2}.items()
        for members in sets
    ]


class _Model:
    """A problem with its variables and constraints numbered."""

    def __init__(self, lp: pulp.LpProblem, mip: bool) -> None:
        self.lp, self.sets = lp, _sets(lp) if mip else []
        self.constraints = list(lp.constraints() if callable(lp.constraints) else lp.constraints.values())
        # == on variables builds a constraint, and PuLP 4 makes a new object at each access.
        known = {hash(v): v for v in [*lp.variables(), *(v for _, members in self.sets for v, _ in members)]}
        self.variables = list(known.values())
        self.number = {key: j for j, key in enumerate(known)}
        self.integer = [mip and v.cat == pulp.LpInteger for v in self.variables]
        self.discrete = bool(self.sets) or any(self.integer)

    def values(self) -> str:
        return "".join(f"X{j} {float(v.varValue)!r}\n" for j, v in enumerate(self.variables) if v.varValue is not None)

    def mps(self) -> str:
        """Returns free MPS with every digit. PuLP's own writer rounds to 13, and leaves out the sets."""
        objective = self.lp.objective
        lines = ["NAME", "OBJSENSE", " MAX" if self.lp.sense == pulp.LpMaximize else " MIN", "ROWS", " N COST"]
        lines += [f" {_ROW_TYPES[c.sense]} R{i}" for i, c in enumerate(self.constraints)]
        lines += ["COLUMNS", *self._columns()]
        lines += ["RHS", f" RHS COST {0 if objective is None else -float(objective.constant)!r}"]
        lines += [f" RHS R{i} {-float(c.constant)!r}" for i, c in enumerate(self.constraints)]
        lines.append("BOUNDS")
        for j, v in enumerate(self.variables):
            lines.append(f" LO BND X{j} {float('-inf' if v.lowBound is None else v.lowBound)!r}")
            lines.append(f" UP BND X{j} {float('inf' if v.upBound is None else v.upBound)!r}")
        if self.sets:
            lines.append("SOS")
        for k, (order, members) in enumerate(self.sets):
            lines.append(f" S{order} SOS SET{k} 1")
            lines += [f"    X{self.number[hash(v)]} {float(weight)!r}" for v, weight in members]
        return "\n".join([*lines, "ENDATA", ""])

    def _columns(self) -> Iterator[str]:
        entries: list[dict[str, float]] = [{"COST": 0.0} for _ in self.variables]
        rows = {f"R{i}": c for i, c in enumerate(self.constraints)}
        if self.lp.objective is not None:
            rows["COST"] = self.lp.objective
        for name, row in rows.items():
            for variable, coefficient in row.items():
                entries[self.number[hash(variable)]][name] = float(coefficient)
        for j, column in enumerate(entries):
            if self.integer[j]:
                yield " M 'MARKER' 'INTORG'"
            yield from (f" X{j} {name} {coefficient!r}" for name, coefficient in column.items())
            if self.integer[j]:
                yield " M 'MARKER' 'INTEND'"

    def assign(self, result: Result | None) -> None:
        """Sets the values of a result, or clears them."""
        for j, variable in enumerate(self.variables):
            found = result["variables"][j] if result else {}
            variable.varValue, variable.dj = _real(found.get("value")), _real(found.get("reduced_cost"))
        for i, constraint in enumerate(self.constraints):
            found = result["constraints"][i] if result else {}
            activity = found.get("activity")
            constraint.pi = _real(found.get("dual"))
            constraint.slack = None if activity is None else -constraint.constant - activity


def _real(number: float | None) -> float | None:
    return None if number is None else float(number)
