// Reads the distance field of the cube [-1, 1]^3 at 4 cells with ktx-parse, as docs/file-format.md describes it.
// Usage: node check_grid_ktx2.mjs FOLDER_WITH_NODE_MODULES FILE
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

const ktx = await import(createRequire(`${process.argv[2]}/`).resolve("ktx-parse"));
const file = ktx.read(new Uint8Array(readFileSync(process.argv[3])));
const text = (key) => new TextDecoder().decode(file.keyValue[`sphermite.${key}`]).replace(/\0$/, "");
const { buffer, byteOffset, length } = file.levels[0].levelData;
const texels = new DataView(buffer, byteOffset, length);

const half = (bits) => (bits & 0x8000 ? -1 : 1) * ((bits & 1023) + (bits & 0x7c00 ? 1024 : 0)) * 2 ** (Math.max((bits >> 10) & 31, 1) - 25);
const [channels, size, perNode, read] = {
  [ktx.VK_FORMAT_R32_SFLOAT]: [1, 4, 1, (at) => texels.getFloat32(at, true)],
  [ktx.VK_FORMAT_R16G16B16A16_SFLOAT]: [4, 2, 3, (at) => half(texels.getUint16(at, true))],
  78: [2, 2, 1, (at) => texels.getInt16(at, true) / 32767], // R16G16_SNORM, which ktx-parse does not name.
}[file.vkFormat];
assert.deepEqual(
  [file.typeSize, file.pixelWidth, file.pixelHeight, file.pixelDepth, file.layerCount, file.faceCount, file.levels.length, length],
  [size, 5 * perNode, 5, 5, 0, 1, 1, 125 * perNode * channels * size],
);
assert.deepEqual([text("layout"), text("cells")], ["sdf", "4 4 4"]);

const [descriptor] = file.dataFormatDescriptor;
assert.deepEqual([descriptor.bytesPlane[0], descriptor.samples.length], [channels * size, channels]);
const { channelType, sampleLower, sampleUpper } = descriptor.samples[0];
assert.deepEqual([channelType, sampleLower | 0, sampleUpper], channels === 2 ? [0x40, -32767, 32767] : [0xc0, 0xbf800000 | 0, 0x3f800000]);

for (let node = 0; node < 125; ++node) {
  const beyond = ["x", "y", "z"].map((key, axis) => {
    const [low, high] = text(key).split(" ").map(Number);
    return Math.abs(low + ((high - low) * (Math.floor(node / 5 ** axis) % 5)) / 4) - 1;
  });
  const truth = Math.hypot(...beyond.map((x) => Math.max(x, 0))) + Math.min(Math.max(...beyond), 0);
  assert.ok(Math.abs(Number(text("offset")) + Number(text("scale")) * read(node * perNode * channels * size) - truth) < 1e-3);
}
