// The twin of toolkit/scene/viewpoint.cpp, and the gestures that steer it.

class Camera {
  /** @param {Viewpoint} viewpoint */
  constructor(viewpoint) {
    this.view = structuredClone(viewpoint);
    this.aspect = 1;
  }

  height() {
    return Math.max(this.view.extent[1], this.view.extent[0] / this.aspect);
  }

  distance() {
    const { fieldOfView, reach } = this.view;
    return fieldOfView > 0 ? this.height() / 2 / Math.tan(radians(fieldOfView / 2)) : 4 * reach;
  }

  eye() {
    return combine([this.view.target, this.view.axes[2]], [1, this.distance()]);
  }

  /** Moves the viewer right and up, in degrees. @param {number} azimuth @param {number} elevation */
  orbit(azimuth, elevation) {
    const axes = this.view.axes;
    for (const [index, angle] of [radians(azimuth), radians(elevation)].entries()) {
      const pair = [axes[index], axes[2]];
      axes[index] = combine(pair, [Math.cos(angle), -Math.sin(angle)]);
      axes[2] = combine(pair, [Math.sin(angle), Math.cos(angle)]);
    }
  }

  /** Moves the picture, in shares of its height. @param {number} right @param {number} down */
  pan(right, down) {
    const { target, axes } = this.view;
    this.view.target = combine([target, axes[0], axes[1]], [1, -right * this.height(), down * this.height()]);
  }

  /** One point stays in place, given in shares of the height from the middle. @param {number} factor */
  zoom(factor, right = 0, up = 0) {
    const before = this.height();
    const share = before / this.view.reach;
    this.view.extent = this.view.extent.map((x) => (x * Math.min(Math.max(share / factor, 1e-4), 100)) / share);
    const shrink = before / this.height() - 1;
    this.pan(-right * shrink, up * shrink);
  }

  /** The origin and the direction through a point, in shares of the height from the middle. @param {number} right @param {number} up */
  ray(right, up) {
    const { axes, fieldOfView } = this.view;
    const offset = combine(axes, [right * this.height(), up * this.height(), 0]);
    if (fieldOfView === 0) return [combine([this.eye(), offset], [1, 1]), combine(axes, [0, 0, -1])];
    const toward = combine([offset, axes[2]], [1, -this.distance()]);
    return [this.eye(), combine([toward], [1 / Math.hypot(...toward)])];
  }

  /** The members of shaders/common/view.glsl. @param {number} width @param {number} height @returns {Uniforms} */
  uniforms(width, height) {
    const { axes, fieldOfView, reach, nearShare } = this.view;
    const distance = this.distance();
    const near = fieldOfView > 0 ? Math.max(distance - 4 * reach, distance * nearShare) : 0;
    const far = distance + 4 * reach;
    const lens = (fieldOfView > 0 ? 2 * distance : 2) / this.height();
    const [right, up, back] = axes.map((axis) => [...axis, -dot(axis, this.eye())]);
    const depthTerms = fieldOfView > 0 ? [far / (near - far), (far * near) / (near - far), -1, 0] : [-1 / far, 0, 0, 1];
    return { right, up, back, lens: [lens / this.aspect, lens, 0, 0], depthTerms, viewport: [0, 0, width, height], depthRange: [near, far] };
  }
}

/**
 * Mouse, touch and keys. `changed` is told whether a drag is still going on.
 * @param {HTMLCanvasElement} canvas @param {Camera} camera @param {Scene} scene @param {(dragging: boolean) => void} changed
 */
function steer(canvas, camera, scene, changed) {
  /** @type {Map<number, number[]>} */
  const pointers = new Map();
  let travelled = 0;
  const spread = () => {
    const [first, second] = pointers.values();
    return second ? Math.max(Math.hypot(first[0] - second[0], first[1] - second[1]), 1) : 1;
  };
  /** In shares of the height, right of the middle and above it. @param {number[][]} points In the window. */
  const middleOf = (...points) => {
    const { left, top, width, height } = canvas.getBoundingClientRect();
    const [x, y] = [0, 1].map((axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length);
    return [(x - left - width / 2) / height, 0.5 - (y - top) / height];
  };
  canvas.onpointerdown = (event) => {
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, [event.clientX, event.clientY]);
    travelled = pointers.size > 1 ? Infinity : 0;
  };
  canvas.onpointermove = (event) => {
    const last = pointers.get(event.pointerId);
    if (!last) return;
    const before = spread();
    pointers.set(event.pointerId, [event.clientX, event.clientY]);
    const [right, down] = [event.clientX - last[0], event.clientY - last[1]].map((x) => x / canvas.clientHeight / pointers.size);
    travelled += Math.hypot(right, down) * canvas.clientHeight;
    if (pointers.size > 1 || event.shiftKey || event.buttons > 1) camera.pan(right, down);
    else camera.orbit(-180 * right, 180 * down);
    camera.zoom(spread() / before, ...middleOf(...pointers.values()));
    changed(true);
  };
  canvas.onpointerup = canvas.onpointercancel = (event) => {
    if (pointers.delete(event.pointerId) && travelled < 4) {
      const [right, up] = middleOf([event.clientX, event.clientY]);
      const [origin, direction] = camera.ray(right, up);
      element("picked").textContent = scene.pick(origin, direction);
      element("picked").scrollIntoView({ block: "nearest" });
    }
    changed(false);
  };
  canvas.oncontextmenu = (event) => event.preventDefault();
  canvas.onwheel = (event) => {
    event.preventDefault();
    const factor = Math.exp(-event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 0.002 : 0.06));
    camera.zoom(factor, ...middleOf([event.clientX, event.clientY]));
    changed(false);
  };
  // Whoever reaches a slider or a list with the Tab key needs the arrows for it. After a click they turn the picture.
  /** @type {Element | null} */
  let tabbedTo = null;
  document.onkeyup = (event) => {
    if (event.key === "Tab") tabbedTo = document.querySelector("input[type=range]:focus, select:focus");
  };
  document.onpointerdown = () => {
    tabbedTo = null;
  };
  document.onkeydown = (event) => {
    /** @param {number} right @param {number} down */
    const move = (right, down) => (event.shiftKey ? camera.pan(0.05 * right, 0.05 * down) : camera.orbit(-10 * right, 10 * down));
    /** @type {Record<string, (() => void) | undefined>} */
    const actions = {
      ArrowLeft: () => move(-1, 0), ArrowRight: () => move(1, 0), ArrowUp: () => move(0, -1), ArrowDown: () => move(0, 1),
      "+": () => camera.zoom(1.25), "=": () => camera.zoom(1.25), "-": () => camera.zoom(0.8),
      PageUp: () => scene.step(1), PageDown: () => scene.step(-1), r: () => element("reset").click(),
    };
    const action = actions[event.key.length === 1 ? event.key.toLowerCase() : event.key];
    const isForWidget = event.key.startsWith("Arrow") && tabbedTo !== null && event.target === tabbedTo;
    if (!action || isForWidget || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
    changed(false);
  };
}
