#include "measure/measure.hpp"

namespace stochres {

const Catalogue& measure_types() {
  static const std::vector<MeasureType> types = [] {
    std::vector all{rate_type(),       spread_type(),    pulse_correlation_type(),
                    regularity_type(), intervals_type(), spectrum_type(),
                    power_norm_type(), moments_type(),   spread_distribution_type()};
    for (Type& type : all) type.effect = Effect::outputs;
    return all;
  }();
  static const Catalogue catalogue = catalogue_of(types);
  return catalogue;
}

}  // namespace stochres
