// Seeded numbers and directions.
let seed = 1;
export const random = () => (seed = (seed * 16807) % 2147483647) / 2 ** 30 - 1;
export const unit = (vector) => vector.map((x) => Math.fround(x / Math.hypot(...vector)));
export const directions = Array.from({ length: 1024 }, () => unit([random(), random(), random()]));
