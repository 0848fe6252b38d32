#!/bin/bash
# Runs `wearout run` or `wearout sweep` as a Slurm job array, and then merges the shards.
#
#   scripts/slurm.sh SHARDS FOLDER run|sweep SCENARIO [FLAGS...]
#
# Shards and logs go to FOLDER/shards and FOLDER/logs, and the result to FOLDER. Submit the same
# command again to compute only the shards that are not yet whole.
#
# sbatch reads SBATCH_PARTITION, SBATCH_ACCOUNT, SBATCH_TIMELIMIT and so on from the environment.
# WEAROUT names the binary, and THREADS the cores for each shard.
set -euo pipefail

if [[ $# -lt 4 || ! $1 =~ ^[1-9][0-9]*$ || ! $3 =~ ^(run|sweep)$ ]]; then
    echo "usage: $0 SHARDS FOLDER run|sweep SCENARIO [FLAGS...]" >&2
    exit 2
fi
count=$1 folder=$2
shift 2
wearout=$(command -v "${WEAROUT:-wearout}") || {
    echo "$0: cannot find ${WEAROUT:-wearout}; set WEAROUT to the binary" >&2
    exit 2
}
mkdir -p "$folder/logs"
logs=${folder//%/%%}/logs

# The jobs' scripts come from standard input. Names reach them as arguments, never as code.
array=$(sbatch --parsable --job-name=wearout --array="1-$count" --cpus-per-task="${THREADS:-1}" \
    --output="$logs/shard-%a.log" /dev/stdin "$wearout" "$count" "$folder" "$@" <<'END'
#!/bin/bash
exec "$1" "${@:4}" --shard "$SLURM_ARRAY_TASK_ID/$2" --out "$3/shards" --threads "$SLURM_CPUS_PER_TASK"
END
)
array=${array%%;*}

# It runs after a failure too, and then says which shards are missing.
merge=$(sbatch --parsable --job-name=wearout-merge --dependency="afterany:$array" \
    --output="$logs/merge.log" /dev/stdin "$wearout" "$folder" <<'END'
#!/bin/bash
exec "$1" merge "$2/shards" --out "$2"
END
)
echo "Job $array computes $count shards, and job ${merge%%;*} merges them into $folder"
