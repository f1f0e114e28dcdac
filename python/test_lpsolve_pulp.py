"""Needs PuLP, and lpsolve on the PATH."""

import unittest

import pulp

from lpsolve_pulp import LPSOLVE_CMD


def plan(sense, sign):
    problem = pulp.LpProblem("plan", sense)
    x, y = pulp.LpVariable("x", 0, 4), pulp.LpVariable("y", 0, 6)
    problem += sign * (3 * x + 5 * y + 1)
    problem += 3 * x + 2 * y <= 18, "hours"
    problem += x + y >= 1, "least"
    return problem, x, y


class SolverTest(unittest.TestCase):
    def test_optimum_and_duals_in_both_senses(self):
        for sense, sign in ((pulp.LpMaximize, 1), (pulp.LpMinimize, -1)):
            problem, x, y = plan(sense, sign)
            self.assertEqual(problem.solve(LPSOLVE_CMD(timeLimit=30)), pulp.LpStatusOptimal)
            self.assertEqual((x.value(), y.value(), pulp.value(problem.objective)), (2, 6, sign * 37))
            self.assertEqual((problem.constraints["hours"].pi, y.dj), (sign, sign * 3))
            self.assertEqual((problem.constraints["least"].pi, problem.constraints["least"].slack), (0, -7))

    def test_infeasible_clears_the_old_values(self):
        problem, x, y = plan(pulp.LpMaximize, 1)
        problem.solve(LPSOLVE_CMD())
        problem += x + y >= 9
        self.assertEqual(problem.solve(LPSOLVE_CMD()), pulp.LpStatusInfeasible)
        self.assertIsNone(x.value())

    def test_unbounded(self):
        problem, x, _ = plan(pulp.LpMinimize, 1)
        problem.objective += pulp.LpVariable("free") - x
        self.assertEqual(problem.solve(LPSOLVE_CMD()), pulp.LpStatusUnbounded)

    def test_every_digit_without_an_objective(self):
        problem, x = pulp.LpProblem(), pulp.LpVariable("x")
        problem += x == 1 / 3
        self.assertEqual(problem.solve(LPSOLVE_CMD()), pulp.LpStatusOptimal)
        self.assertEqual(x.value(), 1 / 3)

    def test_integers_are_relaxed_only_on_request(self):
        problem = pulp.LpProblem("whole", pulp.LpMaximize)
        x = pulp.LpVariable("x", 0, 2.5, pulp.LpInteger)
        problem += x
        self.assertRaisesRegex(pulp.PulpSolverError, "mip=False", problem.solve, LPSOLVE_CMD())
        problem.solve(LPSOLVE_CMD(mip=False))
        self.assertEqual(x.value(), 2.5)

    def test_errors_and_limits(self):
        problem, _, _ = plan(pulp.LpMaximize, 1)
        self.assertFalse(LPSOLVE_CMD(path="no-such-binary").available())
        self.assertRaisesRegex(pulp.PulpSolverError, "cannot run", problem.solve, LPSOLVE_CMD(path="no-such-binary"))
        self.assertRaisesRegex(pulp.PulpSolverError, "magic", problem.solve, LPSOLVE_CMD(options=["--method", "magic"]))
        limited = LPSOLVE_CMD(options=["--method", "simplex", "--iteration-limit", 0])
        self.assertEqual(problem.solve(limited), pulp.LpStatusNotSolved)


if __name__ == "__main__":
    unittest.main()
