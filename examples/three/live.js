// A planet whose shape changes every frame. The GPU bakes it into a Hermite cube, and vertices and pixels read that.
import * as THREE from "three";

const library = await (await fetch("sphermite-flat.glsl")).text();
const side = 33;
const grid = `SphermiteCubeGrid(${side - 1}, ${side}, 6)`;
const table = new THREE.WebGLArrayRenderTarget(side, side, 6, { type: THREE.FloatType, minFilter: THREE.NearestFilter, magFilter: THREE.NearestFilter, depthBuffer: false });

// WebGL has no compute shaders, so each face is one draw, and each of its pixels is one texel.
const baker = new THREE.Mesh(new THREE.PlaneGeometry(2, 2), new THREE.ShaderMaterial({
  uniforms: { time: { value: 0 }, face: { value: 0 } },
  vertexShader: "void main() { gl_Position = vec4(position, 1.0); }",
  fragmentShader: `
    #define SPHERMITE_USES_FUNCTION
    ${library}
    uniform float time;
    uniform int face;
    float sphermiteFunction(int map, vec3 d) {
      float radius = 1.0;
      for (float size = 0.06; size > 0.005; size *= 0.5) {
        d = 1.7 * vec3(0.6 * d.y + 0.8 * d.z, d.x, 0.8 * d.y - 0.6 * d.z);
        radius += size * sin(2.0 * d.x + time) * sin(2.0 * d.y - time);
      }
      return radius;
    }
    void main() { gl_FragColor = bakeHermiteTexel(0, ${grid}, ivec3(gl_FragCoord.xy, face)); }`,
}));

const lookup = `
  #define SPHERMITE_USES_FETCH_TEXEL
  ${library}
  uniform highp sampler2DArray table;
  varying vec3 direction;
  vec4 sphermiteFetchTexel(int map, ivec3 texel) { return texelFetch(table, texel, 0); }`;

const planet = new THREE.Mesh(new THREE.IcosahedronGeometry(1, 40), new THREE.ShaderMaterial({
  uniforms: { table: { value: table.texture } },
  vertexShader: `${lookup}
    void main() {
      direction = normalize(position);
      gl_Position = projectionMatrix * modelViewMatrix * vec4(sampleHermite(0, ${grid}, direction).value * direction, 1.0);
    }`,
  fragmentShader: `${lookup}
    void main() {
      vec3 normal = radialNormal(normalize(direction), sampleHermite(0, ${grid}, direction));
      float light = max(dot(normal, vec3(-0.48, 0.6, 0.64)), 0.0);
      gl_FragColor = linearToOutputTexel(vec4(vec3(0.7, 0.62, 0.55) * (0.03 + light), 1.0));
    }`,
}));

const camera = new THREE.PerspectiveCamera(35, innerWidth / innerHeight);
camera.position.z = 4;
const renderer = new THREE.WebGLRenderer({ antialias: true, preserveDrawingBuffer: true });
renderer.setSize(innerWidth, innerHeight);
renderer.setAnimationLoop((milliseconds) => {
  baker.material.uniforms.time.value = milliseconds / 1000;
  for (let face = 0; face < 6; ++face) {
    baker.material.uniforms.face.value = face;
    renderer.setRenderTarget(table, face);
    renderer.render(baker, camera);
  }
  renderer.setRenderTarget(null);
  renderer.render(planet, camera);
});
document.body.append(renderer.domElement);
