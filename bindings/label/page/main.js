// Shows the screen that the address names, and keeps the status fresh.
import { part } from "./dom.js";
import { LabelView } from "./label.js";
import { ProgressView } from "./progress.js";
import { ReviewView } from "./review.js";
import { attempt, request, setStatus, status } from "./server.js";
import { StartView } from "./start.js";
import { TagsView } from "./tags.js";
import { TakeAwayView } from "./take-away.js";

const pollMilliseconds = 1000;

const label = new LabelView();
const start = new StartView(() => route());
/** @type {Record<string, View>} */
const views = {
  "#label": label,
  "#progress": new ProgressView(),
  "#review": new ReviewView((use) => label.review(use)),
  "#tags": new TagsView(),
  "#take-away": new TakeAwayView(),
};
/** @type {View | undefined} */
let current;

async function route() {
  const hash = location.hash in views ? location.hash : "#label";
  const view = (current = status.started ? views[hash] : start);
  for (const link of part("nav").querySelectorAll("a"))
    link.setAttribute("aria-current", link.hash === hash ? "page" : "false");
  part("main").replaceChildren(view.element);
  await attempt("load", () => view.show());
}

async function poll() {
  const before = status;
  const fresh = await request("status", {});
  // An answer that was saved meanwhile has brought a newer one.
  if (status === before) setStatus(fresh);
  if (!current || (current === start && status.started)) await route();
  else await current.refresh?.();
  if (status.trouble)
    throw new Error(`Your answers are saved, but learning from them failed: ${status.trouble}`);
}

addEventListener("hashchange", route);
for (;;) {
  if (!document.hidden || !current) await attempt("poll", poll);
  await new Promise((resolve) => setTimeout(resolve, pollMilliseconds));
}
