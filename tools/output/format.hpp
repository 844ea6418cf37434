#pragma once

namespace wicker::tools {

enum class Format { table, json, csv };

}  // namespace wicker::tools
