#pragma once

#include <cstddef>
#include <cstdint>

/// Reads the bytes as a book, a file of correlations or vols, a flag, a market, shifts and an output to
/// resume. Anything but an InputError is a fault.
// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer sets the name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size);
