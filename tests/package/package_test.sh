#!/usr/bin/env bash
# Uses Sphermite from outside its checkout. Usage: package_test.sh installed|fetched|packed SOURCE_FOLDER BUILD_FOLDER
set -euo pipefail
source=$2 build=$3
cd "$(mktemp -d)"
trap 'rm -rf "$PWD"' EXIT

build_stranger() {
    mkdir stranger
    cp "$source"/tests/package/CMakeLists.txt "$source"/examples/{bake_and_sample.cpp,asteroid_field.cpp,sample_map.frag} stranger
    cmake -S stranger -B built -G Ninja -DCMAKE_CXX_FLAGS="-Wall -Wextra -Werror" "$@"
    cmake --build built
    built/bake_and_sample
}

case $1 in
installed)
    cmake --install "$build" --prefix first
    # The package must not depend on where it was installed.
    mv first moved
    build_stranger -DCMAKE_PREFIX_PATH="$PWD/moved" -DSPHERMITE_TARGET=sphermite::compiled
    built/asteroid_field
    ;;
fetched)
    mkdir repository
    cp -r "$source"/{CMakeLists.txt,LICENSE,cmake,include,shaders} repository
    git -C repository init --quiet
    git -C repository add .
    git -C repository -c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false commit --quiet -m snapshot
    git -C repository branch snapshot
    # As on a machine with no GLM, no Eigen and too old an xsimd. The archives are laid out as their releases are.
    settings=(-DSPHERMITE_GIT_URL="file://$PWD/repository" -DSPHERMITE_TARGET=sphermite::sphermite
        -DCMAKE_DISABLE_FIND_PACKAGE_{Vulkan,glm,Eigen3}"=ON" -Dxsimd_DIR="$PWD/old")
    mkdir old
    echo 'add_library(xsimd INTERFACE IMPORTED)' >old/xsimdConfig.cmake
    echo 'set(PACKAGE_VERSION 7.6.0)' >old/xsimdConfigVersion.cmake
    offer() {
        tar -cf "$1.tar" -C "$2" --transform "s,^,$1/," "${@:3}"
        settings+=("-DSPHERMITE_$1_URL=file://$PWD/$1.tar" "-DSPHERMITE_$1_SHA256=$(sha256sum <"$1.tar" | cut -c -64)")
    }
    offer GLM /usr/include glm
    offer EIGEN /usr/include/eigen3 Eigen unsupported
    offer XSIMD /usr include/xsimd
    build_stranger "${settings[@]}"
    for header in glm-src/glm/vec3.hpp eigen-src/Eigen/Core xsimd-src/include/xsimd/xsimd.hpp; do
        ninja -C built -t deps | grep -c "$header"
    done
    [[ -z $(find built -name 'libsphermite-compiled*') ]]
    cmake --install built --prefix installed
    if cmake -S stranger -B refused "${settings[@]}" -DSPHERMITE_FETCH_MISSING=OFF 2>refusal.txt; then
        exit 1
    fi
    grep 'needs glm 0.9.9.8 or later' refusal.txt
    ;;
packed)
    cpack --config "$build/CPackConfig.cmake" -B packages
    mkdir archive
    tar -xzf packages/*.tar.gz -C archive --strip-components 1
    archive/bin/sphermite glyphs -o archive.png --size 64x64
    dpkg-deb --extract packages/*.deb debian
    debian/usr/bin/sphermite glyphs -o debian.png --size 64x64
    cmp archive.png debian.png
    dpkg-deb --field packages/*.deb Depends | grep libvulkan1
    if [[ $(uname -m) == x86_64 ]]; then
        # The one binary, on the first x86-64 processors and on one with AVX2.
        archive/bin/sphermite bake --terrain asteroid --resolution 4 -o rock.ktx2 >/dev/null
        printf '1 2 3\n' >directions.txt
        for pair in qemu64,-pni,-cx16:baseline Haswell:AVX2; do
            tool=(qemu-x86_64 -cpu "${pair%:*}" archive/bin/sphermite)
            "${tool[@]}" --version 2>/dev/null | grep -x "SIMD: ${pair#*:}"
            "${tool[@]}" sample rock.ktx2 --directions directions.txt 2>/dev/null |
                cmp - <(archive/bin/sphermite sample rock.ktx2 --directions directions.txt)
            "${tool[@]}" glyphs --region 9:10,5:6,1 --size 32x32 -o emulated.png 2>/dev/null
        done
        if grep -qw avx512f /proc/cpuinfo; then
            archive/bin/sphermite --version | grep -x 'SIMD: AVX-512'
        fi
    fi
    ;;
esac
