#include "engine/tools/report/sections.hpp"

namespace cotag::report {

// Colour only repeats what a shape, a dash or a figure already says.
Html stylesheet() {
  return Html::trusted(R"css(
:root {
  color-scheme: light dark;
  --page: #f6f6f3; --card: #fff; --ink: #1b1f24; --soft: #565e69; --rule: #dfe1e2; --wash: #eef0f1;
  --accent: #0b66ad; --good: #0a7350; --warn: #8f5c00; --bad: #b53a12; --mark: #ffe9a6;
  --c0: #0b66ad; --c1: #c85200; --c2: #0a8560; --c3: #a8458a; --c4: #8f6c00; --c5: #5b50c8; --c6: #4b545f;
  --h1: #fdf1e4; --h2: #fbd9b5; --h3: #f5b077; --h4: #b9500f; --h5: #7f2f06;
}
@media screen and (prefers-color-scheme: dark) {
  :root {
    --page: #121519; --card: #1b1f25; --ink: #e8eaed; --soft: #a3abb6; --rule: #323841; --wash: #262b33;
    --accent: #6db7f2; --good: #58cfa2; --warn: #e8bd55; --bad: #ff9470; --mark: #5c4a12;
    --c0: #6db7f2; --c1: #ff9d57; --c2: #58cfa2; --c3: #e896cd; --c4: #e3cf57; --c5: #aaa2ff; --c6: #c2c8d0;
    --h1: #30271f; --h2: #54361d; --h3: #83491a; --h4: #e58e44; --h5: #ffc794;
  }
}
* { box-sizing: border-box; print-color-adjust: exact; }
body {
  margin: 0; background: var(--page); color: var(--ink); overflow-wrap: anywhere; -webkit-text-size-adjust: 100%;
  font: 16px/1.5 system-ui, -apple-system, "Segoe UI", Roboto, "Noto Sans", sans-serif;
}
main { max-width: 1120px; margin: 0 auto; padding: 20px clamp(12px, 3vw, 32px) 64px; }
h1, h2, h3, p, ol, ul, dl, dd, figure { margin: 0; }
ul { padding: 0; list-style: none; }
h2 { font-size: 1.2rem; margin-bottom: 10px; }
main > section + section, .run > section { margin-top: 36px; }
code, pre { font: .875em/1.6 ui-monospace, "SF Mono", Menlo, Consolas, "DejaVu Sans Mono", monospace; }
pre { margin: 0; padding: 12px 16px; white-space: pre-wrap; }
pre span, .verdict code { display: inline-block; }
:focus-visible { outline: 2px solid var(--accent); outline-offset: 2px; }
.masthead { color: var(--soft); margin-bottom: 14px; }
.masthead b { color: var(--ink); margin-right: 8px; }
.remark { color: var(--soft); margin: -8px 0 12px; }
.verdict, figure, .scroll, article, pre, .run > summary {
  background: var(--card); border: 1px solid var(--rule); border-radius: 10px;
}
.badge {
  padding: 0 8px; border: 1px solid var(--rule); border-radius: 10px; color: var(--soft);
  font-size: .75rem; font-weight: 400; white-space: nowrap;
}
summary { padding: 10px 0; color: var(--accent); cursor: pointer; }
.run { margin-top: 10px; }
.run[open] { margin-bottom: 36px; }
.run > summary { padding: 10px 16px; color: var(--ink); font-weight: 600; }
.run > section { margin-top: 26px; }
.run h2 { font-size: 1.05rem; }

.verdict { --tone: var(--soft); padding: clamp(16px, 3vw, 28px); }
.yes { --tone: var(--good); }
.perhaps, .no { --tone: var(--warn); }
.harm { --tone: var(--bad); }
h1 { display: flex; gap: .5em; font-size: clamp(1.25rem, 3.4vw, 1.75rem); line-height: 1.3; letter-spacing: -.01em; }
.sign {
  flex: none; width: 1.625em; height: 1.625em; border-radius: 50%; background: var(--tone); color: var(--card);
  font-size: .8em; line-height: 1.625; text-align: center;
}
.tiles { display: grid; grid-template-columns: repeat(4, 1fr); gap: 10px; margin-top: 20px; }
.tiles div { padding: 10px 14px; border-radius: 8px; background: var(--wash); }
.tiles dt { color: var(--soft); font-size: .85rem; }
.tiles dd { font-size: 1.65rem; font-weight: 650; line-height: 1.25; }
.tiles div:nth-child(3) dd { color: var(--tone); }
.lines { display: grid; grid-template-columns: 1fr 1fr; gap: 18px 36px; margin-top: 22px; }
.lines h2 { margin-bottom: 4px; color: var(--soft); font-size: .78rem; letter-spacing: .06em; text-transform: uppercase; }
.lines ol { padding-left: 1.3em; }
.lines li + li, .lines p + p { margin-top: 6px; }
.lines code { padding: 0 4px; border-radius: 4px; background: var(--wash); }

.charts, .cards { display: grid; gap: 12px; }
.charts { grid-template-columns: repeat(auto-fit, minmax(min(100%, 320px), 1fr)); }
.cards { grid-template-columns: repeat(auto-fill, minmax(min(100%, 420px), 1fr)); }
figure { padding: 14px 16px; break-inside: avoid; }
figcaption { font-weight: 600; }
svg { overflow: visible; }
.plot { display: block; width: calc(100% - 54px); height: 190px; margin: 18px 8px 46px 46px; }
.plot text { fill: var(--soft); font-size: 12px; }
.rule { stroke: var(--rule); }
.baseline { stroke: var(--soft); stroke-width: 1.5; stroke-dasharray: 3 3; }
.line {
  fill: none; stroke: currentColor; stroke-width: 2; stroke-linecap: round; stroke-linejoin: round;
  vector-effect: non-scaling-stroke;
}
.hollow { fill: var(--card); stroke: currentColor; stroke-width: 1.3; stroke-dasharray: none; }
.marker { fill: currentColor; stroke: var(--card); stroke-dasharray: none; }
.s0 { color: var(--c0); } .s1 { color: var(--c1); } .s2 { color: var(--c2); } .s3 { color: var(--c3); }
.s4 { color: var(--c4); } .s5 { color: var(--c5); } .s6 { color: var(--c6); }
.swatch { flex: none; width: 38px; height: 14px; margin-right: 3px; vertical-align: -1px; }
.legend { display: flex; flex-wrap: wrap; gap: 2px 16px; font-size: .85rem; }
.legend li { display: flex; align-items: center; gap: 4px; }

.scroll { overflow-x: auto; }
table { width: 100%; border-collapse: collapse; font-size: .9rem; font-variant-numeric: tabular-nums; }
th, td { padding: 5px 14px; text-align: right; white-space: nowrap; }
thead th { padding-top: 9px; color: var(--soft); font-size: .8rem; font-weight: 500; }
tbody tr { border-top: 1px solid var(--rule); }
tbody th, .words { text-align: left; }
tbody th { font-weight: 600; white-space: normal; }
.scores { table-layout: fixed; }
.scores thead th + th { width: 12%; }
.scores thead th:last-child { width: 38%; padding-left: 28px; text-align: left; }
.scores td:last-child { padding-left: 28px; }
.runs tbody th { min-width: 11em; padding-block: 8px; }
.runs thead th:nth-child(2) { width: 24%; text-align: left; }
.runs small { display: block; color: var(--soft); font-size: 1em; font-weight: 400; }
.bar { display: flex; align-items: center; gap: 10px; }
.bar b { flex: none; min-width: 3.2em; font-weight: 600; }
.bar span { flex: 1; height: 8px; border-radius: 4px; background: var(--wash); }
.bar i { display: block; height: 100%; border-radius: 4px; background: var(--accent); }

.chips { display: flex; flex-wrap: wrap; gap: 6px; margin-bottom: 12px; font-size: .85rem; }
.chips li { padding: 2px 10px; border: 1px solid var(--rule); border-radius: 14px; background: var(--card); }
.chips b { margin-left: 4px; }
.scroll:has(.matrix) { padding: 0 10px 10px 0; }
.matrix { border-collapse: separate; border-spacing: 0; font-size: .78rem; }
.matrix td {
  min-width: 34px; height: 30px; padding: 0 4px; border: 1px solid var(--card); border-radius: 5px; text-align: center;
}
.matrix td:empty { background: radial-gradient(var(--rule) 1.5px, transparent 2px); }
.matrix th bdi { display: block; max-inline-size: 16em; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.matrix thead th { padding: 10px 0 6px; color: var(--ink); font-size: 1em; font-weight: 600; vertical-align: bottom; }
.matrix thead bdi { margin: 0 auto; writing-mode: vertical-rl; }
.matrix tbody th, .matrix .corner {
  position: sticky; left: 0; width: 1%; padding: 0 8px 0 12px; background: var(--card); text-align: right;
}
.matrix tbody bdi { margin-left: auto; width: fit-content; }
.matrix .corner { padding-block: 6px; color: var(--soft); font-size: .9em; vertical-align: bottom; }
.right { box-shadow: inset 0 0 0 1px var(--soft); color: var(--soft); }
.h1 { background: var(--h1); } .h2 { background: var(--h2); } .h3 { background: var(--h3); }
.h4 { background: var(--h4); } .h5 { background: var(--h5); }
.h4, .h5 { color: var(--card); font-weight: 700; }

article { padding: 12px 16px; break-inside: avoid; }
article header { display: flex; flex-wrap: wrap; align-items: baseline; gap: 2px 10px; }
article header > :last-child { margin-left: auto; color: var(--soft); font-size: .85rem; }
h3 { font-size: 1.15rem; }
article li { margin-top: 8px; padding-top: 8px; border-top: 1px solid var(--rule); }
.sentence { font-size: .95rem; }
mark { padding: 0 2px; border-bottom: 2px solid var(--warn); background: var(--mark); color: inherit; font-weight: 600; }
.opinions { display: flex; flex-wrap: wrap; gap: 0 14px; margin-top: 2px; color: var(--soft); font-size: .8rem; }
.opinions b { color: var(--ink); font-weight: 600; }
.place { margin-left: auto; }
.settings { display: flex; flex-wrap: wrap; gap: 10px 28px; margin: 14px 16px 0; font-size: .9rem; }
.settings dt { color: var(--soft); font-size: .8rem; }

@media (max-width: 680px) {
  .tiles { grid-template-columns: 1fr 1fr; }
  .lines { grid-template-columns: 1fr; }
  th, td { padding-inline: 8px; }
  .scores { font-size: .82rem; }
  .scores td, .scores thead th:not(:first-child) { padding-left: 0; }
  .scores thead th { font-size: .72rem; }
  .scores thead th + th, .scores thead th:last-child { width: 56px; padding-left: 0; text-align: right; }
  .scores td:last-child { padding-left: 0; }
  .bar { justify-content: end; }
  .bar span { display: none; }
  .runs thead th:nth-child(2) { width: auto; text-align: right; }
  .matrix th bdi { max-inline-size: 8em; }
}
)css");
}

}  // namespace cotag::report
