#include "model/stimulus/stimulus.hpp"

#include <fmt/format.h>

#include "core/limits.hpp"
#include "core/text.hpp"
#include "deck/sections/sections.hpp"
#include "deck/sections/typed.hpp"

namespace stochres {
namespace {

void require_terms(const DeckNode& terms) {
  if (!terms.is(DeckNode::Kind::map) || terms.items().empty()) terms.refuse_as_not("names, each with a stimulus");
  if (terms.items().size() > limits::stimulus_terms)
    terms.refuse(fmt::format("are more than the limit of {}", limits::stimulus_terms));
}

void read_sum(Reading& reading, DeckNode& node) {
  DeckNode* terms = node.find_to_edit("terms");
  if (terms == nullptr) node.refuse("the key 'terms' is missing, such as terms: {slow: {type: sine, ...}, fast: ...}");
  if (!reading.attempt("stimulus.terms", [&] { require_terms(*terms); })) return reading.unread.push_back("stimulus");

  // The sum itself holds only the names, so that their order is part of a point's key.
  DeckNode outline = node;
  outline.find_to_edit("terms")->assign(DeckNode::scalar(join(terms->keys(), ","), terms->place));
  read_options(reading, outline, sum_type(), "stimulus", Sweeps::allowed, {"type"});
  for (DeckNode& term : terms->edit()) {
    const std::string path = "stimulus.terms." + term.key;
    const bool is_read = reading.attempt(path, [&] {
      require_name(term);
      read_typed(reading, term, path, signal_types());
    });
    if (!is_read) reading.unread.push_back(path);
  }
}

}  // namespace

void read_stimulus(Reading& reading, DeckNode& node) {
  const Type* type = read_type(node, stimulus_types(), node.find("terms") != nullptr ? "sum" : "constant");
  if (type == &sum_type()) return read_sum(reading, node);
  read_options(reading, node, *type, "stimulus", Sweeps::allowed, {"type"});
}

}  // namespace stochres
