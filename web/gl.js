// WebGL2 around the renderer's shaders.

/** @param {WebGL2RenderingContext} gl @param {string} vertex @param {string} fragment */
function linkProgram(gl, vertex, fragment) {
  const program = /** @type {WebGLProgram} */ (gl.createProgram());
  const shaders = [vertex, fragment].map((source, index) => {
    const shader = /** @type {WebGLShader} */ (gl.createShader(index === 0 ? gl.VERTEX_SHADER : gl.FRAGMENT_SHADER));
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
    return shader;
  });
  gl.linkProgram(program);
  if (!gl.getProgramParameter(program, gl.LINK_STATUS) && !gl.isContextLost()) {
    throw new Error(`A shader failed: ${gl.getProgramInfoLog(program)}${shaders.map((shader) => gl.getShaderInfoLog(shader)).join("")}`);
  }
  return program;
}

/** @param {WebGL2RenderingContext} gl @param {number} target @param {number} filter */
function makeTexture(gl, target, filter) {
  const texture = gl.createTexture();
  gl.bindTexture(target, texture);
  gl.texParameteri(target, gl.TEXTURE_MIN_FILTER, filter);
  gl.texParameteri(target, gl.TEXTURE_MAG_FILTER, filter === gl.LINEAR ? gl.LINEAR : gl.NEAREST);
  gl.texParameteri(target, gl.TEXTURE_WRAP_S, gl.CLAMP_TO_EDGE);
  gl.texParameteri(target, gl.TEXTURE_WRAP_T, gl.CLAMP_TO_EDGE);
  return texture;
}

/** One of the renderer's programs, with its instances. */
class Quads {
  /** @param {WebGL2RenderingContext} gl @param {ShaderSource} source @param {boolean} perspective @param {number} attributes */
  constructor(gl, source, perspective, attributes) {
    const constants = [0, Number(perspective), ...source.constants];
    /** @param {string} text */
    const specialize = (text) =>
      text.replace(/(#define SPIRV_CROSS_CONSTANT_ID_(\d+)) (\S+)/g, (_, name, id, fallback) =>
        `${name} ${/true|false/.test(fallback) ? constants[id] !== 0 : constants[id]}`);
    // Vulkan lets two stages declare different parts of one block, and WebGL does not.
    this.program = linkProgram(gl, specialize(source.vertex).replace(/\b[vV]iew\b/g, "$&OfVertex"), specialize(source.fragment));
    this.attributes = attributes;
    this.count = 0;
    this.buffer = gl.createBuffer();
    this.inputs = gl.createVertexArray();
    gl.bindVertexArray(this.inputs);
    gl.bindBuffer(gl.ARRAY_BUFFER, this.buffer);
    for (let location = 0; location < attributes; ++location) {
      gl.enableVertexAttribArray(location);
      gl.vertexAttribPointer(location, 4, gl.FLOAT, false, 16 * attributes, 16 * location);
      gl.vertexAttribDivisor(location, 1);
    }
  }

  /** @param {WebGL2RenderingContext} gl @param {Float32Array} instances */
  place(gl, instances) {
    gl.bindBuffer(gl.ARRAY_BUFFER, this.buffer);
    gl.bufferData(gl.ARRAY_BUFFER, instances, gl.DYNAMIC_DRAW);
    this.count = instances.length / 4 / this.attributes;
  }

  /** @param {WebGL2RenderingContext} gl @param {Uniforms} uniforms */
  draw(gl, uniforms) {
    gl.useProgram(this.program);
    for (const [name, values] of Object.entries(uniforms)) {
      for (const block of ["view", "viewOfVertex"]) {
        const setter = [gl.uniform1fv, gl.uniform2fv, gl.uniform3fv, gl.uniform4fv][values.length - 1];
        setter.call(gl, gl.getUniformLocation(this.program, `${block}.${name}`), values);
      }
    }
    gl.bindVertexArray(this.inputs);
    gl.drawArraysInstanced(gl.TRIANGLE_STRIP, 0, 4, this.count);
  }
}

/** Where rays are cast to, and from where their mean in linear light goes to the canvas. */
class RayTarget {
  /** @param {WebGL2RenderingContext} gl */
  constructor(gl) {
    this.gl = gl;
    this.size = [0, 0];
    this.color = makeTexture(gl, gl.TEXTURE_2D, gl.LINEAR);
    this.depth = gl.createRenderbuffer();
    this.framebuffer = gl.createFramebuffer();
    this.resolve = linkProgram(gl, `#version 300 es
      out vec2 place;
      void main() {
        place = 2.0 * vec2(gl_VertexID & 1, gl_VertexID >> 1);
        gl_Position = vec4(2.0 * place - 1.0, 0.0, 1.0);
      }`, `#version 300 es
      precision highp float;
      uniform highp sampler2D rays;
      in vec2 place;
      out vec4 pixel;
      void main() {
        vec4 mean = texture(rays, place);
        vec3 light = mean.rgb / max(mean.a, 1e-3);
        pixel = mean.a * vec4(mix(12.92 * light, 1.055 * pow(light, vec3(1.0 / 2.4)) - 0.055, greaterThan(light, vec3(0.0031308))), 1.0);
      }`);
  }

  /** @param {number} width @param {number} height @param {number[]} background */
  begin(width, height, background) {
    const gl = this.gl;
    gl.bindFramebuffer(gl.FRAMEBUFFER, this.framebuffer);
    if (width !== this.size[0] || height !== this.size[1]) {
      this.size = [width, height];
      gl.bindTexture(gl.TEXTURE_2D, this.color);
      gl.texImage2D(gl.TEXTURE_2D, 0, gl.SRGB8_ALPHA8, width, height, 0, gl.RGBA, gl.UNSIGNED_BYTE, null);
      gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, this.color, 0);
      gl.bindRenderbuffer(gl.RENDERBUFFER, this.depth);
      gl.renderbufferStorage(gl.RENDERBUFFER, gl.DEPTH_COMPONENT32F, width, height);
      gl.framebufferRenderbuffer(gl.FRAMEBUFFER, gl.DEPTH_ATTACHMENT, gl.RENDERBUFFER, this.depth);
    }
    gl.bindTexture(gl.TEXTURE_2D, null);
    const [red, green, blue] = background.map((x) => background[3] * (x > 0.04045 ? ((x + 0.055) / 1.055) ** 2.4 : x / 12.92));
    gl.viewport(0, 0, width, height);
    gl.clearColor(red, green, blue, background[3]);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    gl.enable(gl.DEPTH_TEST);
    gl.depthFunc(gl.LEQUAL);
  }

  end() {
    const gl = this.gl;
    gl.bindFramebuffer(gl.FRAMEBUFFER, null);
    gl.viewport(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight);
    gl.disable(gl.DEPTH_TEST);
    gl.bindVertexArray(null);
    gl.bindTexture(gl.TEXTURE_2D, this.color);
    gl.useProgram(this.resolve);
    gl.drawArrays(gl.TRIANGLES, 0, 3);
  }
}
