// A type of the deck together with the function that builds what it names.
#pragma once

#include <functional>
#include <vector>

#include "core/settings.hpp"

namespace stochres {

template <class Product, class... Arguments>
struct Maker : Type {
  std::function<Product(const Options&, Arguments...)> make;

  /// The options must belong to a maker of this kind.
  static Product build(const Options& options, Arguments... arguments) {
    return static_cast<const Maker&>(options.type()).make(options, arguments...);
  }
};

/// The types must outlive the catalogue.
template <class Derived>
Catalogue catalogue_of(const std::vector<Derived>& types) {
  Catalogue catalogue;
  for (const Type& type : types) catalogue.push_back(&type);
  return catalogue;
}

}  // namespace stochres
