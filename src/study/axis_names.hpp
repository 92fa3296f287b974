#pragma once

#include "study/study.hpp"

namespace stochres {

/// Names each column by its key, or by section_key where the key is another column's or has a meaning in results.
void name_axes(Study& study, const Schema& schema);

}  // namespace stochres
