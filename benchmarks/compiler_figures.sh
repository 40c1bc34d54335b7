#!/usr/bin/env bash
# Runs sphermite-compiler-figures on Mesa's RADV with no GPU. Usage: compiler_figures.sh PROGRAM [FAMILY]
set -euo pipefail
drivers=(/usr/share/vulkan/icd.d/radeon_icd*.json)
if [[ ! -f ${drivers[0]} ]]; then
    echo "This needs Mesa's RADV, from mesa-vulkan-drivers." >&2
    [[ -n ${CI:-} ]] && exit 1
    exit 77
fi
VK_ICD_FILENAMES=$(IFS=: && echo "${drivers[*]}") RADV_FORCE_FAMILY=${2:-navi21} SPHERMITE_DEVICE='' exec "$1"
