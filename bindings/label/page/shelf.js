// The drafts that this tab has not finished. The browser keeps them over a reload, and cotag over all else.
import { Draft } from "./draft.js";
import { request, status } from "./server.js";
import { attempt, failsWith } from "./trouble.js";

/** How long the page before a reload may take to let go of its tab's name. */
const reloadMilliseconds = 2000;

/** Holds a tab's name until this page is gone. @param {string} tab @param {LockOptions} how @returns {Promise<boolean>} */
function claim(tab, how) {
  return new Promise((resolve) => {
    const hold = (/** @type {Lock | null} */ lock) => (resolve(lock !== null), lock && new Promise(() => {}));
    navigator.locks.request(location.pathname + tab, how, hold).catch(() => resolve(false));
  });
}

/** A restart gives the page another path, and what was corrected meanwhile must outlast that. */
const storageKey = () => `drafts of ${status.name}, ${status.pool_words}`;

export class Shelf {
  /** The latest last. @type {Draft[]} */
  drafts = [];
  /** The numbers of the answers that this tab has saved, and may take back. @type {number[]} */
  saved = [];
  #tab = "";
  #sent = "[]";
  #sending = false;

  /** Takes over the drafts of tabs that are closed, and of earlier runs. */
  async open() {
    const own = JSON.parse(sessionStorage.getItem(storageKey()) ?? "null");
    if (own && own.path !== location.pathname) own.saved = [];
    // A duplicated tab has a copy of the storage, but is another tab.
    if (own && (await claim(own.tab, { signal: AbortSignal.timeout(reloadMilliseconds) }))) {
      [this.#tab, this.saved, this.drafts, this.#sent] = [own.tab, own.saved, own.drafts.map(Draft.from), ""];
    } else {
      await claim((this.#tab = `tab-${crypto.randomUUID()}`), {});
    }
    const left = [];
    for (const [tab, drafts] of Object.entries((await request("drafts", {})).drafts)) {
      if (!tab.startsWith("tab-") || tab === this.#tab || !(await claim(tab, { ifAvailable: true }))) continue;
      const isNew = (/** @type {KeptDraft} */ { key }) => !this.drafts.some((draft) => draft.key === key);
      this.drafts.unshift(...drafts.filter(isNew).map(Draft.from));
      left.push(tab);
    }
    if (await this.store()) for (const key of left) await request("keep", { key, draft: null });
  }

  /** @param {Draft} draft */
  put(draft) {
    this.drafts = [...this.drafts.filter((other) => other !== draft), draft];
    this.store();
  }

  /** @param {Draft} draft */
  drop(draft) {
    this.drafts = this.drafts.filter((other) => other !== draft);
    this.store();
  }

  /** One request at a time, so that an older one never has the last word. Returns whether cotag has them. */
  async store() {
    const kept = { path: location.pathname, tab: this.#tab, saved: this.saved, drafts: this.drafts };
    sessionStorage.setItem(storageKey(), JSON.stringify(kept));
    if (this.#sending) return false;
    this.#sending = true;
    document.body.dataset.keeping = "";
    let done = true;
    for (let now = ""; done && (now = JSON.stringify(this.drafts)) !== this.#sent;) {
      const draft = this.drafts.length > 0 ? JSON.parse(now) : null;
      // After a failure, nobody knows which of the two cotag has.
      this.#sent = "";
      done = await attempt("drafts", () =>
        request("keep", { key: this.#tab, draft }).catch(
          failsWith("Your latest corrections are only in this tab."),
        ),
      );
      if (done) this.#sent = now;
    }
    this.#sending = false;
    delete document.body.dataset.keeping;
    return done;
  }
}
