// The process that owns the browser. It lives as long as its channel to the parent does, so the browser and its
// profile are cleared away however the parent ends.
import { join } from "node:path";
import { type Browser, chromium, type Page } from "playwright-core";
import { mathJaxScripts } from "../html/assets";
import { type Drawing, type DrawingOutcome, IMAGE_SCRIPT_FILE, type Job, type PageDrawing } from "./job";

/** A global of the page. */
declare function drawImage(job: Job): Promise<PageDrawing>;

const launching: Promise<Browser> = chromium.launch({
  executablePath: process.argv[2],
  args: ["--disable-gpu", "--disable-quic", "--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND"],
});
const plotlyPage = launching.then(async (browser) => {
  const context = await browser.newContext({ offline: true });
  await context.route("**/*", (route) => route.abort());
  const page = await context.newPage();
  await page.addScriptTag({ path: require.resolve("plotly.js-dist") });
  await page.addScriptTag({ path: join(__dirname, "..", "..", "browser", IMAGE_SCRIPT_FILE) });
  return page;
});
// A failed start is reported as the answer to the first job.
plotlyPage.catch(() => {});

let mathJax: Promise<void> | undefined;

async function addMathJax(page: Page): Promise<void> {
  for (const content of mathJaxScripts()) await page.addScriptTag({ content });
  await page.evaluate("MathJax.startup.promise.then(() => {})");
}

async function draw(job: Job): Promise<Drawing> {
  const page = await plotlyPage;
  if (job.hasMaths) await (mathJax ??= addMathJax(page));
  const { svg, pngBase64 = "", heightPx, faults } = await page.evaluate((asked) => drawImage(asked), job);
  const images: Uint8Array[] = [];
  for (const format of job.formats) {
    if (format === "pdf") images.push(await printSvg(await page.context().newPage(), svg, job.size.widthPx, heightPx));
    else images.push(format === "png" ? Buffer.from(pngBase64, "base64") : Buffer.from(svg));
  }
  return { images, faults };
}

async function printSvg(page: Page, svg: string, width: number, height: number): Promise<Uint8Array> {
  try {
    const style = `@page { size: ${width}px ${height}px; margin: 0 } body { margin: 0 } body > svg { position: fixed }`;
    await page.setContent(`<!doctype html><title>Figure</title><style>${style}</style>${svg}`);
    return await page.pdf({ preferCSSPageSize: true, printBackground: true, pageRanges: "1" });
  } finally {
    await page.close();
  }
}

process.on("message", async (job: Job) => {
  const reply: DrawingOutcome = await draw(job).catch((error: Error) => ({ error: error.message.split("\n")[0] }));
  process.send?.(reply, undefined, undefined, () => {});
});

async function stop(): Promise<never> {
  await launching.then((browser) => browser.close()).catch(() => {});
  process.exit();
}

if (process.connected) process.once("disconnect", stop);
else void stop();
