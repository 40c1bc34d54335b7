// Headless Chromium and the tool, for the tests and the benchmark. SPHERMITE_BUILD names the build folder.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { fileURLToPath } from "node:url";

export const build = process.env.SPHERMITE_BUILD;
export const source = fileURLToPath(new URL("../..", import.meta.url));
export const peer = createRequire(`${build}/peers/`);
/** For a package that is only an ES module. */
export const importPeer = (name) => import(peer.resolve(name));
export const flatGlsl = readFileSync(`${build}/shaders/sphermite-flat.glsl`, "utf8");

const scratch = mkdtempSync(`${tmpdir()}/sphermite-`);
process.chdir(scratch);
process.on("exit", () => rmSync(scratch, { recursive: true }));

export const tool = (words, input = "") => execFileSync(`${build}/bin/sphermite`, words, { input, encoding: "utf8", stdio: "pipe" });

export const launch = (...flags) =>
  peer("playwright-core").chromium.launch({ executablePath: "/usr/bin/chromium", args: ["--use-angle=swiftshader", "--enable-unsafe-swiftshader", ...flags] });

/** A tab, with every error and every request that it makes. */
export async function openTab(browser, settings = {}) {
  const page = await browser.newPage({ viewport: { width: 800, height: 500 }, ...settings });
  page.setDefaultTimeout(120000);
  const [errors, requests] = [[], []];
  page.on("pageerror", (error) => errors.push(error.message));
  page.on("console", (message) => (message.type() === "error" || /INVALID_/.test(message.text())) && errors.push(message.text()));
  page.on("request", (request) => request.url().startsWith("data:") || requests.push(request.url()));
  return { page, errors, requests };
}

/** The bytes of a PNG's pixels. */
export const pixelsOf = (page, png) =>
  page.evaluate(async (base64) => {
    const image = await createImageBitmap(new Blob([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))]));
    const pen = new OffscreenCanvas(image.width, image.height).getContext("2d");
    pen.drawImage(image, 0, 0);
    return btoa(Array.from(pen.getImageData(0, 0, image.width, image.height).data, (byte) => String.fromCharCode(byte)).join(""));
  }, png.toString("base64")).then((base64) => Buffer.from(base64, "base64"));

/** WebGPU needs a secure origin. Every request to it is answered by `files`, and none reaches a socket. */
export async function openSite(browser, files, start = "index.html") {
  const tab = await openTab(browser);
  await tab.page.route("**/*", (route) => route.fulfill(files(new URL(route.request().url()).pathname.slice(1))));
  await tab.page.goto(`https://sphermite.test/${start}`);
  return tab;
}
