/// <reference lib="dom" />
// Runs in an exported notebook, and brings its explorers to life in the place of their pictures.
import { mountExplorer } from "../explore-view";

const files: Record<string, string> = JSON.parse(document.querySelector("script#explorer-files")!.textContent!);
const system = matchMedia("(prefers-color-scheme: dark)");
const isDark = (): boolean => system.matches && getComputedStyle(document.documentElement).colorScheme.includes("dark");

for (const stored of Array.from(document.querySelectorAll("script.explorer"))) {
  const host = { dark: isDark(), asset: async (name: string) => files[name] };
  const explorer = mountExplorer(stored.previousElementSibling as HTMLElement, JSON.parse(stored.textContent!), host);
  system.addEventListener("change", () => explorer.setDark(isDark()));
}
