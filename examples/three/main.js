// Displaces a sphere by a map, and lights each pixel with the map's own gradient.
import { read } from "ktx-parse";
import * as THREE from "three";

/** three.js's KTX2Loader keeps only one layer of a float array, so this reads the container itself. @param {string} url */
async function loadMap(url) {
  const file = read(new Uint8Array(await (await fetch(url)).arrayBuffer()));
  /** @param {string} name */
  const key = (name) => new TextDecoder().decode(/** @type {Uint8Array} */ (file.keyValue[`sphermite.${name}`])).replace("\0", "");
  if (key("layout") !== "cube" || key("filter") !== "hermite" || file.supercompressionScheme !== 0) {
    throw new Error(`${url} must be a Hermite cube with no compression`);
  }
  // three.js uploads only level 0 of a DataArrayTexture. Keep its nearest filter: a mipmap filter would make every fetch wrong.
  const { buffer } = file.levels[0].levelData.slice();
  const halves = file.typeSize === 2;
  const table = new THREE.DataArrayTexture(halves ? new Uint16Array(buffer) : new Float32Array(buffer), file.pixelWidth, file.pixelHeight, file.layerCount);
  table.type = halves ? THREE.HalfFloatType : THREE.FloatType;
  table.needsUpdate = true;
  return {
    table: { value: table },
    grid: { value: { resolution: Number(key("resolution")), side: file.pixelWidth, faces: key("symmetry") === "even" ? 3 : 6 } },
    encoding: { value: new THREE.Vector2(parseFloat(key("scale")), parseFloat(key("offset"))) },
  };
}

const lookup = `
  #define SPHERMITE_USES_FETCH_TEXEL
  ${await (await fetch("sphermite-flat.glsl")).text()}
  uniform highp sampler2DArray table;
  uniform SphermiteCubeGrid grid;
  uniform vec2 encoding;
  varying vec3 direction;
  vec4 sphermiteFetchTexel(int map, ivec3 texel) { return texelFetch(table, texel, 0); }
  SphermiteSample radiusToward(vec3 unit) { return decodeSample(encoding, sampleHermite(0, grid, unit)); }`;

const material = new THREE.ShaderMaterial({
  uniforms: await loadMap("map.ktx2"),
  vertexShader: `${lookup}
    void main() {
      direction = normalize(position);
      gl_Position = projectionMatrix * modelViewMatrix * vec4(radiusToward(direction).value * direction, 1.0);
    }`,
  fragmentShader: `${lookup}
    void main() {
      vec3 unit = normalize(direction);
      float light = max(dot(radialNormal(unit, radiusToward(unit)), normalize(vec3(-1.0, 1.0, 1.0))), 0.0);
      gl_FragColor = linearToOutputTexel(vec4(vec3(0.7, 0.62, 0.55) * (0.03 + light), 1.0));
    }`,
});

const camera = new THREE.PerspectiveCamera(35, innerWidth / innerHeight);
camera.position.z = 5;
const renderer = new THREE.WebGLRenderer({ antialias: true, preserveDrawingBuffer: true });
renderer.setSize(innerWidth, innerHeight);
renderer.render(new THREE.Mesh(new THREE.IcosahedronGeometry(1, 40), material), camera);
document.body.append(renderer.domElement);
