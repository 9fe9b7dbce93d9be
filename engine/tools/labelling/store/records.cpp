#include "engine/tools/labelling/store/records.hpp"

#include <utility>

namespace cotag::labelling {

const Record* Records::find(Record::Kind kind, const Record::Key& key) const {
  const auto found = of(kind).find(key);
  return found == of(kind).end() ? nullptr : &found->second;
}

std::vector<const Record*> Records::on_sentence(Record::Kind kind, uint64_t id) const {
  std::vector<const Record*> found;
  for (auto each = of(kind).lower_bound({id}); each != of(kind).end() && each->first.id == id; ++each)
    found.push_back(&each->second);
  return found;
}

Record Records::put(Record record) {
  std::shared_ptr<Map>& map = maps_.at(static_cast<size_t>(record.kind));
  if (map.use_count() > 1) map = std::make_shared<Map>(*map);
  const auto old = map->extract(record.key);
  Record before = old ? std::move(old.mapped()) : Record{record.kind, record.key};
  if (!record.values.empty()) map->emplace(before.key, std::move(record));
  return before;
}

}  // namespace cotag::labelling
