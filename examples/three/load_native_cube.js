import * as THREE from "three";
import { KTX2Loader } from "three/addons/loaders/KTX2Loader.js";

/**
 * KTX2Loader reads every face and level, but calls any file of floats a 2D texture. This sorts them into a cube.
 * @param {string} url
 * @param {THREE.WebGLRenderer} renderer
 */
export async function loadNativeCube(url, renderer) {
  const { mipmaps = [], type } = await new KTX2Loader().detectSupport(renderer).loadAsync(url);
  const [cube, ...coarser] = mipmaps.map(({ data, width }) => {
    const numbers = /** @type {Uint16Array | Float32Array} */ (data);
    const count = numbers.length / 6;
    return new THREE.CubeTexture([0, 1, 2, 3, 4, 5].map((face) => new THREE.DataTexture(numbers.subarray(face * count, (face + 1) * count), width, width)));
  });
  return Object.assign(cube, { mipmaps: coarser, type, generateMipmaps: false, anisotropy: 8, needsUpdate: true });
}
