/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "stream-race.h"

#include "../../model/algebra/split-mix.h"
#include "../../model/decoders/sliding-decoder.h"
#include "../../model/protocol/stopwatch.h"

#include <random>

#ifdef NC_HAVE_SWIF
#include <cstdio>
#include <iostream>
#include <swif_api.h>
#include <unistd.h>
#endif

namespace ns3::nc::benchmark
{
namespace
{

/// The stream is short, since swif-codec forgets no symbol and so slows down in a long one.
constexpr uint32_t SYMBOLS = 96;
constexpr uint32_t SYMBOL_SIZE = 1400;
constexpr size_t SINKS = 8;

/// A symbol, or a repair of the symbols from first to end.
struct Packet
{
    bool repair;
    uint32_t first;
    uint32_t end;
    Symbol payload{};
};

/// The symbols of a stream, and the order of its packets. Each codec fills in its own repairs.
struct Stream
{
    explicit Stream(const StreamSetting& setting)
        : loss(setting.loss)
    {
        std::minstd_rand random;
        for (uint32_t end = 1; end <= SYMBOLS; ++end)
        {
            std::generate_n(symbols.emplace_back(SYMBOL_SIZE).begin(),
                            SYMBOL_SIZE,
                            std::ref(random));
            packets.push_back({false, end - 1, end, symbols.back()});
            if (end % setting.period == 0)
            {
                packets.push_back({true, end - std::min(end, setting.window), end});
            }
        }
    }

    bool IsLost(size_t sink, size_t packet) const
    {
        return SplitMix(sink).UniformAt(packet) < loss;
    }

    double loss;
    std::vector<Symbol> symbols;
    std::vector<Packet> packets;
};

/// Nearly all lost symbols can be decoded, so a decoder that recovers few has not done its work.
void
RequireDecoded(const Stream& stream, size_t decoded, const std::string& who)
{
    Require(decoded >= SYMBOLS * (1 - stream.loss / 2), who);
}

Contestant
OurContestant(Stream stream, uint32_t window)
{
    const auto getVector = [](const Packet& packet) {
        return packet.repair
                   ? CodingVector::Random(GetStreamField(), packet.end - packet.first, packet.end)
                   : CodingVector::Unit(0);
    };
    SymbolSum sum;
    for (Packet& packet : stream.packets)
    {
        for (const auto& [offset, coefficient] : getVector(packet))
        {
            sum.Add(stream.symbols[packet.first + offset], coefficient);
        }
        packet.payload = sum.Take();
    }
    return [=](size_t sink) {
        std::vector<SlidingDecoder::Known> known;
        const Stopwatch stopwatch;
        SlidingDecoder decoder(0);
        for (size_t i = 0; i < stream.packets.size(); ++i)
        {
            if (const Packet& packet = stream.packets[i]; !stream.IsLost(sink, i))
            {
                decoder.Forget(packet.end - std::min(packet.end, 2 * window));
                decoder.Add(packet.first, getVector(packet), packet.payload, known);
            }
        }
        const double us = stopwatch.GetUs();
        for (const auto& [number, bytes] : known)
        {
            Require(*bytes == stream.symbols[number], "our stream decoder");
        }
        RequireDecoded(stream, known.size(), "our stream decoder");
        return us / SYMBOLS;
    };
}

#ifdef NC_HAVE_SWIF

constexpr auto CODEC = SWIF_CODEPOINT_RLC_GF_256_FULL_DENSITY_CODEC;

/// Takes the standard output while it lives, since swif-codec as published prints each symbol.
class Muted
{
  public:
    Muted()
    {
        Require(m_file != nullptr && std::fflush(stdout) == 0, "tmpfile()");
        dup2(fileno(m_file), STDOUT_FILENO);
    }

    ~Muted()
    {
        std::fflush(stdout);
        static bool told = false;
        if (lseek(STDOUT_FILENO, 0, SEEK_CUR) > 0 && !std::exchange(told, true))
        {
            std::cerr
                << "swif-codec prints while it decodes, so its time is too long: see the manual\n";
        }
        dup2(m_original, STDOUT_FILENO);
        close(m_original);
        std::fclose(m_file);
    }

    Muted(const Muted&) = delete;
    Muted& operator=(const Muted&) = delete;

  private:
    FILE* m_file{std::tmpfile()};
    int m_original{dup(STDOUT_FILENO)};
};

/// Let swif-codec make the repairs of a \p stream.
void
EncodeWithSwif(Stream& stream, uint32_t window)
{
    // Its encoder goes wrong once its window slides, so each repair gets a new one.
    for (Packet& packet : stream.packets)
    {
        if (!packet.repair)
        {
            continue;
        }
        swif_encoder_t* const encoder = swif_encoder_create(CODEC, 0, SYMBOL_SIZE, window);
        for (uint32_t symbol = packet.first; symbol < packet.end; ++symbol)
        {
            swif_encoder_add_source_symbol_to_coding_window(encoder,
                                                            stream.symbols[symbol].data(),
                                                            symbol);
        }
        packet.payload.resize(SYMBOL_SIZE);
        void* bytes = packet.payload.data();
        swif_encoder_generate_coding_coefs(encoder, packet.end, 0);
        swif_build_repair_symbol(encoder, &bytes);
        swif_encoder_release(encoder);
    }
}

Contestant
SwifContestant(Stream stream, uint32_t window)
{
    EncodeWithSwif(stream, window);
    return [=](size_t sink) mutable {
        const Muted muted;
        using Decoded = std::vector<Symbol>;
        Decoded decoded(SYMBOLS);
        const auto onDecoded = [](void* context, void* bytes, esi_t symbol) {
            const auto* const start = static_cast<const uint8_t*>(bytes);
            (*static_cast<Decoded*>(context))[symbol].assign(start, start + SYMBOL_SIZE);
        };
        const Stopwatch stopwatch;
        swif_decoder_t* const decoder =
            swif_decoder_create(CODEC, 0, SYMBOL_SIZE, window, 2 * window);
        swif_decoder_set_callback_functions(decoder, nullptr, nullptr, onDecoded, &decoded);
        for (size_t i = 0; i < stream.packets.size(); ++i)
        {
            Packet& packet = stream.packets[i];
            if (stream.IsLost(sink, i))
            {
                continue;
            }
            if (!packet.repair)
            {
                swif_decoder_decode_with_new_source_symbol(decoder,
                                                           packet.payload.data(),
                                                           packet.first);
                decoded[packet.first] = packet.payload;
                continue;
            }
            swif_decoder_reset_coding_window(decoder);
            for (uint32_t symbol = packet.first; symbol < packet.end; ++symbol)
            {
                swif_decoder_add_source_symbol_to_coding_window(decoder, symbol);
            }
            swif_decoder_generate_coding_coefs(decoder, packet.end, 0);
            swif_decoder_decode_with_new_repair_symbol(decoder, packet.payload.data(), i);
        }
        const double us = stopwatch.GetUs();
        for (uint32_t symbol = 0; symbol < SYMBOLS; ++symbol)
        {
            Require(decoded[symbol].empty() || decoded[symbol] == stream.symbols[symbol],
                    "swif-codec");
        }
        RequireDecoded(stream,
                       SYMBOLS - std::count(decoded.begin(), decoded.end(), Symbol()),
                       "swif-codec");
        swif_decoder_release(decoder);
        return us / SYMBOLS;
    };
}

#endif

} // namespace

Outcome
RaceStream(const StreamSetting& setting, size_t rounds)
{
    const Stream stream(setting);
    Contestant peer;
#ifdef NC_HAVE_SWIF
    peer = SwifContestant(stream, setting.window);
#endif
    return Race(SINKS, rounds, OurContestant(stream, setting.window), "swif", peer);
}

} // namespace ns3::nc::benchmark
