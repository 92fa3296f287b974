#include "continuation/solvers/solvers.hpp"

#include <gtest/gtest.h>

#include <functional>
#include <utility>

#include "continuation/solvers/residual.hpp"
#include "core/options.hpp"

namespace stochres {
namespace {

class OneEquation : public VectorField {
 public:
  using Function = std::function<double(double)>;
  OneEquation(Function value, Function slope) : value_(std::move(value)), slope_(std::move(slope)) {}

  void values(double /*time*/, std::span<const double> x, std::span<double> results) override {
    results[0] = value_(x[0]);
  }
  void jacobian(double /*time*/, std::span<const double> x, std::span<double> matrix) override {
    matrix[0] = slope_(x[0]);
  }

 private:
  Function value_;
  Function slope_;
};

TEST(Solvers, RecoverFromASingularMatrix) {
  EXPECT_FALSE(solve_linear({1, 2, 2, 4}, {1, 1}));
  EXPECT_EQ(solve_linear({2, 0, 1, 4}, {4, 8}), (Vector{1, 2}));
  EXPECT_FALSE(eigenvalues_of({1, undefined, 0, 1}, 2));
  EXPECT_DOUBLE_EQ(std::abs(eigenvalues_of({0, 2, -2, 0}, 2).value()[0].imag()), 2);
}

// PETSc 3.26 calls this converged, with a residual of 2.3.
TEST(Solvers, AStepToWhereTheEquationIsUndefinedFindsNoRoot) {
  OneEquation logarithm([](double x) { return std::log(x); }, [](double x) { return 1 / x; });
  Vector x{1.5};
  ASSERT_TRUE(find_root(logarithm, x));
  EXPECT_NEAR(x[0], 1, 1e-12);
  x = {10};
  EXPECT_FALSE(find_root(logarithm, x));
}

// From PETSc 3.22 on, the -1 that meant no limit gives the default one.
TEST(Solvers, AResidualMayGrowOnTheWayToARoot) {
  OneEquation steep([](double x) { return x < 2 ? x - 3 : 1e9 * (x - 4); }, [](double x) { return x < 2 ? 1 : 1e9; });
  Vector x{1};
  ASSERT_TRUE(find_root(steep, x));
  EXPECT_EQ(x[0], 4);
}

TEST(Residual, IsJudgedForEachEquationInItsOwnUnit) {
  const Vector x{3, 4};
  const Vector jacobian{1e3, 0, 0, 1e-3};
  EXPECT_TRUE(is_solution(x, Vector{4e-3, 4e-9}, jacobian, 1e-6));
  EXPECT_FALSE(is_solution(x, Vector{6e-3, 0}, jacobian, 1e-6));
  EXPECT_FALSE(is_solution(x, Vector{0, 6e-9}, jacobian, 1e-6));
  EXPECT_TRUE(is_solution(x, Vector{0, 1e-17}, Vector{1, 0, 0, 1e-16}, 1e-6));
  EXPECT_FALSE(is_solution(x, Vector{0, undefined}, jacobian, 1e-6));
  EXPECT_FALSE(is_solution(Vector{infinity, 0}, Vector{0, 0}, jacobian, 1e-6));
}

TEST(Residual, TellsEigenvaluesFromThoseOfAnotherMatrix) {
  using Values = std::vector<std::complex<double>>;
  for (const double s : {1e-200, 1.0, 1e200}) {
    const Vector matrix{s, 2 * s, -2 * s, s};
    EXPECT_TRUE(are_eigenvalues(Values{{s, 2 * s}, {s, -2 * s}}, matrix));
    EXPECT_FALSE(are_eigenvalues(Values{{s, 2.001 * s}, {s, -2.001 * s}}, matrix));
    EXPECT_FALSE(are_eigenvalues(Values{{-s, 2 * s}, {-s, -2 * s}}, matrix));
  }
}

}  // namespace
}  // namespace stochres
