#include "ledger.hpp"

#include <algorithm>
#include <utility>

namespace serve {

Ledger::Ledger(std::string path) : records_(std::move(path)) {
  for (const std::string& source : records_.keys()) {
    changed_.insert(source);
    order_ = std::max(order_, records_.get(source).value("order", uint64_t{0}));
  }
}

void Ledger::write(const std::map<std::string, Entry>& entries) {
  const std::lock_guard turn(writing_);
  std::map<std::string, Json> changes;
  for (const auto& [source, entry] : entries) {
    const Json stored = records_.get(source);
    const std::string& stamp = text_at(stored, "stamp");
    if (entry.stamp < stamp || (entry.stamp == stamp && entry.labelled == member(stored, "labelled"))) continue;
    changes[source] = entry.labelled.is_null() && entry.stamp.empty()
                          ? Json()
                          : Json{{"labelled", entry.labelled}, {"stamp", entry.stamp}, {"order", ++order_}};
  }
  records_.put(changes);
  const std::lock_guard lock(telling_);
  for (const auto& change : changes) changed_.insert(change.first);
  told_.notify_one();
}

std::set<std::string> Ledger::take_changes(std::chrono::milliseconds patience) {
  std::unique_lock lock(telling_);
  is_in_hand_ |= told_.wait_for(lock, patience, [this] { return !changed_.empty(); });
  return std::exchange(changed_, {});
}

void Ledger::settle() {
  const std::lock_guard lock(telling_);
  is_in_hand_ = false;
}

bool Ledger::is_settled() const {
  const std::lock_guard lock(telling_);
  return changed_.empty() && !is_in_hand_;
}

}  // namespace serve
