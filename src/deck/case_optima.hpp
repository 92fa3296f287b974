// Cases from the optima of an earlier result.
#pragma once

#include "deck/reading.hpp"

namespace stochres {

/// Whether `cases` is FILE.h5 or {optima: FILE, ...}.
bool names_optima(const DeckNode& cases);

/// The list of cases that it stands for, once the sections are read. Throws BadValue.
DeckNode read_case_optima(Reading& reading, const DeckNode& cases);

}  // namespace stochres
