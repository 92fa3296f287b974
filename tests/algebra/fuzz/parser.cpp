// For libFuzzer: any text is an expression that can be differentiated and separated as a coupling, or gets an
// InputError. See docs/architecture.md.
#include "algebra/parser.hpp"

#include <cstdint>
#include <cstdlib>

#include "algebra/calculus.hpp"
#include "algebra/sde.hpp"
#include "algebra/separation.hpp"
#include "core/error.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace stochres;
  static const Expr x = Sde::variable(0);
  static const Expr neighbour = Sde::member(Sde::Family::neighbour, x.index());
  static const Scope scope{{"x", x},           {"pre.x", neighbour},   {"p", Sde::constant(0)},
                           {"t", Sde::time()}, {"S", Sde::stimulus()}, {"i", Sde::unit_index()}};
  const auto side = [](Expr symbol) { return symbol == neighbour ? Side::other : Side::own; };
  for (const Context context : {Context::model, Context::measure}) {
    try {
      const Expr tree = parse_expression({reinterpret_cast<const char*>(data), size}, scope, context);
      (void)derivative(tree, x);
      if (context == Context::model) (void)separated(tree, side, 16);
    } catch (const InputError& error) {
      if (!std::string_view(error.what()).starts_with("column ")) std::abort();
    }
  }
  return 0;
}
