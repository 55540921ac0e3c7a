/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef CODED_BROADCAST_SOURCE_H
#define CODED_BROADCAST_SOURCE_H

#include "ns3/application.h"
#include "ns3/coded-broadcast-feedback-channel.h"
#include "ns3/data-rate.h"
#include "ns3/nc-scheme.h"
#include "ns3/nc-stats.h"
#include "ns3/socket.h"

#include <memory>

/**
 * @defgroup coded-broadcast Coded broadcast
 * Reliable broadcast from one source to many sinks, with sparse linear network coding.
 */

namespace ns3
{

namespace nc
{
class SendingPart;
class SourceData;
} // namespace nc

/**
 * @ingroup coded-broadcast
 * Sends one block of data to many CodedBroadcastSink applications.
 *
 * The data is the buffer of SetData() if there is one, else the InputFile, else MaxBytes
 * pseudo-random bytes. The source stops by itself once every sink has confirmed every generation
 * or been given up on. If its set-up cannot work, it throws a std::exception that names the cause
 * out of Simulator::Run().
 */
class CodedBroadcastSource : public Application
{
  public:
    /// @return the object's TypeId
    static TypeId GetTypeId();

    CodedBroadcastSource();
    ~CodedBroadcastSource() override;

    /// @param data the bytes to send
    void SetData(std::vector<uint8_t> data);

    /**
     * Wait for the sink or relay on \p node. A sender that is told of none discovers them.
     * @param node the sink's node
     */
    void AddSink(Ptr<Node> node);

    /// @param device the one to send on, which a node with several needs to be told
    void SetDevice(Ptr<NetDevice> device);

    /// @return the device of SetDevice(), or else the one that a helper sees all sinks on, or null
    Ptr<NetDevice> GetDevice() const;

    /**
     * Read the data back, once the source has started.
     * @param offset the first byte
     * @param size how many
     * @return the bytes
     */
    std::vector<uint8_t> ReadData(uint64_t offset, uint32_t size) const;

    /// @return whether the transfer has come to its end, rather than been stopped or not begun
    bool IsFinished() const;

    /// @return the node ids of the known sinks that have not confirmed every generation
    std::vector<uint32_t> GetUnconfirmedSinks() const;

    /// @return the totals so far; also after Simulator::Destroy()
    nc::SenderStats GetStats() const;

    /**
     * Assign the streams of the scheme, of the pseudo-random data and of the feedback channel.
     * @param stream the first stream number to use
     * @return how many were used
     */
#if __has_include("ns3/application-helper.h") // It came in ns-3.42, with this virtual method.
    int64_t AssignStreams(int64_t stream) override;
#else
    int64_t AssignStreams(int64_t stream);
#endif

    /**
     * The signature of the GiveUp and TakeBack trace sources.
     * @param node the sink's node id
     */
    using SinkTracedCallback = void (*)(uint32_t node);

    /// The signature of the Finished trace source.
    using FinishedTracedCallback = void (*)();

  private:
    void DoDispose() override;
    void StartApplication() override;
    void StopApplication() override;

    uint64_t m_maxBytes{0};                     ///< attribute
    std::string m_inputFile;                    ///< attribute
    Ptr<UniformRandomVariable> m_random;        ///< seeds the pseudo-random data
    std::unique_ptr<nc::SourceData> m_data;     ///< what is sent
    std::unique_ptr<nc::SendingPart> m_sending; ///< sends it, and has the other attributes
};

} // namespace ns3

#endif // CODED_BROADCAST_SOURCE_H
