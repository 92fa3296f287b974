// The one place where the user's files are read and decoded.
#pragma once

#include <string>
#include <string_view>

namespace stochres {

/// UTF-8 with LF line ends, from UTF-8, UTF-16 or Latin-1 with any line ends. Byte-order marks are dropped, and the
/// minus signs and spaces that come with text pasted from a PDF become plain ones.
std::string decode_text(std::string_view bytes, const std::string& name);

/// The decoded text of a file. Throws InputError if it cannot be read or has more than `limit` bytes.
std::string read_text(const std::string& path, std::size_t limit);

}  // namespace stochres
