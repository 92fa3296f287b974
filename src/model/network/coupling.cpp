#include "model/network/coupling.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "algebra/calculus.hpp"
#include "algebra/tokens.hpp"
#include "model/custom/custom_type.hpp"

namespace stochres {
namespace {

Expr at_neighbour(Expr x) {
  std::vector<Expr> own = nodes_of({&x, 1});
  std::erase_if(own, [](Expr node) { return node.op() != Op::symbol; });
  std::vector<Expr> theirs(own.size());
  std::ranges::transform(own, theirs.begin(),
                         [](Expr leaf) { return Sde::member(Sde::Family::neighbour, leaf.index()); });
  return substituted({&x, 1}, own, theirs).front();
}

bool is_input(Expr node) {
  return node == Sde::stimulus() || node == Sde::coupling() || Sde::family_of(node) != Sde::Family::none;
}

Expr parse_sum(const Options& options, Scope names) {
  const std::string& text = options.word("sum");
  for (const Token& token : tokens_of(text)) {
    const bool is_neighbours = token.text.starts_with(neighbour_prefix);
    const auto found = names.find(token.text.substr(is_neighbours ? neighbour_prefix.size() : 0));
    if (found == names.end()) continue;
    if (std::ranges::any_of(nodes_of({&found->second, 1}), is_input))
      options.refuse("sum",
                     fmt::format("cannot hold {}: a coupling holds no stimulus, noise or other coupling", token.text));
    if (is_neighbours) names.emplace(token.text, at_neighbour(found->second));
  }
  try {
    return parse_expression(text, names);
  } catch (const InputError& error) {
    options.refuse("sum", error.what());
  }
}

Coupling default_coupling(const Options& options, const Network& network) {
  Coupling coupling{"K", options.path(), at_neighbour(Sde::variable(0)) - Sde::variable(0), network.strength};
  if (options.has("delay")) coupling.delay = options("delay");
  coupling.delay_key = options.path_of("delay");
  return coupling;
}

/// The numbers take one stretch of the links after the other, and `rest` what they leave.
void deal_shares(const std::vector<const Options*>& sections, std::vector<Coupling>& couplings) {
  double taken = 0;
  for (std::size_t i = 0; i < sections.size(); ++i) {
    const double share = (*sections[i])("share");
    if (std::isnan(share)) continue;
    if (taken + share > 1 + 1e-12)
      sections[i]->refuse("share",
                          fmt::format("brings the shares to {:g}, and no link is in two of them", taken + share));
    couplings[i].share = {taken, std::min(1.0, taken + share)};
    taken = couplings[i].share->to;
  }
  bool is_rest_taken = false;
  for (std::size_t i = 0; i < sections.size(); ++i) {
    if (sections[i]->word("share") != "rest") continue;
    if (std::exchange(is_rest_taken, true)) sections[i]->refuse("share", "only one coupling can take the rest");
    couplings[i].share = {taken, 1};
  }
}

}  // namespace

const Type& coupling_type() {
  static const Type type{
      "coupling",
      "An entry of network.couplings; an expression alone stands for its sum",
      "NAME = (w / Z) sum over the neighbours j of weight_ij times the expression, where pre.x is x_j\n"
      "A custom model uses it by its name, and a built-in model adds all of them to its K",
      {Option::of_kind(Option::Kind::expression, "sum", "what each link adds, such as sin(pre.x - x)").required(),
       Option::number("w", undefined, "coupling strength; that of the network if left out"),
       Option::number("delay", undefined, "delay of the neighbours; that of the network if left out", non_negative),
       Option::number("share", undefined,
                      "fraction of the links that carry it, drawn at random and without overlap; all if left out",
                      {0, 1})
           .or_word("rest")}};
  return type;
}

std::vector<Coupling> couplings_of(const Settings& settings, const Network& network, const Model& model,
                                   const Scope& names) {
  const Options& whole = settings["network"];
  std::vector<Coupling> couplings;
  if (!whole.has("couplings") && !whole.has("delay")) return couplings;
  const std::vector<const Options*> sections = settings.under("network.couplings");
  for (const Options* options : sections) {
    Coupling& coupling = couplings.emplace_back(default_coupling(whole, network));
    coupling.name = options->name();
    coupling.path = options->path();
    coupling.sum = parse_sum(*options, names);
    if (options->has("w")) coupling.strength = network.units > 1 ? (*options)("w") / network.divisor : 0;
    if (options->has("share")) network.refuse_many_edges(options->path_of("share"));
    if (!options->has("delay")) continue;
    coupling.delay = (*options)("delay");
    coupling.delay_key = options->path_of("delay");
  }
  deal_shares(sections, couplings);
  const bool is_custom = custom_model(model_type(settings["model"])) != nullptr;
  if (couplings.empty() ||
      (is_custom && model.uses_coupling && std::ranges::count(couplings, "K", &Coupling::name) == 0))
    couplings.push_back(default_coupling(whole, network));
  return couplings;
}

}  // namespace stochres
