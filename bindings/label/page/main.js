// Shows the screen that the address names, and keeps the status fresh.
import { AnswersView } from "./answers.js";
import { CheckView } from "./check.js";
import { part } from "./dom.js";
import { LabelView } from "./label.js";
import { MorphemeListView } from "./morpheme-list.js";
import { ProgressView } from "./progress.js";
import { ReviewView } from "./review.js";
import { SearchView } from "./search.js";
import { request, setStatus, status } from "./server.js";
import { StartView } from "./start.js";
import { TagsView } from "./tags.js";
import { TakeAwayView } from "./take-away.js";
import { lacksTags } from "./tagsets.js";
import { TextsView } from "./texts.js";
import { attempt, forgetTroublesOfScreen } from "./trouble.js";
import { WordListView } from "./word-list.js";

const pollMilliseconds = 1000;

/** @param {{at: number, word?: number}} place */
const read = (place) => texts.read(place);
const label = new LabelView(read);
/** @type {TextsView} */
const texts = new TextsView((place) => label.open(place));
const search = new SearchView(read);
const start = new StartView(() => route());
/** @type {Record<string, View>} */
const views = {
  "#label": label,
  "#texts": texts,
  "#search": search,
  "#words": new WordListView((form, row) => search.showUses({ word: form }, row)),
  "#morphemes": new MorphemeListView((values) =>
    search.showUses(
      values,
      status.layers.findIndex(({ name }) => name === "gloss"),
    ),
  ),
  "#check": new CheckView(read),
  "#answers": new AnswersView((place) => label.open(place)),
  "#progress": new ProgressView(),
  "#review": new ReviewView((place) => label.open(place), read),
  "#tags": new TagsView(),
  "#take-away": new TakeAwayView(() => label.shelf.drafts.length),
};
/** @type {View | undefined} */
let current;

const screen = () => (Object.hasOwn(views, location.hash) ? location.hash : "#label");

const labelling = ["#label", "#texts", "#search", "#words", "#morphemes", "#check"];

/** Nothing is labelled until every layer has tags. */
function wantedView() {
  const view = views[screen()];
  return !status.started || (labelling.includes(screen()) && status.layers.some(lacksTags)) ? start : view;
}

async function route() {
  const view = (current = wantedView());
  const glosses = status.layers.map(({ kind }) => kind === "morphemes");
  for (const link of part("nav").querySelectorAll("a")) {
    link.setAttribute("aria-current", link.hash === screen() ? "page" : "false");
    link.hidden =
      link.hash === "#morphemes" ? !glosses.includes(true) : link.hash === "#words" && glosses[0] === true;
  }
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
  if (!(target instanceof HTMLAnchorElement) || target.hash !== screen()) return;
  if (current === label) label.focus();
  else /** @type {HTMLElement | null} */ (document.querySelector(".scrolled"))?.focus();
});
for (;;) {
  if (!document.hidden || !current) await attempt("poll", poll);
  await new Promise((resolve) => setTimeout(resolve, pollMilliseconds));
}
