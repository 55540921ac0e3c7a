/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_VIDEO_H
#define NC_VIDEO_H

#include "ns3/nstime.h"

#include <optional>
#include <string>
#include <vector>

namespace ns3::nc::stream
{

/// The times and sizes of a video's frames. After its end, it starts again.
class Video
{
  public:
    struct Frame
    {
        Time time; ///< from the first frame on; later than that of the one before
        uint32_t bytes;
    };

    /// @return 30 equal frames a second, with so many \p bits in all
    static Video Even(double bits);

    /**
     * Read a trace of ns-3's UdpTraceClient, or of syncodecs.
     * @param unit of the trace's times, in seconds; without it the trace must make that clear
     * @throws std::runtime_error that names the line and the cause
     */
    static Video Load(const std::string& path, std::optional<double> unit);

    /// @return frame \p number, counted from 0 over all repetitions
    Frame Get(uint64_t number) const;

  private:
    std::vector<Frame> m_frames;
    double m_seconds{0}; ///< until it starts again
};

} // namespace ns3::nc::stream

#endif // NC_VIDEO_H
