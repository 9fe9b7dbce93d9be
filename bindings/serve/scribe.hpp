// Keeps a project's answers in step with the ledger.
//
// A sentence has at most one answer of ours. That is undone before the next is given, so when its last source
// goes, the sentence is as the seed or the page had left it.
#pragma once

#include <cotag/cotag.hpp>
#include <cstdint>
#include <functional>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "ledger.hpp"
#include "passage.hpp"
#include "records.hpp"

namespace serve {

// For one thread.
class Scribe {
 public:
  struct Listeners {
    std::function<void(const std::string& message)> on_refusal;
    // With the words of a sentence that the project has had no answer for.
    std::function<void(const Json& words)> on_new;
  };

  // `path` is the file that tells which answers are ours.
  Scribe(const cotag::Context& context, cotag::Labelling& project, const Ledger& ledger, std::string path);

  // After a failure, it goes on where it was at the next call.
  void follow(const std::set<std::string>& sources, const Listeners& listeners);
  std::vector<Layer> layers();
  // The number of the project's last change.
  uint32_t change();

 private:
  struct Version {
    uint64_t order;
    std::string words;  // as JSON
  };

  Json ask(const std::string& request, const Json& arguments = Json::object());
  void admit_tags(const Json& layers);
  void take_in(const std::string& source);
  Json wanted_words(const std::string& id) const;
  void settle(const std::string& id, const std::string& text, const Listeners& listeners);

  const cotag::Context& context_;
  cotag::Labelling& project_;
  const Ledger& ledger_;
  Records ours_;  // by id: its "text", our "change" and its "digest"
  std::map<std::string, std::map<std::string, Version>> versions_;   // by id and source
  std::map<std::string, std::map<std::string, std::string>> texts_;  // by source and id
  std::map<std::string, Json> layers_of_;                            // by source
  std::set<std::string> unread_;
  std::map<std::string, std::string> unsettled_;  // texts by id
};

}  // namespace serve
