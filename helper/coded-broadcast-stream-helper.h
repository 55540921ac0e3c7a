/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef CODED_BROADCAST_STREAM_HELPER_H
#define CODED_BROADCAST_STREAM_HELPER_H

#include "ns3/application-container.h"
#include "ns3/net-device.h"
#include "ns3/node-container.h"
#include "ns3/object-factory.h"

namespace ns3
{

/**
 * @ingroup coded-broadcast
 * Installs a CodedBroadcastStreamSource and its CodedBroadcastStreamSink applications.
 *
 * As with CodedBroadcastHelper, each source gets its own scheme, feedback channel, id and pair of
 * ports. So streams and transfers can share nodes and channels.
 */
class CodedBroadcastStreamHelper
{
  public:
    /**
     * @param scheme hedged, rlc, block, arq, none, or the TypeId name of an nc::StreamScheme
     * @throws std::invalid_argument if there is no such scheme
     */
    explicit CodedBroadcastStreamHelper(const std::string& scheme = "hedged");

    /// Set attribute \p name of the scheme to \p value.
    void SetSchemeAttribute(const std::string& name, const AttributeValue& value);

    /// Set attribute \p name of the CodedBroadcastStreamSource to \p value.
    void SetSourceAttribute(const std::string& name, const AttributeValue& value);

    /// Set attribute \p name of each CodedBroadcastStreamSink to \p value.
    void SetSinkAttribute(const std::string& name, const AttributeValue& value);

    /// Set attribute \p name of the CodedBroadcastFeedbackChannel to \p value.
    void SetFeedbackAttribute(const std::string& name, const AttributeValue& value);

    /**
     * Send to a group in place of 255.255.255.255.
     * @param group an Ipv4Address, an Ipv6Address, or a Mac48Address for packet sockets
     */
    void SetGroup(const Address& group);

    /// @param device the source's device; by default, all that share a channel with sinks
    void SetDevice(Ptr<NetDevice> device);

    /**
     * @param source the node of the source
     * @param sinks the nodes of the sinks; there may be none yet
     * @param port if not 0, the stream carries what reaches this UDP port of the source's node to
     *        the same port of each sink's node
     * @return the source, followed by the sinks in order
     */
    ApplicationContainer Install(Ptr<Node> source,
                                 const NodeContainer& sinks,
                                 uint16_t port = 0) const;

    /**
     * Add a sink, also while the stream runs. Unless it is given an OutputPort, it takes the
     * source's InputPort for that.
     * @param stream what Install() returned
     * @param node the node of the new sink
     * @return the new sink
     */
    ApplicationContainer InstallSink(const ApplicationContainer& stream, Ptr<Node> node) const;

    /**
     * @param applications applications, among which the sources of streams get random streams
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
    bool m_hasOutput{false};  ///< whether the sinks have been given an OutputPort
};

} // namespace ns3

#endif // CODED_BROADCAST_STREAM_HELPER_H
