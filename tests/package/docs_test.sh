#!/usr/bin/env bash
# The manual's code runs, its links lead somewhere, and its reference names what exists.
# Usage: docs_test.sh SOURCE_FOLDER BUILD_FOLDER
set -euo pipefail
source=$1 build=$2
pages=("$source/README.md" "$source"/docs/*.md)
cd "$(mktemp -d)"
trap 'rm -r "$PWD"' EXIT

fail() {
    echo "$*" >&2
    exit 1
}

awk '/^```/ { file = /cpp$/ ? ++n ".cpp" : /glsl$/ ? ++n ".frag" : ""; next } file { print > file }' "${pages[@]}"
for program in *.cpp; do
    c++ -std=c++20 -Wall -Werror -DSPHERMITE_COMPILED -I "$source/include" -isystem /usr/include/eigen3 "$program" \
        "$build/libsphermite-compiled.a" -pthread -lzstd -o program
    ./program
done
for shader in *.frag; do
    glslc -O -Werror -I "$source/shaders" "$shader" -o shader.spv
    glslangValidator --quiet -V "-I$source/shaders" "$shader" -o shader.spv
done

# The tutorial's excerpts are lines of the program that is built and run.
while read -r line; do
    grep -qF -- "$line" "$source"/examples/tutorial.* || fail "the tutorial's program lacks: $line"
done < <(awk '/^```/ { inside = /(c\+\+|GLSL)$/; next } inside' "$source/docs/tutorial.md")
ln -s "$source"/{examples,include,shaders} .
awk '/^```/ { inside = /bash$/; next } inside' "$source/docs/tutorial.md" | bash -e
[[ -s build/tutorial/tutorial-later.ppm ]] || fail "the tutorial's commands drew nothing"

# Each flag of each command line is one that the command has.
while read -r line; do
    read -ra command < <(grep -oP '^sphermite \K(probe )?\w+' <<<"$line")
    "$build/bin/sphermite" "${command[@]}" --help >help.txt
    grep -q "sphermite ${command[*]} " help.txt || fail "no example in the help of ${command[*]}"
    for flag in $(grep -oP ' \K--[a-z-]+' <<<"$line" || true); do
        grep -qw -- "$flag" help.txt || fail "no such flag: $flag in $line"
    done
done < <(grep -h '^sphermite ' "${pages[@]}")

# Here and below, \x60 is a backtick, which would read as shell syntax.
for page in "${pages[@]}"; do
    for link in $(sed '/^\x60\x60\x60/,/^\x60\x60\x60/d' "$page" | grep -oP '\]\(\K(?!http)[^)#]+' || true); do
        [[ -e $(dirname "$page")/$link ]] || fail "$page links to $link"
    done
done

headers=("$source/include/sphermite" "$source/vulkan/include/sphermite")
grep -oP '\x60(sh::)?\K[A-Za-z]+(?=[\x60(<])' "$source/docs/api.md" | sort -u | while read -r name; do
    grep -rqw "$name" "${headers[@]}" || fail "the reference has $name, and the headers do not"
done
grep -oP '\x60\K[a-z_/0-9]+\.hpp' "$source/docs/api.md" | while read -r header; do
    [[ -f ${headers[0]}/$header || -f ${headers[1]}/$header ]] || fail "the reference has $header, which is gone"
done
grep -oP '\x60\K\w+(?=[^\x60]*\x60†)' "$source/docs/api.md" | while read -r name; do
    grep -rqw "$name" "$source/shaders/sphermite" || fail "$name has no GLSL twin"
done

# The reference is complete.
mapfile -t files < <(find "${headers[@]}" -name '*.hpp')
awk -f "$source/tests/package/public_names.awk" "${files[@]}" | sort -u >names.txt
(($(wc -l <names.txt) > 200)) || fail "the headers' public names were not found"
while read -r name; do
    grep -qw "$name" "$source/docs/api.md" || fail "the headers have $name, and the reference does not"
done <names.txt
