#pragma once

#if defined(__x86_64__)
#include <xmmintrin.h>
#endif

namespace stochres {

/// While it lives, subnormal numbers count as 0. A variable that decays to 0 would otherwise slow all lanes a
/// hundredfold on some CPUs.
class FlushToZero {
#if defined(__x86_64__)
 public:
  FlushToZero() { _mm_setcsr(before_ | flush_results | flush_operands); }
  ~FlushToZero() { _mm_setcsr(before_); }
  FlushToZero(const FlushToZero&) = delete;
  FlushToZero& operator=(const FlushToZero&) = delete;

 private:
  static constexpr unsigned flush_results = 0x8000;
  static constexpr unsigned flush_operands = 0x40;
  unsigned before_ = _mm_getcsr();
#endif
};

}  // namespace stochres
