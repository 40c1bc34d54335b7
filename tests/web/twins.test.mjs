// The flat GLSL in WebGL2 and in Babylon.js, and the lookups of sphermite.hlsl and sphermite.wgsl, against the tool.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { after, test } from "node:test";
import { build, flatGlsl, importPeer, launch, openSite, source, tool } from "./browser.mjs";
import { directions, random, unit } from "./directions.mjs";

const { read } = await importPeer("ktx-parse");

const browser = await launch("--enable-unsafe-webgpu", "--use-webgpu-adapter=swiftshader");
after(() => browser.close());

const level = 0.25;

function bakeCase(count, layout) {
  writeFileSync("sh.txt", Array.from({ length: count }, (_, i) => (i ? random() : 40)).join("\n"));
  tool(["bake", "sh.txt", "--layout", layout, "--resolution", layout === "cube" ? "15" : "32", "--mips", "-o", "map.ktx2"]);
  const file = read(readFileSync("map.ktx2"));
  const key = (name) => parseFloat(Buffer.from(file.keyValue[`sphermite.${name}`]).toString());
  const printed = tool(["sample", "map.ktx2", "--directions", "-", "--level", String(layout === "cube" ? level : 0)], directions.map((d) => d.join(" ")).join("\n"));
  const samples = printed.trim().split("\n").map((row) => row.split(" ").map(Number));
  const [scale, offset] = [key("scale"), key("offset")];
  // Decoded again by 2 x + 1, so that decodeSample has work to do.
  const decoded = samples.map(([value, ...gradient]) => [2 * value + 1, ...gradient.map((x) => 2 * x)]);
  const normals = decoded.map(([value, ...gradient], i) => [0, ...unit(gradient.map((x, axis) => value * directions[i][axis] - x))]);
  return {
    isCube: layout === "cube", resolution: key("resolution"), encoding: `${(2 * scale).toFixed(9)}, ${(2 * offset + 1).toFixed(9)}`, truth: [decoded, normals],
    table: { side: file.pixelWidth, layers: file.layerCount, levels: file.levels.map(({ levelData }) => [...new Float32Array(Uint8Array.from(levelData).buffer)]) },
  };
}

/** The same expression in each language, which differ in how they make a vector or a grid and name a level. */
function lookupIn({ vector, grid, at }, { isCube, resolution, encoding, table }) {
  const cube = (k) => `sampleHermite(${at(k, `mipGrid(${grid}, ${k})`)})`;
  const stored = isCube ? `blendSamples(${cube(0)}, ${cube(1)}, mipLevel(${resolution}, ${2 ** level / resolution}))` : `sampleCubicTriangle(${at(0, grid)})`;
  return [isCube ? "SphermiteCubeGrid" : "SphermiteOctahedralGrid", `${resolution}, ${table.side}${isCube ? `, ${table.layers}` : ""}`, `decodeSample(${vector}(${encoding}), ${stored})`];
}

function glsl(map) {
  const [type, numbers, lookup] = lookupIn({ vector: "vec2", grid: "grid", at: (k, grid) => `${k}, ${grid}, d` }, map);
  return `#version 300 es\n#define SPHERMITE_USES_FETCH_TEXEL\n${flatGlsl}
    uniform highp sampler2DArray table; uniform highp sampler2D directions; out vec4 result;
    vec4 sphermiteFetchTexel(int map, ivec3 texel) { return texelFetch(table, texel, map); }
    void main() {
      vec3 d = texelFetch(directions, ivec2(gl_FragCoord.x, 0), 0).xyz; ${type} grid = ${type}(${numbers}); SphermiteSample s = ${lookup};
      result = gl_FragCoord.y < 1.0 ? vec4(s.value, s.gradient) : vec4(0.0, radialNormal(d, s));
    }`;
}

const glslForBabylon = (map) => glsl(map).replace("#version 300 es\n", "").replace("sampler2DArray table;", "sampler2DArray level0; uniform highp sampler2DArray level1;")
  .replace("texelFetch(table, texel, map)", "map == 0 ? texelFetch(level0, texel, 0) : texelFetch(level1, texel, 0)")
  .replace("out vec4 result;", "").replace("result = gl_FragCoord", "gl_FragColor = gl_FragCoord");

/** glslang compiles the HLSL, and SPIRV-Cross hands the result to WebGL. */
function hlsl(map) {
  const [type, numbers, lookup] = lookupIn({ vector: "float2", grid: "grid", at: (k, grid) => `table, ${grid}, d, ${k}` }, map);
  writeFileSync("twin.hlsl", `${readFileSync(`${source}/shaders/hlsl/sphermite.hlsl`)}
    Texture2DArray<float4> table; Texture2D<float4> directions;
    float4 main(float4 place : SV_Position) : SV_Target {
      float3 d = directions.Load(int3(place.x, 0, 0)).xyz; ${type} grid = { ${numbers} }; SphermiteSample s = ${lookup};
      return place.y < 1.0 ? float4(s.value, s.gradient) : float4(0.0, radialNormal(d, s));
    }`);
  execFileSync("glslc", ["-O", "-fshader-stage=frag", "-fauto-bind-uniforms", "twin.hlsl", "-o", "twin.spv"]);
  return execFileSync("spirv-cross", ["--es", "--version", "300", "twin.spv"], { encoding: "utf8" });
}

function wgsl(map) {
  const [type, numbers, lookup] = lookupIn({ vector: "vec2f", grid: "grid", at: (k, grid) => `table, ${grid}, d, ${k}, 0` }, map);
  return `${readFileSync(`${source}/shaders/wgsl/sphermite.wgsl`)}
    @group(0) @binding(0) var table: texture_2d_array<f32>;
    @group(0) @binding(1) var<storage, read_write> numbers: array<vec4f>;
    @compute @workgroup_size(64) fn main(@builtin(global_invocation_id) id: vec3u) {
      let d = numbers[id.x].xyz; let grid = ${type}(${numbers}); let s = ${lookup};
      numbers[id.x] = vec4f(s.value, s.gradient);
      numbers[id.x + ${directions.length}] = vec4f(0.0, radialNormal(d, s));
    }`;
}

function runInWebGl({ code, table: { side, layers, levels }, inputs }) {
  const gl = document.createElement("canvas").getContext("webgl2");
  gl.getExtension("EXT_color_buffer_float");
  const count = inputs.length / 4;
  const program = gl.createProgram();
  const cover = "#version 300 es\nvoid main() { gl_Position = vec4(4 * (gl_VertexID & 1) - 1, 2 * (gl_VertexID & 2) - 1, 0, 1); }";
  for (const [kind, text] of [[gl.VERTEX_SHADER, cover], [gl.FRAGMENT_SHADER, code]]) {
    const shader = gl.createShader(kind);
    gl.shaderSource(shader, text);
    gl.compileShader(shader);
    if (!gl.getShaderParameter(shader, gl.COMPILE_STATUS)) throw new Error(gl.getShaderInfoLog(shader));
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  gl.useProgram(program);
  for (const unit of [0, 1]) {
    const { name, type } = gl.getActiveUniform(program, unit);
    const target = type === gl.SAMPLER_2D ? gl.TEXTURE_2D : gl.TEXTURE_2D_ARRAY;
    gl.uniform1i(gl.getUniformLocation(program, name), unit);
    gl.activeTexture(gl.TEXTURE0 + unit);
    gl.bindTexture(target, gl.createTexture());
    gl.texParameteri(target, gl.TEXTURE_MAG_FILTER, gl.NEAREST);
    gl.texParameteri(target, gl.TEXTURE_MIN_FILTER, gl.NEAREST_MIPMAP_NEAREST);
    gl.texParameteri(target, gl.TEXTURE_MAX_LEVEL, type === gl.SAMPLER_2D ? 0 : levels.length - 1);
    if (type === gl.SAMPLER_2D) gl.texImage2D(target, 0, gl.RGBA32F, count, 1, 0, gl.RGBA, gl.FLOAT, new Float32Array(inputs));
    else levels.forEach((texels, k) => gl.texImage3D(target, k, gl.RGBA32F, side >> k, side >> k, layers, 0, gl.RGBA, gl.FLOAT, new Float32Array(texels)));
  }
  const target = gl.createRenderbuffer();
  gl.bindRenderbuffer(gl.RENDERBUFFER, target);
  gl.renderbufferStorage(gl.RENDERBUFFER, gl.RGBA32F, count, 2);
  gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer());
  gl.framebufferRenderbuffer(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.RENDERBUFFER, target);
  gl.viewport(0, 0, count, 2);
  gl.drawArrays(gl.TRIANGLES, 0, 3);
  const results = new Float32Array(8 * count);
  gl.readPixels(0, 0, count, 2, gl.RGBA, gl.FLOAT, results);
  return [...results];
}

async function runInWebGpu({ code, table: { side, layers, levels }, inputs }) {
  const { GPUBufferUsage: use, GPUTextureUsage: textureUse, GPUMapMode } = window;
  const device = await (await navigator.gpu.requestAdapter()).requestDevice();
  const texture = device.createTexture({ size: [side, side, layers], mipLevelCount: levels.length, format: "rgba32float", usage: textureUse.TEXTURE_BINDING | textureUse.COPY_DST });
  levels.forEach((texels, k) =>
    device.queue.writeTexture({ texture, mipLevel: k }, new Float32Array(texels), { bytesPerRow: 16 * (side >> k), rowsPerImage: side >> k }, [side >> k, side >> k, layers]));
  const size = 8 * inputs.length;
  const buffer = device.createBuffer({ size, usage: use.STORAGE | use.COPY_SRC | use.COPY_DST });
  const readable = device.createBuffer({ size, usage: use.MAP_READ | use.COPY_DST });
  device.queue.writeBuffer(buffer, 0, new Float32Array(inputs));
  const pipeline = await device.createComputePipelineAsync({ layout: "auto", compute: { module: device.createShaderModule({ code }), entryPoint: "main" } });
  const commands = device.createCommandEncoder();
  const pass = commands.beginComputePass();
  pass.setPipeline(pipeline);
  const entries = [texture.createView({ dimension: "2d-array" }), { buffer }].map((resource, binding) => ({ binding, resource }));
  pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
  pass.dispatchWorkgroups(inputs.length / 256);
  pass.end();
  commands.copyBufferToBuffer(buffer, 0, readable, 0, size);
  device.queue.submit([commands.finish()]);
  await readable.mapAsync(GPUMapMode.READ);
  return [...new Float32Array(readable.getMappedRange())];
}

/** Babylon.js runs every shader through a preprocessor of its own, and adds the version and the output. */
async function runInBabylon({ code, table: { side, layers, levels }, inputs }) {
  const { Engine, EffectRenderer, EffectWrapper, RawTexture, RawTexture2DArray, RenderTargetTexture, Scene, Constants } = window.BABYLON;
  const engine = new Engine(document.createElement("canvas"));
  const scene = new Scene(engine);
  const count = inputs.length / 4;
  const asData = [Constants.TEXTUREFORMAT_RGBA, scene, false, false, Constants.TEXTURE_NEAREST_SAMPLINGMODE, Constants.TEXTURETYPE_FLOAT];
  const textures = { directions: new RawTexture(new Float32Array(inputs), count, 1, ...asData) };
  for (const k of [0, 1]) textures[`level${k}`] = new RawTexture2DArray(new Float32Array(levels[k]), side >> k, side >> k, layers, ...asData);
  const wrapper = new EffectWrapper({ engine, fragmentShader: code, samplerNames: Object.keys(textures) });
  await new Promise((resolve, reject) => {
    wrapper.effect.onErrorObservable.add(() => reject(new Error(wrapper.effect.getCompilationError())));
    wrapper.effect.executeWhenCompiled(resolve);
  });
  wrapper.onApplyObservable.add(() => Object.entries(textures).forEach(([name, texture]) => wrapper.effect.setTexture(name, texture)));
  const target = new RenderTargetTexture("results", { width: count, height: 2 }, scene, { type: Constants.TEXTURETYPE_FLOAT });
  new EffectRenderer(engine).render(wrapper, target);
  return [...await target.readPixels()];
}

const maps = { "a cube": bakeCase(25, "cube"), "an even cube": bakeCase(15, "cube"), "an octahedral map": bakeCase(25, "octahedral") };
for (const [language, write, run] of [["GLSL ES", glsl, runInWebGl], ["GLSL in Babylon.js", glslForBabylon, runInBabylon], ["HLSL", hlsl, runInWebGl], ["WGSL", wgsl, runInWebGpu]]) {
  test(`${language} agrees with C++`, async () => {
    const { page } = await openSite(browser, () => ({ contentType: "text/html", body: "" }));
    if (run === runInBabylon) await page.addScriptTag({ path: `${build}/peers/node_modules/babylonjs/babylon.js` });
    for (const [name, map] of Object.entries(maps)) {
      const results = await page.evaluate(run, { code: write(map), table: map.table, inputs: directions.flatMap((d) => [...d, 0]) });
      for (const [row, truth] of map.truth.entries()) {
        for (const column of row === 0 ? [0, 1, 2, 3] : [1, 2, 3]) {
          const wanted = truth.map((sample) => sample[column]);
          const error = Math.max(...wanted.map((x, i) => Math.abs(results[4 * (row * directions.length + i) + column] - x)));
          assert.ok(error < 1e-5 * (Math.max(...wanted) - Math.min(...wanted)), `${name}, row ${row}, column ${column}: ${error}`);
        }
      }
    }
    await page.close();
  });
}

test("the browser's own compiler takes all of the flat WGSL, with the bodies that it offers for the fetches", async () => {
  const { page } = await openSite(browser, () => ({ contentType: "text/html", body: "" }));
  const messages = await page.evaluate(async (code) => {
    const device = await (await navigator.gpu.requestAdapter()).requestDevice();
    return (await device.createShaderModule({ code }).getCompilationInfo()).messages.map(({ lineNum, message }) => `${lineNum}: ${message}`);
  }, readFileSync(`${build}/shaders/sphermite-flat.wgsl`, "utf8").replaceAll("\n// fn ", "\nfn "));
  assert.deepEqual(messages, []);
});
