import { relative } from "node:path";
import type { SharingCell } from "./share-names";
import { compiler } from "./tslab";

/** Knows which imported names still stand for the old code of a file that has been edited. */
export class StaleImports {
  /** The module that each imported name comes from. */
  private readonly origins = new Map<string, string>();
  /** By the path of a module that a cell imported: the edited file, which may be one that the module imports. */
  private readonly stale = new Map<string, { readonly changed: string; isTold: boolean }>();

  setOrigin(name: string, path: string | undefined): void {
    if (path === undefined) this.origins.delete(name);
    else this.origins.set(name, path);
  }

  outdate(path: string, changed: string): void {
    this.stale.set(path, { changed, isTold: false });
  }

  renew(path: string): void {
    this.stale.delete(path);
  }

  /**
   * The first cell after an edit is warned, and then each cell that uses a name from the old code.
   * @param pathOf The module that an import means. A cell that imports it again needs no warning.
   */
  warningsFor(source: string, { used }: SharingCell, pathOf: (id: string) => string | undefined): string[] {
    if (this.stale.size === 0) return [];
    const importedAgain = compiler
      .preProcessFile(source, true, true)
      .importedFiles.map(({ fileName }) => pathOf(fileName));
    return [...this.stale].flatMap(([path, news]) => {
      const isDue = !news.isTold || [...used].some((name) => this.origins.get(name) === path);
      news.isTold = true;
      if (!isDue || importedAgain.includes(path)) return [];
      const [changed, imported] = [news.changed, path].map((file) => relative(process.cwd(), file));
      const subject = changed === imported ? "it" : `${imported}, which uses it,`;
      return `Warning: ${changed} has changed since ${subject} was imported. Run the import again: until then, cells run the old code.`;
    });
  }
}
