/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_NETWORKS_TRANSFER_H
#define NC_NETWORKS_TRANSFER_H

#include "network.h"

#include "ns3/application-container.h"
#include "ns3/coded-broadcast-erasure-process.h"
#include "ns3/coded-broadcast-result.h"

#include <map>

namespace ns3::nc::networks
{

constexpr uint16_t DATA_PORT = 9100; ///< the default of sinks, and that of a helper's first source

/// One coded broadcast from the source of a network to its users.
class Transfer
{
  public:
    /// What is sent, and what is erased. No attribute of the pace is ever set.
    struct Settings
    {
        std::string scheme{"hedged"};
        uint32_t packets{128};
        uint32_t generationSize{32}; ///< 0 lets the source choose
        bool withHelper{true};       ///< if not, the source knows nothing of the route
        std::vector<double> losses;  ///< the share of the data that each user's device erases
        double burst{0};             ///< the mean number of erasures in a row; 0 for no bursts
        double feedbackLoss{0};
        bool discovery{false}; ///< whether the source must find its sinks
    };

    /// The loss rates of some users, by their numbers.
    using Losses = std::map<uint32_t, double>;

    /// Install the applications and the erasures. The sinks start at once.
    Transfer(Network& network, Settings settings);

    /// Let the source start in so many \p seconds. Call this before anything more is simulated.
    void StartIn(double seconds);

    /// Simulate until \p tail seconds after the source's end, which is stopped at the \p limit.
    CodedBroadcastResult Run(double limit, double tail);

    /// @return the source, followed by the sinks
    const ApplicationContainer& GetApplications() const;

    /// @return how many packets the data fills
    uint32_t GetPackets() const;

    /// @return N as it was set, or as the source chose it; before that choice, the whole transfer
    uint32_t GetGenerationSize() const;

    /// Take the users' loss rates to be \p losses, which were measured on a channel that fades.
    void SetTrueLosses(std::vector<double> losses);

    /// @return the loss rates of all users
    Losses GetLosses() const;

    /// @return the packets that a perfect code needs for these users, one generation at a time
    double CountPerfectPackets(const Losses& users) const;

  private:
    void InstallWithHelper();
    void InstallByHand();
    void InstallErasures();

    /// @return what CountPerfectPackets() does, by going through the very erasures of this run
    double ReplayErasures(const Losses& users) const;

    Network& m_network;
    Settings m_settings;
    ApplicationContainer m_applications;
    Ptr<RandomErasureProcess> m_erasures;
    double m_start{0}; ///< see StartIn()
};

} // namespace ns3::nc::networks

#endif // NC_NETWORKS_TRANSFER_H
