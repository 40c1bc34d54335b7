// A planet or an impostor, or a belt of them.

/** @implements {Scene} */
class BodyScene {
  /** @param {BodyData} data @param {ArrayBuffer} payload @param {Camera} camera */
  constructor(data, payload, camera) {
    this.data = data;
    this.camera = camera;
    this.payload = payload;
    this.exaggeration = data.exaggeration;
    /** @type {{bodies: Quads, parameters: WebGLBuffer | null} | undefined} */
    this.gpu = undefined;

    // In degrees, from where the viewer stands. The sun turns with the viewer, so that the far side is lit too.
    const [right, up, back] = data.viewpoint.axes.map((axis) => dot(axis, data.sun) / Math.hypot(...data.sun));
    this.sunAzimuth = Math.atan2(right, back) / radians(1);
    this.sunElevation = Math.atan2(up, Math.hypot(right, back)) / radians(1);
    addSlider("Sun azimuth", [-180, 180, 1], this.sunAzimuth, (angle) => `${Math.round((this.sunAzimuth = angle))}°`);
    addSlider("Sun elevation", [-90, 90, 1], this.sunElevation, (angle) => `${Math.round((this.sunElevation = angle))}°`);
    const most = Math.max(data.pivot > 0.9 ? 20 : 2, 3 * data.exaggeration);
    addSlider("Exaggeration", [most / 200, most, most / 200], data.exaggeration, (factor) => `${Number((this.exaggeration = factor).toPrecision(3))}×`);
    if (this.isSingle()) element("picked").textContent = "Click the surface to see its place and its height.";
  }

  home() {
    return structuredClone(this.data.viewpoint);
  }

  showsLetters() {
    return false;
  }

  isSingle() {
    return floatsOf(this.payload, this.data.billboards).length === 16;
  }

  /** A single body stands unturned. @param {number[]} origin @param {number[]} direction */
  pick(origin, direction) {
    if (!this.isSingle()) return "";
    const { radii, encoding, isYUp, parameterPlaces: places } = this.data;
    const { parameters, billboards } = this.exaggerated();
    const [scale, offset] = parameters.subarray(places.radiusEncoding);
    const texels = shortsOf(this.payload, radii.levels[0]);
    const local = combine([origin, [...billboards.subarray(0, 3)]], [1 / billboards[3], -1 / billboards[3]]);
    const point = firstPointWithin(local, direction, (toward) => Math.max(offset + scale * hermiteValue(texels, radii, toward), parameters[places.seaRadius]));
    if (!point) return "No surface there.";
    const [x, y, z] = isYUp ? [point[0], -point[2], point[1]] : point;
    const place = `Latitude ${angleText(Math.atan2(z, Math.hypot(x, y)), "NS")}, longitude ${angleText(Math.atan2(y, x), "EW")}`;
    if (!encoding) return place;
    // The texels are halves, which hold three digits of the relief.
    const decimals = Math.min(Math.max(3 - Math.floor(Math.log10(Math.abs(encoding[0]))), 0), 20);
    return `${place}\nHeight ${(encoding[1] + encoding[0] * hermiteValue(texels, radii, point)).toFixed(decimals)}`;
  }

  step() {
    // A body has no slices.
  }

  /** @param {WebGL2RenderingContext} gl */
  upload(gl) {
    const { shader, viewpoint, radii, albedo } = this.data;
    this.gpu = { bodies: new Quads(gl, shader, viewpoint.fieldOfView > 0, 4), parameters: gl.createBuffer() };
    gl.useProgram(this.gpu.bodies.program);
    gl.uniform1i(gl.getUniformLocation(this.gpu.bodies.program, "albedos"), albedo ? 2 : 1);
    gl.uniform1i(gl.getUniformLocation(this.gpu.bodies.program, "radii"), 1);
    for (const [index, { side, layers, levels }] of (albedo ? [radii, albedo] : [radii]).entries()) {
      if (side > gl.getParameter(gl.MAX_TEXTURE_SIZE)) throw new Error("This device cannot hold a map of this size.");
      gl.activeTexture(gl.TEXTURE1 + index);
      makeTexture(gl, gl.TEXTURE_2D_ARRAY, gl.NEAREST_MIPMAP_NEAREST);
      gl.texStorage3D(gl.TEXTURE_2D_ARRAY, levels.length, gl.RGBA16F, side, side, layers);
      for (const [level, block] of levels.entries()) {
        gl.texSubImage3D(gl.TEXTURE_2D_ARRAY, level, 0, 0, 0, side >> level, side >> level, layers, gl.RGBA, gl.HALF_FLOAT, shortsOf(this.payload, block));
      }
    }
    gl.activeTexture(gl.TEXTURE0);
  }

  /**
   * The block `Parameters` of shaders/body.frag, for radii that become `gain` x radius + `shift`.
   * @param {number} gain @param {number} shift
   */
  parameters(gain, shift) {
    const places = this.data.parameterPlaces;
    const { radiusEncoding: radiusScale, rampEncoding: rampScale, seaRadius } = places;
    const [radiusOffset, rampOffset] = [radiusScale + 1, rampScale + 1];
    const numbers = floatsOf(this.payload, this.data.parameters).slice();
    numbers[radiusScale] *= gain;
    numbers[radiusOffset] = gain * numbers[radiusOffset] + shift;
    numbers[rampScale] /= gain;
    numbers[rampOffset] -= shift * numbers[rampScale];
    numbers[seaRadius] &&= gain * numbers[seaRadius] + shift;
    for (let level = 0; level < this.data.radii.levels.length; ++level) {
      const [top, slope, bend] = [places.topRadius, places.slope, places.bend].map((member) => places.pyramids + places.perPyramid * level + member);
      numbers[top] = gain * numbers[top] + shift;
      numbers[slope] *= gain;
      numbers[bend] *= gain;
    }
    return numbers;
  }

  /** At the slider's exaggeration. */
  exaggerated() {
    const { pivot } = this.data;
    const factor = this.exaggeration / this.data.exaggeration;
    const growth = pivot + (1 - pivot) * factor;
    const billboards = floatsOf(this.payload, this.data.billboards).slice();
    for (let start = 0; start < billboards.length && factor !== 1; start += 16) {
      // The sphere grows with the relief, and the box no longer fits.
      billboards[start + 3] *= growth;
      billboards.fill(1, start + 8, start + 11);
    }
    return { parameters: this.parameters(factor / growth, (pivot * (1 - factor)) / growth), billboards };
  }

  /** @param {WebGL2RenderingContext} gl @param {Uniforms} uniforms */
  draw(gl, uniforms) {
    if (!this.gpu) return;
    const { parameters, billboards } = this.exaggerated();
    gl.bindBufferBase(gl.UNIFORM_BUFFER, 0, this.gpu.parameters);
    gl.bufferData(gl.UNIFORM_BUFFER, parameters, gl.DYNAMIC_DRAW);
    this.gpu.bodies.place(gl, billboards);
    const [around, above] = [this.sunAzimuth, this.sunElevation].map(radians);
    const towardSun = combine(this.camera.view.axes, [Math.sin(around) * Math.cos(above), Math.sin(above), Math.cos(around) * Math.cos(above)]);
    this.gpu.bodies.draw(gl, { ...uniforms, towardSun, ambientShare: [this.data.ambient] });
  }
}
