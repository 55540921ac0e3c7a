/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_STREAM_MESSAGES_H
#define NC_STREAM_MESSAGES_H

#include "../algebra/symbol-sum.h"
#include "rules.h"

/**
 * @file
 * The messages of a live stream. A time on the wire is the simulation's clock in microseconds,
 * which wraps around. All other numbers have as many bytes as they need.
 */

namespace ns3::nc
{

/// A source keeps at most so many symbols for repairs.
constexpr uint32_t MAX_STREAM_WINDOW = 1 << 15;

/// The largest datagram of a stream, which is that of UDP over IPv4.
constexpr uint32_t MAX_DATAGRAM_SIZE = 65507;

/// A packet announces at most so many calls.
constexpr size_t MAX_CALLS = 8;

/// No span of time in a message is longer. It is well below half a turn of the clock.
constexpr uint32_t MAX_STREAM_US = 1'000'000'000;

/// A report tells of the losses among at most so many packets.
constexpr uint32_t LOSS_SAMPLE = 64;

/// No number of a symbol, a datagram or a packet is higher.
constexpr uint64_t MAX_STREAM_NUMBER = uint64_t{1} << 61;

/// @return the time nearest to \p now that ToClock() turns into \p us
inline Time
FromClock(uint32_t us, Time now)
{
    return MicroSeconds(now.GetMicroSeconds()) +
           MicroSeconds(int64_t{1}) * static_cast<int32_t>(us - ToClock(now));
}

/// @return a \p span of time as the wire has it
inline uint32_t
ToSpanUs(Time span)
{
    return std::clamp<int64_t>(span.GetMicroSeconds(), 0, MAX_STREAM_US);
}

/// Tells the sinks when to report.
struct Schedule
{
    /// From its time on, a sink reports if it lacks a symbol below its end.
    struct Call
    {
        uint64_t end;
        uint32_t afterUs; ///< its time, counted from the packet's arrival
    };

    /// Asks some sinks for a report, even if they lack nothing.
    struct Question
    {
        uint32_t modulus; ///< 0 to ask one sink
        uint32_t residue;

        bool IsFor(uint32_t user) const
        {
            return (modulus == 0 ? user : user % modulus) == residue;
        }
    };

    uint64_t called{0}; ///< the end of the last call whose time has come
    boost::container::small_vector<Call, MAX_CALLS> calls; ///< those to come, in order
    uint32_t roundUs{0};  ///< after how long a sink that is still short reports again
    uint32_t spreadUs{0}; ///< the longest random wait before a report
    uint8_t steepness{0}; ///< the longest wait is exp(steepness) times as likely as the shortest
    std::optional<Question> question;
    uint32_t moreUs{0}; ///< for how long further answers follow this one
};

/// All of a packet of a stream but its payload.
struct StreamData
{
    enum Kind : uint8_t
    {
        PROBE,  ///< no payload
        SYMBOL, ///< the newest symbol, uncoded
        REPAIR, ///< a combination that no sink has asked for
        ANSWER, ///< a combination for the sinks that have reported
    };

    Kind kind{PROBE};
    uint16_t transfer{0};
    uint16_t source{0}; ///< tells apart the sources that have the same transfer
    Stamp stamp{};
    uint64_t end{0};         ///< the symbols sent so far
    uint64_t datagrams{0};   ///< the number after that of the last datagram that has been begun
    uint64_t oldest{0};      ///< the first symbol that can still be repaired
    uint32_t oldestAgeUs{0}; ///< of that symbol; 0 if there is none
    uint32_t lifeUs{0};      ///< the deadline, or for how long a reliable stream keeps a symbol
    bool reliable{false};
    std::optional<Schedule> schedule{}; ///< none if the sinks never report
    uint64_t first{0};                  ///< the symbol that packet 0 of the vector stands for
    CodingVector vector{};
};

/// What a sink tells the source of a stream.
struct StreamReport
{
    /// A symbol that the sink lacks. See SlidingSystem.
    struct Lack
    {
        uint64_t symbol;
        std::optional<std::vector<uint8_t>> factors{}; ///< of its equation, if it is bound
    };

    /// The losses among the latest packets.
    struct Losses
    {
        uint8_t packets{0}; ///< at most LOSS_SAMPLE
        uint8_t lost{0};
        uint8_t bursts{0}; ///< runs of lost packets
    };

    uint16_t transfer{0};
    uint16_t source{0};
    uint32_t user{0};     ///< the node id of the sink
    uint8_t number{0};    ///< counts its reports, and wraps around
    bool repeated{false}; ///< whether it has reported all these symbols before
    Echo echo;
    Losses losses;
    uint32_t earlyUs{0};       ///< how long the sink could still have waited with it
    std::vector<Lack> lacking; ///< the first of those that are called; at most MAX_SPAN
};

/// What a symbol holds: a datagram, or a piece of one that is too large for a packet.
struct Piece
{
    uint64_t datagram{0}; ///< its number
    uint32_t birthUs{0};  ///< when the source got it
    uint32_t index{0};    ///< of this piece
    uint32_t pieces{1};   ///< of the datagram
    uint32_t offset{0};   ///< of the piece's bytes in the symbol; Pack() ignores it
    uint32_t size{0};     ///< of those

    /// The fields before the bytes take at most so much, unless the stream is years old.
    static constexpr uint32_t ROOM = 16;

    /// @return the symbol of this piece, whose \p bytes are given
    Symbol Pack(const uint8_t* bytes) const;

    /// @return the piece in \p symbol, if that is sound
    static std::optional<Piece> Unpack(const Symbol& symbol);
};

} // namespace ns3::nc

#endif // NC_STREAM_MESSAGES_H
