// Reads a map of the constant 1 with ktx-parse, and checks the container against the KTX 2.0 specification.
// Usage: node check_ktx2.mjs FOLDER_WITH_NODE_MODULES FILE
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

const ktx = await import(createRequire(`${process.argv[2]}/`).resolve("ktx-parse"));
const bytes = new Uint8Array(readFileSync(process.argv[3]));
const words = new DataView(bytes.buffer);
const file = ktx.read(bytes);

const [channels, size] = {
  [ktx.VK_FORMAT_R16_SFLOAT]: [1, 2],
  [ktx.VK_FORMAT_R32_SFLOAT]: [1, 4],
  [ktx.VK_FORMAT_R16G16B16A16_SFLOAT]: [4, 2],
  [ktx.VK_FORMAT_R32G32B32A32_SFLOAT]: [4, 4],
}[file.vkFormat];
assert.deepEqual([file.typeSize, file.pixelDepth, file.faceCount, file.layerCount, file.supercompressionScheme], [size, 0, 1, 6, 0]);

const [descriptor] = file.dataFormatDescriptor;
assert.equal(descriptor.versionNumber, ktx.KHR_DF_VERSION);
assert.equal(descriptor.colorModel, ktx.KHR_DF_MODEL_RGBSDA);
assert.equal(descriptor.transferFunction, ktx.KHR_DF_TRANSFER_LINEAR);
assert.equal(descriptor.bytesPlane[0], channels * size);
assert.equal(descriptor.samples.length, channels);
descriptor.samples.forEach((sample, i) => {
  const qualifiers = ktx.KHR_DF_SAMPLE_DATATYPE_FLOAT | ktx.KHR_DF_SAMPLE_DATATYPE_SIGNED;
  assert.equal(sample.channelType, qualifiers | (i === 3 ? ktx.KHR_DF_CHANNEL_RGBSDA_ALPHA : i));
  assert.deepEqual([sample.bitOffset, sample.bitLength], [8 * size * i, 8 * size - 1]);
  assert.deepEqual([sample.sampleLower >>> 0, sample.sampleUpper], [0xbf800000, 0x3f800000]);
});

const keys = Object.keys(file.keyValue);
assert.deepEqual(keys, [...keys].sort());
const text = (key) => new TextDecoder().decode(file.keyValue[`sphermite.${key}`]).replace(/\0$/, "");
assert.deepEqual([text("version"), text("resolution")], ["1", "10"]);

// Sections follow each other with only the required padding, and the coarsest level comes first.
const [descriptorAt, descriptorSize, keysAt, keysSize] = [48, 52, 56, 60].map((at) => words.getUint32(at, true));
assert.deepEqual([descriptorAt, keysAt, words.getUint32(descriptorAt, true)], [80 + 24 * file.levels.length, descriptorAt + descriptorSize, descriptorSize]);
const alignment = Math.max(4, channels * size);
const half = (bits) => (bits & 0x8000 ? -1 : 1) * ((bits & 1023) + (bits & 0x7c00 ? 1024 : 0)) * 2 ** (Math.max((bits >> 10) & 31, 1) - 25);
let end = keysAt + keysSize;
for (let level = file.levels.length - 1; level >= 0; --level) {
  const start = Number(words.getBigUint64(80 + 24 * level, true));
  assert.equal(start, Math.ceil(end / alignment) * alignment);
  assert.equal(file.levels[level].levelData.length, (file.pixelWidth >> level) * (file.pixelHeight >> level) * 6 * channels * size);
  end = start + file.levels[level].levelData.length;
  for (let at = start; at < end; at += channels * size) {
    const stored = size === 2 ? half(words.getUint16(at, true)) : words.getFloat32(at, true);
    assert.ok(Math.abs(Number(text("offset")) + Number(text("scale")) * stored - 1) < 1e-4);
  }
}
assert.equal(end, bytes.length);
