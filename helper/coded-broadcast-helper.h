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
 * Installs a CodedBroadcastSource and its CodedBroadcastSink and CodedBroadcastRelay applications.
 *
 * Each source and each relay gets its own scheme, feedback channel, id and pair of ports (9100
 * and 9101 for the first), so transfers and hops can share nodes and channels. Set the attributes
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

    /// Set attribute \p name of the CodedBroadcastSource, and of relays that have it, to \p value.
    void SetSourceAttribute(const std::string& name, const AttributeValue& value);

    /// Set attribute \p name of each CodedBroadcastSink to \p value.
    void SetSinkAttribute(const std::string& name, const AttributeValue& value);

    /// Set attribute \p name of each CodedBroadcastRelay to \p value.
    void SetRelayAttribute(const std::string& name, const AttributeValue& value);

    /// Set attribute \p name of the CodedBroadcastFeedbackChannel to \p value.
    void SetFeedbackAttribute(const std::string& name, const AttributeValue& value);

    /**
     * Send to a group in place of 255.255.255.255.
     * @param group an Ipv4Address, an Ipv6Address, or a Mac48Address for packet sockets
     */
    void SetGroup(const Address& group);

    /// @param device the source's device; by default, all that share a channel with sinks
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
     * @param transfer what Install() or InstallRelay() returned
     * @param node the node of the new sink
     * @return the new sink
     */
    ApplicationContainer InstallSink(const ApplicationContainer& transfer, Ptr<Node> node) const;

    /**
     * Add a relay and its sinks. Repeat this to build a tree.
     * @param parent the source or relay that the new relay listens to
     * @param node the node of the new relay
     * @param sinks the nodes of its sinks
     * @return the relay, followed by its sinks in order
     */
    ApplicationContainer InstallRelay(Ptr<Application> parent,
                                      Ptr<Node> node,
                                      const NodeContainer& sinks) const;

    /**
     * Install a source and a chain of relays, each of which listens to the sender before it.
     * @param senders the nodes of the source and of the relays
     * @param sinks for each sender, the nodes of its sinks
     * @return each sender in turn, followed by its sinks
     */
    ApplicationContainer InstallChain(const NodeContainer& senders,
                                      const std::vector<NodeContainer>& sinks) const;

    /**
     * Give a sink or a relay a further parent, which will serve it too.
     * @param listener the sink or relay
     * @param parent a source or relay of the same data
     */
    void AddParent(Ptr<Application> listener, Ptr<Application> parent) const;

    /**
     * @param applications applications, among which the sources and relays get streams
     * @param stream the first stream number to use
     * @return how many were used
     */
    static int64_t AssignStreams(const ApplicationContainer& applications, int64_t stream);

  private:
    /// Make a sender with \p factory on \p node. @return it, and then its \p sinks
    ApplicationContainer InstallHop(const ObjectFactory& factory,
                                    Ptr<Node> node,
                                    const NodeContainer& sinks) const;

    /// Prepare \p sender to serve the \p listeners, and give notices if it cannot.
    void Connect(Ptr<Application> sender, const NodeContainer& listeners) const;

    ObjectFactory m_scheme;   ///< makes the scheme
    ObjectFactory m_source;   ///< makes the source
    ObjectFactory m_sink;     ///< makes the sinks
    ObjectFactory m_relay;    ///< makes the relays
    ObjectFactory m_feedback; ///< makes the feedback channel
    Address m_group;          ///< see SetGroup()
    Ptr<NetDevice> m_device;  ///< see SetDevice()
    bool m_discover{false};   ///< see SetDiscovery()
};

} // namespace ns3

#endif // CODED_BROADCAST_HELPER_H
