// What toolkit/scene/web_page.cpp writes, and what the scripts hand each other.

/** Where a run of bytes lies in the inflated payload. */
interface Block { offset: number; length: number }

interface Viewpoint {
  target: number[];
  /** The picture's right, its up, and toward the viewer. */
  axes: number[][];
  extent: number[];
  reach: number;
  fieldOfView: number;
  nearShare: number;
}

/** `constants` are the specialisation constants, from id 2 on. */
interface ShaderSource { vertex: string; fragment: string; constants: number[] }

interface Underlay { size: number[]; texels: Block; placement: number[] }

/** A slice or a region: the voxels from `low` up to, and without, `high`. */
interface GlyphView {
  group: string;
  label: string;
  low: number[];
  high: number[];
  radius: number;
  viewpoint: Viewpoint;
  underlay?: Underlay;
}

interface GlyphData {
  shader: ShaderSource;
  underlayShader: ShaderSource;
  views: GlyphView[];
  firstView: number;
  /** Columns of the matrix from voxels to the scanner. */
  affine: number[][];
  amplitude: number;
  /** A `GlyphColor`: by direction, by sign, or another. */
  colorKind: number;
  /** If the colours show a number: even steps of sRGB from `low` to `high`, and the second volume that has it. */
  colorScale?: { low: number; high: number; colors: number[][]; name?: string };
  solidColor: number[];
  letters: boolean;
  valueName: string;
  valueCount: number;
  /** For each glyph, in 16 bits: a voxel's three indices, and as halves its size, box, strength, unit and values. */
  rows: Block;
  /** For SH: the rotation of every table, and the floats that turn a glyph's values into `texels` texels. */
  tables?: { rotation: number[]; texels: number; matrix: Block };
}

interface Chain { side: number; layers: number; levels: Block[] }

interface BodyData {
  shader: ShaderSource;
  viewpoint: Viewpoint;
  parameters: Block;
  /** Among the parameters, in floats. The last three count from the start of a level's pyramid. */
  parameterPlaces: Record<"radiusEncoding" | "rampEncoding" | "seaRadius" | "pyramids" | "perPyramid" | "topRadius" | "slope" | "bend", number>;
  billboards: Block;
  radii: Chain;
  albedo?: Chain;
  /** The scale and the offset from a texel to the map's value. A ball of colours has none. */
  encoding?: number[];
  isYUp: boolean;
  exaggeration: number;
  /** The radius that exaggeration leaves in place, as a share of the bounding radius. */
  pivot: number;
  sun: number[];
  ambient: number;
}

interface Description {
  name: string;
  summary: string;
  attributes: Record<string, string>;
  /** sRGB, with alpha. */
  background: number[];
  byteCount: number;
  glyphs?: GlyphData;
  body?: BodyData;
}

type Uniforms = Record<string, number[]>;

interface Scene {
  home(): Viewpoint;
  /** Makes everything that lives on the GPU: at the start, and after a lost context. */
  upload(gl: WebGL2RenderingContext): void;
  draw(gl: WebGL2RenderingContext, uniforms: Uniforms, supersampling: number): void;
  showsLetters(): boolean;
  /** Describes what lies on a ray. */
  pick(origin: number[], direction: number[]): string;
  step(slices: number): void;
}
