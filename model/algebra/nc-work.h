/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_WORK_H
#define NC_WORK_H

#include <cstdint>

namespace ns3::nc
{

/**
 * @ingroup coded-broadcast
 * An amount of computing. It is counted, not timed, so it is the same on every machine.
 * A CodedBroadcastProcessor turns it into time.
 */
struct Work
{
    /// Bytes of payloads that are multiplied and added. In GF(65536), each counts twice.
    uint64_t payloadBytes{0};

    /// Likewise, bytes of rows of coefficients.
    uint64_t coefficientBytes{0};

    /// All else, such as choosing a vector. A step is a few plain instructions: as much as one
    /// multiply-add of a byte with a table, or one turn of a short loop.
    uint64_t steps{0};

    /// Add \p more. @return the sum
    Work& operator+=(const Work& more)
    {
        payloadBytes += more.payloadBytes;
        coefficientBytes += more.coefficientBytes;
        steps += more.steps;
        return *this;
    }

    /// @return what has been added since this was \p earlier
    Work operator-(const Work& earlier) const
    {
        return {payloadBytes - earlier.payloadBytes,
                coefficientBytes - earlier.coefficientBytes,
                steps - earlier.steps};
    }
};

/**
 * @ingroup coded-broadcast
 * Charge \p work to whoever is coding now. The module's algebra calls this for what it does.
 * A Scheme calls it for the loops of its own.
 */
void CountWork(const Work& work);

/**
 * @ingroup coded-broadcast
 * CountWork() for so many \p steps.
 */
inline void
CountSteps(uint64_t steps)
{
    CountWork({0, 0, steps});
}

/**
 * @ingroup coded-broadcast
 * Adds up what this thread gives to CountWork(), from the counter's construction on.
 */
class WorkCounter
{
  public:
    WorkCounter();

    /// @return the work so far
    Work Get() const;

  private:
    Work m_start; ///< the thread's total at the construction
};

} // namespace ns3::nc

#endif // NC_WORK_H
