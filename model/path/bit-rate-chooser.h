/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_BIT_RATE_CHOOSER_H
#define NC_BIT_RATE_CHOOSER_H

#include "ns3/nc-messages.h"
#include "ns3/nstime.h"

#include <map>

namespace ns3::nc
{

/**
 * Chooses the broadcast mode in which the slowest sink of the quorum hears most packets a second.
 *
 * Data goes out in *spells*, each in one mode. A *check* follows each spell: probes ask the weakest
 * sinks how many of its packets they have heard. The next spell takes the mode that would be the
 * best if each uncertain measurement were at its upper limit. Old measurements become uncertain
 * again, so the neighbouring modes are tried from time to time.
 */
class BitRateChooser
{
  public:
    /**
     * @param frames by mode, the time of a data packet; the slowest comes first
     * @param first the mode to begin with
     * @param quorum the share of the sinks whose speed counts
     */
    BitRateChooser(std::vector<Time> frames, size_t first, double quorum, Time now);

    /// @return the mode of the next data packet
    size_t GetMode() const
    {
        return m_mode;
    }

    /// Note that a packet is sent, which may be a \p probe.
    void NoteSent(bool probe)
    {
        m_sent += !probe;
    }

    /// Take in an \p echo from the sink with node id \p id.
    void NoteEcho(uint32_t id, const Echo& echo);

    /// @return whether the spell is over, so that Check() comes before more data
    bool IsCheckDue() const
    {
        return m_sent >= m_spellEnd;
    }

    /// @return whether the check has yet to send its first probe
    bool IsCheckNew() const
    {
        return m_probes == 0;
    }

    /// @return whether the last probe of the check has had all its answers
    bool IsAnswered() const;

    /**
     * Go on with the check, or else end it and choose the next mode.
     * @param needy the node ids of the sinks that are present and lack data
     * @return the node ids for the next probe; none if the check has ended
     */
    std::vector<uint32_t> Check(const std::vector<uint32_t>& needy, Time now);

  private:
    /// Recent packets of one mode.
    struct Count
    {
        double heard{0};
        double offered{0};

        /// @return the share that is heard, raised by so many \p deviations
        double GetShare(double deviations) const;

        /// @return whether chance cannot explain why its share is lower than that of \p other
        bool IsClearlyBelow(const Count& other) const;
    };

    struct Sink
    {
        std::vector<Count> counts; ///< by mode
        Echo mark{};               ///< its latest echo
        bool checked{false};       ///< whether the last two checks asked it
        bool needy{true};          ///< whether it was present and lacked data at the last check

        /// @return the share that it may hear in \p mode, which is no more than in a slower one
        double GetHopedShare(size_t mode) const;

        /// @return the share that it has shown to hear in \p mode, or else in a faster one. Without
        /// either, it is trusted only if it is too strong to be checked.
        double GetShownShare(size_t mode) const;
    };

    /// @return whether sink \p id has told what became of every packet of the spell
    bool HasAnswered(uint32_t id) const;

    /// @return those of the \p needy that hear least
    std::vector<uint32_t> ListWeakest(std::vector<uint32_t> needy) const;

    /// Let the measurements fade until \p now, and note which sinks are \p needy.
    void Age(std::vector<uint32_t> needy, Time now);

    /// @return by mode, the packets a second that the quorum hears if each sink hears this \p share
    std::vector<double> GetSpeeds(double (Sink::*share)(size_t) const) const;

    /// @return the mode for the next spell, given the \p shown speeds
    size_t ChooseMode(const std::vector<double>& shown);

    /// Begin the next spell, after a check that took this \p time.
    void Choose(Time time);

    std::vector<Time> m_frames;
    double m_quorum;
    size_t m_mode;
    size_t m_best;                    ///< the mode that has shown the highest speed
    std::vector<double> m_used;       ///< by mode, its recent packets; 0 if it was never tried
    std::map<uint32_t, Sink> m_sinks; ///< by node id
    bool m_searching{true};           ///< whether a mode that was never tried may be the best
    bool m_trial{false};              ///< whether this spell is in another mode than the best
    uint64_t m_nextTrial{0};          ///< the usual m_spells for the next trial
    uint32_t m_failures{0};           ///< trials in a row that did not change the best mode
    uint64_t m_spells{0};             ///< that have ended
    uint64_t m_sent{0};
    std::map<uint64_t, size_t> m_modes; ///< the latest, by the packets sent before each
    uint64_t m_spellStart{0};
    uint64_t m_spellEnd;
    std::vector<uint32_t> m_checked;   ///< the sinks of this check, ascending
    std::vector<uint32_t> m_rechecked; ///< those that the last check had too
    std::vector<uint32_t> m_asked;     ///< those that its last probe named
    uint32_t m_probes{0};              ///< of this check
    Time m_checkStart;
    Time m_aged;
};

} // namespace ns3::nc

#endif // NC_BIT_RATE_CHOOSER_H
