// The two ends of the scale: normal draws alone, and the array as one would write it first.
#include <cmath>
#include <random>
#include <vector>

#include "bench.hpp"
#include "core/random.hpp"
#include "simulate/aligned.hpp"
#include "simulate/instruction_set.hpp"
#include "simulate/kernels.hpp"

namespace stochres {
namespace {

void normal_draws(benchmark::State& state) {
  const Slices draw = draws_alone(1);
  double count = 0;
  for ([[maybe_unused]] auto iteration : state) count = draw();
  state.SetLabel(chosen_kernels().name);
  report_each(state, "draw", count);
}
BENCHMARK(normal_draws);

void scalar_array(benchmark::State& state) {
  constexpr std::size_t units = 100;
  constexpr double dt = 0.002;
  constexpr double tau = 0.1;
  const double noise = std::sqrt(0.1 * dt) / tau;
  std::vector<double> u(units, -1.2);
  std::vector<double> v(units, -0.62);
  std::vector<int> armed(units, 1);
  std::mt19937_64 generator(1);
  std::normal_distribution<double> normal;
  std::int64_t step = 0;
  std::int64_t events = 0;
  for ([[maybe_unused]] auto iteration : state) {
    const double stimulus = step++ % 1000 < 150 ? 0.1 : 0;
    double mean = 0;
    for (const double x : u) mean += x / units;
    for (std::size_t i = 0; i < units; ++i) {
      const double x = u[i];
      u[i] += (x - x * x * x / 3 - v[i] + stimulus + 2 * (mean - x)) * (dt / tau) + noise * normal(generator);
      v[i] += (x - 0.8 * v[i] + 0.7) * dt;
      if (armed[i] != 0 ? u[i] > 1 : u[i] < 0) {
        events += armed[i];
        armed[i] = 1 - armed[i];
      }
    }
  }
  benchmark::DoNotOptimize(events);
  report_each(state, "unit_step", units);
}
BENCHMARK(scalar_array);

}  // namespace

Slices draws_alone(double sources) {
  constexpr std::size_t cells = 400;
  constexpr std::size_t blocks = 400;
  Aligned<std::uint32_t> streams(4 * cells);
  Random random(Purpose::noise, 1);
  for (std::uint32_t& word : streams) word = random.next();
  return [sources, streams, values = Aligned<float>(block_steps * cells), draw = chosen_kernels().normal]() mutable {
    for (std::size_t block = 0; block < blocks; ++block) draw({streams.data(), values.data(), cells, cells, 1});
    return static_cast<double>(blocks * values.size()) / sources;
  };
}

}  // namespace stochres
