/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef CODED_BROADCAST_ERASURE_PROCESS_H
#define CODED_BROADCAST_ERASURE_PROCESS_H

#include "ns3/object.h"
#include "ns3/random-variable-stream.h"

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace ns3
{

/**
 * @ingroup coded-broadcast
 * Decides which packets each of several users loses.
 *
 * The answer depends on the question alone, not on what was asked before. So all schemes meet the
 * same erasures, and a frame that is lost to a collision, or heard twice, shifts nothing.
 */
class ErasureProcess : public Object
{
  public:
    /// @return the object's TypeId
    static TypeId GetTypeId();

    /**
     * @param user the user, from 0
     * @param packet the packet's place in its transfer, from 0
     * @param transfer tells apart the transfers, and their reports, that share the process
     * @return whether the user loses the packet
     */
    virtual bool IsErased(uint32_t user, uint64_t packet, uint16_t transfer) = 0;

    /**
     * @param stream the first stream number to use
     * @return how many were used
     */
    virtual int64_t AssignStreams(int64_t stream);
};

/**
 * @ingroup coded-broadcast
 * Random erasures: each user's own, and on top of them some that strike all users at once.
 *
 * Either kind is independent from packet to packet, or comes in Gilbert-Elliott bursts: a Markov
 * chain, started in its steady state, whose bad state loses everything and good state nothing.
 */
class RandomErasureProcess : public ErasureProcess
{
  public:
    /// @return the object's TypeId
    static TypeId GetTypeId();

    RandomErasureProcess();

    /**
     * Give one user a rate of its own in place of the LossRate attribute.
     * @param user the user
     * @param rate its erasure probability
     */
    void SetUserLossRate(uint32_t user, double rate);

    /// @copydoc ErasureProcess::IsErased
    /// @throws std::invalid_argument if the bursts are too short for the rate
    bool IsErased(uint32_t user, uint64_t packet, uint16_t transfer) override;

    int64_t AssignStreams(int64_t stream) override;

  private:
    /// @return whether sequence \p chain, which loses a share \p rate, loses \p packet
    bool Draw(uint64_t chain, uint64_t packet, double rate);

    /// How far a Markov chain has been followed.
    struct Position
    {
        uint64_t next{0}; ///< the first packet not decided
        bool bad{false};  ///< the state at the one before
    };

    double m_lossRate{0};                           ///< attribute
    double m_sharedLossRate{0};                     ///< attribute
    double m_burstLength{0};                        ///< attribute
    std::vector<std::optional<double>> m_userRates; ///< see SetUserLossRate()
    Ptr<UniformRandomVariable> m_random;            ///< gives m_seed
    std::optional<uint64_t> m_seed;                 ///< of all the chains
    std::map<uint64_t, Position> m_positions;       ///< by chain
};

/**
 * @ingroup coded-broadcast
 * Replays recorded losses. Entry i decides packet i; a trace that runs out starts again.
 */
class TraceErasureProcess : public ErasureProcess
{
  public:
    /// @return the object's TypeId
    static TypeId GetTypeId();

    /**
     * @param path a folder with a file for each user, or one file for all; see the manual
     * @throws std::runtime_error naming the file, the line and the cause
     */
    void Load(const std::string& path);

    /**
     * Load a trace whose headings and shape do not say how to read it.
     * @param path a folder with a file for each user, or one file for all users
     * @param format comma-separated pairs such as "sequence:2,wrap:8", or empty for none. The keys
     *        sequence, user, received and lost name a column, by its heading or its number from 1.
     *        "ones:lost" says that 1 marks a loss, and "wrap:BITS" unwraps a counter.
     * @throws std::runtime_error naming the file, the line and the cause
     */
    void Load(const std::string& path, const std::string& format);

    /// @return by user, the name of its log or column
    const std::vector<std::string>& GetUserNames() const;

    bool IsErased(uint32_t user, uint64_t packet, uint16_t transfer) override;

  private:
    std::string m_path;                        ///< as loaded
    std::vector<std::string> m_names;          ///< by user
    std::vector<std::vector<bool>> m_received; ///< by user and packet
    bool m_wrapped{false};                     ///< whether the user was told that it ran out
};

} // namespace ns3

#endif // CODED_BROADCAST_ERASURE_PROCESS_H
