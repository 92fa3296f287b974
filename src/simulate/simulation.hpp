// Direct stochastic integration of the system at one point.
#pragma once

#include <memory>
#include <vector>

#include "core/experiment.hpp"
#include "core/settings.hpp"
#include "measure/measure.hpp"
#include "simulate/instruction_set.hpp"
#include "simulate/method.hpp"

namespace stochres {

struct CustomModel;

class Simulation final : public Experiment {
 public:
  Simulation(const Settings& settings, const Kernels& kernels);
  Simulation(const Simulation&) = delete;
  Simulation& operator=(const Simulation&) = delete;

  [[nodiscard]] Schema schema() const override;
  [[nodiscard]] Extent extent() const override;
  [[nodiscard]] Workload workload() const override;
  [[nodiscard]] Warnings warnings() const override;
  [[nodiscard]] Warnings review(const TrialTable& trials, const Summary& summary) const override;
  [[nodiscard]] Groups groups() const override { return system_.network.groups(); }
  [[nodiscard]] std::unique_ptr<TrialBatch> start(std::vector<Trial> trials) const override;

  [[nodiscard]] const System& system() const { return system_; }
  [[nodiscard]] const std::vector<std::unique_ptr<Measure>>& measures() const { return measures_; }

 private:
  void reduce(TrialTable& trials, Summary& summary) const override;
  [[nodiscard]] double state_bytes() const;

  System system_;
  const CustomModel* custom_;
  ModelKernels outline_;  ///< a custom model has no functions until a batch starts
  Method method_;
  std::uint64_t shape_;
  bool has_own_noise_;  ///< which no other point has
  std::vector<std::unique_ptr<Measure>> measures_;
};

/// For a trial that Simulation::start has accepted.
inline const Simulation& simulation_of(const Trial& trial) { return static_cast<const Simulation&>(*trial.experiment); }
inline const System& system_of(const Trial& trial) { return simulation_of(trial).system(); }

std::unique_ptr<TrialBatch> start_simulation_batch(std::vector<Trial> trials, const BatchSignature& signature,
                                                   const Method& method);

/// Throws KeyError for settings that do not go together.
std::unique_ptr<Experiment> make_simulation(const Settings& settings);
/// Likewise, on an instruction set of the caller's choice.
std::unique_ptr<Experiment> make_simulation_on(const Kernels& kernels, const Settings& settings);

}  // namespace stochres
