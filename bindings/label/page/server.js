// Talking to the program, and the last status that it gave.
import { counted, fill, make, part } from "./dom.js";
import { setTrouble } from "./trouble.js";

/** @type {Status} */
export let status;

/** No request waits for a training, so one that takes this long is stuck. */
const patienceMilliseconds = 4000;
/** The requests that are. @type {Set<object>} */
const overdue = new Set();

/** cotag has understood the request, and will not do it. */
export class Refusal extends Error {
  /** @param {Error} failure */
  static ignore(failure) {
    if (!(failure instanceof Refusal)) throw failure;
  }
}

/** @param {string} text */
export const capitalized = (text) => text.replace(/^./, (first) => first.toUpperCase());

/** @param {string} path @param {object} body */
async function post(path, body) {
  const response = await fetch(path, {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(body),
  }).catch(() => null);
  // A later cotag on the same port has another secret.
  const isGone = !response || response.status === 403;
  const advice =
    "cotag does not answer. If it has stopped, start it again with this --port, and open the address that it prints in this tab.";
  setTrouble("stopped", isGone ? advice : "");
  if (isGone) throw new Error("");
  if (!response.ok) throw new (response.status === 400 ? Refusal : Error)(capitalized(await response.text()));
  return response;
}

/**
 * @template {keyof Requests} Name
 * @param {Name} name @param {Requests[Name][0]} body
 * @returns {Promise<Requests[Name][1]>}
 */
export async function request(name, body) {
  const tell = () =>
    setTrouble(
      "waiting",
      overdue.size > 0 ? "cotag is not responding, and the page is waiting for it. Look at its terminal." : "",
    );
  const timer = setTimeout(() => (overdue.add(body), tell()), patienceMilliseconds);
  try {
    return await (await post(`request/${name}`, body)).json();
  } finally {
    clearTimeout(timer);
    if (overdue.delete(body)) tell();
  }
}

/** @param {string} what @param {string} format */
export async function exported(what, format) {
  return (await post(`export/${what}/${format}`, {})).blob();
}

/** @param {Status} fresh */
export function setStatus(fresh) {
  // Replies may overtake each other.
  if (status && fresh.change < status.change) return;
  status = fresh;
  setTrouble(
    "learning",
    status.trouble ? `Your answers are saved, but learning from them failed: ${status.trouble}` : "",
  );
  const { estimate, labels, learned } = status;
  const measure = status.layers[0] && status.layers[0].kind === "spans" ? "F1 about #" : "about #% right";
  part("#project").textContent = status.name;
  part("nav").hidden = !status.started;
  document.title = `${status.name} – cotag label`;
  fill(
    part("#tally"),
    status.started && make("span", {}, `${counted(labels, "label")} saved`),
    estimate && make("span", {}, measure.replace("#", estimate.value.toFixed(0))),
    labels > 0 && make("span", { class: learned ? "learned" : "learning" }, learned ? "learned" : "learning"),
  );
}
