#include "moments/ensemble.hpp"

#include <fmt/format.h>

#include "algebra/calculus.hpp"
#include "core/error.hpp"
#include "measure/moment_names.hpp"
#include "model/custom/custom_type.hpp"
#include "model/network/network.hpp"
#include "moments/noisy_model.hpp"

namespace stochres {
namespace {

/// The Jacobian is dense, with n^2 (n + 2)^2 entries.
constexpr std::size_t most_variables = 16;

/// The settings that would otherwise leave symbols in the equations, or have no effect.
const Settings& without_links_and_pasts(const Settings& settings) {
  for (const char* key : {"delay", "couplings"}) {
    if (settings["network"].has(key))
      settings["network"].refuse(key, "moment equations take only the plain coupling, without a delay");
  }
  const CustomModel* custom = custom_model(model_type(settings["model"]));
  if (custom == nullptr) return settings;
  const Sde& sde = custom->equations.dynamics.sde;
  if (sde.is_map) throw KeyError("model.variables", "next makes the model a map, which has no moment equations");
  if (std::ranges::count(nodes_of(sde.terms()), Op::delayed, &Expr::op) > 0)
    throw KeyError("model.variables", "moment equations cannot represent a delay, as in x(t - tau)");
  return settings;
}

void add_pair_sums(const std::vector<Eigenvalue>& values, std::vector<Eigenvalue>& sums) {
  for (std::size_t i = 0; i < values.size(); ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      sums.push_back({values[i].real + values[j].real, values[i].imaginary + values[j].imaginary});
    }
  }
}

}  // namespace

Ensemble::Ensemble(const Settings& settings)
    : type_(&model_type(settings["model"])), model_(model_with_noises(without_links_and_pasts(settings))) {
  const Sde& sde = *model_.sde;
  if (sde.resets) throw KeyError("model.type", "a model with a reset is not smooth, and has no moment equations");
  if (sde.drift.size() > most_variables) {
    throw KeyError("model.type", fmt::format("has {} variables, and moment equations are derived for up to {}",
                                             sde.drift.size(), most_variables));
  }
  const Options& network = settings["network"];
  if (network.type().name != "global") {
    throw KeyError("network.type", "moment equations need the network global, in which all units are alike");
  }
  units_ = network.count("N");
  layout_ = {sde.drift.size(), units_ > 1, units_ > 1 && settings[""].word("closure") == "published"};
  for (std::size_t k = 0; layout_.is_published && k < sde.shares.size(); ++k) {
    if (!sde.shares[k].is(0) && !Sde::is_fixed(sde.noise[k]))
      throw KeyError("closure", "published needs named noises with constant factors; take consistent");
  }
  update_network(settings);
}

void Ensemble::update_model(const Settings& settings) {
  const Sde* before = model_.sde;
  model_ = model_with_noises(settings);
  if (model_.sde != before) return connect();
  std::ranges::copy(model_.constants, conditions_.parameters.begin());
}

bool Ensemble::update_constants(const Settings& settings) {
  if (type_->constants_of) {
    std::ranges::copy(type_->constants_of(settings["model"]), conditions_.parameters.begin());
  } else {
    update_model(settings);
  }
  return !type_->constants_of;
}

void Ensemble::update_network(const Settings& settings) {
  kappa_ = Network::from(settings["network"]).strength * static_cast<double>(units_);
  if (equations_ == nullptr) connect();
  conditions_.parameters[model_.constants.size()] = kappa_;
}

void Ensemble::connect() {
  conditions_.parameters.assign(model_.constants.begin(), model_.constants.end());
  conditions_.parameters.insert(conditions_.parameters.end(), {kappa_, 1 / static_cast<double>(units_)});
  equations_ = &MomentEquations::of(*model_.sde, model_.constants.size(), layout_);
}

void Ensemble::drive(double stimulus, double time) {
  conditions_.stimulus = stimulus;
  conditions_.time = time;
}

Ensemble Ensemble::means_only() const {
  Ensemble reduced = *this;
  reduced.layout_ = layout_.means_only();
  reduced.connect();
  return reduced;
}

bool Ensemble::is_noisy() const { return std::count(model_.noisy.begin(), model_.noisy.end(), true) > 0; }

void Ensemble::warn_of_jumps(Warnings& warnings) const {
  if (!is_noisy()) return;
  for (const Expr node : nodes_of(model_.sde->drift)) {
    if (node.op() != Op::step && node.op() != Op::floor && node.op() != Op::mod) continue;
    for (std::size_t i = 0; i < layout_.variables; ++i) {
      if (!depends_on({&node, 1}, Sde::variable(i))) continue;
      warnings.push_back(
          {"model",
           fmt::format(
               "a drift jumps with {}, and the moment equations hold only while the noise keeps clear of the jump",
               i < type_->variables.size() ? type_->variables[i].name : "a noise")});
      return;
    }
  }
}

bool Ensemble::reads_time() const { return model_.sde->holds(Sde::time()); }

Vector Ensemble::initial_state(const Settings& settings) const {
  Vector state(layout_.size());
  std::size_t hidden = type_->variables.size();
  for (const auto& [variance, shared] : noise_variances(settings)) {
    for (std::size_t matrix = 0; matrix < layout_.matrices(); ++matrix) {
      state[layout_.place(matrix, hidden, hidden)] =
          variance * (matrix == MomentLayout::rho ? shared + (1 - shared) / static_cast<double>(units_) : 1);
    }
    ++hidden;
  }
  for (std::size_t a = 0; a < type_->variables.size(); ++a) {
    const Value& value = settings["model.initial"].values()[a];
    const double width = std::isnan(value.upper) ? 0 : value.upper - value.number;
    state[a] = value.is_set() ? value.number + width / 2 : model_.start[a];
    for (std::size_t matrix = 0; matrix < layout_.matrices(); ++matrix) {
      state[layout_.place(matrix, a, a)] =
          width * width / 12 / static_cast<double>(matrix == MomentLayout::rho ? units_ : 1);
    }
  }
  return state;
}

Vector Ensemble::moments(std::span<const double> state) const {
  const std::size_t n = type_->variables.size();
  const MomentLayout all{n, true};
  Vector values(all.size() + 1);
  std::copy_n(state.begin(), n, values.begin());
  all.for_each_covariance([&](std::size_t matrix, std::size_t a, std::size_t b) {
    values[all.place(matrix, a, b)] = layout_.has_covariances ? state[layout_.place(matrix, a, b)] : 0;
  });
  values.back() =
      synchrony(values[all.place(MomentLayout::gamma, 0, 0)], values[all.place(MomentLayout::rho, 0, 0)], units_);
  return values;
}

void Ensemble::rates(std::span<const double> state, std::span<double> results) const {
  equations_->evaluate(MomentEquations::Part::rates, conditions_, state, results);
}

void Ensemble::jacobian(std::span<const double> state, std::span<double> matrix) const {
  equations_->evaluate(MomentEquations::Part::jacobian, conditions_, state, matrix);
}

void Ensemble::transverse_jacobian(std::span<const double> state, std::span<double> matrix) const {
  equations_->evaluate(MomentEquations::Part::transverse, conditions_, state, matrix);
}

std::optional<Modes> Ensemble::modes(std::span<const double> state) const {
  const std::size_t n = layout_.size();
  Vector matrix(n * n);
  jacobian(state, matrix);
  std::optional<Modes> modes = Modes::of(matrix, n);
  if (!modes || layout_.has_covariances) return modes;
  add_pair_sums(modes->values, modes->all);
  if (layout_.is_network) {
    transverse_jacobian(state, matrix);
    const std::optional<Modes> apart = Modes::of(matrix, n);
    if (!apart) return {};
    add_pair_sums(apart->values, modes->all);
    modes->values.insert(modes->values.end(), apart->values.begin(), apart->values.end());
    modes->norm = std::max(modes->norm, apart->norm);
  }
  std::ranges::sort(modes->values, std::greater{});
  std::ranges::sort(modes->all, std::greater{});
  return modes;
}

Vector with_angles_wrapped(Vector moments, const Vector& periods) {
  constexpr double rounding = 1e-12;  // must not take an angle of 0 to the end of the turn
  for (std::size_t a = 0; a < periods.size(); ++a) {
    if (periods[a] > 0)
      moments[a] = std::max(moments[a] - periods[a] * std::floor(moments[a] / periods[a] + rounding), 0.0);
  }
  return moments;
}

bool Ensemble::is_singular_at(std::span<const double> state) const {
  Vector results(layout_.size());
  rates(state, results);
  return !are_finite(results);
}

}  // namespace stochres
