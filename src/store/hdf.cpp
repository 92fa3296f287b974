#include "store/hdf.hpp"

#include <algorithm>
#include <memory>

#include "core/text.hpp"

namespace stochres {
namespace {

/// HDF5 crashes while it shuts down if it has failed to close a file, as on a full disk. Started before MPI and without
/// its exit handler, it never shuts down.
const bool hdf_has_started = H5dont_atexit() >= 0 && H5open() >= 0;

void set_attribute(hid_t object, const char* name, hid_t type, hid_t space, const void* data) {
  checked(H5Awrite(Handle(H5Acreate2(object, name, type, space, H5P_DEFAULT, H5P_DEFAULT)), type, data));
}

std::size_t attribute_size(hid_t attribute) {
  return checked(H5Sget_simple_extent_npoints(Handle(H5Aget_space(attribute))));
}

/// The system's words, if HDF5 quotes them among its details.
std::string plain_reason(const std::string& description) {
  const std::string mark = "error message = '";
  const std::size_t at = description.find(mark);
  if (at == std::string::npos) return description;
  const std::size_t begin = at + mark.size();
  return description.substr(begin, description.find('\'', begin) - begin);
}

}  // namespace

void throw_hdf_error() {
  std::string reason = "HDF5 gives no reason";
  const auto keep_innermost = [](unsigned depth, const H5E_error2_t* error, void* text) -> herr_t {
    if (depth == 0 && error->desc != nullptr) *static_cast<std::string*>(text) = error->desc;
    return 0;
  };
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, keep_innermost, &reason);
  throw HdfError(plain_reason(reason));
}

Handle file_access() {
  if (!hdf_has_started) throw HdfError("HDF5 does not start");
  checked(H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr));
  Handle access(H5Pcreate(H5P_FILE_ACCESS));
  checked(H5Pset_libver_bounds(access, H5F_LIBVER_V18, H5F_LIBVER_LATEST));  // with checksums on the metadata
  checked(H5Pset_file_locking(access, false, true));  // results never change, and many cluster disks have no locks
  return access;
}

bool has_object(hid_t place, const std::string& path) {
  std::string reached;
  return std::ranges::all_of(split(path, '/'), [&](const std::string& part) {
    reached = inside(reached, part);
    return part.empty() || checked(H5Lexists(place, reached.c_str(), H5P_DEFAULT)) > 0;
  });
}

Handle open_object(hid_t place, const std::string& path) {
  return Handle(H5Oopen(place, path.empty() ? "." : path.c_str(), H5P_DEFAULT));
}

std::vector<std::string> groups_with(hid_t file, const char* attribute) {
  std::vector<std::string> paths{""};
  const auto note = [](hid_t /*group*/, const char* path, const H5L_info_t* link, void* list) -> herr_t {
    if (link->type == H5L_TYPE_HARD) static_cast<std::vector<std::string>*>(list)->emplace_back(path);
    return 0;
  };
  checked(H5Lvisit(file, H5_INDEX_NAME, H5_ITER_INC, note, &paths));
  std::erase_if(paths, [&](const std::string& path) {
    const Handle object = open_object(file, path);
    return H5Iget_type(object) != H5I_GROUP || !has_attribute(object, attribute);
  });
  return paths;
}

std::string inside(const std::string& group, const std::string& name) {
  return group.empty() ? name : group + "/" + name;
}

Handle text_type() {
  Handle type(H5Tcopy(H5T_C_S1));
  checked(H5Tset_size(type, H5T_VARIABLE));
  checked(H5Tset_cset(type, H5T_CSET_UTF8));
  return type;
}

bool has_attribute(hid_t object, const char* name) { return checked(H5Aexists(object, name)) > 0; }

void set_text(hid_t object, const char* name, const std::string& text) {
  const char* characters = text.c_str();
  set_attribute(object, name, text_type(), Handle(H5Screate(H5S_SCALAR)), &characters);
}

void set_integer(hid_t object, const char* name, std::int64_t value) {
  set_attribute(object, name, H5T_NATIVE_INT64, Handle(H5Screate(H5S_SCALAR)), &value);
}

void set_codes(hid_t object, const char* name, const std::vector<std::int8_t>& codes) {
  const hsize_t size = codes.size();
  set_attribute(object, name, H5T_NATIVE_INT8, Handle(H5Screate_simple(1, &size, nullptr)), codes.data());
}

std::string text_of(hid_t object, const char* name) {
  const Handle attribute(H5Aopen(object, name, H5P_DEFAULT));
  if (attribute_size(attribute) != 1) throw HdfError(std::string(name) + " is not one text");
  char* characters = nullptr;
  checked(H5Aread(attribute, text_type(), &characters));
  const std::unique_ptr<char, herr_t (*)(void*)> owned(characters, H5free_memory);
  return characters == nullptr ? "" : characters;
}

std::vector<std::string> words_of(hid_t object, const char* name) {
  if (!has_attribute(object, name)) return {};
  std::vector<std::string> words = split(text_of(object, name), ' ');
  std::erase(words, "");
  return words;
}

std::vector<std::int64_t> integers_of(hid_t object, const char* name) {
  const Handle attribute(H5Aopen(object, name, H5P_DEFAULT));
  std::vector<std::int64_t> values(attribute_size(attribute));
  checked(H5Aread(attribute, H5T_NATIVE_INT64, values.data()));
  return values;
}

std::int64_t integer_of(hid_t object, const char* name) {
  const std::vector<std::int64_t> values = integers_of(object, name);
  if (values.size() != 1) throw HdfError(std::string(name) + " is not one number");
  return values.front();
}

}  // namespace stochres
