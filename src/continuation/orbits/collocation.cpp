#include "continuation/orbits/collocation.hpp"

namespace stochres {
namespace {

/// At each Gauss point.
Vector gauss_rates(Ode& ode, const Mesh& mesh, double parameter) {
  Vector rates(mesh.nodes() * mesh.n);
  Vector point(mesh.n + 1, parameter);
  for (std::size_t i = 0; i < mesh.nodes(); ++i) {
    mesh.combine(i / degree, gauss_points()[i % degree].value, point);
    ode.residual(point, {&rates[i * mesh.n], mesh.n});
  }
  return rates;
}

void add_to(double* sums, const double* terms, std::size_t count) {
  for (std::size_t i = 0; i < count; ++i) sums[i] += terms[i];
}

}  // namespace

void collocation_residual(Ode& ode, const Mesh& mesh, const Vector& strides, std::span<double> results) {
  const std::size_t n = mesh.n;
  const Vector rates = gauss_rates(ode, mesh, mesh.u.back());
  for (std::size_t i = 0; i < mesh.nodes(); ++i) {
    const std::size_t j = i / degree;
    const std::span own = results.subspan(i * n, n);
    mesh.combine(j, gauss_points()[i % degree].slope, own);
    for (std::size_t a = 0; a < n; ++a)
      own[a] = (own[a] - mesh.duration(j) * rates[i * n + a]) / strides[j * degree * n + a];
  }
}

void add_linear_rows(Elimination& block, std::size_t k, double duration, const Vector& jacobian,
                     std::span<const double> strides) {
  const std::size_t n = strides.size();
  const GaussPoint& gauss = gauss_points()[k];
  for (std::size_t a = 0; a < n; ++a) {
    const double scale = 1 / strides[a];
    for (std::size_t l = 0; l <= degree; ++l) {
      double* entries = block.row(k * n + a) + (l + degree) % (degree + 1) * n;
      const double factor = -duration * gauss.value[l] * scale;
      for (std::size_t b = 0; b < n; ++b) entries[b] = factor * jacobian[b * n + a];
      entries[a] += gauss.slope[l] * scale;
    }
  }
}

void CollocationSystem::factor(Ode& ode, const Mesh& mesh, const Vector& strides,
                               const std::array<Vector, 2>& borders) {
  n_ = mesh.n;
  condense(ode, mesh, strides, borders);
  join(borders);
}

void CollocationSystem::condense(Ode& ode, const Mesh& mesh, const Vector& strides,
                                 const std::array<Vector, 2>& borders) {
  const std::size_t n = n_;
  const std::size_t rows = degree * n;
  const double parameter = mesh.u.back();
  const double nudged = ode.range().nudged(parameter);
  const Vector shifted = gauss_rates(ode, mesh, nudged);
  const Vector rates = gauss_rates(ode, mesh, parameter);
  Vector point(n + 1, parameter);
  Vector jacobian(n * n);
  inner_.resize(mesh.intervals);
  for (std::size_t j = 0; j < mesh.intervals; ++j) {
    Elimination& block = inner_[j];
    block.reset(rows + 2, rows + n + 2);
    const std::size_t first = j * rows;
    for (std::size_t k = 0; k < degree; ++k) {
      mesh.combine(j, gauss_points()[k].value, point);
      ode.state_jacobian(point, jacobian);
      add_linear_rows(block, k, mesh.duration(j), jacobian, {&strides[first], n});
    }
    for (std::size_t i = 0; i < rows; ++i) {
      const double factor = -mesh.duration(j) / strides[first + i % n];
      block.row(i)[rows + n] = factor * rates[first + i];
      block.row(i)[rows + n + 1] = factor * (shifted[first + i] - rates[first + i]) / (nudged - parameter);
    }
    for (std::size_t b = 0; b < 2; ++b) {
      double* entries = block.row(rows + b);
      std::copy_n(&borders[b][first + n], rows - n, entries);
      std::copy_n(&borders[b][first], n, entries + rows);
      entries[rows + n] = borders[b][mesh.first_duration() + j];
    }
    block.eliminate(rows - n, rows);
  }
}

void CollocationSystem::join(const std::array<Vector, 2>& borders) {
  const std::size_t n = n_;
  const std::size_t inner = (degree - 1) * n;
  // What is left of the intervals so far: n rows and the borders, in their end, the first point, and the last two
  // unknowns.
  const auto rest = [&](std::size_t j, std::size_t row) -> const double* {
    return j == 0 ? inner_[0].row(inner + row) + inner : joints_[j - 1].row(n + row) + n;
  };
  joints_.resize(inner_.size() - 1);
  for (std::size_t j = 1; j < inner_.size(); ++j) {
    Elimination& block = joints_[j - 1];
    block.reset(2 * n + 2, 3 * n + 2);
    for (std::size_t row = 0; row < n + 2; ++row) {
      double* entries = block.row(row < n ? row : n + row);
      add_to(entries, rest(j - 1, row), n);
      add_to(entries + 2 * n, rest(j - 1, row) + n, n + 2);
      const double* own = inner_[j].row(inner + row) + inner;
      entries = block.row(n + row);
      add_to(entries + n, own, n);
      add_to(entries, own + n, n);
      add_to(entries + 3 * n, own + 2 * n, 2);
    }
    block.eliminate(n, 2 * n);
  }
  last_.reset(n + 2, n + 2);
  for (std::size_t row = 0; row < n + 2; ++row) {
    add_to(last_.row(row), rest(joints_.size(), row), n);
    add_to(last_.row(row), rest(joints_.size(), row) + n, n + 2);
  }
  for (std::size_t b = 0; b < 2; ++b) last_.row(n + b)[n + 1] += borders[b].back();
  last_.eliminate(n + 2, n + 2);
}

Vector CollocationSystem::solve(std::span<const double> right, double of_second_border) const {
  const std::size_t n = n_;
  const std::size_t rows = degree * n;
  const std::size_t count = inner_.size();
  Vector of_inner(count * (rows + 2));
  Vector of_joints(count * (2 * n + 2));
  Vector rest(n + 2);
  for (std::size_t j = 0; j < count && !right.empty(); ++j) {
    double* own = &of_inner[j * (rows + 2)];
    std::copy_n(&right[j * rows], rows, own);
    inner_[j].forward(own);
    double* joint = &of_joints[j * (2 * n + 2)];
    std::copy_n(own + rows - n, n + 2, joint + n);
    if (j > 0) {
      std::copy_n(rest.data(), n, joint);
      add_to(joint + 2 * n, &rest[n], 2);
      joints_[j - 1].forward(joint);
    }
    std::copy_n(joint + n, n + 2, rest.data());
  }
  rest.back() += of_second_border;
  last_.forward(rest.data());
  Vector first(n + 2);  // the first point, the stretch and the parameter
  last_.back(rest.data(), first.data());

  Vector change(count * (rows + 1) + 1, first[n]);
  change.back() = first.back();
  std::copy_n(first.data(), n, change.data());
  Vector known(rows + n + 2);
  for (std::size_t j = count; j-- > 0;) {
    double* start = &change[j * rows];
    const double* end = &change[(j + 1) % count * rows];
    if (j > 0) {
      std::copy_n(end, n, &known[n]);
      std::ranges::copy(first, &known[2 * n]);
      joints_[j - 1].back(&of_joints[j * (2 * n + 2)], known.data());
      std::copy_n(known.data(), n, start);
    }
    std::copy_n(end, n, &known[rows - n]);
    std::copy_n(start, n, &known[rows]);
    std::copy_n(&first[n], 2, &known[rows + n]);
    inner_[j].back(&of_inner[j * (rows + 2)], known.data());
    std::copy_n(known.data(), rows - n, start + n);
  }
  return change;
}

}  // namespace stochres
