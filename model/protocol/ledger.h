/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_LEDGER_H
#define NC_LEDGER_H

#include "roster.h"
#include "stock.h"
#include "transfer-settings.h"

#include "ns3/nc-audience.h"
#include "ns3/nc-messages.h"

namespace ns3::nc
{

/**
 * A sender's account of one pass of a generation: what it sent, and what each sink has reported.
 *
 * A reception is a fact that stays true, so reports may be repeated, late or out of order. The
 * exception is a sink that starts again with nothing; its next report shows that.
 */
class Ledger : public Audience
{
  public:
    /// What is known of one sink.
    struct Record
    {
        bool counted{false};      ///< in the quorum, because the pass was opened for it
        bool saidDecoded{false};  ///< some acknowledgement had full rank
        uint32_t horizon{0};      ///< it has reported each earlier packet as received or lost
        uint32_t rank{0};         ///< as last reported
        uint32_t bestRank{0};     ///< the highest ever reported
        uint32_t heard{0};        ///< as last reported
        uint32_t lastProgress{0}; ///< GetSent() when bestRank last rose

        std::optional<NullSpace> lacking;                    ///< if states are tracked
        boost::container::small_vector<uint64_t, 2> applied; ///< the packets added to lacking
        mutable std::unique_ptr<NullSpace> bestCase;         ///< a cache
        mutable uint32_t bestCaseSent{0};                    ///< what it covers; 0 if stale
    };

    /// For a \p pass of \p generation from this \p stock, with resolved \p settings.
    Ledger(const TransferSettings& settings,
           uint32_t generation,
           uint16_t pass,
           std::shared_ptr<const Stock> stock,
           Roster& roster);

    /// Log the next packet.
    void NoteSent(const CodingVector& vector);

    /// @return whether a \p report could have come from a sink of this generation
    bool IsPlausible(const Report& report) const;

    /**
     * Take in a plausible ACK or STATE \p report of \p sink.
     * @param observes whether to tell the roster of the losses that it shows
     * @return whether it shows progress
     */
    bool Apply(uint32_t sink, const Report& report, bool observes = true);

    /// Open records for the sinks that have joined the roster, in time to be \p counted or not.
    void Enrol(bool counted);

    /// Note that \p sink, which is new or back, has heard only about \p heard packets since its
    /// report.
    void NoteAbsence(uint32_t sink, uint32_t heard);

    /// Let the pass end when this \p share of the sinks that it was opened for has the generation.
    void SetQuorum(std::optional<double> share)
    {
        m_quorum = share;
    }

    /// Forget all that \p sink has reported, since it is new or has restarted.
    void Restart(uint32_t sink);

    /// Count the packets for which \p sink makes no progress from 0 again.
    void RenewPatience(uint32_t sink)
    {
        m_records[sink].lastProgress = m_sent;
    }

    uint16_t GetPass() const
    {
        return m_pass;
    }

    const Stock& GetStock() const
    {
        return *m_stock;
    }

    /// @return if the pass began before the stock was whole, what the packets sent cannot make
    const std::optional<NullSpace>& GetUnsentSpace() const
    {
        return m_unsent;
    }

    /// @return whether \p sink has confirmed packet \p index; only if states are tracked
    bool IsHeld(uint32_t sink, uint32_t index) const
    {
        const auto& applied = m_records[sink].applied;
        return index / 64 < applied.size() && (applied[index / 64] >> index % 64 & 1) != 0;
    }

    /// Bring the Audience up to date.
    /// @param unheard whether no report has come; an empty Audience then gets one unknown user
    void Refresh(bool unheard = false);

    const std::vector<Record>& GetRecords() const
    {
        return m_records;
    }

    const Roster& GetRoster() const
    {
        return m_roster;
    }

    /// @return whether \p sink needs no more packets of this generation
    bool IsFinished(uint32_t sink) const
    {
        return !m_roster[sink].Lacks(m_generation);
    }

    /// @return whether the generation waits for \p sink
    bool IsPending(uint32_t sink) const
    {
        return !IsFinished(sink) && m_roster[sink].Takes(m_generation);
    }

    /// @return whether \p sink is pending, and counts in the quorum if there is one
    bool IsCounted(uint32_t sink) const
    {
        return IsPending(sink) && (!m_quorum || m_records[sink].counted);
    }

    /// @return how many of those sinks the quorum can do without
    uint32_t CountDispensable() const;

    /// @return whether the pass has a quorum, and has reached it
    bool HasQuorum() const;

    /// @return how many sinks are present, and lack the generation
    uint32_t CountUnfinished() const;

    /// @return the packets that have really gone out in this pass
    uint32_t GetSentInPass() const
    {
        return m_sent - m_resumedAt;
    }

    /// @return whether it waits for anyone
    bool HasPending() const;

    uint32_t CountFinished() const;

    /// @return how many packets it takes until all that is in stock has gone out once
    uint32_t GetUnsent() const
    {
        return m_unsent ? m_stock->GetRank() - (m_packets - m_unsent->GetDimension())
                        : m_packets - std::min(m_sent, m_packets);
    }

    /// @return how many innovative packets the stock has for \p sink, as of its last report
    uint32_t GetMissing(uint32_t sink) const;

    const Field& GetField() const override;
    uint32_t GetGeneration() const override;
    uint32_t GetPackets() const override;
    uint32_t GetSent() const override;
    const NullSpaces& GetNullSpaces() const override;
    uint32_t GetSinkNumber(size_t user) const override;
    double GetLossRate(size_t user) const override;
    bool HasLossRates() const override;
    uint32_t GetUnconfirmed(size_t user) const override;
    const CodingVector& GetRecent(uint32_t age) const override;
    const NullSpace& GetBestCase(size_t user) const override;

  private:
    /// @return the record of a \p user of the Audience
    const Record& GetRecord(size_t user) const;

    void ApplyAck(uint32_t sink, const Report& report);
    void ApplyState(uint32_t sink, const Report& report);

    /// Credit \p record with the packets whose \p bits are set, from packet 64 * \p word on.
    void Credit(Record& record, uint32_t word, uint64_t bits);

    /// Take all credit away from \p record.
    void Forget(Record& record) const;

    const Field& m_field;
    uint32_t m_generation;
    uint16_t m_pass;
    uint32_t m_packets;
    std::shared_ptr<const Stock> m_stock;
    std::optional<NullSpace> m_unsent; ///< see GetUnsentSpace()
    Roster& m_roster;
    bool m_shown;         ///< whether the scheme needs the sinks' null spaces
    bool m_tracked;       ///< whether they are kept: for the scheme, or to pace a relay
    bool m_silenceIsLoss; ///< whether a packet without an acknowledgement counts as lost
    bool m_instant;       ///< whether the sinks discard what they cannot decode at once
    uint32_t m_sent{0};
    uint32_t m_resumedAt{0};         ///< the packets that count as sent from the start
    std::optional<double> m_quorum;  ///< see SetQuorum()
    Record m_stranger;               ///< stands for sinks that are not known
    std::vector<CodingVector> m_log; ///< the last Report::WINDOW vectors, by index modulo that
    std::vector<Record> m_records;   ///< by sink
    std::vector<uint32_t> m_sinks;   ///< by user of the Audience
    NullSpaces m_lacking;            ///< likewise
};

} // namespace ns3::nc

#endif // NC_LEDGER_H
