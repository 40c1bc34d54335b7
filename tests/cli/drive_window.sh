#!/usr/bin/env bash
# Drives the window with real X events. test_view.py runs it on a screen of its own. Usage: drive_window.sh TOOL
set -euo pipefail
tool=$1
cd "$(mktemp -d)"
trap 'status=$?; [[ $status == 0 ]] || cat log; kill $(jobs -p) 2>/dev/null || true; rm -r "$PWD"' EXIT
# Without a runtime folder, the Wayland probe of newer GLFW prints an error of its own.
export SPHERMITE_VALIDATE=1 XDG_RUNTIME_DIR=$PWD

# Waits for a line of the log that matches, after those already seen.
seen=0
expect() {
    local found
    for _ in $(seq 600); do
        found=$(tail -n +$((seen + 1)) log | grep -n -m 1 -E "$1" | cut -d: -f1) && seen=$((seen + found)) && return
        sleep 0.1
    done
    echo "never saw: $1" && return 1
}

open_window() {
    seen=0
    : >log
    "$tool" view "$@" --size 900x500 --antialias 1 >>log 2>&1 &
    expect 'N=[0-9]+, hermite$'
    window=$(xdotool search --sync --name Sphermite)
    xdotool windowmove "$window" 0 0 windowfocus --sync "$window" mousemove 600 400
}

close_window() {
    xdotool key q
    wait $!
    if grep -E 'validation:|error' log; then return 1; fi
}

shots=0
# Takes a screenshot, and sets `picture` to its checksum.
shoot() {
    xdotool key s
    expect "^saved sphermite-$((++shots)).png"
    picture=$(cksum <"sphermite-$shots.png")
}

# Runs an xdotool gesture, which must change the picture; then R must bring it back.
changes_view() {
    xdotool "$@"
    shoot
    [[ $picture != "$home" ]]
    xdotool key r
    shoot
    [[ $picture == "$home" ]]
}

open_window
shoot
home=$picture
changes_view mousedown 1 mousemove 650 380 mousemove 700 350 mouseup 1
changes_view mousedown 3 mousemove 650 380 mousemove 600 400 mouseup 3
changes_view keydown ctrl sleep 0.3 click 4 sleep 0.3 keyup ctrl
# The middle of voxel (13, 5): 900 x 500 pixels show 22 x 12.2 voxels around (9.5, 5).
xdotool mousemove 593 250 click 1
expect '^voxel 13,5,1 at 26 10 2'
xdotool click 4
expect '^axial z=2'
xdotool key Down key Down
expect '^axial z=0'
xdotool key b
expect 'basis tournier07-legacy'
xdotool key m
expect 'N=12, bicubic$'
xdotool key bracketleft
expect 'N=10, bicubic$'
xdotool key c
expect 'bicubic against bilinear'
xdotool key 2
expect '^coronal y=5'

for size in "1 1" "1000 300" "640 480"; do
    # shellcheck disable=SC2086
    xdotool windowsize --sync "$window" $size sleep 0.5
done
# Xvfb has no window manager to minimise for us; unmapping is what one would do.
xdotool windowunmap --sync "$window" sleep 0.5 windowmap --sync "$window" windowfocus --sync "$window" sleep 0.5
shoot
[[ $(od -An -tu1 -j16 -N8 "sphermite-$shots.png" | xargs) == "0 0 2 128 0 0 1 224" ]]
close_window

"$tool" bake --terrain asteroid --resolution 15 --mips -o rock.ktx2 >/dev/null
open_window rock.ktx2
shoot
home=$picture
changes_view click 4
xdotool key m
expect 'N=15, bicubic$'
close_window

"$tool" glyphs --size 48x32 -o heights.png 2>/dev/null
"$tool" bake heights.png --layout heightfield -o ground.ktx2 >/dev/null 2>&1
open_window ground.ktx2
shoot
home=$picture
changes_view click 4
xdotool key m key m
expect 'N=47, hermite-normals$'
close_window

status=0
env -u DISPLAY -u WAYLAND_DISPLAY "$tool" view 2>log || status=$?
[[ $status == 1 ]]
grep -q 'sphermite glyphs' log
