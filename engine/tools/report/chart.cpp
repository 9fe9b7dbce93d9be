// The journal as line charts over rounds, in SVG. They take any width while their lettering keeps its size.

#include <algorithm>
#include <array>
#include <cmath>

#include "engine/core/base/strings.hpp"
#include "engine/tools/report/sections.hpp"

namespace cotag::report {
namespace {

struct Point {
  uint32_t round;
  double value;
};

struct Series {
  std::string name;
  size_t style = 0;  // a colour, a dash and a marker
  std::vector<Point> points;
  std::vector<Point> rolled_back;  // what those rounds would have scored
};

struct Chart {
  Html title;
  std::vector<Series> series;
  std::optional<double> seed_alone;
};

// The counts share no factor, so that markers and dashes alone tell 30 series apart.
constexpr size_t colours = 7;
constexpr std::array dashes{"none", "7 4", "1.5 4", "9 4 1.5 4", "14 4"};
constexpr std::array markers{"M-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
                             "M-3.7-3.7h7.4v7.4h-7.4z",
                             "M0-5.2l5 8.7h-10z",
                             "M0-5.4l5.4 5.4-5.4 5.4-5.4-5.4z",
                             "M0 5.2l5-8.7h-10z",
                             "M-1.8-5h3.6v3.2h3.2v3.6h-3.2v3.2h-3.6v-3.2h-3.2v-3.6h3.2z"};

struct Axis {
  double low;
  double high;
  double step;

  double percent(double value) const { return 100 * (value - low) / (high - low); }
  int steps() const { return static_cast<int>(std::floor((high - low) / step + 1e-6)); }
};

// 1, 2 or 5 times a power of ten.
double round_step(double least) {
  const double power = std::pow(10, std::floor(std::log10(least)));
  for (const double factor : {1, 2, 5}) {
    if (factor * power >= least) return factor * power;
  }
  return 10 * power;
}

Axis value_axis(double low, double high, bool percentages) {
  // A tiny change must not fill the chart.
  const double widening = std::max(0.0, 1 - (high - low)) / 2;
  low = percentages ? std::clamp(low - widening, 0.0, 99.0) : 0;
  high = percentages ? std::clamp(high + widening, 1.0, 100.0) : std::max(high, 5.0);
  const double step = round_step((high - low) / 5);
  return {std::floor(low / step) * step, std::ceil(high / step) * step, step};
}

std::string tick_label(double value, double step) {
  if (step < 1) return fmt::format("{:.1f}", value);
  if (step >= 1e6) return fmt::format("{:.0f}M", value / 1e6);
  if (step >= 1e4 && value > 0) return fmt::format("{:.0f}k", value / 1e3);
  return with_commas(static_cast<uint64_t>(std::llround(value)));
}

Html marker(size_t style, std::string_view kind = "marker") {
  return html("<path class='{}' d='{}'/>", kind, markers.at(style % markers.size()));
}

Html styled(size_t style, const Html& content) {
  return html("<g class='s{}' stroke-dasharray='{}'>{}</g>\n", style % colours,
              dashes.at(style % dashes.size()), content);
}

Html key_picture(const Html& content) {
  return html("<svg class='swatch' viewBox='-19 -7 38 14' aria-hidden='true'>{}</svg>", content);
}

// Places are percentages of the plot.
struct Plot {
  Axis rounds;
  Axis values;
  bool percentages;

  double x(double round) const { return rounds.percent(round); }
  double y(double value) const { return 100 - values.percent(value); }

  std::string spelled(double value) const { return percentages ? figure(value) : tick_label(value, 1); }

  Html level(double value, std::string_view kind) const {
    return html("<line class='{0}' x2='100%' y1='{1:.2f}%' y2='{1:.2f}%'/>", kind, y(value));
  }

  Html grid() const {
    Html drawn;
    for (int tick = 0; tick <= values.steps(); ++tick) {
      const double value = values.low + tick * values.step;
      drawn += html("{}<text x='-9' y='{:.2f}%' dy='4' text-anchor='end'>{}</text>", level(value, "rule"),
                    y(value), tick_label(value, values.step));
    }
    for (int tick = 0; tick <= rounds.steps(); ++tick) {
      drawn += html("<text x='{:.2f}%' y='100%' dy='19' text-anchor='middle'>{}</text>", x(tick * rounds.step),
                    tick_label(tick * rounds.step, rounds.step));
    }
    drawn += html("<text x='50%' y='100%' dy='35' text-anchor='middle'>round</text>\n");
    return drawn;
  }

  Html symbol(const Series& series, Point point, const Html& shape, std::string_view remark) const {
    return html("<svg x='{:.2f}%' y='{:.2f}%'><title>{}, round {}: {}{}</title>{}</svg>", x(point.round),
                y(point.value), series.name, point.round, spelled(point.value), remark, shape);
  }

  Html line(const Series& series) const {
    constexpr size_t most_markers = 9;
    constexpr size_t most_hollow = 200;
    const auto stride = [](const std::vector<Point>& points, size_t most) {
      return (points.size() + most - 1) / most;
    };
    std::string path;
    for (const Point point : series.points)
      path += fmt::format("{:.2f},{:.2f} ", x(point.round), y(point.value));
    Html drawn =
        html("<svg viewBox='0 0 100 100' preserveAspectRatio='none'><polyline class='line' points='{}'/></svg>",
             path);
    for (size_t at = 0; at < series.rolled_back.size(); at += stride(series.rolled_back, most_hollow))
      drawn += symbol(series, series.rolled_back[at], marker(series.style, "hollow"), ", rolled back");
    for (size_t at = 0; at < series.points.size(); ++at) {
      if (at % stride(series.points, most_markers) == 0 || at + 1 == series.points.size())
        drawn += symbol(series, series.points[at], marker(series.style), "");
    }
    return styled(series.style, drawn);
  }

  Html figure_of(const Chart& chart) const {
    Html lines;
    Html keys;
    bool rolled_back = false;
    for (const Series& series : chart.series) {
      if (series.points.empty()) continue;
      lines += line(series);
      keys += html("<li>{}<span>{} <b>{}</b></span></li>", swatch(series.style), name(series.name),
                   spelled(series.points.back().value));
      rolled_back = rolled_back || !series.rolled_back.empty();
    }
    if (lines.empty()) return lines;
    if (chart.seed_alone) {
      keys += html("<li>{}<span>seed alone <b>{}</b></span></li>",
                   key_picture(html("<path class='baseline' d='M-19 0h38'/>")), figure(chart.seed_alone));
    }
    if (rolled_back)
      keys += html("<li>{}<span>hollow: rolled back</span></li>", key_picture(marker(0, "hollow")));
    return html(
        "<figure><figcaption>{}</figcaption><svg class='plot' role='img' aria-label='{}, by round'>{}{}{}</svg>"
        "<ul class='legend'>{}</ul></figure>\n",
        chart.title, chart.title.plain(), grid(),
        chart.seed_alone ? level(*chart.seed_alone, "baseline") : Html(), lines, keys);
  }
};

// On the same axes. Charts with nothing to draw are left out.
Html draw(const std::vector<Chart>& charts, bool percentages) {
  std::vector<double> values;
  double last_round = 1;
  for (const Chart& chart : charts) {
    if (chart.seed_alone) values.push_back(*chart.seed_alone);
    for (const Series& series : chart.series) {
      for (const Point point : series.rolled_back) values.push_back(point.value);
      for (const Point point : series.points) {
        values.push_back(point.value);
        last_round = std::max<double>(last_round, point.round);
      }
    }
  }
  if (values.empty()) return {};
  const auto range = std::minmax_element(values.begin(), values.end());
  const Plot plot{{0, last_round, round_step(std::max(1.0, last_round / 6))},
                  value_axis(*range.first, *range.second, percentages),
                  percentages};
  Html drawn;
  for (const Chart& chart : charts) drawn += plot.figure_of(chart);
  return drawn;
}

enum class Quantity { score, agreement, labelled };

// Of the rounds in which `student` learned; of all rounds when it is empty.
Series series_of(const Record& run, const std::string& student, Quantity quantity) {
  Series series;
  for (const Round& round : run.journal) {
    if (!student.empty() && round.student != student) continue;
    if (round.number == 0 && !series.points.empty()) continue;
    const std::optional<double> value = quantity == Quantity::score       ? round.score
                                        : quantity == Quantity::agreement ? round.agreement
                                                                          : round.labelled;
    if (value) series.points.push_back({round.number, *value});
    if (quantity == Quantity::score && round.rolled_back && round.tried)
      series.rolled_back.push_back({round.number, *round.tried});
  }
  return series;
}

// One run has a line for each tagger. Several have a chart for each tagger, with a line for each run.
std::vector<Chart> charts_of(const std::vector<Record>& runs, Quantity quantity, const Html& title) {
  const bool several = runs.size() > 1;
  std::vector<Chart> charts;
  std::map<std::string, size_t> chart_of;
  for (size_t number = 0; number < runs.size(); ++number) {
    const Record& run = runs[number];
    std::vector<std::string> taggers = run.taggers();
    // Two taggers have one agreement between them.
    const bool as_pair = quantity == Quantity::agreement && taggers.size() == 2;
    if (as_pair) taggers = {join(taggers, " with ")};
    for (size_t tagger = 0; tagger < taggers.size(); ++tagger) {
      const auto found = chart_of.try_emplace(several ? taggers[tagger] : "", charts.size());
      if (found.second) charts.push_back({several ? html("{}: {}", title, name(taggers[tagger])) : title});
      Chart& chart = charts[found.first->second];
      Series& series = chart.series.emplace_back(series_of(run, as_pair ? "" : taggers[tagger], quantity));
      series.name = several ? run.label : taggers[tagger];
      series.style = several ? number : as_pair ? 2 : tagger;
      if (!several && quantity == Quantity::score) chart.seed_alone = run.findings.dev_seed_alone;
    }
  }
  return charts;
}

Html score_title(const std::vector<Record>& runs) {
  const std::string measure = best_of(runs).findings.measure;
  const auto agrees = [&](const Record& run) { return !run.has_findings() || run.findings.measure == measure; };
  if (measure == "score" || !std::ranges::all_of(runs, agrees)) return html("Score on dev");
  return html("{} on dev", measure == "accuracy" ? "Accuracy" : measure);
}

}  // namespace

Html swatch(size_t style) {
  return key_picture(styled(style, html("<path class='line' d='M-19 0h38'/>{}", marker(style))));
}

Html charts_section(const std::vector<Record>& runs) {
  if (std::ranges::all_of(runs, [](const Record& run) { return run.rounds() == 0; })) return {};
  Html charts = draw(charts_of(runs, Quantity::score, score_title(runs)), true);
  charts += draw(charts_of(runs, Quantity::agreement, html("Agreement")), true);
  charts += draw(charts_of(runs, Quantity::labelled, html("Labelled sentences")), false);
  return section("Round by round",
                 html("A round retrains one tagger. Round 0 is each tagger’s first training."),
                 html("<div class='charts'>{}</div>", charts));
}

}  // namespace cotag::report
