// A diagram as outputs and listings. docs/results.md describes them.
#pragma once

#include "core/experiment.hpp"
#include "moments/diagram.hpp"

namespace stochres {

Schema diagram_schema(const Settings& settings);

/// The sink may be null.
void report_diagram(const Diagram& diagram, MomentCurve& curve, TrialRow row, Sink* sink);

}  // namespace stochres
