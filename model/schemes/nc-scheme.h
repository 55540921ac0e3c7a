/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_SCHEME_H
#define NC_SCHEME_H

#include "ns3/nc-audience.h"
#include "ns3/nc-decoding.h"
#include "ns3/object.h"
#include "ns3/random-variable-stream.h"

namespace ns3::nc
{

/**
 * @ingroup coded-broadcast
 * A rule that picks the next linear combination to send.
 *
 * To add one, derive a class with a TypeId, override Next() and, if the defaults do not fit,
 * GetTraits(). Then give its TypeId wherever a scheme is asked for. One instance serves all the
 * generations of a transfer, and their packets may interleave.
 */
class Scheme : public Object
{
  public:
    /// What a scheme needs to hear from the users.
    enum class Reports
    {
        NONE,       ///< only that they have finished
        OCCASIONAL, ///< their state, as often as is cheap
        FRESH,      ///< their state after every packet
    };

    /// Which field suits a scheme. Only AT_LEAST_USERS restricts an explicit choice.
    enum class FieldSize
    {
        BINARY,         ///< GF(2) by default
        BYTE,           ///< GF(256) by default
        LARGE,          ///< GF(256) by default, or GF(65536) for more than 256 users
        AT_LEAST_USERS, ///< as LARGE, and a field with fewer elements than users is refused
    };

    /// What a scheme needs of the protocol.
    struct Traits
    {
        Reports reports{Reports::FRESH};          ///< the feedback
        FieldSize fieldSize{FieldSize::BYTE};     ///< the field
        Decoding decoding{Decoding::ELIMINATION}; ///< the sinks' decoder
        bool uncodedPhase{true};                  ///< whether to send each packet uncoded first

        /// Whether a relay may use it. There the "packets" are the rows that the relay holds so
        /// far: their number grows within a generation, and no uncoded phase need have come first.
        bool recodes{false};
    };

    /// @return the object's TypeId
    static TypeId GetTypeId();

    /**
     * @param name a short name such as "gh", or the TypeId name of any subclass
     * @return the scheme's TypeId
     * @throws std::invalid_argument if there is none
     */
    static TypeId Lookup(const std::string& name);

    /// @return a new instance of the scheme that Lookup() finds for \p name
    static Ptr<Scheme> Create(const std::string& name);

    Scheme();

    /// @return the scheme's needs, which must not change during a transfer
    virtual Traits GetTraits() const;

    /**
     * Called for each packet after the uncoded phase, just before it is sent.
     * @param audience what is known of the users
     * @return the packet's coefficients
     */
    virtual CodingVector Next(const Audience& audience) = 0;

    /// @return for how many vectors the scheme ran out of its work budget and settled for less
    virtual uint64_t GetOverBudget() const;

    /**
     * @param stream the first stream number to use
     * @return how many were used
     */
    int64_t AssignStreams(int64_t stream);

  protected:
    /// @return the scheme's own random stream
    UniformRandomVariable& GetRandom();

  private:
    /**
     * Called by AssignStreams(), and so before each run of a SlottedExperiment. A scheme that
     * keeps state drops it here, so that a run does not depend on the runs before it.
     * @param stream the number that the scheme's stream now has
     */
    virtual void DoAssignStreams(int64_t stream);

    Ptr<UniformRandomVariable> m_random; ///< see GetRandom()
};

} // namespace ns3::nc

#endif // NC_SCHEME_H
