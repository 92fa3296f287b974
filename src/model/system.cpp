#include "model/system.hpp"

namespace stochres {
namespace {

std::vector<Value> initial_values(const Model& model, const Options& initial) {
  std::vector<Value> values = initial.values();
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (!values[i].is_set()) values[i].number = model.start[i];
  }
  return values;
}

/// Independent points are keyed on what is integrated alone, so that another measure or duration sees the same paths.
std::uint64_t point_seed(const Settings& settings) {
  if (!settings[""].flag("independent_points")) return settings[""].count("seed");
  return digest(settings.identity(Effect::system));
}

}  // namespace

System::System(const Settings& settings)
    : type(&model_type(settings["model"])),
      clock(Clock::from(settings["time"])),
      model(ModelType::build(settings["model"], clock.dt)),
      network(NetworkType::build(settings["network"])),
      stimulus(settings, clock, network.units),
      parameters(type->parameters_of(settings["model"])),
      initial(initial_values(model, settings["model.initial"])),
      seed(point_seed(settings)),
      first_revision(settings.first_revision) {}

BatchSignature signature_of(const System& system) {
  const auto& [type, clock, model, network, stimulus, parameters, initial, seed, first_revision] = system;
  return {clock, signature_of(model), signature_of(network), signature_of(stimulus)};
}

}  // namespace stochres
