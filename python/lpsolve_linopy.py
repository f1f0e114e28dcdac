"""Solves a linopy model, such as PyPSA's, with the lpsolve command.

import lpsolve_linopy

status, condition = lpsolve_linopy.solve(model, "--time-limit", "60")
"""

from __future__ import annotations

import json
import os
import subprocess
import tempfile

import linopy
import numpy
from linopy.constants import Result, Solution, Status

_CONDITIONS = {"interrupted": "user_interrupt", "failed": "internal_solver_error", "limit": "terminated_by_limit"}


def solve(model: linopy.Model, *options: str, path: str = "lpsolve") -> tuple[str, str]:
    """Solves the model and gives it the solution, as Model.solve does. options are the command's."""
    model.reset_solution()
    model.constraints.sanitize_zeros()
    model.constraints.sanitize_infinities()
    with tempfile.TemporaryDirectory() as folder:
        file = os.path.join(folder, "model.lp")
        model.to_file(file, progress=False)
        command = [path, "solve", "--format", "json", *options, file]
        done = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    if done.returncode == 1 or not done.stdout:
        raise RuntimeError(done.stderr.strip())
    result = json.loads(done.stdout, parse_int=float)
    condition = _CONDITIONS.get(result["status"], result["status"])
    if "time limit" in result["message"]:
        condition = "time_limit"
    solution = Solution()
    if result["variables"] and condition != "unbounded":
        primal = _by_label(result["variables"], "value", max(v.range[1] for _, v in model.variables.items()))
        rows = max((c.range[1] for _, c in model.constraints.items()), default=0)
        solution = Solution(primal, _by_label(result["constraints"], "dual", rows), result["objective"])
    status, condition = model.assign_result(Result(Status.from_termination_condition(condition), solution))
    return status, condition


def _by_label(entries: list[dict[str, str]], key: str, count: int) -> numpy.ndarray:
    """linopy names its columns x0, x1 and so on, and its rows c0, c1."""
    values = numpy.full(count, numpy.nan)
    for entry in entries:
        values[int(entry["name"][1:])] = entry[key]
    return values
