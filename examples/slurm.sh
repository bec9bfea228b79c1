#!/usr/bin/env bash
# Submits a batch as a Slurm job array, and a merge that waits for it.
# Tasks that were cut off go on where they stopped when this is run again.
#
#   examples/slurm.sh SHARDS OUTPUT INPUT... [options of uniterp batch]
#
# Choose a partition or time limit through SBATCH_PARTITION and SBATCH_TIMELIMIT. By default Slurm
# allows 1,000 tasks in an array, so beyond that many, or UNITERP_TASKS, a task takes several shards.
set -euo pipefail
most=${UNITERP_TASKS:-1000}
[[ $# -ge 3 && $1 =~ ^[1-9][0-9]*$ && $most =~ ^[1-9][0-9]*$ ]] ||
    { echo "usage: [UNITERP_TASKS=N] $0 SHARDS OUTPUT INPUT... [OPTION]..." >&2; exit 2; }
shards=$1 output=$2
shift 2
tasks=$((shards < most ? shards : most))
[[ $output = /* ]] || output=./$output
[ ! -e "$output" ] || { echo "$output exists; remove it, or choose another output" >&2; exit 2; }
case $output in *.[cC][sS][vV]) format=csv ;; *.[tT][sS][vV]) format=tsv ;; *) format=jsonl ;; esac
mkdir -p "$output.shards"
(cd "$output.shards" && rm -f ./*.done)
folder=$(printf %q "$output.shards")

# Slurm would fill in % and \ in the name of a log, so each job opens its own.
# Exit status 1 only means that some row is not ok.
array=$(sbatch --parsable --array="1-$tasks" --job-name=uniterp --output=/dev/null <<EOF
#!/usr/bin/env bash
for ((shard = SLURM_ARRAY_TASK_ID; shard <= $shards; shard += $tasks)); do
    uniterp batch --jobs "\${SLURM_CPUS_PER_TASK:-1}" --resume --shard "\$shard/$shards" \
        --output $folder/"\$shard.$format" $(printf '%q ' "$@") >$folder/"\$shard.log" 2>&1
    [ \$? -gt 1 ] || touch $folder/"\$shard.done"
done
EOF
)

# The output appears only when it is complete; if it does not, merge.log says why.
# A shard that failed may hold another run's records.
sbatch --dependency="afterany:${array%%;*}" --job-name=uniterp-merge --output=/dev/null <<EOF
#!/usr/bin/env bash
exec >$folder/merge.log 2>&1
(cd $folder && uniterp merge ./*.$format --output merged --overwrite) || exit
for ((shard = 1; shard <= $shards; shard++)); do
    [ -e $folder/"\$shard.done" ] || { echo "shard \$shard failed; see \$shard.log"; exit 2; }
done
mv -n $folder/merged $(printf %q "$output")
EOF
