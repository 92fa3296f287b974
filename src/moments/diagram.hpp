// All branches of one point of a study: first the main one, then those through the states that searches turn up.
#pragma once

#include "continuation/branch.hpp"
#include "moments/moment_curve.hpp"

namespace stochres {

class Diagram {
 public:
  /// Takes one step or makes one search. Returns true once all is done.
  bool advance(MomentCurve& curve);

  /// The main branch comes first, and is empty if there is no physical state at the start.
  [[nodiscard]] const std::vector<Branch>& branches() const { return branches_; }
  /// Calls of advance() so far.
  [[nodiscard]] std::size_t work() const { return work_; }

  void archive(Archive& io) { io(branches_, tracer_, seeds_, searches_, work_); }

 private:
  void begin_main(MomentCurve& curve);
  void begin_other(MomentCurve& curve);
  void search(MomentCurve& curve, double value);
  [[nodiscard]] bool holds(const Vector& u, const Vector& strides) const;

  std::vector<Branch> branches_;
  BranchTracer tracer_;
  std::vector<Vector> seeds_;
  std::size_t searches_ = 0;
  std::size_t work_ = 0;
};

}  // namespace stochres
