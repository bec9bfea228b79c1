#!/usr/bin/env bash
# Runs a batch in shards with GNU parallel, and merges them. After an interruption, run it again.
#
#   examples/parallel.sh SHARDS OUTPUT INPUT... [options of uniterp batch]
#
# For several machines that share this folder: PARALLEL='--sshlogin a,b --workdir .'
set -euo pipefail
shards=$1 output=$2
shift 2
mkdir -p "$output.shards"

# A shard exits with 1 if any of its rows is not ok. Only the merge can tell whether rows are missing.
parallel --quote uniterp batch "$@" --jobs 1 --shard "{}/$shards" \
    --output "$output.shards/{}.jsonl" --resume ::: $(seq "$shards") || true

uniterp merge "$output.shards"/*.jsonl --output "$output"
