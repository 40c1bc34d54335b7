#!/usr/bin/env bash
# Builds and runs engine.cpp, header-only, once with each toolchain and each with some of an engine's habits.
# Usage: toolchains_test.sh SOURCE_FOLDER CLANG [WAY]
set -euo pipefail
source=$(realpath "$1") clang=$2 way=${3:-}
if [[ -z $way ]]; then
    printf '%s\n' gcc clang libc++ mingw aarch64 two-marches |
        xargs -P "$(getconf _NPROCESSORS_ONLN)" -n 1 "$0" "$source" "$clang"
    exit
fi
cd "$(mktemp -d)"
trap '(($? == 0)) || { cat log.txt && echo "FAILED with $way."; } >&3; rm -rf "$PWD"' EXIT
exec 3>&2
flags=(-std=c++20 -Wall -Wextra -Werror -pthread -I "$source/include" -isystem /usr/include/eigen3)
engine=$source/tests/package/engine.cpp

case $way in
gcc)
    g++ "${flags[@]}" -O1 -ffast-math -DWITH_MACROS -DWITH_X11 "$engine"
    ./a.out
    ;;
clang)
    "$clang" "${flags[@]}" -fno-exceptions -fno-rtti -DSPHERMITE_PLAIN_LANES -DGLM_FORCE_{INTRINSICS,DEFAULT_ALIGNED_GENTYPES,SWIZZLE,CTOR_INIT} "$engine"
    ./a.out
    ;;
libc++)
    "$clang" "${flags[@]}" -stdlib=libc++ -fno-rtti -O1 -ffast-math -DGLM_FORCE_INTRINSICS "$engine"
    ./a.out
    ;;
mingw)
    # Unoptimised, it has so many sections that the link takes minutes.
    x86_64-w64-mingw32-g++-posix "${flags[@]}" -O1 -idirafter /usr/include -Wa,-mbig-obj -static -DWITH_MACROS "$engine"
    WINEPREFIX=$source/build/wine WINEDEBUG=-all wine a.exe
    ;;
aarch64)
    # Unoptimised, it runs for minutes under the emulator.
    aarch64-linux-gnu-g++ "${flags[@]}" -O1 -DGLM_FORCE_{EXPLICIT_CTOR,SIZE_T_LENGTH,XYZW_ONLY} "$engine"
    qemu-aarch64 -L /usr/aarch64-linux-gnu a.out
    ;;
two-marches)
    part=$source/tests/package/wide_part.cpp
    g++ "${flags[@]}" -DWIDE -march=x86-64-v3 -shared -fPIC -fvisibility=hidden "$part" -o libwide.so
    g++ "${flags[@]}" "$part" "$PWD/libwide.so"
    qemu-x86_64 -cpu qemu64 a.out
    qemu-x86_64 -cpu Haswell a.out 2>/dev/null
    ;;
esac >log.txt 2>&1
echo "Passed with $way."
