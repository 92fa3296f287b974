// Evaluates a measure's probe for those trials of a cohort that sample it at the same steps.
#pragma once

#include <vector>

#include "simulate/integrator.hpp"

namespace stochres {

template <class Real>
class Sampler {
 public:
  struct Member {
    std::size_t slot;
    const Trial* trial;
    const Measure* measure;
  };

  /// Their measures have one probe and equally many units.
  Sampler(std::vector<Member> members, Integrator<Real>& integrator, const Kernels& kernels);
  Sampler(const Sampler&) = delete;
  Sampler& operator=(const Sampler&) = delete;

  /// For one of the members. The integrator must stand at this step.
  Sample at(Step step, std::size_t member) {
    if (step != step_) evaluate(step);
    return {outputs_.data(), member, distinct_units_};
  }

 private:
  void evaluate(Step step);
  void fill_fixed(const Probe::Input& input, std::size_t member, const UnitList& units);
  void fill_varying(const Probe::Input& input);
  void fill_stimulus(std::uint32_t table);
  void gather(const Real* from, std::uint32_t table);
  void run(const Probe::Instruction& instruction);

  std::vector<Member> members_;
  Integrator<Real>& integrator_;
  const Kernels& kernels_;
  const Probe& probe_;
  std::size_t units_;
  std::size_t distinct_units_ = 1;
  std::vector<std::size_t> cells_;  ///< [unit][member]
  std::vector<Aligned<double>> tables_;
  std::vector<Sample::Table> outputs_;
  Step step_ = -1;
};

}  // namespace stochres
