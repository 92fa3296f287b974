#include "simulate/compiler/custom_kernels.hpp"

#include <fmt/format.h>

#include <cstdlib>
#include <map>

#include "simulate/compiler/cache.hpp"
#include "simulate/compiler/emitter.hpp"
#include "simulate/compiler/toolchain.hpp"
#include "simulate/instruction_set.hpp"

namespace stochres {
namespace {

const CustomModel* simulated_custom_model(const Settings& settings) {
  return settings[""].word("study") == "simulate" ? custom_model(model_type(settings["model"])) : nullptr;
}

}  // namespace

ModelKernels outline_of_kernels(const CustomModel& custom, const Kernels& kernels) {
  const std::size_t lanes = kernels.double_lanes * custom.program.interleaved;
  return {.in_double = {.lanes = lanes},
          .in_single = {.lanes = kernels.double_lanes > 1 ? 2 * lanes : lanes},
          .sources = custom.program.noise.size(),
          .watched = custom.equations.watched,
          .resets = custom.equations.sde.resets,
          .bridges = custom.equations.bridges};
}

const ModelKernels& loaded_kernels(const CustomModel& custom, const Kernels& kernels, const Announce& announce) {
  static std::map<std::pair<std::shared_ptr<const CustomModel>, const Kernels*>, const void*> loaded;
  const void*& symbol = loaded[{custom.shared_from_this(), &kernels}];
  if (symbol == nullptr)
    symbol = load_symbol({kernel_source(custom.equations, custom.program), kernels.name}, kernel_symbol, announce);
  return *static_cast<const ModelKernels*>(symbol);
}

void refuse_unfit_method(const CustomModel& custom, const System& system, const Method& method) {
  if (method.is_heun && custom.equations.has_noisy_coupling()) {
    throw KeyError("method", "must be euler where the noise of the first variable holds K");
  }
  // Up to here the rounding of t stays below a quarter of a step.
  constexpr Step most_steps = Step{1} << 22U;
  if (method.is_single && system.clock.end > most_steps && custom.equations.sde.holds(Sde::time())) {
    throw KeyError("precision", fmt::format("single cannot resolve t beyond {} steps; take double, or give the "
                                            "time course as a stimulus",
                                            most_steps));
  }
}

void load_kernels(const Settings& settings, const Announce& announce) {
  if (const CustomModel* custom = simulated_custom_model(settings)) loaded_kernels(*custom, chosen_kernels(), announce);
}

void cache_kernels(const Settings& settings, const Announce& announce) {
  const CustomModel* custom = simulated_custom_model(settings);
  if (custom == nullptr) return;
  load_kernels(settings, announce);
  if (const char* pinned = std::getenv("STOCHRES_ISA"); pinned != nullptr && *pinned != '\0') return;
  const std::string source = kernel_source(custom->equations, custom->program);
  for (const Toolchain::Target& target : toolchain().targets) {
    if (target.name.starts_with("AVX")) cached_library({source, target.name}, announce);
  }
}

}  // namespace stochres
