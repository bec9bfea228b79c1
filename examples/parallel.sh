#!/usr/bin/env bash
# Runs a batch in shards with GNU parallel, and merges them. After an interruption, run it again.
#
#   examples/parallel.sh SHARDS OUTPUT INPUT... [options of uniterp batch]
#
# For several machines that share this folder: PARALLEL='--sshlogin a,b --workdir .'
set -euo pipefail
shards=$1 output=$2
shift 2
[ ! -e "$output" ] || { echo "$output exists; remove it, or choose another output" >&2; exit 2; }
case $output in *.csv | *.tsv) format=${output##*.} ;; *) format=jsonl ;; esac
folder=$output.shards
mkdir -p "$folder"

# A shard exits with 1 if any of its rows is not ok. Only the merge can tell whether rows are missing.
parallel --quote uniterp batch "$@" --jobs 1 --shard "{}/$shards" \
    --output "$folder/{}.$format" --resume ::: $(seq "$shards") || true

# The output appears only when it is complete.
uniterp merge "$folder"/*."$format" --output "$folder/merged" --overwrite
mv -n "$folder/merged" "$output"
