#!/usr/bin/env bash
# Runs an lpsolve command in shards under GNU parallel, and prints the merged JSON.
#
#   examples/parallel.sh 4 experiment table1 afiro.mps sc50a.mps
#   examples/parallel.sh 8 solve *.mps
#
# For other machines, set PARALLEL="--sshloginfile hosts --workdir ." ; each needs
# lpsolve on its PATH, and the models under the same names.
set -euo pipefail
shards=${1:?usage: parallel.sh SHARDS COMMAND...}
shift

# A shard's exit code tells of its models. Merge says if one did not finish.
{ parallel --quote lpsolve "$@" --threads 1 --format json --shard "{}/$shards" ::: $(seq "$shards") || true; } |
	lpsolve merge -
