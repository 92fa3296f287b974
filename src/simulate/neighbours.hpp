// The graphs of a batch, in the form that the kernels gather from.
#pragma once

#include <vector>

#include "simulate/layout.hpp"
#include "simulate/member.hpp"

namespace stochres {

template <class Real>
class Neighbours {
 public:
  Neighbours(std::span<const Member> members, const Layout& layout);

  [[nodiscard]] Links<Real> links() const {
    return {degrees_.size(), degrees_.data(), cells_.data(), weights_.empty() ? nullptr : weights_.data()};
  }

 private:
  std::vector<std::uint32_t> degrees_;
  std::vector<std::int32_t> cells_;
  std::vector<Real> weights_;
};

}  // namespace stochres
