// A turning planet, lit by one fetch from a native cube of its radii.
import * as THREE from "three";
import { loadNativeCube } from "./load_native_cube.js";

const renderer = new THREE.WebGLRenderer({ antialias: true, preserveDrawingBuffer: true });
renderer.setSize(innerWidth, innerHeight);

const material = new THREE.ShaderMaterial({
  uniforms: { table: { value: await loadNativeCube("planet.ktx2", renderer) } },
  vertexShader: `
    varying vec3 direction;
    void main() {
      direction = position;
      gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);
    }`,
  fragmentShader: `
    #define SPHERMITE_USES_FETCH_CUBE
    ${await (await fetch("sphermite-flat.glsl")).text()}
    uniform highp samplerCube table;
    uniform mat3 normalMatrix;
    varying vec3 direction;
    vec4 sphermiteFetchCube(int map, vec3 toward) { return texture(table, toward); }
    void main() {
      SphermiteSample radius = sampleNativeCube(0, textureSize(table, 0).x, direction);
      vec3 normal = normalMatrix * radialNormal(normalize(direction), radius);
      float light = max(dot(normal, normalize(vec3(-1.0, 0.5, 0.7))), 0.0);
      gl_FragColor = linearToOutputTexel(vec4(vec3(0.7, 0.62, 0.55) * (0.03 + light), 1.0));
    }`,
});

const planet = new THREE.Mesh(new THREE.IcosahedronGeometry(1, 20), material);
const camera = new THREE.PerspectiveCamera(35, innerWidth / innerHeight);
camera.position.z = 4;
renderer.setAnimationLoop((milliseconds) => {
  planet.rotation.set(-Math.PI / 2, 0, milliseconds / 20000);
  renderer.render(planet, camera);
});
document.body.append(renderer.domElement);
