// Draws up to 30,000 ODFs with the shader library alone. The wheel zooms.
const [library, own] = await Promise.all(["sphermite-flat.wgsl", "glyphs.wgsl"].map(async (url) => (await fetch(url)).text()));
const odfs = new Float32Array(await (await fetch("odfs.bin")).arrayBuffer());
const [coefficientCount, texelCount] = [45, 3 * 9 * 9];
const glyphCount = odfs.length / coefficientCount;
if (!Number.isInteger(glyphCount) || glyphCount < 1 || glyphCount > 30000) {
  throw new Error("odfs.bin must hold 45 floats for each of 1 to 30,000 glyphs");
}

// No radius exceeds the coefficients' length times sqrt(count / 4 pi), so this fits each glyph into the unit sphere.
for (let first = 0; first < odfs.length; first += coefficientCount) {
  const odf = odfs.subarray(first, first + coefficientCount);
  const bound = Math.hypot(...odf) * Math.sqrt(coefficientCount / (4 * Math.PI)) || 1;
  odf.set(odf.map((coefficient) => coefficient / bound));
}

const device = await (await navigator.gpu?.requestAdapter())?.requestDevice();
if (!device) throw new Error("This page needs WebGPU");
const module = device.createShaderModule({ code: library + own });
const coefficients = device.createBuffer({ size: odfs.byteLength, usage: GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_DST });
const texels = device.createBuffer({ size: 16 * texelCount * glyphCount, usage: GPUBufferUsage.STORAGE });
const view = device.createBuffer({ size: 16, usage: GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST });
device.queue.writeBuffer(coefficients, 0, odfs);

/** @param {GPUComputePipeline | GPURenderPipeline} pipeline @param {Record<number, GPUBuffer>} buffers By their bindings. */
const bound = (pipeline, buffers) => device.createBindGroup({
  layout: pipeline.getBindGroupLayout(0),
  entries: Object.entries(buffers).map(([binding, buffer]) => ({ binding: Number(binding), resource: { buffer } })),
});

const baker = device.createComputePipeline({ layout: "auto", compute: { module } });
const baking = device.createCommandEncoder();
const bake = baking.beginComputePass();
bake.setPipeline(baker);
bake.setBindGroup(0, bound(baker, { 0: coefficients, 1: texels }));
bake.dispatchWorkgroups(glyphCount);
bake.end();
device.queue.submit([baking.finish()]);

const canvas = Object.assign(/** @type {HTMLCanvasElement} */ (document.querySelector("canvas")), { width: innerWidth, height: innerHeight });
const context = /** @type {GPUCanvasContext} */ (canvas.getContext("webgpu"));
const format = navigator.gpu.getPreferredCanvasFormat();
context.configure({ device, format });
const caster = device.createRenderPipeline({ layout: "auto", vertex: { module }, fragment: { module, targets: [{ format }] } });
const columns = Math.ceil(Math.sqrt((glyphCount * canvas.width) / canvas.height));
let pixelsPerGlyph = Math.min(canvas.width / columns, canvas.height / Math.ceil(glyphCount / columns));

const draw = () => {
  device.queue.writeBuffer(view, 0, new Float32Array([glyphCount, columns, pixelsPerGlyph]));
  const commands = device.createCommandEncoder();
  const pass = commands.beginRenderPass({ colorAttachments: [{ view: context.getCurrentTexture().createView(), loadOp: "clear", storeOp: "store" }] });
  pass.setPipeline(caster);
  pass.setBindGroup(0, bound(caster, { 2: texels, 3: view }));
  pass.draw(3);
  pass.end();
  device.queue.submit([commands.finish()]);
};
draw();
addEventListener("wheel", (event) => {
  pixelsPerGlyph *= 2 ** (-event.deltaY / 500);
  draw();
});

export {};
