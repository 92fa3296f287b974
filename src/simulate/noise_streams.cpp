#include "simulate/noise_streams.hpp"

#include "core/random.hpp"

namespace stochres {
namespace {

constexpr std::size_t state_words = std::tuple_size_v<Random::State>;

}  // namespace

NoiseStreams::NoiseStreams(std::span<const Trial> trials, const BatchSignature& signature, const Method& method,
                           const Layout& layout)
    : trials_(trials),
      layout_(layout),
      streams_(method.sources() * state_words * layout.stride),
      values_(std::max<std::size_t>(method.sources(), 1) * block_steps * layout.stride) {
  for (std::size_t source = 0; source < method.sources(); ++source) {
    bool is_needed = false;
    for (std::size_t slot = 0; slot < trials.size(); ++slot) {
      const System& system = system_of(trials[slot]);
      if (!system.model.noisy[source]) continue;
      is_needed = true;
      layout.for_each_unit(slot, [&](std::size_t unit, std::size_t cell) {
        const Random random(Purpose::noise, system.seed, trials[slot].number, unit, source);
        for (std::size_t i = 0; i < state_words; ++i) word(source, i, cell) = random.state()[i];
      });
    }
    if (!is_needed) continue;
    active_.push_back({source < method.model->sources ? method.kernels->normal : method.kernels->exponential,
                       {&word(source, 0, 0), &values_[source * block_steps * layout.stride], layout.cells,
                        layout.stride, static_cast<float>(signature.clock.dt)}});
  }
}

void NoiseStreams::archive(Archive& io, std::size_t slot) {
  const std::vector<bool>& noisy = system_of(trials_[slot]).model.noisy;
  for (std::size_t source = 0; source < noisy.size(); ++source) {
    if (!noisy[source]) continue;
    layout_.for_each_unit(slot, [&](std::size_t /*unit*/, std::size_t cell) {
      for (std::size_t i = 0; i < state_words; ++i) io(word(source, i, cell));
    });
  }
}

std::uint32_t& NoiseStreams::word(std::size_t source, std::size_t index, std::size_t cell) {
  return streams_[(source * state_words + index) * layout_.stride + cell];
}

}  // namespace stochres
