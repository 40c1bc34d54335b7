// Nanoseconds for a value and a gradient in WebGL2, which has no gather: four fetches against sixteen.
import { flatGlsl, launch, openTab } from "../tests/web/browser.mjs";

/** @param {{library: string, cells: number}} job */
function timeFilters({ library, cells }) {
  const [size, lookups] = [512, 16];
  const canvas = Object.assign(document.createElement("canvas"), { width: size, height: size });
  const gl = /** @type {WebGL2RenderingContext} */ (canvas.getContext("webgl2", { antialias: false }));
  const cover = "void main() { gl_Position = vec4(4 * (gl_VertexID & 1) - 1, 2 * (gl_VertexID & 2) - 1, 0, 1); }";
  return [{ name: "sampleHermite", side: cells + 1, numbers: 4 }, { name: "sampleBicubic", side: cells + 4, numbers: 1 }].map(({ name, side, numbers }) => {
    const fragment = `#define SPHERMITE_USES_FETCH_TEXEL\n#define SPHERMITE_USES_FETCH_VALUE\n${library}
      uniform highp sampler2DArray table;
      out vec4 total;
      vec4 sphermiteFetchTexel(int map, ivec3 texel) { return texelFetch(table, texel, 0); }
      float sphermiteFetchValue(int map, ivec3 texel) { return texelFetch(table, texel, 0).x; }
      void main() {
        vec3 direction = vec3(gl_FragCoord.xy / ${size / 2}.0 - 1.0, 0.7);
        total = vec4(0.0);
        for (int i = 0; i < ${lookups}; ++i) {
          SphermiteSample found = ${name}(0, SphermiteCubeGrid(${cells}, ${side}, 6), direction);
          total += vec4(found.gradient, found.value);
          direction = direction.yzx * vec3(-1.0, 0.9, 1.1);
        }
      }`;
    const program = /** @type {WebGLProgram} */ (gl.createProgram());
    for (const [index, text] of [cover, fragment].entries()) {
      const shader = /** @type {WebGLShader} */ (gl.createShader(index ? gl.FRAGMENT_SHADER : gl.VERTEX_SHADER));
      gl.shaderSource(shader, `#version 300 es\n${text}`);
      gl.compileShader(shader);
      gl.attachShader(program, shader);
    }
    gl.linkProgram(program);
    gl.useProgram(program);
    gl.bindTexture(gl.TEXTURE_2D_ARRAY, gl.createTexture());
    for (const filter of [gl.TEXTURE_MIN_FILTER, gl.TEXTURE_MAG_FILTER]) gl.texParameteri(gl.TEXTURE_2D_ARRAY, filter, gl.NEAREST);
    const texels = Float32Array.from({ length: 6 * side * side * numbers }, (_, i) => Math.sin(i));
    gl.texImage3D(gl.TEXTURE_2D_ARRAY, 0, numbers > 1 ? gl.RGBA32F : gl.R32F, side, side, 6, 0, numbers > 1 ? gl.RGBA : gl.RED, gl.FLOAT, texels);
    const times = Array.from({ length: 8 }, () => {
      const start = performance.now();
      gl.drawArrays(gl.TRIANGLES, 0, 3);
      gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
      return performance.now() - start;
    });
    if (gl.getError() !== gl.NO_ERROR) throw new Error(`${name} did not draw`);
    return (1e6 * Math.min(...times)) / (size * size * lookups);
  });
}

const browser = await launch();
const { page } = await openTab(browser);
console.log("WebGL2 on SwiftShader, a software device\n\n| N | Hermite, ns | Bicubic, ns | Ratio |\n|--:|--:|--:|--:|");
for (const cells of [16, 256]) {
  const [hermite, bicubic] = await page.evaluate(timeFilters, { library: flatGlsl, cells });
  console.log(`| ${cells} | ${hermite.toFixed(1)} | ${bicubic.toFixed(1)} | ${(bicubic / hermite).toFixed(2)} |`);
}
await browser.close();
