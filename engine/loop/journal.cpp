#include "engine/loop/journal.hpp"

#include <array>

#include "engine/base/error.hpp"
#include "engine/base/json.hpp"
#include "engine/base/strings.hpp"

namespace cotag {
namespace {

struct Wording {
  std::string_view code;
  std::string_view words;
};

constexpr std::array endings{
    Wording{"last-round", "the last round is done"}, Wording{"no-pool", "there is no pool"},
    Wording{"pool-used-up", "the pool is used up"}, Wording{"time-limit", "the time is up"}};

}  // namespace

std::string_view code_of(Ending ending) { return endings.at(static_cast<size_t>(ending)).code; }
std::string_view in_words(Ending ending) { return endings.at(static_cast<size_t>(ending)).words; }

std::optional<Ending> ending_coded(std::string_view code) {
  for (size_t index = 0; index < endings.size(); ++index) {
    if (endings[index].code == code) return static_cast<Ending>(index);
  }
  return std::nullopt;
}

Result Round::describe() const {
  const Json json{{"round", number},
                  {"student", student},
                  {"teacher", teacher.empty() ? Json() : Json(teacher)},
                  {"cache", cache},
                  {"selected", selected},
                  {"labelled", labelled},
                  {"agreement", or_null(agreement)},
                  {"dev", or_null(score)},
                  {"dev_tried", or_null(tried)},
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
