#include "simulate/instruction_set.hpp"

#include <fmt/format.h>
#include <hwy/targets.h>

#include <cstdlib>

#include "core/error.hpp"
#include "core/text.hpp"
#include "simulate/kernels.hpp"

namespace stochres {

extern const Kernels avx512_kernels;
extern const Kernels avx2_kernels;
extern const Kernels sse4_kernels;
extern const Kernels neon_kernels;
extern const Kernels portable_kernels;

namespace {

const Kernels& kernels_from_environment() {
  const std::vector<const Kernels*> available = available_kernels();
  const char* wanted = std::getenv("STOCHRES_ISA");
  if (wanted == nullptr || *wanted == '\0') return *available.front();
  std::vector<std::string> names;
  for (const Kernels* kernels : available) {
    if (lower_case(kernels->name) == lower_case(wanted)) return *kernels;
    names.emplace_back(kernels->name);
  }
  throw InputError(fmt::format("STOCHRES_ISA is '{}', and this CPU offers {}", wanted, join(names)));
}

}  // namespace

std::vector<const Kernels*> available_kernels() {
  std::vector<const Kernels*> available;
#if HWY_ARCH_X86_64
  for (const Kernels* kernels : {&avx512_kernels, &avx2_kernels, &sse4_kernels}) {
    if ((hwy::SupportedTargets() & kernels->target) != 0) available.push_back(kernels);
  }
#elif HWY_ARCH_ARM_A64
  available.push_back(&neon_kernels);
#endif
  available.push_back(&portable_kernels);
  return available;
}

const Kernels& chosen_kernels() {
  static const Kernels& chosen = kernels_from_environment();
  return chosen;
}

std::string instruction_set() { return chosen_kernels().name; }

std::string arithmetic() { return chosen_kernels().fuses ? "fused multiply-add" : "separate multiply and add"; }

}  // namespace stochres
