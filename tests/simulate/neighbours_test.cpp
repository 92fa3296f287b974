#include "simulate/neighbours.hpp"

#include <fmt/format.h>

#include "simulate/instruction_set.hpp"
#include "support/trial_runs.hpp"

namespace stochres {
namespace {

/// Whole numbers make every sum exact, in any order.
template <class Real>
void expect_plain_sums(const Simulation& simulation, const Kernels& kernels, std::size_t lanes) {
  const System& system = simulation.system();
  const std::vector<Trial> trials{{&simulation, 0}, {&simulation, 1}, {&simulation, 2}};
  const Layout layout(trials.size(), system.network.units, lanes);
  Aligned<Real> x(layout.stride);
  Random random(Purpose::initial, 1);
  for (Real& value : x) value = static_cast<Real>(random.next() % 10000);
  Aligned<Real> found(layout.stride);
  Neighbours<Real>(trials, signature_of(system), {&kernels, nullptr}, layout).gather(x.data(), found.data());

  for (std::size_t slot = 0; slot < trials.size(); ++slot) {
    Aligned<Real> expected = x;
    for (const Edge& edge : system.network.graph(system.seed, slot)) {
      const std::size_t a = layout.cell(slot, edge.from);
      const std::size_t b = layout.cell(slot, edge.to);
      expected[a] += x[b] - x[a];
      expected[b] += x[a] - x[b];
    }
    layout.for_each_unit(slot, [&](std::size_t unit, std::size_t cell) {
      ASSERT_EQ(found[cell], expected[cell]) << kernels.name << ", trial " << slot << ", unit " << unit;
    });
  }
}

TEST(Neighbours, GiveThePlainSumForEverySizeAndDensity) {
  for (const int units : {2, 15, 16, 17, 33, 50, 60, 63, 64, 65, 100, 127, 128, 129}) {
    for (const double p : {0.0, 0.125, 1.0}) {
      SCOPED_TRACE(fmt::format("N = {}, p = {}", units, p));
      const Study study = study_of(fmt::format(R"(
model: {{type: fhn-kanamaru}}
network: {{type: small-world, N: {}, p: {}}}
time: {{dt: 0.01, duration: 1}}
measures: [rate])",
                                               units, p));
      const Simulation simulation(study.settings, chosen_kernels());
      for (const Kernels* kernels : available_kernels()) {
        expect_plain_sums<double>(simulation, *kernels, kernels->double_lanes);
        expect_plain_sums<float>(simulation, *kernels, 4 * kernels->double_lanes);
      }
    }
  }
}

}  // namespace
}  // namespace stochres
