/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_ATTENDANCE_H
#define NC_ATTENDANCE_H

#include "feedback/path.h"

namespace ns3::nc
{

/**
 * Whether a sender waits for one sink, and the evidence for that.
 *
 * A *sign of life* is a report which shows that the sink has heard a further packet or probe. In
 * band every report is one. Out of band, a sink also answers while no packet reaches it.
 */
class Attendance
{
  public:
    enum class State
    {
        PRESENT,   ///< generations wait for it
        SET_ASIDE, ///< it is silent, so only the end of the transfer waits for it
        GIVEN_UP,  ///< nothing waits for it
    };

    /// The packets that were sent between two signs of life, and those of them that were heard.
    struct Gap
    {
        uint64_t sent{0};
        uint32_t heard{0};

        /// @return whether the sink has missed so much that it was probably away
        bool IsAbsence() const
        {
            return sent >= 64 + uint64_t{20} * heard;
        }
    };

    State GetState() const
    {
        return m_state;
    }

    /// Take in a report with this \p echo. @return what lay before it, if it is a sign of life
    std::optional<Gap> NoteReport(const std::optional<Echo>& echo, const Path& path);

    /// Note that a poll which the sink should have answered by \p now has brought no sign of life.
    void NoteUnanswered(Time now);

    /**
     * Note that a probe names the sink, \p pause packet times after the last one.
     * @return whether so many probes have been in vain for more than \p patience packet times
     */
    bool NoteProbe(uint32_t pause, uint32_t patience);

    /// Note that the sink has decoded a generation, or has restarted.
    void NoteSuccess();

    /// @return a moving mean of the polls that it takes to get a sign of life
    double GetEffort() const
    {
        return m_effort;
    }

    /// @return whether chance cannot explain the unanswered polls, if an answer takes \p effort
    bool IsSilent(double effort) const;

    /// @return whether the sink has answered its latest poll
    bool IsAnswering() const
    {
        return m_lastSign && m_unanswered == 0;
    }

    /// @return whether an answer is missing that even a far sink on \p path would have given by now
    bool IsOverdue(const Path& path) const
    {
        return m_unanswered > 0 && path.now - m_silenceStart >= path.leastAbsence;
    }

    /// @return when the last sign of life came, if any has
    const std::optional<Time>& GetLastSign() const
    {
        return m_lastSign;
    }

    /// @return when the first poll since then was missed
    Time GetSilenceStart() const
    {
        return m_silenceStart;
    }

    /// @return whether it was given up on for lack of progress, while it still answered
    bool HasStalled() const
    {
        return m_stalled;
    }

    void SetAside()
    {
        m_state = State::SET_ASIDE;
    }

    /**
     * @param pass that in which it has made no progress; none if it has not answered probes
     * @param patience the packets that the sender has waited
     */
    void GiveUp(std::optional<uint16_t> pass, uint32_t patience, const Path& path);

    /// Wait for the sink again, unless it has failed too often before \p now. @return whether so
    bool TakeBack(const Time& now);

  private:
    State m_state{State::PRESENT};
    std::optional<Time> m_lastSign;
    Echo m_echo;              ///< of that
    uint32_t m_unanswered{0}; ///< polls since then
    Time m_silenceStart;
    uint64_t m_signs{0};
    double m_effort{1};
    uint32_t m_probes{0};    ///< since the last sign of life
    uint64_t m_probed{0};    ///< the packet times that those have taken
    bool m_hearsData{false}; ///< whether it has heard a data packet since it was last given up on
    bool m_stalled{false};
    uint32_t m_failures{0}; ///< times that it was served in vain, since its last success
    std::optional<uint16_t> m_failedPass; ///< the last of those
    Time m_barredUntil;
};

} // namespace ns3::nc

#endif // NC_ATTENDANCE_H
