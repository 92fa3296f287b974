// The few parts of HDF5 that results need, with owned handles and exceptions.
#pragma once

#include <hdf5.h>

#include <cstdint>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "core/error.hpp"

namespace stochres {

/// Carries the library's own reason. Those who know the user's file name catch it and say more.
struct HdfError : IoError {
  using IoError::IoError;
};

[[noreturn]] void throw_hdf_error();

template <class Code>
Code checked(Code code) {
  if (code < 0) throw_hdf_error();
  return code;
}

/// Owns an identifier of any kind.
class Handle {
 public:
  explicit Handle(hid_t id) : id_(checked(id)) {}
  Handle(Handle&& other) noexcept : id_(std::exchange(other.id_, H5I_INVALID_HID)) {}
  Handle& operator=(Handle&&) = delete;
  ~Handle() {
    if (id_ >= 0) H5Idec_ref(id_);
  }

  operator hid_t() const { return id_; }  // NOLINT(google-explicit-constructor)
  /// For a file that was written: closing is where a full disk may show.
  void close() { checked(H5Idec_ref(std::exchange(id_, H5I_INVALID_HID))); }

 private:
  hid_t id_;
};

/// Turns off HDF5's printed error stacks, and gives the properties with which every file is opened.
Handle file_access();

/// `path` is relative to `place`, and may have several parts.
bool has_object(hid_t place, const std::string& path);
Handle open_object(hid_t place, const std::string& path);
/// The paths of the root ("") and of all groups below it that have the attribute.
std::vector<std::string> groups_with(hid_t file, const char* attribute);
/// "a/b" from "a" and "b", and "b" from "" and "b".
std::string inside(const std::string& group, const std::string& name);

/// Of variable length: such an attribute may exceed 64 kB, and h5py reads it as str.
Handle text_type();

bool has_attribute(hid_t object, const char* name);
void set_text(hid_t object, const char* name, const std::string& text);
void set_integer(hid_t object, const char* name, std::int64_t value);
void set_codes(hid_t object, const char* name, const std::vector<std::int8_t>& codes);
std::string text_of(hid_t object, const char* name);
/// A text attribute split at spaces. Empty if there is none.
std::vector<std::string> words_of(hid_t object, const char* name);
std::vector<std::int64_t> integers_of(hid_t object, const char* name);
std::int64_t integer_of(hid_t object, const char* name);

}  // namespace stochres
