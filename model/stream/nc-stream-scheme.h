/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_STREAM_SCHEME_H
#define NC_STREAM_SCHEME_H

#include "ns3/nc-stream-state.h"
#include "ns3/object.h"
#include "ns3/random-variable-stream.h"

namespace ns3::nc
{

/**
 * @ingroup coded-broadcast
 * A combination over GF(256) of living symbols.
 */
struct StreamRepair
{
    /// All the packets of the vector are below this.
    static constexpr uint32_t MAX_SPAN = 512;

    uint64_t first{0};   ///< the symbol that packet 0 of the vector stands for
    CodingVector vector; ///< has at least one term
};

/**
 * @ingroup coded-broadcast
 * A rule that picks the repairs of a live stream.
 *
 * The source sends each symbol uncoded. A scheme may add blind repairs, with Next() and
 * GetWakeTime(). It may also let the sinks report and answer them, with UsesReports(), PlanBatch()
 * and Answer(). This base class does neither, and is the scheme "none". To add one, derive a class
 * with a TypeId, and give that wherever the scheme of a stream is asked for.
 */
class StreamScheme : public Object
{
  public:
    /// Symbols that the sinks report on together. Both times count from the first one's birth.
    struct Batch
    {
        Time length; ///< a symbol that is born later begins the next batch
        Time call;   ///< then a sink reports, if it cannot decode them all; Time::Max() for never
    };

    /// @return the object's TypeId
    static TypeId GetTypeId();

    /**
     * @param name hedged, rlc, block, arq, none, or the TypeId name of any subclass
     * @return the scheme's TypeId
     * @throws std::invalid_argument if there is none
     */
    static TypeId Lookup(const std::string& name);

    StreamScheme();

    /**
     * Called whenever the link is free and no answer is waiting.
     * @param state what the source knows
     * @return a repair to send now, ahead of any symbol that waits
     */
    virtual std::optional<StreamRepair> Next(const StreamState& state);

    /**
     * @param state what the source knows, after a Next() that has given nothing
     * @return when to call Next() again if nothing is sent until then, or Time::Max()
     */
    virtual Time GetWakeTime(const StreamState& state) const;

    /// @return whether the sinks report. A stream with no deadline needs that.
    virtual bool UsesReports() const;

    /**
     * Called if the sinks report, once the first symbol of a batch has been sent.
     * @param state what the source knows
     * @return the times of the batch
     */
    virtual Batch PlanBatch(const StreamState& state);

    /**
     * @param needs what sinks have reported, less what is already on its way to them
     * @return the combinations to send them, in order, over the packets of their null spaces
     */
    virtual std::vector<CodingVector> Answer(const StreamNeeds& needs);

    /**
     * @param stream the first stream number to use
     * @return how many were used
     */
    int64_t AssignStreams(int64_t stream);

  protected:
    /// @return the scheme's own random stream
    UniformRandomVariable& GetRandom();

    /// @return a random combination of so many \p symbols, which is short on the wire
    CodingVector Mix(uint32_t symbols);

  private:
    Ptr<UniformRandomVariable> m_random; ///< see GetRandom()
};

/**
 * @ingroup coded-broadcast
 * Times the blind repairs of a sliding window, for a StreamScheme.
 *
 * Each symbol earns a share of a repair. Repairs follow the symbols of a frame, since they then
 * protect them all. The last symbols before a pause get further repairs, in place of those that
 * later symbols would have earned.
 */
class SlidingRepairs
{
  public:
    /**
     * @param state what the source knows
     * @param share the repairs that each new symbol earns
     * @param age the age by which a symbol should have had its repairs
     * @return whether to send a repair now. If so, it counts as sent.
     */
    bool Take(const StreamState& state, double share, Time age);

    /// @return when a pause will call for further repairs, or Time::Max()
    Time GetWakeTime() const
    {
        return m_pause;
    }

  private:
    /// The earning of a whole repair.
    struct Debt
    {
        Time birth; ///< of the symbol that has earned it
        Time since; ///< when that was sent
    };

    std::optional<uint64_t> m_end; ///< the symbols that have earned their share
    double m_credit{0};            ///< repairs that are earned and not sent
    double m_tail{0};              ///< the repairs that the newest symbol lacks, if a pause follows
    Time m_pause{Time::Max()};     ///< from then on, it is a pause
    std::optional<Debt> m_owed;    ///< while m_credit has a whole repair
};

} // namespace ns3::nc

#endif // NC_STREAM_SCHEME_H
