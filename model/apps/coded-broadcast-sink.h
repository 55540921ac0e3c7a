/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef CODED_BROADCAST_SINK_H
#define CODED_BROADCAST_SINK_H

#include "ns3/application.h"
#include "ns3/coded-broadcast-feedback-channel.h"
#include "ns3/event-id.h"
#include "ns3/socket.h"

#include <memory>

namespace ns3
{

namespace nc
{
class OutputFile;
class Receiver;
class Uplink;
} // namespace nc

/**
 * @ingroup coded-broadcast
 * Decodes one transfer from a CodedBroadcastSource, and reports when it is polled.
 *
 * It learns the size, the field and the decoder from the packets. Each generation is checked
 * against the source's checksum before it is handed on: to the Decoded trace source, to the
 * OutputFile, and to GetData() if KeepData is set. Generations may complete out of order.
 */
class CodedBroadcastSink : public Application
{
  public:
    /// @return the object's TypeId
    static TypeId GetTypeId();

    CodedBroadcastSink();
    ~CodedBroadcastSink() override;

    /// @return whether every generation has been decoded
    bool IsComplete() const;

    /// @return the bytes not decoded, as ranges [first, end); [0, UINT64_MAX) if nothing was heard
    std::vector<std::pair<uint64_t, uint64_t>> GetMissing() const;

    /**
     * @return the data up to the last byte decoded, with zeros where GetMissing() says
     * @throws std::logic_error unless KeepData is set
     */
    std::vector<uint8_t> GetData() const;

    /**
     * The signature of the Decoded trace source.
     * @param offset the place of the generation's first byte in the data
     * @param bytes the generation, valid during the call
     */
    using DecodedTracedCallback = void (*)(uint64_t offset, const std::vector<uint8_t>& bytes);

    /// The signature of the Complete trace source.
    using CompleteTracedCallback = void (*)();

  private:
    friend class CodedBroadcastStats;

    void DoDispose() override;
    void StartApplication() override;
    void StopApplication() override;

    /// Drain \p socket.
    void HandleRead(Ptr<Socket> socket);

    /// Take in \p packet, sent by \p from.
    void HandlePacket(Ptr<Packet> packet, const Address& from);

    /// Hand on \p generation, which has just been decoded.
    void Deliver(uint32_t generation);

    /// Arrange to answer an in-band \p poll in this sink's slot, if it has one.
    void BookSlot(const nc::Poll& poll);

    /// Answer the poll of BookSlot().
    void UseSlot();

    /// Answer \p poll now.
    void Answer(const nc::Poll& poll);

    /// Say hello to a source that is discovering, ever more rarely, until it polls this sink.
    void SeekAttention();

    /// Send \p report by the way that the feedback channel says.
    void Send(const nc::Report& report);

    /// @return whether reports cross the network
    bool IsInBand() const;

    Address m_local;                              ///< attribute
    uint16_t m_transfer{0};                       ///< attribute
    Ptr<CodedBroadcastFeedbackChannel> m_channel; ///< attribute
    bool m_broadcastReports{true};                ///< attribute
    bool m_keepData{false};                       ///< attribute
    std::string m_outputPath;                     ///< attribute

    Ptr<Socket> m_socket;                            ///< from the start on
    std::unique_ptr<nc::Receiver> m_receiver;        ///< the protocol
    std::unique_ptr<nc::Uplink> m_uplink;            ///< from the first packet on
    std::unique_ptr<nc::OutputFile> m_output;        ///< if there is an OutputFile
    std::map<uint64_t, std::vector<uint8_t>> m_kept; ///< generations by offset
    std::vector<uint8_t> m_payload;                  ///< of the packet at hand
    nc::Poll m_booked;                               ///< see BookSlot()
    EventId m_slotEvent;                             ///< runs UseSlot()
    EventId m_helloEvent;                            ///< sends a hello
    bool m_polled{false};                            ///< whether the source knows this sink
    uint64_t m_unknownFor{0};                        ///< packets heard while it did not
    uint64_t m_nextHello{0};                         ///< in m_unknownFor
    uint64_t m_reports{0};                           ///< sent
    uint64_t m_dropped{0};                           ///< datagrams that were no sound data

    TracedCallback<Ptr<const Packet>, const Address&> m_rxTrace;          ///< trace source
    TracedCallback<Ptr<const Packet>> m_notInnovativeTrace;               ///< trace source
    TracedCallback<Ptr<const Packet>> m_dropTrace;                        ///< trace source
    TracedCallback<Ptr<const Packet>> m_reportTxTrace;                    ///< trace source
    TracedCallback<uint64_t, const std::vector<uint8_t>&> m_decodedTrace; ///< trace source
    TracedCallback<> m_completeTrace;                                     ///< trace source
};

} // namespace ns3

#endif // CODED_BROADCAST_SINK_H
