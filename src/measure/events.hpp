#pragma once

#include "model/system.hpp"

namespace stochres {

/// For what is made from events. Throws KeyError if the model has none.
inline void require_events(const Options& options, const System& system, std::string_view key = "") {
  if (system.model.event.threshold == infinity) options.refuse(key, "needs events, and the model has no 'event'");
}

}  // namespace stochres
