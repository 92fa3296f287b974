#include "adaptive/search_axis.hpp"

#include <algorithm>
#include <cmath>

#include "study/spacing.hpp"

namespace stochres {
namespace {

/// The widest gap over the narrowest.
template <class Transform>
double unevenness(const std::vector<double>& rising, Transform transform) {
  std::vector<double> gaps;
  for (std::size_t i = 1; i < rising.size(); ++i) gaps.push_back(transform(rising[i]) - transform(rising[i - 1]));
  return std::ranges::max(gaps) / std::ranges::min(gaps);
}

}  // namespace

SearchAxis::SearchAxis(const Study& study, const std::string& key) {
  const std::vector<const Column*> columns = study.columns();
  column_ = static_cast<std::size_t>(std::ranges::find(columns, key, &Column::key) - columns.begin());
  std::vector<double> values = columns.at(column_)->values;
  std::ranges::sort(values);
  steps_ = values.size() - 1;
  least_ = values.front();
  most_ = values.back();
  is_integer_ = columns[column_]->quantity.is_integer;
  is_logarithmic_ = study.axis_of(key)->is_logarithmic || (least_ > 0 && 1.001 * unevenness(values, [](double x) {
                                                                           return std::log(x);
                                                                         }) < unevenness(values, std::identity{}));
}

double SearchAxis::position(double value) const {
  if (!is_logarithmic_) return value;
  return least_ > 0 ? std::log(value) : -std::log(-value);
}

double SearchAxis::value(double position) const {
  if (position <= low()) return least_;
  if (position >= high()) return most_;
  if (!is_logarithmic_) return position;
  return least_ > 0 ? std::exp(position) : -std::exp(-position);
}

double SearchAxis::slope(double position) const { return is_logarithmic_ ? std::abs(value(position)) : 1; }

double SearchAxis::leeway(double position, double share) const {
  const double step = least_ < 0 && most_ > 0 ? (most_ - least_) / static_cast<double>(steps_) : 0;
  return share * std::max(std::abs(value(position)), step) / slope(position);
}

// The lattice halves the steps of the grid, so that later rounds and extensions meet the same values again.
double SearchAxis::lattice_value(double position, double spacing) const {
  if (is_integer_) return std::round(value(position));
  const double length = high() - low();
  constexpr std::size_t finest = std::size_t{1} << 40U;
  std::size_t steps = steps_;
  while (length / static_cast<double>(steps) > spacing / 2 && steps < finest) steps *= 2;
  const double index = std::round((position - low()) / length * static_cast<double>(steps));
  return spaced_value(least_, most_, static_cast<std::size_t>(index), steps + 1, is_logarithmic_);
}

std::vector<double> SearchAxis::nodes(double centre, double radius, std::size_t count,
                                      const std::map<double, std::size_t>& known) const {
  double from = std::max(centre - radius, low());
  double to = std::min(centre + radius, high());
  if (is_integer_) {  // five whole numbers are fitted exactly, so no window need be narrower
    from = std::min(from, position(std::max(std::round(value(centre)) - 2, least_)));
    to = std::max(to, position(std::min(std::round(value(centre)) + 2, most_)));
  }
  const double spacing = (to - from) / static_cast<double>(count - 1);
  std::vector<double> values;
  for (std::size_t i = 0; i < count; ++i) {
    const double wanted = from + spacing * static_cast<double>(i);
    double node = lattice_value(wanted, spacing);
    std::pair<std::size_t, double> merit{0, 0};  // the most trials, then the nearest
    for (const auto& [candidate, trials] : known) {
      const double distance = std::abs(position(candidate) - wanted);
      if (distance > 0.35 * spacing || std::pair(trials, -distance) <= merit) continue;
      merit = {trials, -distance};
      node = candidate;
    }
    if (values.empty() || node > values.back()) values.push_back(node);
  }
  return values;
}

}  // namespace stochres
