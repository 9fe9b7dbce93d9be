#include "engine/formats/conllu/sentence_ids.hpp"

#include <algorithm>

#include "engine/core/text/characters.hpp"

namespace cotag {

bool SentenceIds::is_taken(const std::string& id) const {
  constexpr size_t most_digits = 18;
  if (given_.find(id) != StringTable::absent) return true;
  if (!has_only(id, is_digit) || id[0] == '0' || id.size() > most_digits) return false;
  const uint64_t number = std::stoull(id);
  return number < numbers_.size() && numbers_[number];
}

std::string SentenceIds::next(std::string_view own, uint64_t number) {
  std::string id = own.empty() ? std::to_string(number) : std::string(own);
  std::replace_if(id.begin(), id.end(), is_blank, '_');
  const bool taken = is_taken(id);
  if (own.empty() && !taken) {
    numbers_.resize(number + 1);
    numbers_[number] = true;
    return id;
  }
  const uint32_t index = given_.intern(id);
  if (!taken) return id;
  repeats_.resize(given_.size(), 1);
  const std::string stem = id + '-';
  while (is_taken(id)) id = stem + std::to_string(++repeats_[index]);
  given_.intern(id);
  return id;
}

}  // namespace cotag
