# Sourced by the checks of the packed package: packs it, and gives `project` and `job`.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
esbuild="$root/node_modules/.bin/esbuild"

# Packing builds, so a run of several checks packs once and names the file in TARBALL.
if [ -z "${TARBALL:-}" ]; then
  (cd "$root" && npm pack --silent --pack-destination "$work" >/dev/null)
  TARBALL=$(echo "$work"/optlayer-*.tgz)
fi

# Makes a project of the programs in consumer/, installs the arguments in it, and enters it.
project() {
  cd "$(mktemp -d -p "$work")"
  echo '{ "private": true }' >package.json
  cp "$root"/.ci/consumer/* .
  npm install --silent --no-audit --no-fund "$@"
}

# Installs conda-forge's build of a version of Node in a folder.
install_node() {
  if ! command -v micromamba >/dev/null; then
    echo 'This check gets Node from conda-forge: install micromamba and run it again.' >&2
    exit 1
  fi
  micromamba create --quiet --yes --override-channels --channel conda-forge --prefix "$1" "${@:3}" "nodejs=$2" >/dev/null
}

job() {
  printf '%s: ' "$1"
  shift
  timeout 120 "$@"
}
