import type { CallContext } from "@rhaikit/engine";

/** What one run has emitted so far, and its indent. */
export class Page {
  text = "";
  indent = "    ";

  emit(ctx: CallContext, text: string): void {
    ctx.reserve({ string: this.text.length + text.length });
    this.text += text;
  }
}

const pages = new WeakMap<object, Page>();

/** A page for the run that is started with this object as its options. */
export function openPage(runOptions: object): Page {
  const page = new Page();
  pages.set(runOptions, page);
  return page;
}

/** A run that `format` did not start gets a page that nobody reads. */
export function pageOf(ctx: CallContext): Page {
  return (ctx.runOptions && pages.get(ctx.runOptions)) ?? pages.get(ctx.run) ?? openPage(ctx.run);
}
