// The lookups in GLSL ES, HLSL and WGSL, run against the C++ library; and the three.js examples.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { after, test } from "node:test";
import { build, flatGlsl, launch, openTab, peer, pixelsOf, source, tool } from "./browser.mjs";

const browser = await launch("--enable-unsafe-webgpu", "--use-webgpu-adapter=swiftshader");
after(() => browser.close());

// WebGPU needs a secure origin. Every request to it is answered here, and none reaches a socket.
async function openSite(files, start = "index.html") {
  const tab = await openTab(browser);
  await tab.page.route("**/*", (route) => route.fulfill(files(new URL(route.request().url()).pathname.slice(1))));
  await tab.page.goto(`https://sphermite.test/${start}`);
  return tab;
}

let seed = 1;
const random = () => (seed = (seed * 16807) % 2147483647) / 2 ** 30 - 1;
const unit = (vector) => vector.map((x) => Math.fround(x / Math.hypot(...vector)));
const directions = Array.from({ length: 1024 }, () => unit([random(), random(), random()]));
const level = 0.25;

function bakeCase(count, layout) {
  writeFileSync("sh.txt", Array.from({ length: count }, (_, i) => (i ? random() : 40)).join("\n"));
  tool(["bake", "sh.txt", "--layout", layout, "--resolution", layout === "cube" ? "15" : "32", "--mips", "-o", "map.ktx2"]);
  const file = peer("ktx-parse").read(readFileSync("map.ktx2"));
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

const maps = { "a cube": bakeCase(25, "cube"), "an even cube": bakeCase(15, "cube"), "an octahedral map": bakeCase(25, "octahedral") };
for (const [language, write, run] of [["GLSL ES", glsl, runInWebGl], ["HLSL", hlsl, runInWebGl], ["WGSL", wgsl, runInWebGpu]]) {
  test(`${language} agrees with C++`, async () => {
    const { page } = await openSite(() => ({ contentType: "text/html", body: "" }));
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

function exampleFile(name) {
  const folder = name.endsWith(".ktx2") ? "." : name.endsWith(".glsl") ? `${build}/shaders` : name.startsWith("node_modules") ? `${build}/peers` : `${source}/examples/three`;
  return { path: `${folder}/${name}` };
}

test("the three.js example lights a displaced sphere", async () => {
  writeFileSync("ball.txt", "3.5449 0 0 0.6");
  tool(["bake", "ball.txt", "--format", "f16", "-o", "map.ktx2"]);
  const { page, errors } = await openSite(exampleFile);
  const pixels = await pixelsOf(page, await page.locator("canvas").screenshot());
  const row = Array.from({ length: 800 }, (_, x) => pixels[4 * (250 * 800 + x)]);
  const [left, right] = [row.findIndex((red) => red > 10), row.findLastIndex((red) => red > 10)];
  // The radius is 1 - 0.293 x, so the outline reaches further left, and the sun is on that side.
  assert.ok(Math.abs((400 - left) / (right - 400) - 1.293 / 0.707) < 0.1, `${left} ${right}`);
  assert.ok(row[left + 40] > 150 && row[right - 5] < 80);
  assert.deepEqual(errors, []);
});

/** Row k of the result has each direction's sample at level k. */
async function sampleInThree({ flatGlsl, inputs, levels }) {
  const THREE = await import("three");
  const { loadNativeCube } = await import("./load_native_cube.js");
  const renderer = new THREE.WebGLRenderer();
  const count = inputs.length / 4;
  const directions = Object.assign(new THREE.DataTexture(new Float32Array(inputs), count, 1), { type: THREE.FloatType, needsUpdate: true });
  const material = new THREE.ShaderMaterial({
    uniforms: { table: { value: await loadNativeCube("planet.ktx2", renderer) }, directions: { value: directions } },
    vertexShader: "void main() { gl_Position = vec4(position, 1.0); }",
    fragmentShader: `#define SPHERMITE_USES_FETCH_CUBE\n${flatGlsl}
      uniform highp samplerCube table; uniform highp sampler2D directions;
      vec4 sphermiteFetchCube(int map, vec3 direction) { return textureLod(table, direction, floor(gl_FragCoord.y)); }
      void main() {
        SphermiteSample s = sampleNativeCube(0, textureSize(table, 0).x, texelFetch(directions, ivec2(gl_FragCoord.x, 0), 0).xyz);
        gl_FragColor = vec4(s.value, s.gradient);
      }`,
  });
  const target = new THREE.WebGLRenderTarget(count, levels, { type: THREE.FloatType });
  renderer.setRenderTarget(target);
  renderer.render(new THREE.Mesh(new THREE.PlaneGeometry(2, 2), material), new THREE.Camera());
  const results = new Float32Array(4 * count * levels);
  renderer.readRenderTargetPixels(target, 0, 0, count, levels, results);
  return [...results];
}

test("a native cube from three.js's KTX2Loader agrees with the tool at every level, and lights the example", async () => {
  writeFileSync("sh.txt", Array.from({ length: 25 }, (_, i) => (i ? random() / 10 : 3.5449)).join("\n"));
  tool(["bake", "sh.txt", "--layout", "native-cube", "--resolution", "20", "-o", "planet.ktx2"]);
  const { page, errors } = await openSite(exampleFile, "planet.html");
  const pixels = await pixelsOf(page, await page.locator("canvas").screenshot());
  const red = (x) => pixels[4 * (250 * 800 + x)];
  assert.ok(red(100) === 0 && red(280) > 150 && red(590) < 80, `${red(280)} ${red(590)}`);

  const levels = 5;
  // Clipped to a smaller cube, they land on its edges and corners.
  const toward = [...directions, ...directions.map((d) => d.map((x) => Math.min(Math.max(x, -0.25), 0.25)))];
  const results = await page.evaluate(sampleInThree, { flatGlsl, inputs: toward.flatMap((d) => [...d, 0]), levels });
  const truth = Array.from({ length: levels }, (_, k) =>
    tool(["sample", "planet.ktx2", "--directions", "-", "--level", String(k)], toward.map((d) => d.join(" ")).join("\n")).trim().split(/\s+/).map(Number)).flat();
  assert.equal(results.length, truth.length);
  const error = Math.max(...truth.map((x, i) => Math.abs(results[i] - x)));
  assert.ok(error < 1e-3, `${error}`);
  assert.deepEqual(errors, []);
});
