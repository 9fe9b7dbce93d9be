// Talking to the program, and the last status that it gave.
import { counted, fill, make, part } from "./dom.js";

/** @type {Status} */
export let status;

/** @param {string} path @param {object} body */
async function post(path, body) {
  const response = await fetch(path, {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(body),
  }).catch(() => {
    throw new Error(
      "cotag does not answer. If it has stopped, start it again and open the address that it prints.",
    );
  });
  if (!response.ok) throw new Error((await response.text()).replace(/^./, (first) => first.toUpperCase()));
  return response;
}

/**
 * @template {keyof Requests} Name
 * @param {Name} name @param {Requests[Name][0]} body
 * @returns {Promise<Requests[Name][1]>}
 */
export async function request(name, body) {
  return (await post(`request/${name}`, body)).json();
}

/** @param {string} what @param {string} format */
export async function exported(what, format) {
  return (await post(`export/${what}/${format}`, {})).blob();
}

/** @param {Status} fresh */
export function setStatus(fresh) {
  status = fresh;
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

let troubleSource = "";

/**
 * Shows a failure above the page until the same kind of work succeeds.
 * @param {string} source @param {() => unknown} work
 */
export async function attempt(source, work) {
  try {
    await work();
    if (troubleSource === source) part("#trouble").textContent = troubleSource = "";
    return true;
  } catch (failure) {
    // What the user was doing matters more than a failed poll.
    if (source === "poll" && troubleSource && troubleSource !== source) return false;
    const text = failure instanceof Error ? failure.message : `${failure}`;
    troubleSource = source;
    if (part("#trouble").textContent !== text) part("#trouble").textContent = text;
    return false;
  }
}
