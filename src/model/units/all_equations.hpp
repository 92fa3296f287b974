// The built-in models. A new one is a header like these, and an entry here.
#pragma once

#include <tuple>

#include "model/units/double_well.hpp"
#include "model/units/fhn_collins.hpp"
#include "model/units/fhn_hasegawa.hpp"
#include "model/units/fhn_kanamaru.hpp"
#include "model/units/fhn_kanamaru_reduced.hpp"
#include "model/units/hodgkin_huxley.hpp"
#include "model/units/integrate_and_fire.hpp"

namespace stochres {

/// A variant, which has serves(options), follows the general form of its model.
using AllEquations = std::tuple<FhnKanamaru, FhnKanamaruReduced<false>, FhnKanamaruReduced<true>, FhnHasegawa<false>,
                                FhnHasegawa<true>, HodgkinHuxley<false>, HodgkinHuxley<true>, FhnCollins,
                                DoubleWell<false>, DoubleWell<true>, IntegrateAndFire<false>, IntegrateAndFire<true>>;

/// Calls visit.operator()<E>(index) for each entry.
template <class Visit>
constexpr void for_each_equations(Visit visit) {
  [&]<std::size_t... i>(std::index_sequence<i...>) {
    (visit.template operator()<std::tuple_element_t<i, AllEquations>>(i), ...);
  }
  (std::make_index_sequence<std::tuple_size_v<AllEquations>>{});
}

}  // namespace stochres
