// The augmented moment method of Hasegawa, for any smooth model. docs/moments.md states the equations.
#pragma once

#include "algebra/sde.hpp"
#include "moments/moment_layout.hpp"

namespace stochres {

/// The parameters beside the model's constants: kappa = w N / Z, and 1 / N.
inline Expr kappa_symbol() { return Sde::spare(0); }
inline Expr inverse_size_symbol() { return Sde::spare(1); }

std::vector<Expr> moment_symbols(const MomentLayout& layout);
std::vector<Expr> moment_rates(const Sde& sde, const MomentLayout& layout);

/// Column by column, as the solvers take matrices.
std::vector<Expr> jacobian_of(const std::vector<Expr>& rates, const std::vector<Expr>& unknowns);

/// How a unit without noise answers a small displacement from all the others.
std::vector<Expr> transverse_jacobian(const Sde& sde);

}  // namespace stochres
