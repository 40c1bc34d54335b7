// Loads the data, and draws whenever something has changed.

class Viewer {
  /** @param {WebGL2RenderingContext} gl @param {Description} description @param {Scene} scene @param {Camera} camera */
  constructor(gl, description, scene, camera) {
    this.gl = gl;
    this.canvas = /** @type {HTMLCanvasElement} */ (gl.canvas);
    this.description = description;
    this.scene = scene;
    this.camera = camera;
    this.target = new RayTarget(gl);
    this.isDraft = false;
    this.isDue = false;
    const [red, green, blue, alpha] = description.background;
    this.ink = alpha > 0.5 && red + green + blue > 1.5 ? "#262626" : "#d9d9d9";
    element("caption").style.color = this.ink;
    scene.upload(gl);
  }

  /** A draft has one ray for each pixel, and no more pixels than a plain screen. @param {boolean} isDraft */
  request(isDraft) {
    this.isDraft = isDraft;
    if (this.isDue) return;
    this.isDue = true;
    requestAnimationFrame(() => {
      this.isDue = false;
      try {
        this.draw();
      } catch (error) {
        showFailure(error);
      }
    });
  }

  /** Each letter, with its place in CSS pixels. */
  letters() {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    return [[1, 0], [-1, 0], [0, 1], [0, -1]].map(([right, up]) => {
      const toward = combine(this.camera.view.axes, [right, up, 0]);
      const sizes = toward.map(Math.abs);
      const axis = sizes.indexOf(Math.max(...sizes));
      const text = this.scene.showsLetters() ? (toward[axis] > 0 ? "RAS" : "LPI")[axis] : "";
      return { text, x: width / 2 + right * (width / 2 - 14), y: height / 2 - up * (height / 2 - 14) };
    });
  }

  draw() {
    const { gl, canvas } = this;
    if (gl.isContextLost()) return;
    const density = this.isDraft ? 1 : devicePixelRatio;
    const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((x) => Math.max(Math.round(x * density), 1));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    const rays = this.isDraft || density >= 2 || 2 * Math.max(width, height) > gl.getParameter(gl.MAX_RENDERBUFFER_SIZE) ? 1 : 2;
    this.camera.aspect = width / height;
    this.target.begin(rays * width, rays * height, this.description.background);
    this.scene.draw(gl, this.camera.uniforms(rays * width, rays * height), rays);
    this.target.end();
    for (const [index, { text, x, y }] of this.letters().entries()) {
      const span = /** @type {HTMLElement} */ (element("letters").children[index]);
      span.textContent = text;
      Object.assign(span.style, { left: `${x}px`, top: `${y}px`, color: this.ink });
    }
    showNotice("");
  }

  save() {
    this.isDraft = false;
    this.draw();
    const copy = Object.assign(document.createElement("canvas"), { width: this.canvas.width, height: this.canvas.height });
    const pen = /** @type {CanvasRenderingContext2D} */ (copy.getContext("2d"));
    pen.drawImage(this.canvas, 0, 0);
    pen.scale(devicePixelRatio, devicePixelRatio);
    Object.assign(pen, { font: "600 15px system-ui, sans-serif", fillStyle: this.ink, textAlign: "center", textBaseline: "middle" });
    for (const { text, x, y } of this.letters()) pen.fillText(text, x, y);
    const download = `${this.description.name.replace(/(\.\w+)+$/, "")}.png`;
    Object.assign(document.createElement("a"), { href: copy.toDataURL(), download }).click();
  }

  listen() {
    steer(this.canvas, this.camera, this.scene, (dragging) => this.request(dragging));
    element("controls").oninput = () => this.request(false);
    element("save").onclick = () => this.save();
    element("reset").onclick = () => {
      this.camera.view = this.scene.home();
      this.request(false);
    };
    this.canvas.addEventListener("webglcontextlost", (event) => {
      event.preventDefault();
      showNotice("The browser took the graphics device away. The picture returns when it gives it back.");
    });
    this.canvas.addEventListener("webglcontextrestored", () => {
      this.target = new RayTarget(this.gl);
      this.scene.upload(this.gl);
      this.request(false);
    });
    new ResizeObserver(() => this.request(false)).observe(this.canvas);
  }
}

/** @param {unknown} error */
function showFailure(error) {
  showNotice(`The picture cannot be shown. ${error instanceof Error ? error.message : error}`);
}

async function start() {
  /** @type {Description} */
  const description = JSON.parse(element("description").textContent ?? "");
  document.title = element("name").textContent = description.name;
  element("summary").textContent = description.summary;
  const attributes = Object.entries(description.attributes).map(([key, value]) => `${key}: ${value}`);
  element("attributes").textContent = attributes.join("\n");
  element("about").hidden = attributes.length === 0;

  const gl = /** @type {HTMLCanvasElement} */ (element("picture")).getContext("webgl2", { antialias: false, depth: false });
  if (!gl) throw new Error("It needs WebGL2, which this browser lacks or has turned off.");
  const payload = await inflatePayload(description.byteCount, (share) => element("progress").setAttribute("value", String(share)));
  const { glyphs, body } = description;
  const camera = new Camera(glyphs ? glyphs.views[glyphs.firstView].viewpoint : /** @type {BodyData} */ (body).viewpoint);
  const scene = glyphs ? new GlyphScene(glyphs, payload, camera) : new BodyScene(/** @type {BodyData} */ (body), payload, camera);
  camera.view = scene.home();
  element("panel").hidden = false;
  new Viewer(gl, description, scene, camera).listen();
}

start().catch(showFailure);
