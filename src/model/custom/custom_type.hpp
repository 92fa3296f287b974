// The model type that a deck with `type: custom` makes for itself.
#pragma once

#include <memory>
#include <string>

#include "model/custom/model_builder.hpp"

namespace stochres {

struct CustomModel : std::enable_shared_from_this<CustomModel> {
  /// Throws KeyError, with a key within `model`, if it is too long.
  explicit CustomModel(UserEquations user_equations);
  CustomModel(const CustomModel&) = delete;
  CustomModel& operator=(const CustomModel&) = delete;

  UserEquations equations;
  Program program;
  ModelBuilder builder;
};

/// Its options have dotted names, such as "parameters.D". Expressions are words among them, and so part of a point's
/// identity.
struct CustomType : ModelType {
  CustomType(const Definition& user_definition, const std::vector<Option>& keys);
  /// Until then it builds no model.
  void set_equations(UserEquations equations);

  std::shared_ptr<const CustomModel> model;
};

/// Null for a built-in model.
const CustomModel* custom_model(const ModelType& type);

/// What every custom model has in common, for messages and `stochres list`.
const Type& custom_outline();
/// The built-in models and that outline.
Catalogue all_model_types();

}  // namespace stochres
