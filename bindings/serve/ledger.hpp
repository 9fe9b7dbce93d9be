// What the tools' users have confirmed, by its source: an annotation of Label Studio, or a document of
// INCEpTION. A request only writes here, since Label Studio waits for a second and never sends it again.
#pragma once

#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <map>
#include <mutex>
#include <set>
#include <string>
#include <vector>

#include "json.hpp"
#include "records.hpp"

namespace serve {

class Ledger {
 public:
  struct Entry {
    Json labelled;      // as from labelled_sentences; null for nothing
    std::string stamp;  // the tool's time, where it has one. What is older than the stored entry is ignored.
  };
  // Later than any time, so that a late message cannot bring back what was deleted.
  static constexpr const char* for_good = "deleted";

  explicit Ledger(std::string path);

  // The sources that start so.
  std::vector<std::string> sources(const std::string& prefix) const { return records_.keys(prefix); }
  // With "labelled", and an "order" that is higher for later changes.
  Json read(const std::string& source) const { return records_.get(source); }
  void write(const std::map<std::string, Entry>& entries);

  // Waits for sources that have changed. At first all have.
  std::set<std::string> take_changes(std::chrono::milliseconds patience);
  // The last ones that were taken have been dealt with.
  void settle();
  bool is_settled() const;

 private:
  Records records_;
  std::mutex writing_;
  uint64_t order_ = 0;
  mutable std::mutex telling_;
  std::condition_variable told_;
  std::set<std::string> changed_;
  bool is_in_hand_ = true;
};

}  // namespace serve
