// Playwright drives only its own build of Firefox. So a script is added to each page, which draws it, clicks it, and
// reports to a server of this test's own.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { test } from "node:test";
import { tool } from "./browser.mjs";

/** Runs in the page. `expected` is the address of the tool's picture. */
async function report(expected) {
  const find = (id) => document.getElementById(id);
  const pause = () => new Promise((resume) => setTimeout(resume, 100));
  const pixelsOf = async (source) => {
    const image = Object.assign(new Image(), { src: source });
    await image.decode();
    const pen = new OffscreenCanvas(500, 500).getContext("2d");
    pen.drawImage(image, 0, 0);
    return pen.getImageData(0, 0, 500, 500).data;
  };
  find("stage").style.cssText = "flex: none; width: 500px; height: 500px";
  while (!find("progress").hidden) await pause();
  let saved = "";
  HTMLAnchorElement.prototype.click = function () {
    saved = this.href;
  };
  find("save").click();
  const result = { notice: find("notice-text").textContent };
  if (saved) {
    const [ours, theirs] = [await pixelsOf(saved), await pixelsOf(expected)];
    result.decibels = 10 * Math.log10((255 ** 2 * 0.75 * ours.length) / ours.reduce((sum, byte, i) => sum + (byte - theirs[i]) ** 2, 0));
    find("picture").setPointerCapture = () => {};
    for (const type of ["pointerdown", "pointerup"]) find("picture").dispatchEvent(new PointerEvent(type, { clientX: 255, clientY: 255 }));
    result.picked = find("picked").textContent;
  }
  location.href = `/result?${encodeURIComponent(JSON.stringify(result))}`;
}

async function inFirefox(words) {
  tool([...words, "-o", "page.html"]);
  tool([...words, "--size", "500x500", "-o", "tool.png"]);
  const page = `${readFileSync("page.html")}<script>(${report})("data:image/png;base64,${readFileSync("tool.png", "base64")}")</script>`;
  const server = createServer((request, response) => {
    response.setHeader("Content-Type", "text/html").end(request.url === "/" ? page : "");
    if (request.url.startsWith("/result?")) server.emit("result", JSON.parse(decodeURIComponent(request.url.slice(8))));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address();
  const profile = mkdtempSync("profile-");
  // Whatever else Firefox would ask the network for goes to this server too, which answers with nothing.
  const settings = { "webgl.force-enabled": true, "network.proxy.type": 1, "network.proxy.http": "127.0.0.1", "network.proxy.http_port": port,
    "network.proxy.ssl": "127.0.0.1", "network.proxy.ssl_port": port, "network.proxy.allow_bypass": false, "network.proxy.failover_direct": false,
    "datareporting.policy.dataSubmissionEnabled": false, "browser.aboutwelcome.enabled": false, "termsofuse.bypassNotification": true };
  writeFileSync(`${profile}/user.js`, Object.entries(settings).map(([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});\n`).join(""));
  const firefox = spawn("firefox-esr", ["--no-remote", "--profile", profile, `http://127.0.0.1:${port}/`], { stdio: "ignore" });
  try {
    return (await once(server, "result", { signal: AbortSignal.timeout(120000) }))[0];
  } finally {
    firefox.kill();
    await once(firefox, "exit");
    server.closeAllConnections();
    server.close();
  }
}

tool(["bake", "--terrain", "planet", "--resolution", "31", "--mips", "-o", "planet.ktx2"]);
for (const [words, picked] of [[["glyphs", "--no-letters"], /^Voxel/], [["render", "planet.ktx2"], /^Latitude/]]) {
  test(`Firefox draws what \`${words[0]}\` does, and answers a click`, async (context) => {
    const result = await inFirefox(words);
    context.diagnostic(JSON.stringify(result));
    assert.equal(result.notice, "");
    assert.ok(result.decibels > 35);
    assert.match(result.picked, picked);
  });
}
