/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef CODED_BROADCAST_HELPER_H
#define CODED_BROADCAST_HELPER_H

#include "ns3/application-container.h"
#include "ns3/net-device.h"
#include "ns3/node-container.h"
#include "ns3/object-factory.h"

namespace ns3
{

/**
 * @ingroup coded-broadcast
 * Installs a CodedBroadcastSource and its CodedBroadcastSink applications.
 *
 * Each Install() makes a transfer of its own, with its own scheme, feedback channel, id and pair
 * of ports (9100 and 9101 for the first), so transfers can share nodes. Set the attributes
 * Scheme, FeedbackChannel, TransferId, Remote and Local through this helper's other methods.
 */
class CodedBroadcastHelper
{
  public:
    /**
     * @param scheme a short name such as "gh", or the TypeId name of an nc::Scheme
     * @throws std::invalid_argument if there is no such scheme
     */
    explicit CodedBroadcastHelper(const std::string& scheme = "hedged");

    /// Set attribute \p name of the scheme to \p value.
    void SetSchemeAttribute(const std::string& name, const AttributeValue& value);

    /// Set attribute \p name of the CodedBroadcastSource to \p value.
    void SetSourceAttribute(const std::string& name, const AttributeValue& value);

    /// Set attribute \p name of each CodedBroadcastSink to \p value.
    void SetSinkAttribute(const std::string& name, const AttributeValue& value);

    /// Set attribute \p name of the CodedBroadcastFeedbackChannel to \p value.
    void SetFeedbackAttribute(const std::string& name, const AttributeValue& value);

    /**
     * Send to a group in place of 255.255.255.255.
     * @param group an Ipv4Address, an Ipv6Address, or a Mac48Address for packet sockets
     */
    void SetGroup(const Address& group);

    /// @param device the source's device; by default, the one that shares a channel with sinks
    void SetDevice(Ptr<NetDevice> device);

    /// @param discover whether the source must discover its sinks, instead of being told of them
    void SetDiscovery(bool discover);

    /**
     * @param source the node of the source
     * @param sinks the nodes of the sinks
     * @return the source, followed by the sinks in order
     */
    ApplicationContainer Install(Ptr<Node> source, const NodeContainer& sinks) const;

    /**
     * Add a sink that a source was not told of, or one to take over from a stopped one.
     * @param transfer what Install() returned
     * @param node the node of the new sink
     * @return the new sink
     */
    ApplicationContainer InstallSink(const ApplicationContainer& transfer, Ptr<Node> node) const;

    /**
     * @param applications applications, among which the sources get streams
     * @param stream the first stream number to use
     * @return how many were used
     */
    static int64_t AssignStreams(const ApplicationContainer& applications, int64_t stream);

  private:
    ObjectFactory m_scheme;   ///< makes the scheme
    ObjectFactory m_source;   ///< makes the source
    ObjectFactory m_sink;     ///< makes the sinks
    ObjectFactory m_feedback; ///< makes the feedback channel
    Address m_group;          ///< see SetGroup()
    Ptr<NetDevice> m_device;  ///< see SetDevice()
    bool m_discover{false};   ///< see SetDiscovery()
};

} // namespace ns3

#endif // CODED_BROADCAST_HELPER_H
