#include "engine/loop/journal.hpp"

#include "engine/base/error.hpp"
#include "engine/base/json.hpp"
#include "engine/base/strings.hpp"

namespace cotag {

Result Round::describe() const {
  const auto figure = [](const std::optional<double>& value) { return value ? Json(*value) : Json(); };
  const Json json{{"round", number},
                  {"student", student},
                  {"teacher", teacher.empty() ? Json() : Json(teacher)},
                  {"cache", cache},
                  {"selected", selected},
                  {"labelled", labelled},
                  {"agreement", figure(agreement)},
                  {"dev", figure(score)},
                  {"dev_tried", figure(tried)},
                  {"rolled_back", rolled_back}};
  std::string text = number == 0
                         ? fmt::format("round 0: {} learns from {}", student, counted(labelled, "sentence"))
                         : fmt::format("round {}: {} takes {} of {} from {}, has {}", number, student,
                                       with_commas(selected), counted(cache, "sentence"),
                                       teacher == student ? "itself" : teacher, with_commas(labelled));
  if (agreement) text += fmt::format(", agreement {:.2f}", *agreement);
  if (rolled_back) text += fmt::format(", rolled back from {:.2f} to", tried.value_or(0));
  if (score) text += fmt::format("{} dev {:.2f}", rolled_back ? "" : ",", *score);
  return {dump(json), text};
}

}  // namespace cotag
