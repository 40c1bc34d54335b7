// The examples for three.js and WebGPU, set up as docs/shaders.md says.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { after, test } from "node:test";
import { build, flatGlsl, launch, openSite, pixelsOf, source, tool } from "./browser.mjs";
import { directions, random, unit } from "./directions.mjs";

// Without the last two, a WebGPU canvas stays blank on a machine with no GPU.
const browser = await launch("--enable-unsafe-webgpu", "--use-webgpu-adapter=swiftshader", "--enable-features=Vulkan", "--use-vulkan=swiftshader");
after(() => browser.close());

function exampleFile(name) {
  const folder = name.endsWith(".ktx2") ? "." : name.endsWith(".glsl") ? `${build}/shaders` : name.startsWith("node_modules") ? `${build}/peers` : `${source}/examples/three`;
  return { path: `${folder}/${name}` };
}

test("the three.js example lights a displaced sphere", async () => {
  writeFileSync("ball.txt", "3.5449 0 0 0.6");
  tool(["bake", "ball.txt", "--format", "f16", "-o", "map.ktx2"]);
  const { page, errors } = await openSite(browser, exampleFile);
  const pixels = await pixelsOf(page, await page.locator("canvas").screenshot());
  const row = Array.from({ length: 800 }, (_, x) => pixels[4 * (250 * 800 + x)]);
  const [left, right] = [row.findIndex((red) => red > 10), row.findLastIndex((red) => red > 10)];
  // The radius is 1 - 0.293 x, so the outline reaches further left, and the sun is on that side.
  assert.ok(Math.abs((400 - left) / (right - 400) - 1.293 / 0.707) < 0.1, `${left} ${right}`);
  assert.ok(row[left + 40] > 150 && row[right - 5] < 80);
  assert.deepEqual(errors, []);
  await page.close();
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
  const { page, errors } = await openSite(browser, exampleFile, "planet.html");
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
  await page.close();
});

/** The example's function. */
function liveRadius([x, y, z], time) {
  let radius = 1;
  for (let size = 0.06; size > 0.005; size /= 2) {
    [x, y, z] = [1.7 * (0.6 * y + 0.8 * z), 1.7 * x, 1.7 * (0.8 * y - 0.6 * z)];
    radius += size * Math.sin(2 * x + time) * Math.sin(2 * y - time);
  }
  return radius;
}

const along = (origin, direction, t) => origin.map((x, axis) => x + t * direction[axis]);

/** By small steps and then by halving: the first point of a ray in a radial surface, and its normal. */
function hitByMarching(radiusToward, origin, direction, length) {
  const height = (point) => Math.hypot(...point) - radiusToward(point.map((x) => x / Math.hypot(...point)));
  let t = 0;
  while (t < length && height(along(origin, direction, t)) > 0) t += length / 400;
  if (t >= length) return null;
  for (let step = length / 800; step > 1e-7; step /= 2) t += height(along(origin, direction, t)) > 0 ? step : -step;
  const point = along(origin, direction, t);
  return { point, normal: unit([[1, 0, 0], [0, 1, 0], [0, 0, 1]].map((axis) => height(along(point, axis, 1e-5)) - height(along(point, axis, -1e-5)))) };
}

test("the three.js planet is baked anew for each frame's time", async () => {
  // The test draws each frame itself.
  const clock = "<script>window.requestAnimationFrame = (draw) => { window.drawAt = draw; };</script>";
  const body = readFileSync(`${source}/examples/three/live.html`, "utf8").replace("<script", `${clock}<script`);
  const { page, errors } = await openSite(browser, (name) => (name === "live.html" ? { contentType: "text/html", body } : exampleFile(name)), "live.html");
  await page.waitForFunction(() => window.drawAt, null, { polling: 100 });
  for (const time of [0.5, 2]) {
    const url = await page.evaluate((milliseconds) => (window.drawAt(milliseconds), document.querySelector("canvas").toDataURL()), 1000 * time);
    const pixels = await pixelsOf(page, Buffer.from(url.split(",")[1], "base64"));
    for (let i = 0; i < 100; ++i) {
      const [x, y] = [400, 250].map((middle) => Math.floor(middle + 110 * random()));
      const { normal } = hitByMarching((d) => liveRadius(d, time), [0, 0, 4], unit([x - 399.5, 249.5 - y, -250 / Math.tan((17.5 * Math.PI) / 180)]), 4);
      const light = 0.7 * (0.03 + Math.max(-0.48 * normal[0] + 0.6 * normal[1] + 0.64 * normal[2], 0));
      const shown = ((pixels[4 * (y * 800 + x)] / 255 + 0.055) / 1.055) ** 2.4;
      assert.ok(Math.abs(shown - light) < 0.015, `${x} ${y} at ${time}: ${shown} for ${light}`);
    }
  }
  assert.deepEqual(errors, []);
  await page.close();
});

/** The real SH of even degrees to 8, in MRtrix's basis, by the textbook recurrence. */
function odfToward(coefficients, [x, y, z]) {
  const [ring, azimuth] = [Math.hypot(x, y), Math.atan2(y, x)];
  let [sum, sectoral] = [0, Math.sqrt(1 / (4 * Math.PI))];
  for (let m = 0; m <= 8; ++m, sectoral *= -ring * Math.sqrt((2 * m + 1) / (2 * m))) {
    const rise = (l) => Math.sqrt((l * l - m * m) / (4 * l * l - 1));
    for (let l = m, below = 0, polar = sectoral; l <= 8; [below, polar] = [polar, (z * polar - rise(l) * below) / rise(++l)]) {
      const middle = (l * (l + 1)) / 2;
      if (l % 2 === 0) sum += polar * (m === 0 ? coefficients[middle] : Math.SQRT2 * (coefficients[middle + m] * Math.cos(m * azimuth) + coefficients[middle - m] * Math.sin(m * azimuth)));
    }
  }
  return sum;
}

const data = process.env.SPHERMITE_DATA_DIR;
test("WebGPU bakes and draws 10,000 real ODFs", { skip: !data && "SKIPPED: there is no real data" }, async () => {
  const page = readFileSync(`${source}/docs/shaders.md`, "utf8");
  execFileSync("mrgrid", [`${data}/brain_crop_fod.nii.gz`, "regrid", "-size", "25,20,20", "-interp", "linear", "-quiet", "fod.nii.gz"]);
  execFileSync("sh", ["-ec", page.match(/^mrconvert .*\n.*\nsphermite shaders .*$/m)[0]], { env: { ...process.env, PATH: `${build}/bin:${process.env.PATH}` }, stdio: "pipe" });
  const odfs = new Float32Array(Uint8Array.from(readFileSync("odfs.bin")).buffer);
  assert.equal(odfs.length, 45 * 10000);

  const tab = await openSite(browser, (name) => ({ path: existsSync(name) ? name : `${source}/examples/webgpu/${name}` }));
  await tab.page.waitForFunction(() => document.querySelector("canvas").width === 800);
  const columns = 127;
  // The whole field, to its last glyph, and then its corner at eight times the size.
  for (const [wheel, pixelsPerGlyph] of [[0, 800 / columns], [-1500, (8 * 800) / columns]]) {
    const url = await tab.page.evaluate((deltaY) => (dispatchEvent(new WheelEvent("wheel", { deltaY })), document.querySelector("canvas").toDataURL()), wheel);
    const pixels = await pixelsOf(tab.page, Buffer.from(url.split(",")[1], "base64"));
    let [hits, wrong] = [0, 0];
    for (let i = 0; i < 3000; ++i) {
      const [x, y] = [400, 245].map((middle) => Math.floor(middle * (1 + random())));
      const [across, down] = [x, y].map((pixel) => (pixel + 0.5) / pixelsPerGlyph);
      const odf = odfs.subarray(45 * (Math.floor(down) * columns + Math.floor(across))).subarray(0, 45);
      const bound = Math.hypot(...odf) * Math.sqrt(45 / (4 * Math.PI));
      const hit = hitByMarching((d) => odfToward(odf, d) / bound, [2 * (across % 1) - 1, 1 - 2 * (down % 1), 1], [0, 0, -1], 2);
      const color = hit ? unit(hit.point).map((part) => 255 * Math.abs(part) * (0.3 + 0.7 * hit.normal[2])) : [0, 0, 0];
      hits += hit ? 1 : 0;
      wrong += color.every((part, k) => Math.abs(pixels[4 * (y * 800 + x) + k] - part) < 16) ? 0 : 1;
    }
    // A ray that grazes a glyph may hit its table and miss the truth.
    assert.ok(hits > 100 && wrong < 0.05 * hits, `${wrong} of ${hits}`);
  }
  assert.deepEqual(tab.errors, []);
});
