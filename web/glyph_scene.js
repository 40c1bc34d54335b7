// Glyphs of one slice or region at a time, over their underlay.

/** Where each part of a glyph's row begins. */
const glyphColumns = { size: 3, boxRotation: 4, boxExtents: 8, unit: 12, values: 13 };

/** @param {number} number */
function withThreeDigits(number) {
  return Number(number.toPrecision(3));
}

/** The colours of shaders/common/glyph_shading.glsl, for each `GlyphColor`. @param {GlyphData} data */
function colorKey({ colorKind, colorScale }) {
  if (colorScale) {
    const { low, high, colors, name } = colorScale;
    const gradient = `linear-gradient(90deg, ${colors.map((color) => `rgb(${color.join()})`).join()})`;
    return [[gradient, `${withThreeDigits(low)} to ${withThreeDigits(high)}${name ? ` in ${name}` : ""}`]];
  }
  return [
    [["#ff2121", "Left–right"], ["#21ff21", "Back–front"], ["#2121ff", "Down–up"]],
    [["#f97c30", "Positive"], ["#3081f3", "Negative"]],
  ][colorKind] ?? [];
}

/** @implements {Scene} */
class GlyphScene {
  /** @param {GlyphData} data @param {ArrayBuffer} payload @param {Camera} camera */
  constructor(data, payload, camera) {
    this.data = data;
    this.payload = payload;
    this.camera = camera;
    this.rows = shortsOf(payload, data.rows);
    this.view = data.views[data.firstView];
    this.scale = 1;
    this.letters = data.letters;
    this.showsUnderlay = true;
    /** The shares of the underlay's range that are shown as black and as white. */
    this.window = [0, 1];
    /** The first number of each row in view. @type {number[]} */
    this.shown = [];
    /** @type {GlyphView | undefined} */
    this.uploaded = undefined;
    this.uploadedWindow = "";
    this.placedScale = 0;
    /** @type {{glyphs: Quads, plane: Quads, atlas: WebGLTexture | null, anatomy: WebGLTexture | null} | undefined} */
    this.gpu = undefined;

    addChoice("View", [...new Set(data.views.map((view) => view.group))], this.view.group, (group) => this.turnTo(group));
    this.slider = addSlider("Slice", [0, this.group().length - 1, 1], this.group().indexOf(this.view), (index) => this.moveTo(index));
    this.slider.label.hidden = this.group().length < 2;
    addSlider("Glyph size", [0.2, 3, 0.05], 1, (scale) => `${(this.scale = scale).toFixed(2)}×`);
    if (this.view.underlay) {
      addSwitch("Underlay", true, (shown) => (this.showsUnderlay = shown));
      addSlider("Black point", [0, 0.95, 0.01], 0, (share) => `${Math.round(100 * (this.window[0] = share))}%`);
      addSlider("White point", [0.05, 2, 0.01], 1, (share) => `${Math.round(100 * (this.window[1] = share))}%`);
    }
    addSwitch("Orientation letters", this.letters, (shown) => (this.letters = shown));
    addKey(colorKey(data));
    element("picked").textContent = "Click a glyph to see its values.";
  }

  group() {
    return this.data.views.filter((view) => view.group === this.view.group);
  }

  /** @param {string} group */
  turnTo(group) {
    const views = this.data.views.filter((view) => view.group === group);
    this.view = views[views.length >> 1];
    Object.assign(this.slider.input, { max: views.length - 1, value: views.length >> 1 });
    this.slider.label.hidden = views.length < 2;
    this.slider.update();
    this.camera.view = this.home();
  }

  /** @param {number} index */
  moveTo(index) {
    const next = this.group()[index];
    this.camera.view.target = combine([this.camera.view.target, next.viewpoint.target, this.view.viewpoint.target], [1, 1, -1]);
    this.view = next;
    return (element("caption").textContent = next.label);
  }

  /** @param {number} slices */
  step(slices) {
    this.slider.input.valueAsNumber += slices;
    this.slider.update();
  }

  home() {
    const viewpoint = structuredClone(this.view.viewpoint);
    return { ...viewpoint, extent: viewpoint.extent.map((x) => (this.data.letters ? 1.15 * x : x)) };
  }

  showsLetters() {
    return this.letters;
  }

  /** @param {number} start @param {number} count */
  numbers(start, count) {
    return Array.from(this.rows.subarray(start, start + count), (bits) => halfValues[bits]);
  }

  /** The centre and the radius. @param {number} row */
  sphere(row) {
    const radius = halfValues[this.rows[row + glyphColumns.size]] * this.view.radius * this.scale;
    return [...combine(this.data.affine, [...this.rows.subarray(row, row + 3), 1]), radius];
  }

  /** @param {WebGL2RenderingContext} gl */
  upload(gl) {
    const perspective = this.view.viewpoint.fieldOfView > 0;
    this.gpu = {
      glyphs: new Quads(gl, this.data.shader, perspective, 4),
      plane: new Quads(gl, this.data.underlayShader, perspective, 3),
      atlas: makeTexture(gl, gl.TEXTURE_2D, gl.NEAREST),
      anatomy: makeTexture(gl, gl.TEXTURE_2D, gl.LINEAR),
    };
    this.uploaded = undefined;
  }

  /** One tile for each glyph in view, column by column. @param {WebGL2RenderingContext} gl @param {number} tilesPerColumn */
  uploadTables(gl, tilesPerColumn) {
    const { tables, valueCount } = this.data;
    if (!tables) return;
    const matrix = floatsOf(this.payload, tables.matrix);
    const length = 4 * tables.texels;
    const terms = [...matrix.keys()].filter((i) => matrix[i] !== 0).map((i) => [Math.floor(i / length), i % length, matrix[i]]);
    const columns = Math.max(Math.ceil(this.shown.length / tilesPerColumn), 1);
    if (columns * tables.texels > gl.getParameter(gl.MAX_TEXTURE_SIZE)) throw new Error("This device cannot hold so many glyphs at once.");
    const texels = new Float32Array(columns * tilesPerColumn * length);
    for (const [index, row] of this.shown.entries()) {
      const tile = ((index % tilesPerColumn) * columns + Math.floor(index / tilesPerColumn)) * length;
      const values = this.numbers(row + glyphColumns.values, valueCount);
      for (const term of terms) texels[tile + term[1]] += values[term[0]] * term[2];
    }
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA32F, columns * tables.texels, tilesPerColumn, 0, gl.RGBA, gl.FLOAT, texels);
  }

  /** @param {WebGL2RenderingContext} gl @param {Underlay} underlay */
  uploadUnderlay(gl, { size, texels }) {
    // Matches toolkit/scene/underlay.cpp, which keeps the underlay darker than the glyphs.
    const brightest = 190;
    const [black, white] = this.window;
    const stored = new Uint8Array(this.payload, texels.offset, texels.length);
    const shown = Uint8ClampedArray.from(stored, (byte, i) => (i % 4 === 3 ? byte : (byte - black * brightest) / Math.max(white - black, 0.02)));
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.SRGB8_ALPHA8, size[0], size[1], 0, gl.RGBA, gl.UNSIGNED_BYTE, shown);
    this.uploadedWindow = String(this.window);
  }

  findShown() {
    const { low, high } = this.view;
    /** @param {number} row @param {number} axis */
    const within = (row, axis) => this.rows[row + axis] >= low[axis] && this.rows[row + axis] < high[axis];
    this.shown = [];
    for (let row = 0; row < this.rows.length; row += glyphColumns.values + this.data.valueCount) {
      if (within(row, 0) && within(row, 1) && within(row, 2)) this.shown.push(row);
    }
  }

  billboards() {
    const billboards = new Float32Array(16 * this.shown.length);
    for (const [index, row] of this.shown.entries()) {
      const rounded = this.numbers(row + glyphColumns.boxRotation, 4);
      const rotation = rounded.map((x) => x / Math.hypot(...rounded));
      const box = this.numbers(row + glyphColumns.boxExtents, 4);
      billboards.set([...this.sphere(row), ...rotation, ...box, ...(this.data.tables?.rotation ?? rotation)], 16 * index);
    }
    return billboards;
  }

  /** @param {WebGL2RenderingContext} gl @param {Uniforms} uniforms @param {number} supersampling */
  draw(gl, uniforms, supersampling) {
    if (!this.gpu) return;
    const { glyphs, plane, atlas, anatomy } = this.gpu;
    const isNew = this.uploaded !== this.view;
    const underlay = this.view.underlay;
    if (underlay) {
      gl.bindTexture(gl.TEXTURE_2D, anatomy);
      if (isNew || this.uploadedWindow !== String(this.window)) this.uploadUnderlay(gl, underlay);
      // Its fourth number sets it back, behind the largest glyph.
      plane.place(gl, Float32Array.from(underlay.placement, (x, i) => (i === 3 ? x * Math.max(this.scale, 1) : x)));
      if (this.showsUnderlay) plane.draw(gl, uniforms);
    }
    if (isNew) this.findShown();
    const tilesPerColumn = Math.min(Math.max(this.shown.length, 1), gl.getParameter(gl.MAX_TEXTURE_SIZE));
    gl.bindTexture(gl.TEXTURE_2D, atlas);
    if (isNew) this.uploadTables(gl, tilesPerColumn);
    if (isNew || this.placedScale !== this.scale) glyphs.place(gl, this.billboards());
    this.uploaded = this.view;
    this.placedScale = this.scale;
    glyphs.draw(gl, { ...uniforms, tilesPerColumn: [tilesPerColumn], supersampling: [supersampling], solidColor: this.data.solidColor });
  }

  /** The glyph whose centre is nearest to the ray. @param {number[]} origin @param {number[]} direction */
  pick(origin, direction) {
    let found = -1;
    let least = this.view.radius * Math.max(this.scale, 1);
    for (const row of this.shown) {
      const offset = combine([this.sphere(row), origin], [1, -1]);
      const away = Math.hypot(...combine([offset, direction], [1, -dot(offset, direction)]));
      if (away < least) [found, least] = [row, away];
    }
    if (found < 0) return "No glyph there.";
    const { amplitude, valueCount, valueName } = this.data;
    const unit = amplitude * halfValues[this.rows[found + glyphColumns.unit]];
    const values = this.numbers(found + glyphColumns.values, valueCount).map((x) => withThreeDigits(x * unit));
    const position = this.sphere(found).slice(0, 3).map((x) => x.toFixed(1));
    return `Voxel ${this.rows.subarray(found, found + 3).join(", ")} at ${position.join(", ")} mm\n${valueName}: ${values.join(", ")}`;
  }
}
