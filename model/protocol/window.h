/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_WINDOW_H
#define NC_WINDOW_H

#include "feedback/feedback-policy.h"

#include "ns3/nstime.h"

#include <functional>
#include <list>

namespace ns3::nc
{

/// A generation that a sender is sending.
struct OpenGeneration
{
    /// The latest round of a generation, while answers to it may be on their way.
    struct Awaited
    {
        uint32_t horizon;
        std::vector<uint32_t> users; ///< the node ids of those that have not answered
        Time end;                    ///< of its last slot, if the sinks were no distance away
    };

    Ledger ledger;
    std::unique_ptr<FeedbackPolicy> policy{};
    bool whole{false};     ///< whether its stock was, when the policy was chosen
    uint64_t lastRound{0}; ///< packets of the transfer sent by its last round
    uint32_t retries{0};   ///< bursts in a row that it was sent although it was served
    std::optional<Awaited> awaited{};
    double progress{0}; ///< the turns that it has had or missed, as a multiple of its size
};

/// The generations that a sender has open, the oldest first. It shares the packets among them.
class Window
{
  public:
    /// Some packets of one generation, which are sent in a row.
    struct Burst
    {
        OpenGeneration* generation{nullptr}; ///< null if nothing is worth sending
        uint32_t packets{0};
        bool unaided{false}; ///< whether they are sent for lack of answers, and not because of any
        bool unhurried{false}; ///< whether their round can be put off
    };

    /// The resolved \p settings and the \p path must outlive the window.
    Window(const TransferSettings& settings, const Path& path);

    /// Gives the ledger of a further generation, unless there is none to open now.
    using Opener = std::function<std::optional<Ledger>()>;

    /// @return what is most worth sending, which may be a generation that \p open gives
    Burst ChooseBurst(const Opener& open);

    /// @return the oldest generation on which the sinks must be asked before it gets more packets
    OpenGeneration* FindExhausted();

    /// @return the open generation with this \p number, or null
    OpenGeneration* Find(uint32_t number);

    /// @return the numbers of the open generations
    Ranges GetNumbers() const;

    /// @return whether \p generation has had all that it gets without further reports
    bool IsExhausted(const OpenGeneration& generation) const;

    /// @return whether the sender may send probes in place of data, while sinks are silent
    bool MayProbe() const;

    /// @return whether all generations of the transfer can be open at once
    bool HoldsAll() const
    {
        return m_settings.GetLayout().GetGenerations() <= m_mostInterleaved;
    }

    std::list<OpenGeneration> generations;
    bool blind{false};       ///< whether generations get their redundancy, since no report has come
    bool interleaves{false}; ///< whether they take turns, since the sinks began at different times

  private:
    /// Open generations until there are \p most, or until \p open gives no more.
    void Fill(const Opener& open, size_t most);

    /// @return a packet of the generation that has had the fewest for its size
    Burst ChooseEvenly(const Opener& open);

    /// @return the votes of each generation. A sink has one, which is split as its need is.
    std::vector<double> CountVotes() const;

    /// @return a turn for the generation that the sinks need most, if they probably need any
    std::optional<Burst> ChooseByNeed(const Opener& open);

    /// @return the burst that gets the oldest generation finished first
    Burst ChooseInOrder(const Opener& open);

    /// @return how many more packets \p generation gets while no report has come
    uint32_t GetRedundancyLeft(const OpenGeneration& generation) const;

    /// Give \p generation the policy that suits its stock.
    void ChoosePolicy(OpenGeneration& generation) const;

    /// @return how many generations it takes to keep the path busy
    size_t GetMostOpen() const;

    const TransferSettings& m_settings;
    const Path& m_path;
    uint32_t m_mostInterleaved;
    uint64_t m_unpolled{0}; ///< the packets of the turns since the last that had a round
    double m_progress{0};   ///< the least OpenGeneration::progress of those that are needed
};

} // namespace ns3::nc

#endif // NC_WINDOW_H
