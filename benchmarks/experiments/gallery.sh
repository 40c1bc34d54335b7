#!/usr/bin/env bash
# Draws the docs' pictures with the tool. Usage: gallery.sh TOOL DATA_FOLDER FIGURES_FOLDER
set -euo pipefail
tool=$1 data=$2 figures=$3
cd "$(mktemp -d)"
trap 'rm -r "$PWD"' EXIT

for method in bilinear bicubic hermite exact; do
    "$tool" glyphs --region 13,5,1 --scale 0.92 --normalize glyph --method "$method" --resolution 6 --color e0b070 --size 300x300 -o "$method.png"
    labelled+=(-label "$method" "$method.png")
done
montage -background black -fill white -font DejaVu-Sans -pointsize 22 "${labelled[@]}" -tile 4x1 -geometry +0+6 -depth 8 "$figures/filters.png"
"$tool" glyphs "$data/fibercup_fodf.nii.gz" --basis descoteaux07-legacy --frame voxel --crop --size 1200x1200 -o "$figures/fibercup.png"
"$tool" glyphs "$data/brain_crop_fod.mif" --underlay "$data/brain_crop_fa.nii.gz" --slice all --size 1500x560 -o "$figures/brain-crop.png"

crop=$("${SPHERMITE_PYTHON:-/usr/bin/python3}" -c 'from dipy.data import get_fnames; print(get_fnames("small_64D")[0][:-4])')
sed 's/nan/0/g' "$crop.bvec" >bvecs
dwi2tensor -quiet "$crop.nii" tensor.mif -fslgrad bvecs "$crop.bval"
tensor2metric -quiet tensor.mif -fa fa.nii -vector v1.mif -modulate none
"$tool" glyphs v1.mif --weight fa.nii --threshold 0.2 --underlay fa.nii --size 560x560 -o "$figures/fa-vectors.png"
"$tool" glyphs tensor.mif --normalize glyph --weight fa.nii --threshold 0.2 --color-by fa.nii --size 560x560 -o "$figures/fa-tensors.png"

"$tool" bake "$data/moon_height.png" --scale 0.0005 --offset 1727.4 --resolution 256 --format f16 --mips -o moon.ktx2
"$tool" render moon.ktx2 --exaggeration 4 --shadows --size 560x560 -o "$figures/moon.png"
"$tool" bake "$data/earth_degree300.txt" --basis geodesy --offset 6371000 --resolution 256 --mips -o earth.ktx2
"$tool" render earth.ktx2 --sea-level 6371000 --exaggeration 30 --azimuth 80 --elevation 25 --size 560x560 -o "$figures/earth.png"
"$tool" bake --terrain asteroid --seed 1 --mips -o rock.ktx2
"$tool" render rock.ktx2 --count 1000 --shadows --zoom 3 --size 1120x480 -o "$figures/asteroids.png"

"$tool" bake "$data/moon_height.png" --layout heightfield --scale 0.0005 --pixel-size 7.58 --format packed -o relief.ktx2
"$tool" render relief.ktx2 --exaggeration 10 --ramp moon --shadows --sun -1,0.2,0.45 --elevation 50 --zoom 3.6 --size 1120x480 -o "$figures/moon-relief.png"

"$tool" probe fit /usr/share/blender/datafiles/studiolights/world/interior.exr -o interior.json
"$tool" probe render interior.json -o "$figures/probe-sheet.png"
