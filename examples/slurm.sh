#!/usr/bin/env bash
# Submits a batch as a Slurm job array, and a merge that waits for it.
# Tasks that were cut off go on where they stopped when this is run again.
#
#   examples/slurm.sh SHARDS OUTPUT INPUT... [options of uniterp batch]
#
# Choose a partition or time limit through SBATCH_PARTITION and SBATCH_TIMELIMIT.
set -euo pipefail
shards=$1 output=$2
shift 2
[ ! -e "$output" ] || { echo "$output exists; remove it, or choose another output" >&2; exit 2; }
case $output in *.csv | *.tsv) format=${output##*.} ;; *) format=jsonl ;; esac
mkdir -p "$output.shards"
folder=$(printf %q "$output.shards")

array=$(sbatch --parsable --array="1-$shards" --job-name=uniterp --output="$output.shards/%a.log" <<EOF
#!/usr/bin/env bash
uniterp batch $(printf '%q ' "$@") --jobs "\${SLURM_CPUS_PER_TASK:-1}" --resume \
    --shard "\$SLURM_ARRAY_TASK_ID/$shards" --output $folder/"\$SLURM_ARRAY_TASK_ID.$format"
EOF
)

# The output appears only when it is complete. If it does not, merge.log names the missing rows.
sbatch --dependency="afterany:${array%%;*}" --job-name=uniterp-merge --output="$output.shards/merge.log" <<EOF
#!/usr/bin/env bash
uniterp merge $folder/*.$format --output $folder/merged --overwrite &&
    mv -n $folder/merged $(printf %q "$output")
EOF
