/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

/**
 * @file
 * A libFuzzer target for both header parsers and the receiver behind them. From the module's
 * folder, after a standalone build in build/:
 *
 *     clang++ -std=c++17 -O1 -g -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all \
 *         -Ibuild/include test/fuzz/header-fuzzer.cc model/{algebra,decoders,wire}/[a-z]*.cc \
 *         model/protocol/{receiver,partial-generation}.cc \
 *         -lns3-network -lns3-core -o header-fuzzer
 *     ./header-fuzzer -max_total_time=600 -malloc_limit_mb=64
 */

#include "../../model/protocol/receiver.h"

#include "ns3/nc-headers.h"

#include <cstdlib>
#include <sstream>

using namespace ns3;

namespace
{

/// Parse \p bytes. What is accepted must print, and be written back as it came.
uint32_t
Parse(Header& header, const std::vector<uint8_t>& bytes)
{
    Buffer in;
    in.AddAtStart(bytes.size());
    in.Begin().Write(bytes.data(), bytes.size());
    const uint32_t size = header.Deserialize(in.Begin());
    if (size > 0)
    {
        std::ostringstream text;
        header.Print(text);
        Buffer out;
        out.AddAtStart(header.GetSerializedSize());
        header.Serialize(out.Begin());
        if (size > bytes.size() || out.GetSize() != size ||
            !std::equal(out.PeekData(), out.PeekData() + size, bytes.begin()))
        {
            std::abort();
        }
    }
    return size;
}

} // namespace

/// The input is a series of datagrams, each after a byte that gives its length.
extern "C" int
LLVMFuzzerTestOneInput(const uint8_t* input, size_t size)
{
    nc::Receiver receiver(1, 0);
    for (const uint8_t* end = input + size; end - input > 1;)
    {
        const size_t length = std::min<size_t>(*input + 1, end - input - 1);
        const std::vector<uint8_t> bytes(input + 1, input + 1 + length);
        input += 1 + length;

        nc::ReportHeader report;
        Parse(report, bytes);
        nc::DataHeader header;
        if (const uint32_t used = Parse(header, bytes))
        {
            receiver.Receive(header.Get(), bytes.data() + used, bytes.size() - used);
            receiver.IsOverlooked(header.Get());
            if (const auto answer =
                    header.Get().poll ? receiver.Answer(*header.Get().poll) : std::nullopt)
            {
                nc::ReportHeader(*answer).GetSerializedSize();
            }
        }
    }
    nc::ReportHeader(receiver.Hello()).GetSerializedSize();
    return 0;
}
