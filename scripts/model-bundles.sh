# shellcheck shell=bash
# Sourced by the scripts that take results from one build of ist to another.

fail() {
  echo "$(basename -- "$0"): $1" >&2
  exit 1
}

# A study of each bundled model.
bundled=(brydes tuna msyr dispersal)

# run_a_little TEMPLATE IST...: copies one of those studies into the current folder, and runs a little of it as a review of that name.
run_a_little() {
  local template=$1
  shift
  local -A work=(
    [brydes]="--trials Br01 --variants V0,V1 --replicates 2"
    [tuna]="--trials level-2 --variants constant,variable --replicates 2"
    [msyr]="--trials q0.4-s0.5-r0.5-cv0.2 --replicates 4"
    [dispersal]="--trials C-17 --replicates 1"
  )
  "$@" new "$template" "$template" >/dev/null
  # shellcheck disable=SC2086
  "$@" run "$template" --review "$template" ${work[$template]} >/dev/null
}

# make_bundles IST...: does that for each of the studies, and exports it as TEMPLATE.zip.
make_bundles() {
  local template
  for template in "${bundled[@]}"; do
    run_a_little "$template" "$@"
    "$@" export "$template" --out "$template.zip" >/dev/null
  done
}

# replay BUNDLE ENGINE IST...: every output must be recomputed, to the same bits, by that build (ENGINE is this_build) or by the engine
# that the bundle carries (ENGINE is its hash).
replay() {
  local bundle=$1 trust=this_build found count
  local options=(--replay all --format json)
  if [ "$2" != this_build ]; then
    trust=allowed
    options+=(--allow-engine "$2")
  fi
  found=$("${@:3}" verify "$bundle" "${options[@]}") || fail "$bundle does not replay: $found"
  count=$(grep -c '"identical": true' <<<"$found") || fail "no output of $bundle was replayed"
  [ "$(grep -c "\"trust\": \"$trust\"" <<<"$found")" = "$count" ] || fail "another engine than $2 replayed $bundle: $found"
  echo "$bundle: all $count outputs are identical, by engine $2."
}
