// For libFuzzer: any text is an expression that can be differentiated, or gets an InputError. See docs/architecture.md.
#include "algebra/parser.hpp"

#include <cstdint>
#include <cstdlib>

#include "algebra/calculus.hpp"
#include "algebra/sde.hpp"
#include "core/error.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace stochres;
  static const Scope scope{{"x", Sde::variable(0)}, {"p", Sde::constant(0)}, {"t", Sde::time()}};
  try {
    const Expr tree = parse_expression({reinterpret_cast<const char*>(data), size}, scope);
    (void)derivative(tree, Sde::variable(0));
  } catch (const InputError& error) {
    if (!std::string_view(error.what()).starts_with("column ")) std::abort();
  }
  return 0;
}
