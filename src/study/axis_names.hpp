#pragma once

#include "study/study.hpp"

namespace stochres {

/// "bin" and "pulse_correlation_bin" for "measures.pulse_correlation.bin".
std::string last_name(const std::string& key);
std::string qualified_name(const std::string& key);

/// Names each column by its key, or by section_key where the key is another column's or has a meaning in results.
void name_axes(Study& study, const Schema& schema);

}  // namespace stochres
