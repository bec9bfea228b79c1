#!/usr/bin/env bash
# Runs a batch in shards with GNU parallel, and merges them. After an interruption, run it again.
#
#   examples/parallel.sh SHARDS OUTPUT INPUT... [options of uniterp batch]
#
# For several machines that share this folder: PARALLEL='--sshlogin a,b --workdir .'
set -euo pipefail
[[ $# -ge 3 && $1 =~ ^[1-9][0-9]*$ ]] || { echo "usage: $0 SHARDS OUTPUT INPUT... [OPTION]..." >&2; exit 2; }
shards=$1 output=$2
shift 2
[[ $output = /* ]] || output=./$output
[ ! -e "$output" ] || { echo "$output exists; remove it, or choose another output" >&2; exit 2; }
case $output in *.[cC][sS][vV]) format=csv ;; *.[tT][sS][vV]) format=tsv ;; *) format=jsonl ;; esac
folder=$output.shards
mkdir -p "$folder"

# The words, quoted for any POSIX shell.
quoted() { local word mark=\' escaped="'\\''"; for word; do printf "'%s' " "${word//$mark/"$escaped"}"; done; }

# parallel would fill in {1}, {.} and the like in a command given as arguments, so it is given whole
# commands as its input. Exit status 1 only means that some row is not ok.
command=$(quoted uniterp batch --jobs 1 --resume) arguments=$(quoted "$@") prefix=$(quoted "$folder/")
failed=
for ((shard = 1; shard <= shards; shard++)); do
    printf '%s\0' "$command--shard $shard/$shards --output ${prefix% }$shard.$format $arguments; test \$? -le 1"
done | parallel --null || failed=yes

# The output appears only when it is complete. A shard that failed may hold another run's records.
(cd "$folder" && uniterp merge ./*."$format" --output merged --overwrite)
[ -z "$failed" ] || { echo "a shard failed, so $output is not written; see the errors above" >&2; exit 2; }
mv -n "$folder/merged" "$output"
