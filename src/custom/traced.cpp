#include "custom/traced.hpp"

#include "custom/custom_type.hpp"
#include "model/all_equations.hpp"

namespace stochres {

const Sde& sde_of(const ModelType& type, const Model& model) {
  if (const CustomModel* custom = custom_model(type)) return custom->equations.sde;
  static const std::vector<Sde> built_in = [] {
    std::vector<Sde> all;
    for_each_equations([&]<class E>(std::size_t /*index*/) { all.push_back(trace<E>()); });
    return all;
  }();
  return built_in.at(model.equations);
}

}  // namespace stochres
