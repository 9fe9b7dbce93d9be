// The protocol of Label Studio's ML backends. Its offsets count code points.
#pragma once

#include "json.hpp"
#include "ledger.hpp"
#include "models.hpp"

namespace serve::label_studio {

Json setup(const Models& models, const Json& request);
Json predict(const Models& models, const Json& request);
// Events that are not about annotations are let pass.
void webhook(const Models& models, Ledger& ledger, const Json& request);

}  // namespace serve::label_studio
