#include "continuation/orbits/remesh.hpp"

#include <numeric>

namespace stochres {
namespace {

constexpr std::size_t least_intervals = 16;
constexpr std::size_t most_intervals = 2048;
/// The error of collocation at four Gauss points is this, times the fifth power of the duration and the fifth
/// derivative.
constexpr double error_constant = 4e-5;
/// How fast the wanted duration may change with time. Neighbours that differ much would spoil the estimates.
constexpr double grading = 0.5;

/// For each interval, the duration at which its error would be the tolerance.
Vector wanted_durations(const Mesh& mesh, const Vector& strides, double tolerance) {
  const std::size_t count = mesh.intervals;
  const std::size_t n = mesh.n;
  Vector fourth(count * n);
  for (std::size_t j = 0; j < count; ++j) {
    const std::span own(&fourth[j * n], n);
    mesh.combine(j, {1, -4, 6, -4, 1}, own);
    for (double& each : own) each *= std::pow(degree / mesh.duration(j), degree);
  }
  Vector fifth(count);  // at the start of each interval
  for (std::size_t j = 0, before = count - 1; j < count; before = j++) {
    for (std::size_t a = 0; a < n; ++a) {
      fifth[j] = std::max(fifth[j], std::abs(fourth[j * n + a] - fourth[before * n + a]) / strides[j * degree * n + a]);
    }
    fifth[j] *= 2 / (mesh.duration(j) + mesh.duration(before));
  }
  Vector wanted(count);
  for (std::size_t j = 0; j < count; ++j) {
    const double derivative = (fifth[j] + fifth[(j + 1) % count]) / 2;
    wanted[j] = std::min(std::pow(tolerance / (error_constant * derivative), 1.0 / (degree + 1)),
                         mesh.period() / (least_intervals - 2));
  }
  const auto limit = [&](std::size_t j, std::size_t neighbour) {
    wanted[j] = std::min(wanted[j], wanted[neighbour] + grading * (mesh.duration(j) + mesh.duration(neighbour)) / 2);
  };
  for (std::size_t k = 1; k < 2 * count; ++k) limit(k % count, (k - 1) % count);
  for (std::size_t k = 2 * count - 1; k > 0; --k) limit((k - 1) % count, k % count);
  return wanted;
}

}  // namespace

std::size_t mesh_size(double intervals) {
  for (std::size_t octave = least_intervals; octave < most_intervals; octave *= 2) {
    for (std::size_t size = octave; size < 2 * octave; size += octave / 4) {
      if (static_cast<double>(size) >= intervals) return size;
    }
  }
  return most_intervals;
}

MeshAdvice advise(const Mesh& mesh, const Vector& strides, double tolerance) {
  Vector parts = wanted_durations(mesh, strides, tolerance);
  for (std::size_t j = 0; j < parts.size(); ++j) parts[j] = mesh.duration(j) / parts[j];
  const double total = std::accumulate(parts.begin(), parts.end(), 0.0);
  const std::size_t size = mesh_size(total);
  const bool is_resolved = total < 2 * most_intervals;
  const bool is_fine = std::ranges::max(parts) < 1.5 * std::max(1.0, total / most_intervals);
  if (!std::isfinite(total) || (is_fine && 3 * size > 2 * mesh.intervals)) return {{}, is_resolved};

  Vector durations;
  const double each = total / static_cast<double>(size);
  double lacking = each;
  double gathered = 0;
  for (std::size_t j = 0; j < parts.size(); ++j) {
    const double time_per_part = mesh.duration(j) / parts[j];
    double left = parts[j];
    for (; left >= lacking && durations.size() + 1 < size; left -= std::exchange(lacking, each)) {
      durations.push_back(std::exchange(gathered, 0) + lacking * time_per_part);
    }
    gathered += left * time_per_part;
    lacking -= left;
  }
  durations.push_back(gathered);
  return {durations, is_resolved};
}

Vector resampled(const Mesh& mesh, const Vector& durations) {
  return sampled([&](double time, std::span<double> state) { mesh.state_at(time, state); }, mesh.n, durations,
                 mesh.u.back());
}

Vector resampled_change(const Mesh& mesh, const Vector& change, const Vector& durations) {
  const Vector no_winding(mesh.n);
  const Mesh of_change(change, no_winding);
  const auto path = [&](double time, std::span<double> state) {
    const auto [interval, share] = mesh.locate(time);
    of_change.combine(interval, value_weights(share), state);
  };
  Vector carried = sampled(path, mesh.n, durations, change.back());
  const double* stretches = &change[mesh.first_duration()];
  Vector delays(mesh.intervals + 1);  // of the start of each interval
  for (std::size_t j = 0; j < mesh.intervals; ++j) delays[j + 1] = delays[j] + stretches[j] * mesh.duration(j);
  double time = 0;
  double delay = 0;
  for (std::size_t j = 0; j < durations.size(); ++j) {
    const auto [interval, share] = mesh.locate(time += durations[j]);
    const double next = std::lerp(delays[interval], delays[interval + 1], share);
    carried[durations.size() * degree * mesh.n + j] = (next - std::exchange(delay, next)) / durations[j];
  }
  return carried;
}

Vector durations_after(const Vector& marks, std::size_t count) {
  Vector durations;
  double start = marks.front();
  for (std::size_t k = 1; k <= count; ++k) {
    const double place = static_cast<double>((marks.size() - 1) * k) / static_cast<double>(count);
    const std::size_t i = std::min(static_cast<std::size_t>(place), marks.size() - 2);
    const double end = std::lerp(marks[i], marks[i + 1], place - static_cast<double>(i));
    durations.push_back(end - std::exchange(start, end));
  }
  return durations;
}

Vector first_part(const Mesh& mesh, std::size_t parts) {
  const double end = mesh.period() / static_cast<double>(parts);
  Vector marks{0};
  for (std::size_t j = 1; mesh.start(j) + mesh.duration(j) / 2 < end; ++j) marks.push_back(mesh.start(j));
  marks.push_back(end);
  return resampled(mesh, durations_after(marks, mesh_size(static_cast<double>(marks.size()))));
}

Vector twice_around(const Vector& u, const Vector& winding) {
  const Mesh mesh(u, winding);
  const auto durations = u.begin() + static_cast<std::ptrdiff_t>(mesh.first_duration());
  Vector twice(u.begin(), durations);
  for (std::size_t i = 0; i < mesh.first_duration(); ++i) twice.push_back(u[i] + winding[i % mesh.n]);
  twice.insert(twice.end(), durations, u.end() - 1);
  twice.insert(twice.end(), durations, u.end());
  return twice;
}

}  // namespace stochres
