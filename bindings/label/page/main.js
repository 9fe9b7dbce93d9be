// Shows the screen that the address names, and keeps the status fresh.
import { AnswersView } from "./answers.js";
import { part } from "./dom.js";
import { LabelView } from "./label.js";
import { ProgressView } from "./progress.js";
import { ReviewView } from "./review.js";
import { request, setStatus, status } from "./server.js";
import { StartView } from "./start.js";
import { TagsView } from "./tags.js";
import { TakeAwayView } from "./take-away.js";
import { lacksTags } from "./tagsets.js";
import { attempt, forgetTroublesOfScreen } from "./trouble.js";

const pollMilliseconds = 1000;

const label = new LabelView();
const start = new StartView(() => route());
/** @type {Record<string, View>} */
const views = {
  "#label": label,
  "#answers": new AnswersView((place) => label.open(place)),
  "#progress": new ProgressView(),
  "#review": new ReviewView((place) => label.open(place)),
  "#tags": new TagsView(),
  "#take-away": new TakeAwayView(),
};
/** @type {View | undefined} */
let current;

const screen = () => (Object.hasOwn(views, location.hash) ? location.hash : "#label");

/** Nothing is labelled until every layer has tags. */
function wantedView() {
  const view = views[screen()];
  return !status.started || (view === label && status.layers.some(lacksTags)) ? start : view;
}

async function route() {
  const view = (current = wantedView());
  for (const link of part("nav").querySelectorAll("a"))
    link.setAttribute("aria-current", link.hash === screen() ? "page" : "false");
  forgetTroublesOfScreen();
  part("main").replaceChildren(view.element);
  await attempt("load", () => view.show());
}

let shelfIsOpen = false;

async function poll() {
  setStatus(await request("status", {}));
  if (shelfIsOpen) label.shelf.store();
  else await label.shelf.open().finally(() => (shelfIsOpen = true));
  if (current !== wantedView()) await route();
  else await current.refresh?.();
}

addEventListener("hashchange", () => current && route());
// A click on the link of the present screen changes no address, and would leave the keys with the link.
part("nav").addEventListener("click", ({ target }) => {
  if (current === label && target instanceof HTMLAnchorElement && target.hash === "#label") label.focus();
});
for (;;) {
  if (!document.hidden || !current) await attempt("poll", poll);
  await new Promise((resolve) => setTimeout(resolve, pollMilliseconds));
}
