// The noise of a batch. Each unit of each trial has a stream for each source, which every step advances by one word.
#pragma once

#include <vector>

#include "core/archive.hpp"
#include "simulate/aligned.hpp"
#include "simulate/layout.hpp"
#include "simulate/simulation.hpp"

namespace stochres {

class NoiseStreams {
 public:
  NoiseStreams(std::span<const Trial> trials, const BatchSignature& signature, const Method& method,
               const Layout& layout);

  /// Draws for the next block of steps.
  void refill() {
    for (const Source& source : active_) source.draw(source.draws);
  }
  /// As StepArgs::noise.
  [[nodiscard]] const float* at(std::size_t step_in_block) const { return &values_[step_in_block * layout_.stride]; }

  /// Between two blocks.
  void archive(Archive& io, std::size_t slot);

 private:
  struct Source {
    void (*draw)(const Draws&);
    Draws draws;
  };

  std::uint32_t& word(std::size_t source, std::size_t index, std::size_t cell);

  std::span<const Trial> trials_;
  Layout layout_;
  Aligned<std::uint32_t> streams_;
  Aligned<float> values_;
  std::vector<Source> active_;  ///< those that some trial needs; the draws of the others stay 0
};

}  // namespace stochres
