#pragma once

#include <cstddef>
#include <cstdint>

/// Reads the bytes as a book, as a correlation file and as a flag. Anything but an InputError is a fault.
// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer sets the name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size);
