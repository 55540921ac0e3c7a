/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_MESSAGES_H
#define NC_MESSAGES_H

#include "ns3/nc-coding-vector.h"
#include "ns3/nc-decoding.h"

namespace ns3::nc
{

constexpr uint32_t MAX_PACKETS = 2048;              ///< the largest N
constexpr uint32_t MAX_USERS = 4096;                ///< the largest K
constexpr uint32_t MAX_PACKET_SIZE = 60000;         ///< the largest payload, in bytes
constexpr uint32_t MAX_GENERATION_BYTES = 16 << 20; ///< the largest N times the payload size
constexpr uint32_t MAX_REDUNDANCY = 1000;           ///< the largest Redundancy
constexpr double DEFAULT_REDUNDANCY = 3;            ///< enough for about 40% loss at N = 32

/**
 * @ingroup coded-broadcast
 * What the sinks report.
 */
enum Feedback : uint8_t
{
    FEEDBACK_AUTO,       ///< as a setting only: what the scheme needs
    FEEDBACK_ACK,        ///< each packet, once; a lost acknowledgement counts as an erasure
    FEEDBACK_CUMULATIVE, ///< all that has arrived of a generation
    FEEDBACK_DONE,       ///< only that a generation is decoded
    FEEDBACK_NONE,       ///< as a setting only: nothing
};

/**
 * @ingroup coded-broadcast
 * How a transfer is cut up and coded. Every data packet repeats it, so a sink can start anywhere.
 */
struct Layout
{
    uint64_t length{0};                       ///< bytes; packets if packetSize is 0
    uint32_t packetSize{0};                   ///< bytes of data per packet
    uint32_t packets{1};                      ///< N, per generation
    uint32_t fieldOrder{2};                   ///< q
    Decoding decoding{Decoding::ELIMINATION}; ///< the decoder to use

    /// @return what is wrong with these values, or nothing
    std::optional<std::string> FindFault() const;

    /// @return the number of source packets in the whole transfer; at least 1
    uint64_t CountPackets() const;

    /// @return the number of generations; an empty transfer has one, of one packet
    uint64_t GetGenerations() const;

    /// @return the number of source packets in \p generation
    uint32_t GetPackets(uint32_t generation) const;

    /// @return the place of the first byte of \p generation in the data
    uint64_t GetOffset(uint32_t generation) const;

    /// @return the number of bytes in \p generation, without padding
    uint32_t GetBytes(uint32_t generation) const;

    /// @return the size of a payload: packetSize, rounded up to whole elements
    uint32_t GetPayloadSize() const;
};

/// @return whether \p a and \p b agree in every member. The two decoders that eliminate count as
/// one, since each can use all the packets that are meant for the other.
bool operator==(const Layout& a, const Layout& b);

/**
 * @ingroup coded-broadcast
 * The source's call for reports.
 */
struct Poll
{
    /// What a poll asks for.
    enum Kind : uint8_t
    {
        ROUND,  ///< reports on one generation
        SAMPLE, ///< only a Report::ECHO, so generation, horizon, feedback and pass do not count
    };

    uint32_t generation{0};           ///< to report on
    uint32_t horizon{0};              ///< how many of its packets will have been sent by the round
    Feedback feedback{FEEDBACK_DONE}; ///< the kind of report
    std::vector<uint32_t> users;      ///< node ids, ascending, which is also the order of slots
    uint32_t delayUs{0};              ///< in band: from this packet's arrival to the first slot
    uint32_t slotUs{0};               ///< in band: the length of a slot
    uint16_t pass{0};                 ///< the Data::pass of the packets to report on
    bool exhaustive{false}; ///< whether it names every sink that the sender thinks is unfinished
    uint8_t countdown{0};   ///< in band: how many more packets carry this poll, below 8
    uint16_t trimNs{0};     ///< in band: by how much a slot is shorter than slotUs, below 1,000
    Kind kind{ROUND};       ///< what it asks for
    /// Node ids, ascending, of sinks that the sender has lately learnt to have all the data.
    std::vector<uint32_t> confirmed{};
};

/**
 * @ingroup coded-broadcast
 * When a packet was sent. With it, a sink can measure the queues on the way.
 */
struct Stamp
{
    uint32_t us{0};    ///< the sender's clock in microseconds, which wraps around
    bool paced{false}; ///< a mark that the applications neither set nor read
    uint64_t count{0}; ///< the data packets that the sender has sent, this one included
};

/**
 * @ingroup coded-broadcast
 * What a sink has measured of the packets with a Stamp.
 */
struct Echo
{
    uint32_t stampUs{0};    ///< of the last packet heard
    uint32_t heldUs{0};     ///< from its arrival until this report
    uint32_t queueUs{0};    ///< how much longer than the fastest packet it took
    uint64_t spacingNs{0};  ///< a number that the applications neither set nor read
    uint32_t standingUs{0}; ///< the least queueUs among the latest packets, which leaves out jitter
    uint32_t disorderUs{0}; ///< how much longer a packet may take than one that overtakes it
    uint64_t count{0};      ///< the Stamp::count of the last packet heard
    uint16_t heard{0};      ///< data packets heard, which wraps around
    bool probe{false};      ///< whether the last packet heard was a probe
};

/**
 * @ingroup coded-broadcast
 * All of a data packet but its payload.
 */
struct Data
{
    uint16_t transfer{0};     ///< tells transfers apart
    Layout layout;            ///< of the transfer
    uint32_t generation{0};   ///< from 0
    uint32_t index{0};        ///< how many packets of this generation were sent before
    uint32_t checksum{0};     ///< of the generation's bytes
    bool discovering{false};  ///< whether sinks that are never polled should say hello
    CodingVector vector;      ///< the combination that the payload is
    std::optional<Poll> poll; ///< the next round, if it is near and feedback is in band

    /// GetContent(), tied to this generation and this checksum. SetContent() makes it.
    uint32_t seal{0};

    /// Differs each time that a sender opens this generation. Each pass counts its index from 0,
    /// but one whose highest bit is set leaves out the first N packets.
    uint16_t pass{0};

    /// Whether this packet carries only its poll, with no vector and no payload.
    bool probe{false};

    /// The applications stamp every packet.
    std::optional<Stamp> stamp{};

    /// @return the hash of all the data. It comes out wrong if generation or checksum is altered.
    uint32_t GetContent() const;

    /// Set the seal for data whose hash is \p content, once generation and checksum are set.
    void SetContent(uint32_t content);
};

/**
 * @ingroup coded-broadcast
 * A sink's message to the source.
 */
struct Report
{
    /// The kinds of report.
    enum Kind : uint8_t
    {
        HELLO, ///< this sink exists and needs data, but is not being polled
        ACK,   ///< it holds packet horizon - 1
        STATE, ///< it holds the packets in the bitmap, and no others below the horizon
        DONE,  ///< it has decoded the generation
        ECHO,  ///< it answers a Poll::SAMPLE, with only the members that all kinds have
    };

    /// The most packets that a bitmap covers.
    static constexpr uint32_t WINDOW = 8192;

    /// @return the first packet in a bitmap that ends at \p horizon: a multiple of 64
    static uint32_t WindowStart(uint32_t horizon)
    {
        return horizon > WINDOW ? (horizon - WINDOW + 63) / 64 * 64 : 0;
    }

    uint16_t transfer{0};   ///< as in the data packets
    Kind kind{HELLO};       ///< which of the members below count
    uint32_t user{0};       ///< the sink's node id
    uint32_t generation{0}; ///< ACK, STATE and DONE: the subject
    uint32_t horizon{0};    ///< ACK and STATE: the end of the packets spoken of
    uint32_t rank{0};       ///< ACK and STATE: N means decoded
    uint32_t heard{0};      ///< STATE: packets received, discarded ones included

    /// STATE: the bitmap, from WindowStart(horizon) on, the lowest bit first.
    boost::container::small_vector<uint64_t, 4> held;

    uint16_t pass{0};    ///< ACK and STATE: the Data::pass of the packets spoken of
    uint32_t content{0}; ///< Data::GetContent() of what the sink holds; 0 if it has heard nothing
    uint32_t decoded{0}; ///< the sink needs none of the generations below this one

    /// Rises when the sink restarts, or needs generations again. That cancels its earlier reports.
    uint64_t life{0};

    uint32_t acceptFrom{0};         ///< the first generation that a relay has room for
    uint32_t acceptEnd{UINT32_MAX}; ///< the end of the generations that it has room for

    std::optional<Echo> echo{}; ///< if the sink has heard a Stamp
};

} // namespace ns3::nc

#endif // NC_MESSAGES_H
