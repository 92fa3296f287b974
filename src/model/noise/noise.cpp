#include "model/noise/noise.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "algebra/calculus.hpp"
#include "core/text.hpp"

namespace stochres {
namespace {

using NoiseKind = NoiseShape::Kind;

Option sd_option(const char* help) { return Option::number("sd", 1, help, non_negative); }

void read_band(const Options& options, NoiseShape& shape) {
  const std::vector<std::string> ends = options.list("band");
  const auto end = [&](std::size_t i) { return ends.size() == 2 ? parse_number(ends[i]).value_or(0) : 0; };
  shape.low = end(0);
  shape.high = end(1);
  if (!(shape.low > 0 && shape.high > shape.low)) options.refuse("band", "must be [low, high], with 0 < low < high");
}

/// The first option is the amplitude, and a second the number of the shape.
NoiseType noise_type(NoiseKind kind, Type type) {
  const bool jumps = NoiseShape{kind}.jumps();
  const bool has_number = type.options.size() > 1;
  type.options.push_back(Option::number("shared", 0,
                                        jumps ? "1 if all units of a trial get the same jumps, and else 0"
                                              : "fraction of the variance that all units of a trial have in common",
                                        {0, 1}));
  return {std::move(type), [=](const Options& options) {
            const std::vector<Value>& values = options.values();
            Noise noise{{kind, options.name(), options("shared"), has_number ? values[1].number : 0}, values[0].number};
            if (kind == NoiseKind::power_law) read_band(options, noise.shape);
            if (jumps && options("shared") != 0 && options("shared") != 1)
              options.refuse("shared", "must be 0 or 1 for jumps; for a mixture, add two noises");
            return noise;
          }};
}

}  // namespace

const Catalogue& noise_types() {
  static const Option band =
      Option::of_kind(Option::Kind::list, "band", "[low, high], in cycles for each unit of time").required();
  static const std::vector<NoiseType> types{
      noise_type(NoiseKind::white, {"white",
                                    "Gaussian white noise, in the model's calculus",
                                    "<xi(t) xi(s)> = sd^2 delta(t - s)",
                                    {sd_option("amplitude of the noise")}}),
      noise_type(
          NoiseKind::ou,
          {"ou",
           "Ornstein-Uhlenbeck noise, stationary from time 0",
           "<eta(t) eta(s)> = sd^2 exp(-|t - s| / correlation_time)",
           {sd_option("standard deviation of the noise"),
            Option::number("correlation_time", undefined, "correlation time of the noise", positive).required()}}),
      noise_type(
          NoiseKind::power_law,
          {"power-law",
           "Gaussian noise with a power law in a band, stationary from time 0",
           "The power goes as 1 / f^exponent; the edges of the band are Butterworth's, of order 8",
           {sd_option("standard deviation of the noise"),
            Option::number("exponent", undefined, "exponent of the spectrum; 0 is flat, 1 pink and 2 brown", {-4, 4})
                .required(),
            band}}),
      noise_type(
          NoiseKind::stable,
          {"stable",
           "Symmetric Levy noise",
           "Its integral over a time t has the characteristic function exp(-t |scale k|^alpha)",
           {Option::number("scale", 1, "amplitude of the noise", non_negative),
            Option::number("alpha", undefined, "index of stability; 1 is Cauchy's and 2 is Gaussian", {0, 2, true})
                .required()}}),
      noise_type(NoiseKind::poisson,
                 {"poisson",
                  "Shot noise",
                  "Its integral grows by jump at the times of a Poisson process",
                  {Option::number("jump", 1, "area of each shot"),
                   Option::number("rate", undefined, "rate of the shots", non_negative).required()}})};
  static const Catalogue catalogue = catalogue_of(types);
  return catalogue;
}

std::vector<Noise> noises_of(const Settings& settings) {
  std::vector<Noise> noises;
  for (const Options* options : settings.under("noises")) noises.push_back(NoiseType::build(*options));
  std::ranges::sort(noises, {}, [](const Noise& noise) { return noise.shape.name; });
  return noises;
}

void add_noise_sources(std::span<const NoiseShape> noises, std::size_t first,
                       const std::function<Expr(std::size_t)>& amplitude_of, Sde& sde) {
  std::vector<Expr> symbols;
  for (std::size_t k = 0; k < noises.size(); ++k) {
    if (noises[k].is_coloured()) continue;
    symbols.push_back(Sde::member(Sde::Family::noise, k));
    if (std::ranges::all_of(sde.drift, [&](Expr drift) { return is_linear_in(drift, symbols); })) continue;
    throw KeyError(noises[k].path(),
                   "has no value at an instant, so it must enter the drifts linearly, with a factor that holds no "
                   "other such noise; within a function, take a noise of type ou");
  }
  for (const bool jumps : {false, true}) {
    for (std::size_t k = 0; k < noises.size(); ++k) {
      if (!noises[k].is_coloured() && noises[k].jumps() == jumps)
        sde.add_process(Sde::member(Sde::Family::noise, k), amplitude_of(k), first + k, jumps);
    }
  }
}

void refuse_unfit_step(const NoiseShape& noise, double dt) {
  const auto refuse = [&](const char* key, const std::string& cause) {
    throw KeyError(noise.path() + "." + key, cause);
  };
  if (noise.kind == NoiseKind::power_law && noise.high * dt > 0.5 * (1 + 1e-9))
    refuse("band", fmt::format("reaches beyond {:g}, the highest frequency that this step can carry", 0.5 / dt));
  if (noise.kind == NoiseKind::power_law && noise.low * dt < 1e-9)
    refuse("band", fmt::format("must begin at {:g} or above, a period of 1e9 steps", 1e-9 / dt));
  // A word has 32 bits, and a draw 24.
  if (const double mean = noise.number * dt;
      noise.kind == NoiseKind::poisson && mean != 0 && (mean < 1e-7 || mean > 1e7))
    refuse("rate", fmt::format("gives {:.2g} shots in a step, and that must lie between 1e-7 and 1e7", mean));
}

}  // namespace stochres
