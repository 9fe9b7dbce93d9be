// The estimate against the labels given, and whether more labelling still pays.
import { counted, draw, fill, make } from "./dom.js";
import { request, status } from "./server.js";

/** @param {Progress} progress @returns {[sign: string, headline: string, reason: string]} */
function verdictOf({ verdict, gain, words_wanted, drawn_words, curve }) {
  if (verdict === "too_early" || !gain) {
    // Until something is held out, the need is only a rule of thumb.
    const need =
      curve.length === 0
        ? "It needs at least ten answers of those that are drawn at random."
        : words_wanted > 0 &&
          `The range below is still wide. It rests on ${counted(drawn_words, "word")} drawn at random, and would be narrow with about ${(Math.round((drawn_words + words_wanted) / 50) * 50).toLocaleString("en")}.`;
    return ["…", "It is too early to tell.", `${need || ""} Go on labelling: one question in four is drawn.`];
  }
  const range = `between ${gain.low.toFixed(1)} and ${gain.high.toFixed(1)}`;
  const reason = `The second half of your labels changed the score by ${gain.value.toFixed(1)} points (${range}).`;
  if (verdict === "pays")
    return ["↗", "More labelling still pays.", `${reason} Doubling them again usually gives a little less.`];
  if (verdict === "levelled")
    return ["✓", "More labelling now adds little.", `${reason} The review may do more.`];
  return ["?", "More labelling may still pay.", `${reason} That is too close to chance to be sure.`];
}

/** About five round numbers that span the range. @param {number} low @param {number} high */
function ticksOf(low, high) {
  const rough = Math.max(high - low, 4) / 4;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.floor(low / step);
  return Array.from(
    { length: Math.max(1, Math.ceil(high / step) - first) + 1 },
    (_, index) => (first + index) * step,
  );
}

/** @param {Progress["curve"]} curve */
function chartOf(curve) {
  const [width, height, left, right, top, bottom] = [720, 270, 44, 24, 12, 46];
  const xs = ticksOf(0, curve[curve.length - 1].labels);
  const ys = ticksOf(Math.min(...curve.map(({ low }) => low)), Math.max(...curve.map(({ high }) => high)));
  /** @param {number} labels */
  const x = (labels) => left + ((width - left - right) * labels) / xs[xs.length - 1];
  /** @param {number} score */
  const y = (score) =>
    height - bottom - ((height - top - bottom) * (score - ys[0])) / (ys[ys.length - 1] - ys[0]);
  /** @param {keyof Interval} which */
  const points = (which) => curve.map((point) => `${x(point.labels)},${y(point[which])}`);
  return draw(
    "svg",
    { viewBox: `0 0 ${width} ${height}`, class: "plot", "aria-hidden": "true" },
    ...ys.flatMap((tick) => [
      draw("line", { class: "rule", x1: left, x2: width - right, y1: y(tick), y2: y(tick) }),
      draw("text", { x: left - 8, y: y(tick) + 4, "text-anchor": "end" }, `${tick}`),
    ]),
    ...xs.map((tick) =>
      draw("text", { x: x(tick), y: height - bottom + 20, "text-anchor": "middle" }, tick.toLocaleString("en")),
    ),
    draw("text", { x: (width + left - right) / 2, y: height - 4, "text-anchor": "middle" }, "labels given"),
    draw("polygon", { class: "band", points: [...points("high"), ...points("low").reverse()].join(" ") }),
    draw("polyline", { class: "curve", points: points("value").join(" ") }),
    ...curve.map(({ labels, value }) => draw("circle", { class: "marker", cx: x(labels), cy: y(value), r: 4 })),
  );
}

/** @param {Interval} interval */
const between = ({ low, high }) => `${low.toFixed(0)} to ${high.toFixed(0)}`;

/** @param {Progress} progress */
function tableOf({ curve, measure }) {
  const heads = ["Labels", measure, "Interval"].map((title) => make("th", { scope: "col" }, title));
  const rows = curve.map((point) =>
    make(
      "tr",
      {},
      ...[point.labels.toLocaleString("en"), point.value.toFixed(1), between(point)].map((cell) =>
        make("td", {}, cell),
      ),
    ),
  );
  return make("table", {}, make("thead", {}, make("tr", {}, ...heads)), make("tbody", {}, ...rows));
}

/** In a sentence. @param {Rightness} corpus @param {Layer} layer */
export function rightnessOf({ value, low, high, to_98, to_99 }, { kind }) {
  const words = kind === "spans" ? "the words that are or should be in a span" : "the corpus’s words";
  const goals = [
    [98, to_98],
    [99, to_99],
  ].filter(([, count]) => count > 0);
  const left = goals.map(
    ([goal, count]) => `${counted(Number(count.toPrecision(2)), "more word")} for ${goal}%`,
  );
  const estimate = `About ${value.toFixed(1)}% of ${words} are right (${low.toFixed(1)} to ${high.toFixed(1)}).`;
  return left.length > 0 ? `${estimate} Check at most about ${left.join(", or ")}.` : estimate;
}

/** @param {Rightness} corpus */
function corpusCard(corpus) {
  const share = `You have checked ${corpus.checked.toLocaleString("en")} of ${counted(corpus.words, "word")}.`;
  return make(
    "section",
    { class: "card rightness" },
    make("h2", {}, "The corpus"),
    make("p", {}, rightnessOf(corpus, status.layers[0])),
    make("p", { class: "soft" }, `${share} `, make("a", { href: "#check" }, "Check those most likely wrong")),
  );
}

/** @implements {View} */
export class ProgressView {
  element = make("div");
  #shown = "";

  show() {
    return this.refresh();
  }

  async refresh() {
    const progress = await request("progress", {});
    const state = JSON.stringify([progress, status.labels]);
    if (state === this.#shown) return;
    this.#shown = state;
    const [sign, headline, reason] = verdictOf(progress);
    const last = progress.curve.at(-1);
    const tiles = [
      ["Labels", status.labels.toLocaleString("en")],
      ["Of them drawn at random", progress.drawn_words.toLocaleString("en")],
      [
        `Estimated ${progress.measure}`,
        last && progress.words_wanted === 0 ? last.value.toFixed(1) : "not yet",
      ],
      ["Likely range", last ? between(last) : "not yet"],
    ];
    const method =
      "Each point is a tagger that learned your first so many labels, scored on randomly drawn words that it had not seen." +
      (progress.with_splitting
        ? " It had to find the words too, and one that it split wrongly counts as wrong."
        : "");
    fill(
      this.element,
      make(
        "section",
        { class: `card verdict ${progress.verdict}` },
        make("h1", {}, make("span", { class: "sign", "aria-hidden": "true" }, sign), headline),
        make(
          "p",
          {},
          reason,
          !progress.current && make("span", { class: "soft" }, " Your latest answers are being counted."),
        ),
        make(
          "dl",
          { class: "tiles" },
          ...tiles.map(([title, figure]) => make("div", {}, make("dt", {}, title), make("dd", {}, figure))),
        ),
      ),
      progress.corpus && corpusCard(progress.corpus),
      last &&
        make(
          "figure",
          { class: "card" },
          make(
            "figcaption",
            {},
            make("b", {}, `Estimated ${progress.measure}, with its interval. `),
            make("span", { class: "soft" }, method),
          ),
          make("div", { class: "beside" }, chartOf(progress.curve), tableOf(progress)),
        ),
    );
  }
}
