#pragma once

#include "command.hpp"
#include "options/names.hpp"

#include <imgui.h>

namespace sphermite::cli {

/// A drop-down list of names. Returns whether the value changed.
template <class Value>
bool chooseFrom(const char* label, const Names<Value>& names, Value& value) {
    const Value before = value;
    if (ImGui::BeginCombo(label, nameOf(names, value).c_str())) {
        for (std::size_t i = 0; i < names.size(); ++i) {
            value = ImGui::Selectable(names[i].first.c_str(), names[i].second == before) ? names[i].second
                                                                                         : value;
        }
        ImGui::EndCombo();
    }
    return value != before;
}

/// The value after this one, round and round.
template <class Value>
Value nextOf(const Names<Value>& names, const Value& value) {
    const auto place = std::size_t(
        std::find_if(names.begin(), names.end(), [&](const auto& entry) { return entry.second == value; }) -
        names.begin());
    return names[(place + 1) % names.size()].second;
}

} // namespace sphermite::cli
