#!/usr/bin/env bash
# Runs a command on a clone of HEAD in a minimal Debian root, to show that ./run installs all that it needs.
# Usage, as root: fresh_root.sh SUITE ROOT_FOLDER DATA_FOLDER COMMAND
set -euo pipefail
suite=$1 root=$(realpath -m "$2") data=$3 command=$4
source=$(cd "$(dirname "$0")/../.." && pwd)

# Only a root that this script made is replaced.
if [[ -e $root && ! -e $root/sphermite-test-root ]]; then
    echo "$root exists, and is not a test root" >&2
    exit 1
fi
rm -rf --one-file-system "$root"
mkdir -p "$root"
touch "$root/sphermite-test-root"
debootstrap --variant=minbase "$suite" "$root" >"$root.log" || { tail "$root.log" >&2 && exit 1; }
git clone --quiet "$source" "$root/src/sphermite"
if [[ -n $data ]]; then
    mkdir -p "$root/src/shared"
    cp -r "$data" "$root/src/shared/data"
fi

# The root reaches the package registries as its host does.
cp /etc/hosts "$root/etc/hosts"
cp /etc/ssl/certs/ca-certificates.crt "$root/etc/host-certificates.crt"
settings=(HOME=/root PATH=/usr/sbin:/usr/bin NODE_EXTRA_CA_CERTS=/etc/host-certificates.crt)
for name in http_proxy https_proxy no_proxy; do
    [[ -z ${!name:-} ]] || settings+=("$name=${!name}")
done
if command -v npm >/dev/null; then
    settings+=("npm_config_registry=$(npm config get registry)")
fi

# The mounts end with their namespace.
# shellcheck disable=SC2016
unshare --mount sh -c 'mount -t proc proc "$0/proc" && mount -t tmpfs shm "$0/dev/shm" && exec chroot "$0" "$@"' "$root" \
    env -i -C /src/sphermite "${settings[@]}" bash -ec "$command"
