#!/bin/sh
# Repeats Table 1 of Chuang and Luh on their six problems, which the README says how to get.
# Run it in their folder. Its arguments are passed on, such as --runs 100 or --format csv.
set -eu

for problem in adlittle afiro sc105 sc205 sc50a sc50b; do
	set -- "$@" "$problem.mps"
done
exec lpsolve experiment table1 "$@"
