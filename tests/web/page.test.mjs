import assert from "node:assert/strict";
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { inflateSync } from "node:zlib";
import { launch, openTab, pixelsOf, tool } from "./browser.mjs";

const data = process.env.SPHERMITE_DATA_DIR;
// `./run test` counts this word.
const needsData = { skip: !data && "SKIPPED: there is no real data" };
const browser = await launch();
after(() => browser.close());

/** Writes a page, runs `use` on it, and checks that it stayed quiet. */
async function withPage(words, use, settings) {
  tool([...words, "-o", "page.html"]);
  const { page, errors, requests } = await openTab(browser, settings);
  await page.goto(pathToFileURL("page.html").href);
  await page.waitForSelector("#progress", { state: "hidden" });
  assert.equal(await page.textContent("#notice-text"), "");
  await use(page);
  assert.deepEqual(errors, []);
  assert.equal(requests.length, 1);
  await page.close();
}

async function savedPicture(page) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.evaluate(() => document.getElementById("save").click())]);
  return readFileSync(await download.path());
}

/** What is on the screen, once any frame that is due has been drawn. */
async function shown(page) {
  await page.evaluate(() => new Promise((resume) => requestAnimationFrame(() => requestAnimationFrame(resume))));
  return page.locator("#stage").screenshot();
}

async function decibels(page, first, second) {
  const [ours, theirs] = [await pixelsOf(page, first), await pixelsOf(page, second)];
  assert.equal(ours.length, theirs.length);
  return 10 * Math.log10((255 ** 2 * 0.75 * ours.length) / ours.reduce((sum, byte, i) => sum + (byte - theirs[i]) ** 2, 0));
}

async function matchesTool(context, page, words) {
  tool([...words, "--size", "500x500", "-o", "tool.png"]);
  const found = await decibels(page, await savedPicture(page), readFileSync("tool.png"));
  context.diagnostic(`${found.toFixed(1)} dB`);
  assert.ok(found > 35, `${found} dB`);
}

async function eachChanges(page, actions) {
  for (const [name, action] of Object.entries(actions)) {
    const before = await shown(page);
    await action();
    assert.ok(!before.equals(await shown(page)), name);
  }
}

async function drag(page, button) {
  await page.mouse.move(200, 200);
  await page.mouse.down({ button });
  await page.mouse.move(240, 220);
  await page.mouse.up({ button });
}

/** An MRtrix image of 2 x 2 x 1 equal voxels. `keys` are further lines of its header. */
function writeVolume(name, voxel, keys = "") {
  const header = `mrtrix image\ndim: 2,2,1,${voxel.length}\nvox: 2,2,2,1\nlayout: +1,+2,+3,+0\ndatatype: Float32LE\n${keys}`
    + "transform: 1,0,0,0\ntransform: 0,1,0,0\ntransform: 0,0,1,0\nfile: . 512\nEND\n";
  writeFileSync(name, Buffer.concat([Buffer.from(header.padEnd(512, "\0")), new Uint8Array(new Float32Array(Array(4).fill(voxel).flat()).buffer)]));
  return name;
}

const brain = [`${data}/brain_crop_fod.mif`, "--underlay", `${data}/brain_crop_fa.nii.gz`];
const glyphScenes = {
  FiberCup: [`${data}/fibercup_fodf.nii.gz`, "--basis", "descoteaux07-legacy"],
  "a brain over its underlay": [...brain, "--slice", "coronal", "--background", "white"],
  "a region in perspective": ["--region", "2:8,2:8,0:2", "--fov", "40", "--color", "amplitude"],
  tensors: [writeVolume("tensors.mif", [17, 3, 3, 0, 0, 0]), "--kind", "tensor", "--azimuth", "30"],
  "sticks that are scaled": [writeVolume("sticks.mif", [1, 0, 0, 0, 0.5, 0]), "--kind", "peaks", "--weight", writeVolume("half.mif", [0.5])],
  "ODFs that are scaled": [...brain, "--weight", brain[2], "--threshold", "0.3"],
};
for (const [name, words] of Object.entries(glyphScenes)) {
  test(`the page matches the tool for ${name}`, words[0].startsWith(`${data}/`) ? needsData : {}, (context) =>
    withPage(["glyphs", ...words, "--no-letters"], async (page) => {
      await matchesTool(context, page, ["glyphs", ...words, "--no-letters"]);
      assert.ok(statSync("page.html").size < 1e6);
    }));
}

test("a second volume colours the page as it does the picture, and the key names it", needsData, () => {
  const words = ["glyphs", brain[0], "--color-by", brain[2], "--no-letters"];
  return withPage(words, async (page) => {
    assert.match(await page.textContent("#key"), /^0\S* to [01]\S* in brain_crop_fa\.nii\.gz$/);
    // The tool's picture has a strip for the bar below its 500 rows.
    tool([...words, "--size", "500x524", "-o", "tool.png"]);
    const [ours, theirs] = [await pixelsOf(page, await savedPicture(page)), await pixelsOf(page, readFileSync("tool.png"))];
    assert.ok(ours.reduce((sum, byte, i) => sum + Math.abs(byte - theirs[i]), 0) < 0.5 * ours.length);
  });
});

test("the Moon matches the tool, also after its sliders have moved", needsData, (context) => {
  tool(["bake", `${data}/moon_height.png`, "--scale", "0.0005", "--offset", "1727.4", "--resolution", "127", "--mips", "-o", "moon.ktx2"]);
  const words = ["render", "moon.ktx2", "--shadows"];
  return withPage([...words, "--exaggeration", "4"], async (page) => {
    await matchesTool(context, page, [...words, "--exaggeration", "4"]);
    await eachChanges(page, {
      azimuth: () => page.getByLabel("Sun azimuth").fill("40"),
      elevation: () => page.getByLabel("Sun elevation").fill("-30"),
      exaggeration: () => page.getByLabel("Exaggeration").fill("9"),
    });
  });
});

test("every control changes the picture, and a lost context comes back", needsData, () =>
  withPage(["glyphs", ...brain, "--whole-volume"], async (page) => {
    const home = await shown(page);
    await page.mouse.click(270, 230);
    const [, voxel, first] = (await page.textContent("#picked")).match(/^Voxel (\d+, \d+, \d+) at .*\n.*: ([-\d.e]+),/);
    const sphere = Array.from({ length: 4000 }, (_, i) => [Math.sqrt(1 - (1 - (i + 0.5) / 2000) ** 2), i * 2.399963, 1 - (i + 0.5) / 2000]);
    const rows = tool(["sample", brain[0], "--voxel", voxel.replaceAll(" ", ""), "--directions", "-"], sphere.map(([r, a, z]) => `${r * Math.cos(a)} ${r * Math.sin(a)} ${z}\n`).join(""));
    const mean = rows.trim().split("\n").reduce((sum, row) => sum + parseFloat(row), 0) / sphere.length;
    assert.ok(Math.abs(first / Math.sqrt(4 * Math.PI) / mean - 1) < 0.01);

    await eachChanges(page, {
      orbit: () => drag(page, "left"), pan: () => drag(page, "right"), wheel: () => page.mouse.wheel(0, -200).then(() => page.waitForTimeout(300)),
      arrow: () => page.keyboard.press("ArrowLeft"), shifted: () => page.keyboard.press("Shift+ArrowUp"), minus: () => page.keyboard.press("-"),
    });
    await page.click("#reset");
    assert.ok(home.equals(await shown(page)));
    await page.evaluate(() => (window.loser = document.getElementById("picture").getContext("webgl2").getExtension("WEBGL_lose_context")).loseContext());
    await page.waitForSelector("#notice");
    await page.evaluate(() => window.loser.restoreContext());
    await page.waitForSelector("#notice", { state: "hidden" });
    assert.ok(home.equals(await shown(page)));
    await eachChanges(page, {
      key: () => page.keyboard.press("PageUp"), slice: () => page.getByLabel("Slice").fill("1"), axis: () => page.getByLabel("View").selectOption("sagittal"),
      size: () => page.getByLabel("Glyph size").fill("2"), black: () => page.getByLabel("Black point").fill("0.3"), white: () => page.getByLabel("White point").fill("0.5"),
      underlay: () => page.getByLabel("Underlay").uncheck(), letters: () => page.getByLabel("Orientation letters").uncheck(),
    });
  }));

test("zoom keeps the pointer's glyph in place, keys work after a click on a control, and the page says what it shows", () =>
  withPage(["glyphs", writeVolume("sh.mif", [1, ...Array(14).fill(0)])], async (page) => {
    assert.match(await page.textContent("#summary"), /basis mrtrix.*scanner axes/);
    assert.match(await page.textContent("#caption"), /axial/);
    assert.match(await page.textContent("#key"), /Left–right/);
    const home = await shown(page);
    const voxelAt = (x, y) => page.mouse.click(x, y).then(() => page.textContent("#picked"));
    const voxel = await voxelAt(350, 150);
    await page.mouse.wheel(0, -1500).then(() => page.waitForTimeout(300));
    assert.match(voxel, /^Voxel/);
    assert.deepEqual([await voxelAt(350, 150), await voxelAt(100, 400)], [voxel, voxel]);
    await page.getByLabel("Orientation letters").dblclick();
    await eachChanges(page, { arrow: () => page.keyboard.press("ArrowLeft") });
    await page.keyboard.press("R");
    assert.ok(home.equals(await shown(page)));
  }));

for (const up of ["z", "y"]) {
  test(`a click on a planet with ${up} up gives its place and height, on the far side too`, () => {
    tool(["bake", "--terrain", "planet", "--resolution", "31", "--up", up, "-o", "planet.ktx2"]);
    return withPage(["render", "planet.ktx2"], async (page) => {
      const brightness = async () => (await pixelsOf(page, await shown(page))).reduce((sum, byte, i) => sum + (i % 4 < 3 ? byte : 0), 0);
      const near = await brightness();
      for (const middle of [0, 180]) {
        for (const [x, y] of [[250, 250], [400, 150], [130, 390]]) {
          await page.mouse.click(x, y);
          const [, lat, north, lon, east, height] = (await page.textContent("#picked")).match(/Latitude (.*)° (.), longitude (.*)° (.)\nHeight (.*)/);
          const value = parseFloat(tool(["sample", "planet.ktx2", "--lat-lon", "-"], `${north === "N" ? lat : -lat} ${east === "E" ? lon : -lon}`));
          assert.ok(Math.abs(height - value) < 1e-4, `${height} ${value}`);
          assert.ok(x === 250 ? lat < 0.5 && Math.abs(lon - middle) < 0.5 : (north === "N") === y < 250);
        }
        assert.ok((await brightness()) > near / 2);
        for (let press = 0; press < 18; ++press) await page.keyboard.press("ArrowLeft");
      }
    });
  });
}

test("a phone turns with one finger, and zooms with two", () =>
  withPage(["glyphs"], async (page) => {
    const session = await page.context().newCDPSession(page);
    const touch = async (...steps) => {
      for (const [index, places] of [...steps, []].entries()) {
        const type = index === 0 ? "touchStart" : places.length ? "touchMove" : "touchEnd";
        await session.send("Input.dispatchTouchEvent", { type, touchPoints: places.map((x, id) => ({ x, y: 200, id })) });
      }
    };
    await eachChanges(page, { turn: () => touch([100], [160]), pinch: () => touch([150, 200], [100, 250]) });
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 390);
  }, { viewport: { width: 390, height: 700 }, hasTouch: true, isMobile: true }));

test("a name full of markup is text, and a header's words stay out", () => {
  const name = writeVolume("<!--<script><img src=x onerror=alert(1)>&amp;\"' @PAYLOAD@.mif", [1, ...Array(14).fill(0)], "comments: Born 1970\n");
  return withPage(["glyphs", name], async (page) => {
    assert.equal(await page.textContent("h1"), name);
    assert.equal(await page.locator("img").count(), 0);
    assert.ok(!(readFileSync("page.html") + inflateSync(Buffer.from(await page.textContent("#payload"), "base64"))).includes("Born"));
  });
});

test("without WebGL2 the page says so", async () => {
  tool(["glyphs", "-o", "page.html"]);
  const { page } = await openTab(browser);
  await page.addInitScript(() => (HTMLCanvasElement.prototype.getContext = () => null));
  await page.goto(pathToFileURL("page.html").href);
  assert.match(await page.textContent("#notice-text"), /needs WebGL2/);
});
