#include <exception>
#include <fstream>
#include <iostream>
#include <iterator>
#include <stdexcept>

#include "tools/schema/descriptions.hpp"

namespace {

void save(std::string_view path, const std::string& text) {
  std::ofstream file{std::string(path)};
  if (!(file << text).flush()) throw std::runtime_error("cannot write " + std::string(path));
}

}  // namespace

int main() {
  using namespace wicker::tools;
  try {
    std::ifstream stub{std::string(stub_path)};
    save(stub_path, with_field_keywords({std::istreambuf_iterator<char>(stub), {}}));
    save(schema_path, trade_schema());
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
  return 0;
}
