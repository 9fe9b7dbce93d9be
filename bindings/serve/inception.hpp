// The protocol of INCEpTION's external recommenders.
#pragma once

#include <string>

#include "json.hpp"
#include "ledger.hpp"
#include "models.hpp"

namespace serve::inception {

// `layer` is the one that the address names, or empty. `ledger` is null where nothing is learned.
Json predict(const Models& models, Ledger* ledger, const std::string& layer, const Json& request);
void train(const Models& models, Ledger& ledger, const std::string& layer, const Json& request);

}  // namespace serve::inception
