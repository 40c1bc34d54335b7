// Where a ray meets a body, from the same texels that the picture shows.

/**
 * The value of `sampleHermite`, for a cube's finest level in halves.
 * @param {Uint16Array} texels @param {Chain} chain @param {number[]} direction
 */
function hermiteValue(texels, { side, layers }, direction) {
  const sizes = direction.map(Math.abs);
  const axis = sizes.indexOf(Math.max(...sizes));
  const layer = layers === 6 && direction[axis] < 0 ? axis + 3 : axis;
  const [[column, across], [row, down]] = [1, 2].map((next) => {
    const position = ((direction[(axis + next) % 3] / direction[axis] + 1) * (side - 1)) / 2;
    const cell = Math.min(Math.floor(position), side - 2);
    const t = position - cell;
    // The weights of the value and the slope, at each end of the cell.
    return /** @type {const} */ ([cell, [[(1 + 2 * t) * (1 - t) ** 2, t * (1 - t) ** 2], [t * t * (3 - 2 * t), t * t * (t - 1)]]]);
  });
  let sum = 0;
  for (let term = 0; term < 16; ++term) {
    const [x, y, part] = [(term >> 2) & 1, term >> 3, term & 3];
    sum += across[x][part & 1] * down[y][part >> 1] * halfValues[texels[4 * ((layer * side + row + y) * side + column + x) + part]];
  }
  return sum;
}

/**
 * The first point of a ray within a surface that lies inside the unit ball, or nothing.
 * @param {number[]} origin @param {number[]} direction @param {(direction: number[]) => number} radiusToward
 */
function firstPointWithin(origin, direction, radiusToward) {
  const middle = -dot(origin, direction);
  const halfChord = Math.sqrt(1 - dot(origin, origin) + middle ** 2);
  /** @param {number} t */
  const pointAt = (t) => combine([origin, direction], [1, t]);
  /** @param {number} t */
  const isWithin = (t) => Math.hypot(...pointAt(t)) <= radiusToward(pointAt(t));
  const stride = halfChord / 1000;
  for (let t = Math.max(middle - halfChord, 0); t < middle + halfChord; t += stride) {
    if (!isWithin(t)) continue;
    for (let back = stride / 2; back > 1e-9; back /= 2) if (isWithin(t - back)) t -= back;
    return pointAt(t);
  }
  return undefined;
}

/** @param {number} angle In radians. @param {string} letters For a positive angle, and for a negative one. */
function angleText(angle, letters) {
  return `${Math.abs(angle / radians(1)).toFixed(2)}° ${letters[angle < 0 ? 1 : 0]}`;
}
